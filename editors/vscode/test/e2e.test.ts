import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { after, afterEach, before, describe, it } from "node:test";
import { createVSIX } from "@vscode/vsce";
import { eventually, User } from "./user";
import { launch, type Workbench } from "./workbench";

const vsix = process.env.MAPLS_VSIX ?? assert.fail("MAPLS_VSIX must name the package: run `make test-vscode`");
const languageStatus = "#status\\.editor\\.mode";
const inlayHint = ".view-line [class*=dyn-rule]";

let workbench: Workbench;
let user: User;

function read(file: string): string {
  return fs.readFileSync(path.join(workbench.project, file), "utf8");
}

function useWorkbench(packages: () => Promise<string[]>): void {
  before(async () => {
    workbench = await launch(await packages(), "user.exm");
    user = new User(workbench.page);
  });
  afterEach(async (test) => {
    await user.screenshot(`after ${test.name}`);
    await user.press("Escape");
    await user.command("File: Revert File");
  });
  after(() => workbench.close());
}

function itServesElixirFiles(language: string): void {
  it(`highlights and serves .ex files as ${language}`, async () => {
    await user.open("lib/shop.ex", 9, 1);
    await eventually(async () => {
      assert.deepEqual(await user.texts(languageStatus).then((texts) => texts.map((text) => text.trim())), [language]);
      assert.notEqual(await user.colourOf("binary"), await user.colourOf("#\\s::"));
    });
    await user.hover("count", "count :: integer");
  });
}

