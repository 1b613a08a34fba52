import assert from "node:assert/strict";
import { describe, it } from "node:test";
import configuration from "../language-configuration.json";
import { alignment } from "../src/indentation";

function expectMatches(pattern: string, matching: string[], others: string[]): void {
  assert.deepEqual([...matching, ...others].filter((line) => new RegExp(pattern).test(line)), matching);
}

describe("the rules for one line", () => {
  const { increaseIndentPattern, decreaseIndentPattern } = configuration.indentationRules;

  it("indent after what opens", () => {
    expectMatches(
      increaseIndentPattern,
      ["def f do", "if a do # why", 'test "#1" do', "fn x ->", "type t = %<", "type t = %User<", "f(", "x = <<"],
      ["x = :do", "# what to do", "todo", "range.after", "a <", 'x = "do"'],
    );
  });

  it("outdent what closes", () => {
    expectMatches(decreaseIndentPattern, ["  end", "  end)", "  else", "  >", "  ]"], ["  ending = 1", "  else: 1", "  end?(x)", "  |> f()"]);
  });
});

describe("alignment", () => {
  const inCase = "def f(x) do\n  case x do\n    1 ->\n      ";
  const cases: [string, string, string | undefined][] = [
    ["a second clause", `${inCase}:one\n      2 ->`, "    "],
    ["a clause on one line", `${inCase}:one\n      2 -> :tw`, "    "],
    ["an arrow in a text", `${inCase}"a -> b`, undefined],
    ["an arrow in a comment", `${inCase}a # b ->`, undefined],
    ["the last line of a condition", "cond do\n  a and\n      b ->", undefined],
    ["the end of clauses", `${inCase}:one\n    end`, "  "],
    ["past texts and comments", `${inCase}"do #{f(")")}" <> ~r/(/ # fn\n      [do: :end]\n    end`, "  "],
    ["the end of a long head", "  with a <- b,\n       c <- d do\n    c\n    else", "  "],
    ["the end of a guard", "  def f(x)\n      when x do\n    x\n    end", "  "],
    ["the end of a function in a pipe", "  x\n  |> Enum.map(fn y ->\n    y\n    end", "  "],
    ["a word that starts like a keyword", `${inCase}a = 1\n  ending `, "      "],
    ["such a word below a clause's head", `${inCase}:one\n    2 ->\n    ending`, "      "],
    ["such a word where it belongs", `${inCase}a =\n        1\n      ending`, undefined],
    ["the arrow of an anonymous function", `${inCase}Enum.map(x, fn y ->`, undefined],
    ["the arrow of a type", "defmodule A do\n  def f :: (a ->", undefined],
    ["a heredoc", 'def f do\n  """\n      end', undefined],
  ];
  for (const [name, text, expected] of cases) {
    it(name, () => {
      assert.equal(alignment(text, "  "), expected);
    });
  }
});
