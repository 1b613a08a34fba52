import assert from "node:assert/strict";
import * as path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Locator, Page } from "playwright-core";

/** Repeats a check until it passes, since the editor answers in its own time. */
export async function eventually(check: () => Promise<void> | void): Promise<void> {
  const deadline = Date.now() + 40_000;
  for (;;) {
    try {
      await check();
      return;
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
      await sleep(200);
    }
  }
}

/** What a person does and sees in VS Code. */
export class User {
  constructor(private readonly page: Page) {}

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) {
      await this.page.keyboard.press(key);
    }
  }

  async type(text: string): Promise<void> {
    await this.page.keyboard.type(text, { delay: 40 });
  }

  /** Runs a command by its title. */
  async command(title: string): Promise<void> {
    await this.pick(`>${title}`, title);
  }

  /** Opens a file with the cursor at a line and column, both from 1. */
  async open(file: string, line: number, column: number): Promise<void> {
    await this.pick(`${file}:${line}:${column}`, path.basename(file));
    await this.sees(".tab.active", path.basename(file));
    await this.sees("#status\\.editor\\.selection", `Ln ${line}, Col ${column}`);
  }

  private async pick(query: string, row: string): Promise<void> {
    // A panel that is still opening takes the focus, which closes the palette.
    await eventually(async () => {
      await this.press("F1");
      await this.page.locator(".quick-input-box input").fill(query, { timeout: 3000 });
    });
    await this.sees(".quick-input-list .monaco-list-row.focused", row);
    await this.press("Enter");
  }

  /** The texts of the visible elements that match. */
  async texts(selector: string): Promise<string[]> {
    const texts = await this.page.locator(selector).filter({ visible: true }).allTextContents();
    return texts.map((text) => text.replaceAll("\u00a0", " "));
  }

  /** The visible lines of the editor, from the top, without inlay hints. */
  editorLines(): Promise<string[]> {
    return this.page.locator(".editor-instance .view-lines > .view-line").evaluateAll((lines) =>
      lines
        .sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)
        .map((line) => [...line.querySelectorAll("span > span:not([class*=dyn-rule])")].map((token) => token.textContent).join(""))
        .map((text) => text.replaceAll("\u00a0", " ").trimEnd()),
    );
  }

  async sees(selector: string, text: string): Promise<void> {
    await eventually(async () => {
      const shown = (await this.texts(selector)).join("\n");
      assert.ok(shown.includes(text), `${selector} shows ${JSON.stringify(shown)}, not ${JSON.stringify(text)}`);
    });
  }

  async seesNo(selector: string): Promise<void> {
    await this.page.locator(selector).first().waitFor({ state: "detached" });
  }

  /** Rests the mouse on the last token that ends with `word`, until the hover shows `text`. */
  async hover(word: string, text: string): Promise<void> {
    await eventually(async () => {
      const box = await this.token(word).boundingBox();
      assert.ok(box);
      await this.page.mouse.move(0, 0);
      await this.page.mouse.move(box.x + box.width - 10, box.y + box.height / 2, { steps: 3 });
      await this.page.locator(".monaco-hover", { hasText: text }).waitFor({ timeout: 3000 });
    });
  }

  colourOf(word: string): Promise<string> {
    return this.token(word).evaluate((element) => getComputedStyle(element).color);
  }

  private token(word: string): Locator {
    return this.page.locator(".editor-instance .view-line > span > span", { hasText: new RegExp(`${word}\\s*$`) }).last();
  }

  /** Saves a screenshot, if MAPLS_SCREENSHOTS names a folder for them. */
  async screenshot(name: string): Promise<void> {
    const folder = process.env.MAPLS_SCREENSHOTS;
    if (folder !== undefined) {
      await sleep(1000); // Widgets fade in.
      await this.page.screenshot({ path: path.join(folder, `${name}.png`) });
    }
  }
}