describe("on its own", () => {
  useWorkbench(() => Promise.resolve([vsix]));

  it("shows a highlighted type on hover", async () => {
    await user.hover("name", "name :: binary");
    await eventually(async () => {
      const tokens = await user.texts(".monaco-hover [class^=mtk]");
      assert.ok(tokens.includes("binary"), `the type is no token of its own in ${JSON.stringify(tokens)}`);
    });
  });

  it("indents while typing", async () => {
    const lines = [
      "type box = %<",
      "  size: integer",
      ">",
      "def f(x) do",
      "  case x do",
      "    1 ->",
      "      y =",
      "        x",
      "        |> abs()",
      "    2 ->",
      "      ending = 2",
      "  end",
      "end",
    ];
    await user.open("user.exm", 1, 1);
    await user.press("Control+A", "Delete");
    for (const [number, line] of lines.entries()) {
      // The editor has closed the bracket already.
      await (line === ">" ? user.press("Control+End") : user.type(line.trimStart()));
      await eventually(async () => {
        assert.equal((await user.editorLines())[number]?.slice(0, line.length), line);
      });
      // Enter starts a line, though the word before it is on offer, and so are longer ones.
      const word = /\b(?:integer|do|x)$/.exec(line)?.[0];
      if (word !== undefined) {
        await user.sees(".suggest-widget .focused .label-name", word);
      }
      await user.press(word === "integer" ? "Escape" : "Enter");
    }
  });

  it("raises and clears a diagnostic while typing", async () => {
    await user.open("user.exm", 9, 25);
    await user.press("Control+Backspace");
    await user.type("email");
    await user.press("Escape");
    await user.hover("email", "key :email may be undefined");
    assert.equal(await workbench.page.locator(".squiggly-error").count(), 1);
    await user.screenshot("vscode-hover");
    await user.press("Control+Backspace");
    await user.type("name");
    await user.seesNo(".squiggly-error");
  });

  it("completes keys", async () => {
    await user.open("user.exm", 9, 25);
    await user.press("Control+Backspace", "Backspace");
    await user.type(".");
    await eventually(async () => {
      const fields = await user.texts(".suggest-widget .monaco-list-row:has(.codicon-symbol-field) .label-name");
      assert.deepEqual(fields.sort(), ["age", "email", "name"]);
    });
    await user.screenshot("vscode-completion");
  });

  itServesElixirFiles("Elixir (basic)");

  it("goes from a field to a struct in another file", async () => {
    await user.open("lib/shop.ex", 9, 17);
    await user.press("F12");
    await user.sees(".tab.active", "item.ex");
    await user.sees("#status\\.editor\\.selection", "Ln 2, Col 22");
  });

  it("lists a field's references", async () => {
    await user.open("lib/shop.ex", 9, 17);
    await user.press("Shift+F12");
    await user.sees(".peekview-title", "References (4)");
  });

  it("mends a misspelt key with a quick fix", async () => {
    await user.open("lib/shop.ex", 9, 35);
    await user.press("Control+Backspace");
    await user.type("cuont");
    await user.press("Escape");
    await user.hover("cuont", "key :cuont is undefined");
    await user.press("Escape", "Control+.");
    await user.sees(".action-widget .monaco-list-row.focused", "count");
    await user.screenshot("vscode-quick-fix");
    await user.press("Enter");
    await user.sees(".editor-instance .view-line", "order.count");
    await user.seesNo(".squiggly-error");
  });

  it("follows the inlay hint settings", async () => {
    await user.open("lib/shop.ex", 14, 1);
    await user.sees(inlayHint, "days");
    workbench.configure({ "mapls.inlayHints.variables": false, "mapls.inlayHints.signatures": false });
    await user.seesNo(inlayHint);
  });

  it("renames a field in every file, and spares its namesake", async () => {
    const item = read("lib/shop/item.ex").replaceAll("price", "cents");
    const shop = read("lib/shop.ex").replace("item.price", "item.cents").replace("price: cost", "cents: cost");
    await user.open("lib/shop.ex", 9, 17);
    await user.press("F2");
    await workbench.page.locator(".rename-box input").fill("cents");
    await user.press("Enter");
    await eventually(() => {
      assert.deepEqual([read("lib/shop/item.ex"), read("lib/shop.ex")], [item, shop]);
    });
  });

  it("completes and checks an assign in a template", async () => {
    await user.open("lib/shop_web/stock_live.html.heex", 1, 14);
    await user.press("Control+Backspace", "Backspace");
    await user.type("@");
    await user.sees(".suggest-widget .monaco-list-row:has(.codicon-symbol-field) .label-name", "heading");
    await user.type("heeding");
    await user.press("Escape");
    // Until the report of the last key is in, F8 shows an earlier one, or goes to another file.
    await eventually(async () => {
      await user.open("lib/shop_web/stock_live.html.heex", 1, 1);
      await user.press("F8");
      const hasText = "key :heeding is undefined; did you mean :heading?";
      await workbench.page.locator(".marker-widget", { hasText }).waitFor({ timeout: 3000 });
    });
  });

  it("renames a schema's field in a template", async () => {
    await user.open("lib/shop_web/stock_live.ex", 5, 13);
    await user.press("F2");
    await workbench.page.locator(".rename-box input").fill("aisle");
    await user.press("Enter");
    await eventually(() => {
      assert.equal(read("lib/shop_web/stock_live.html.heex").split("\n")[1], '<p class="shelf">On shelf {@stock.aisle}</p>');
    });
  });

  it("explains a missing binary, and recovers", async () => {
    workbench.configure({ "mapls.path": "absent/mapls" });
    await user.sees(".notification-toast", "absent/mapls, which is missing or not executable");
    await user.screenshot("vscode-missing-binary");
    workbench.configure({});
    await user.command("Notifications: Clear All Notifications");
    await user.open("user.exm", 1, 1);
    await user.hover("name", "name :: binary");
  });

  it("restarts on command, and logs to its channel", async () => {
    await user.command("mapls: Show Output");
    await user.sees(".output-view .view-lines", "Starting");
    await user.command("View: Clear Output");
    await user.command("mapls: Restart Server");
    await user.sees(".output-view .view-lines", "Starting");
    await user.screenshot("vscode-output");
    await user.open("user.exm", 1, 1);
    await user.hover("name", "name :: binary");
  });
});

describe("beside another Elixir extension", () => {
  useWorkbench(async () => {
    const packagePath = path.resolve("out/other-extension.vsix");
    const lenient = { allowMissingRepository: true, skipLicense: true, dependencies: false };
    await createVSIX({ cwd: path.resolve("test/other-extension"), packagePath, ...lenient });
    return [vsix, packagePath];
  });

  itServesElixirFiles("Elixir");
});
