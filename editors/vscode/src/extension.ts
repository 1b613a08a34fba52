import * as vscode from "vscode";
import { alignWhileTyping, highlightElixirIfAlone } from "./languages";
import { Server } from "./server";

/** These go on the server's command line. It takes the other settings while it runs. */
const settingsThatRestart = ["mapls.path", "mapls.logLevel"];

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const output = vscode.window.createOutputChannel("mapls", { log: true });
  server = new Server(context.asAbsolutePath("bin/mapls"), output);
  context.subscriptions.push(
    output,
    highlightElixirIfAlone(),
    alignWhileTyping(),
    vscode.commands.registerCommand("mapls.restart", () => server?.restart()),
    vscode.commands.registerCommand("mapls.showOutput", () => {
      output.show();
    }),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (settingsThatRestart.some((setting) => change.affectsConfiguration(setting))) {
        await server?.restart();
      } else if (change.affectsConfiguration("mapls")) {
        await server?.sendSettings();
      }
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
