// What the server tells of the music, and the status bar that shows it.

import * as vscode from "vscode";
import { NotificationType, type Range } from "vscode-languageclient/node";

export interface Status {
  /** It is null while no program plays. */
  bpm: number | null;
  /** Each name, with whether the stream is heard. */
  streams: [string, boolean][];
  /** By the URI of each text. */
  sounding: Record<string, Range[]>;
}

export const STATUS = new NotificationType<Status>("tidal-synth/status");

const MAX_STREAMS = 16;

export class StatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("tidalSynth", vscode.StatusBarAlignment.Left);

  constructor() {
    this.item.name = "tidal-synth";
    this.item.tooltip = "The tempo and the streams. Those in brackets are not heard. Click for the stage view.";
    this.item.command = "tidalSynth.stage";
  }

  show({ bpm, streams }: Status): void {
    if (bpm === null) {
      this.item.hide();
      return;
    }
    // A name such as `$(bug)` would turn into an icon.
    const names = streams.slice(0, MAX_STREAMS).map(([name, isHeard]): string => {
      const plain = name.replaceAll("$(", "\\$(");
      return isHeard ? plain : `(${plain})`;
    });
    const more = streams.length > MAX_STREAMS ? " …" : "";
    this.item.text = `$(unmute) ${String(Math.round(bpm * 10) / 10)} bpm  ${names.join(" ")}${more}`;
    this.item.show();
  }

  dispose(): void {
    this.item.dispose();
  }
}
