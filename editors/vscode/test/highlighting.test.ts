import assert from "node:assert/strict";
import * as fs from "node:fs";
import { describe, it } from "node:test";
import * as oniguruma from "vscode-oniguruma";
import * as textmate from "vscode-textmate";
import manifest from "../package.json";

const { grammars } = manifest.contributes;
const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => oniguruma),
  getInjections: (scope) => grammars.filter((g) => g.injectTo?.includes(scope)).map((g) => g.scopeName),
  loadGrammar: async (scope) => {
    const file = grammars.find((g) => g.scopeName === scope)?.path ?? "test/other-extension/elixir.json";
    return textmate.parseRawGrammar(await fs.promises.readFile(file, "utf8"), file);
  },
});

/** Asserts how the innermost scope starts, at the first place where each text occurs. */
async function expectScopes(root: string, source: string, expected: Record<string, string>): Promise<void> {
  const grammar = await registry.loadGrammar(root);
  assert.ok(grammar);
  const scopeAt: string[] = [];
  let state = textmate.INITIAL;
  for (const line of source.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    for (let column = 0; column <= line.length; column++) {
      scopeAt.push(tokens.findLast((token) => token.startIndex <= column)?.scopes.at(-1) ?? "");
    }
  }
  for (const [text, scope] of Object.entries(expected)) {
    assert.equal(scopeAt[source.indexOf(text)]?.slice(0, scope.length), scope, `the scope of ${text}`);
  }
}

const type = "entity.name.type";
const variable = "variable.other.mapls";

describe("bare annotations", () => {
  it("last while a bracket is open", () =>
    expectScopes("source.exm", "type user = %<\n  name: binary, # why\n  optional(:f) => (atom -> pid)\n>\nvalue", {
      type: "storage.type",
      user: type,
      "name:": "variable.other.property",
      binary: type,
      "# why": "comment",
      optional: "storage.modifier",
      ":f": "constant.language.symbol",
      pid: type,
      value: variable,
    }));

  it("continue over a leading or trailing operator", () =>
    expectScopes("source.exm", "def move ::\n  left or\n  right\n  when bound <: map\nvalue", {
      move: "entity.name.function",
      left: type,
      right: type,
      bound: type,
      value: variable,
    }));

  it("end at the next definition when half typed", () =>
    expectScopes("source.exm", "type t = %<a: \ndef f(value), do: 1", { value: variable }));

  it("are not found in a heredoc, or in a variable named type", () =>
    expectScopes("source.exm", 'type = value\n~S"""\ntype t = atom\n"""\nlast', {
      type: variable,
      value: variable,
      atom: "string",
      last: variable,
    }));
});

describe("annotations in comments", () => {
  const source = '  # :: type user = %<name: binary,\n  # :: ...>\n  # plain words\n"""\n# :: quoted\n"""';
  for (const root of ["source.exm", "source.mapls.code", "source.elixir"]) {
    it(`are highlighted in ${root}`, () =>
      expectScopes(root, source, {
        "# ::": "comment",
        type: "storage.type",
        binary: type,
        "...": "keyword.operator",
        words: "comment",
        quoted: "string",
      }));
  }
});

describe("code", () => {
  it("keeps strings, characters and comments apart", () =>
    expectScopes("source.mapls.code", 'f(?", ?#, one, "a #{%{k: two}} text", ~r/"\\//i, three) # note', {
      one: variable,
      two: variable,
      text: "string",
      three: variable,
      note: "comment",
    }));
});
