// The rules in language-configuration.json see one line at a time. They cannot tell
// which block an `end` closes, or that a clause's body is over, so that is done here.

/** A block or a bracket that is open, with the indentation of the line that would close it. */
interface Frame {
  opener: string;
  margin: string;
  /** The indentation of its latest statement, not counting lines that only go on with arguments or a guard. */
  statement: string;
  /** The same, not counting a value on the line below its `=` either. */
  start: string;
}

/** Texts and comments come first, so that nothing inside them counts. A text may still be open. */
const tokens = new RegExp(
  [
    /("""|''')[^]*?(?:\1|$)/,
    /~[a-zA-Z]+(?:\/(?:\\.|[^/\\\n])*\/|\|[^|\n]*\||\([^)\n]*\)|\[[^\]\n]*\]|\{[^}\n]*\})/,
    /"(?:\\.|#\{[^}\n]*\}|[^"\\])*"?|'(?:\\.|[^'\\\n])*'?/,
    /#.*|\?\\?.|[:.@]?\w+[?!]?(?::(?!:))?|\n[ \t]*|\S/,
  ]
    .map((part) => part.source)
    .join("|"),
  "g",
);

const openerOf: Partial<Record<string, string>> = { ")": "(", "]": "[", "}": "{", end: "do" };

/** Returns the innermost frame that is open at the end of a text, unless that is inside a string. */
function innermost(text: string): Frame | undefined {
  const frames: Frame[] = [{ opener: "", margin: "", statement: "", start: "" }];
  let [margin, previous, startsLine] = ["", "", false];
  for (const [token] of `\n${text}`.matchAll(tokens)) {
    const frame = frames[frames.length - 1];
    if (frame === undefined || token.startsWith("#")) {
      continue;
    }
    if (token.startsWith("\n")) {
      [margin, startsLine] = [token.slice(1), true];
      continue;
    }
    if (startsLine && !(/^(?:do)?$/.test(frame.opener) && /^(?:,|and|or|&|\|)$/.test(previous)) && token !== "when") {
      frame.statement = margin;
      frame.start = previous === "=" || token === "|" ? frame.start : margin;
    }
    if (/^(?:do|fn|[([{])$/.test(token)) {
      frames.push({ opener: token === "fn" ? "do" : token, margin: token === "do" ? frame.statement : margin, statement: margin, start: margin });
    } else if (openerOf[token] === frame.opener) {
      frames.pop();
    }
    [previous, startsLine] = [token, false];
  }
  const inText = /^["']/.test(previous) && text.endsWith(previous) && previous.includes("\n");
  return inText ? undefined : frames.at(-1);
}

/**
 * Returns the indentation for the last line of a text that ends at the cursor, or undefined to leave it.
 * The editor drops an answer if another key comes first, so each later key of the line gets the same one.
 */
export function alignment(text: string, step: string): string | undefined {
  const lineStart = text.lastIndexOf("\n") + 1;
  const [above, line] = [text.slice(0, lineStart), text.slice(lineStart).trimStart()];
  const keyword = /^(?:end|else|rescue|catch|after)([\w:?!])?/.exec(line);
  const arrow = line.indexOf(" ->");
  const frame = keyword || arrow >= 0 ? innermost(above) : undefined;
  if (frame?.opener !== "do") {
    return undefined;
  }
  if (keyword && keyword[1] === undefined) {
    return frame.margin;
  }
  if (arrow >= 0 && isClauseHead(line.slice(0, arrow), above)) {
    return frame.margin + step;
  }
  const own = keyword ? wordMargin(above, frame, step) : "";
  return own.length > text.length - lineStart - line.length ? own : undefined;
}

/** Tells a clause's whole head from the last line of one, and from the arrow of a `fn`, a type, a text or a comment. */
function isClauseHead(head: string, above: string): boolean {
  const isOpen = head.split('"').length % 2 === 0 || innermost(head)?.opener !== "";
  return !isOpen && !/^(?:when|defp?|type|@\w+) |(?:^|\s)#(?!\{)/.test(head) && !/(?:,|\band|\bor|&&|\|\|)\s*$/.test(above.slice(-200));
}

/** Returns where a line belongs that starts with a word such as `ending`, which was taken for a keyword. */
function wordMargin(above: string, frame: Frame, step: string): string {
  const last = above.trimEnd().split("\n").at(-1) ?? "";
  const margin = /^\s*/.exec(last)?.[0] ?? "";
  return /(?:\b(?:do|else)|->|=)$/.test(last) ? margin + step : last.endsWith(",") ? margin : frame.start;
}
