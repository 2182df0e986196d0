// Starts the language server with the first .tidal file, and gives it Tidal's keys.

import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { Lights } from "./lights";
import { STATUS, type Status, StatusBar } from "./status";

const LANGUAGE = "tidal-synth";
const OTHER_EXTENSION = "tidalcycles.vscode-tidalcycles";
const PIECES = [{ pattern: "**/*.tidal" }, { language: LANGUAGE }];

let client: LanguageClient | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const lights = new Lights();
  const bar = new StatusBar();
  const open = (document: vscode.TextDocument): void => {
    if (vscode.languages.match(PIECES, document) === 0) {
      return;
    }
    // Claiming the ending outright would take it from Haskell, by which the other extension starts.
    if (document.languageId === "plaintext") {
      void vscode.languages.setTextDocumentLanguage(document, LANGUAGE);
    }
    client ??= startServer((status) => {
      lights.show(status);
      bar.show(status);
    });
  };
  context.subscriptions.push(
    lights,
    bar,
    vscode.workspace.onDidOpenTextDocument(open),
    vscode.workspace.onDidChangeConfiguration((change): void => {
      shareKeys();
      if (change.affectsConfiguration("tidalSynth.path")) {
        vscode.workspace.textDocuments.forEach(open);
      }
    }),
    vscode.extensions.onDidChange(shareKeys),
    vscode.commands.registerCommand("tidalSynth.playLine", () => onLines("play", false, lights)),
    vscode.commands.registerCommand("tidalSynth.playBlock", () => onLines("play", true, lights)),
    vscode.commands.registerCommand("tidalSynth.stop", () => onLines("stop", true, lights)),
    vscode.commands.registerCommand("tidalSynth.hush", () => ask("hush", {})),
    vscode.commands.registerCommand("tidalSynth.mute", (stream: unknown) => ask("mute", { stream })),
    vscode.commands.registerCommand("tidalSynth.stage", showStage),
  );
  shareKeys();
  vscode.workspace.textDocuments.forEach(open);
}

/** The server fades out any player that it has started. */
export function deactivate(): Promise<void> | undefined {
  return client?.isRunning() ? client.stop() : undefined;
}

function program(): string {
  return vscode.workspace.getConfiguration("tidalSynth").get("path", "tidal-synth");
}

function startServer(show: (status: Status) => void): LanguageClient {
  const started = new LanguageClient(
    "tidalSynth",
    "tidal-synth",
    { command: program(), args: ["lsp"] },
    {
      documentSelector: PIECES,
      initializationOptions: { status: true },
    },
  );
  started.onNotification(STATUS, show);
  started.start().catch(() => {
    client = undefined;
    void vscode.window.showErrorMessage(`Cannot start ${program()}. The setting tidalSynth.path names the program.`);
  });
  return started;
}

function shareKeys(): void {
  const wish = vscode.workspace.getConfiguration("tidalSynth").get<string>("keys", "auto");
  const isAlone = vscode.extensions.getExtension(OTHER_EXTENSION) === undefined;
  const hasKeys = wish === "always" || (wish === "auto" && isAlone);
  void vscode.commands.executeCommand("setContext", "tidalSynth.hasKeys", hasKeys);
}

async function ask(command: string, argument: object): Promise<void> {
  await client?.sendRequest("workspace/executeCommand", { command: `tidal-synth.${command}`, arguments: [argument] });
}

/** A selection comes before the block, or the line, that the cursor is in. */
async function onLines(command: string, wholeBlock: boolean, lights: Lights): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (editor === undefined || client === undefined || vscode.languages.match(PIECES, editor.document) === 0) {
    return;
  }
  const { document, selection } = editor;
  let first = selection.start.line;
  let last = selection.end.character === 0 ? Math.max(first, selection.end.line - 1) : selection.end.line;
  const hasText = (line: number): boolean =>
    line >= 0 && line < document.lineCount && !document.lineAt(line).isEmptyOrWhitespace;
  if (wholeBlock && selection.isEmpty && hasText(first)) {
    while (hasText(first - 1)) first -= 1;
    while (hasText(last + 1)) last += 1;
  }
  lights.flash(editor, new vscode.Range(first, 0, last, 0));
  await ask(command, { uri: client.code2ProtocolConverter.asUri(document.uri), first, last });
}

function showStage(): void {
  vscode.window.createTerminal({ name: "stage", shellPath: program(), shellArgs: ["stage"] }).show(true);
}
