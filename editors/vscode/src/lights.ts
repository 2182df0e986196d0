// Lights the steps that are sounding, and flashes the lines that have just been sent.

import * as vscode from "vscode";

import type { Status } from "./status";

const FLASH_MILLISECONDS = 200;

export class Lights implements vscode.Disposable {
  private readonly step = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("editor.findMatchHighlightBackground"),
    outline: "1px solid",
    outlineColor: new vscode.ThemeColor("focusBorder"),
  });
  private readonly sent = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("diffEditor.insertedTextBackground"),
    isWholeLine: true,
  });

  show(status: Status): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const steps = status.sounding[editor.document.uri.toString()] ?? [];
      editor.setDecorations(
        this.step,
        steps.map(({ start, end }): vscode.Range => new vscode.Range(start.line, start.character, end.line, end.character)),
      );
    }
  }

  flash(editor: vscode.TextEditor, lines: vscode.Range): void {
    editor.setDecorations(this.sent, [lines]);
    setTimeout((): void => {
      editor.setDecorations(this.sent, []);
    }, FLASH_MILLISECONDS);
  }

  dispose(): void {
    this.step.dispose();
    this.sent.dispose();
  }
}
