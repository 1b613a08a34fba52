import * as vscode from "vscode";
import type { TextDocumentFilter } from "vscode-languageclient/node";
import { alignment } from "./indentation";

/** Elixir, highlighted by our own grammar. */
const basicElixir = "elixir-basic";

/** The documents that the server is told about. Templates go by name, since each extension has its own language for them. */
export const servedDocuments: TextDocumentFilter[] = [
  ...["exm", "elixir", basicElixir].flatMap((language) => [
    { language, scheme: "file" },
    { language, scheme: "untitled" },
  ]),
  { pattern: "**/*.{heex,eex,leex}", scheme: "file" },
];

/** The server marks a hover's type as Elixir, which every editor knows. Our grammar of types fits it better. */
export function highlightAsType(hover: vscode.Hover): vscode.Hover {
  for (const content of hover.contents) {
    if (content instanceof vscode.MarkdownString) {
      content.value = content.value.replace(/^(`{3,})elixir\n/, "$1exm-type\n");
    }
  }
  return hover;
}

interface Manifest {
  contributes?: { grammars?: { language?: string }[] };
}

/**
 * Highlights Elixir files when no other extension does.
 * A language has one grammar, and the last one loaded wins: declaring ours for `elixir`
 * would displace that of ElixirLS. So ours has a language of its own, chosen at run time.
 */
export function highlightElixirIfAlone(): vscode.Disposable {
  const chooseForAll = () => {
    vscode.workspace.textDocuments.forEach(chooseLanguage);
  };
  chooseForAll();
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(chooseLanguage),
    vscode.extensions.onDidChange(chooseForAll),
  );
}

function chooseLanguage(document: vscode.TextDocument): void {
  if (document.languageId !== "elixir" && document.languageId !== basicElixir) {
    return;
  }
  const language = vscode.extensions.all.some(highlightsElixir) ? "elixir" : basicElixir;
  if (language !== document.languageId) {
    void vscode.languages.setTextDocumentLanguage(document, language);
  }
}

function highlightsElixir(extension: vscode.Extension<unknown>): boolean {
  const grammars = (extension.packageJSON as Manifest).contributes?.grammars ?? [];
  return grammars.some((grammar) => grammar.language === "elixir");
}

/** Moves a line to its block once it shows an `end`, an `else` or a clause's `->`. */
export function alignWhileTyping(): vscode.Disposable {
  const provider: vscode.OnTypeFormattingEditProvider = {
    provideOnTypeFormattingEdits(document, position, _typed, options) {
      const above = document.getText(new vscode.Range(0, 0, position.line, position.character));
      const wanted = alignment(above, options.insertSpaces ? " ".repeat(options.tabSize) : "\t");
      const margin = new vscode.Range(position.line, 0, position.line, document.lineAt(position).firstNonWhitespaceCharacterIndex);
      return wanted === undefined || wanted === document.getText(margin) ? [] : [vscode.TextEdit.replace(margin, wanted)];
    },
  };
  const printable = Array.from({ length: 94 }, (_, i) => String.fromCharCode("!".charCodeAt(0) + i));
  return vscode.languages.registerOnTypeFormattingEditProvider(["exm", "elixir-basic"], provider, " ", ...printable);
}
