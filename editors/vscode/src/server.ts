import * as readline from "node:readline";
import * as vscode from "vscode";
import { DidChangeConfigurationNotification, LanguageClient, type LanguageClientOptions } from "vscode-languageclient/node";
import { findBinary } from "./binary";
import { highlightAsType, servedDocuments } from "./languages";

/** The one mapls process of a window, which serves all of its folders. */
export class Server {
  private client: LanguageClient | undefined;
  /** Starts and stops run in turn, so that two quick restarts leave one process. */
  private queue = Promise.resolve();

  constructor(
    private readonly bundledBinary: string,
    private readonly output: vscode.LogOutputChannel,
  ) {}

  /** Starts the server, stopping the running one first. A failure is shown to the user. */
  restart(): Promise<void> {
    return this.enqueue(async () => {
      await this.stopClient();
      await this.startClient();
    });
  }

  stop(): Promise<void> {
    return this.enqueue(() => this.stopClient());
  }

  /** Tells a running server of changed settings. */
  sendSettings(): Promise<void> {
    return this.enqueue(async () => {
      if (this.client?.isRunning()) {
        const settings = { mapls: currentSettings() };
        await this.client.sendNotification(DidChangeConfigurationNotification.type, { settings });
      }
    });
  }

  private enqueue(task: () => Promise<void>): Promise<void> {
    this.queue = this.queue.then(task).catch((error: unknown) => {
      void this.showFailure(error instanceof Error ? error.message : String(error));
    });
    return this.queue;
  }

  private async startClient(): Promise<void> {
    const settings = vscode.workspace.getConfiguration("mapls");
    const command = findBinary({
      configured: settings.get("path", ""),
      bundled: this.bundledBinary,
      folder: vscode.workspace.workspaceFolders?.[0]?.uri.fsPath,
    });
    const args = ["lsp", "--log-level", settings.get("logLevel", "warn")];
    this.output.info(`Starting ${command} ${args.join(" ")}`);
    this.client = new LanguageClient("mapls", "mapls", { command, args }, this.clientOptions());
    await this.client.start();
  }

  private async stopClient(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    // A server that has crashed or hangs must not prevent the next one from starting.
    await client?.dispose().catch((error: unknown) => {
      this.output.warn(`The server did not stop cleanly: ${String(error)}`);
    });
  }

  private clientOptions(): LanguageClientOptions {
    return {
      documentSelector: servedDocuments,
      outputChannel: this.output,
      stdioOptions: { stdout: forwardLog, stderr: forwardLog },
      initializationOptions: currentSettings,
      middleware: {
        provideDocumentFormattingEdits: (document, options, token, next) => {
          if (vscode.workspace.isTrusted) {
            return next(document, options, token);
          }
          void vscode.window.showWarningMessage("mapls formats only in a trusted workspace, because Mix runs the project's code.");
          return [];
        },
        provideHover: async (document, position, token, next) => {
          const hover = await next(document, position, token);
          return hover && highlightAsType(hover);
        },
      },
    };
  }

  private async showFailure(reason: string): Promise<void> {
    this.output.error(reason);
    const choice = await vscode.window.showErrorMessage(`mapls cannot start. ${reason}`, "Open Settings", "Show Output");
    if (choice === "Open Settings") {
      await vscode.commands.executeCommand("workbench.action.openSettings", "mapls.path");
    } else if (choice === "Show Output") {
      this.output.show();
    }
  }
}

function currentSettings(): unknown {
  return vscode.workspace.getConfiguration().get("mapls");
}

/** Keeps each line's own level. The client would show all of standard error as errors. */
function forwardLog(input: NodeJS.ReadableStream, output: vscode.LogOutputChannel): void {
  readline.createInterface({ input }).on("line", (line) => {
    const [, level, message = line] = /^\S+\t([A-Z]+)\t(.*)/.exec(line) ?? [];
    if (level === "DEBUG" || level === "INFO") {
      output.info(message); // The channel hides debug lines, and mapls.logLevel asked for them.
    } else if (level === "WARN") {
      output.warn(message);
    } else {
      output.error(message);
    }
  });
}
