// The rules in language-configuration.json see one line at a time. They cannot tell
// which block an `end` closes, or that a clause's body is over, so that is done here.

/** A block or a bracket that is open, with the indentation of the line that would close it. */
interface Frame {
  opener: string;
  margin: string;
  /** The indentation of its latest statement, not counting lines that only go on with arguments or a guard. */
  statement: string;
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
  const frames: Frame[] = [{ opener: "", margin: "", statement: "" }];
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
    }
    if (/^(?:do|fn|[([{])$/.test(token)) {
      frames.push({ opener: token === "fn" ? "do" : token, margin: token === "do" ? frame.statement : margin, statement: margin });
    } else if (openerOf[token] === frame.opener) {
      frames.pop();
    }
    [previous, startsLine] = [token, false];
  }
  const inText = /^["']/.test(previous) && text.endsWith(previous) && previous.includes("\n");
  return inText ? undefined : frames.at(-1);
}

/** Returns the indentation for the last line of a text that ends at the cursor, or undefined to leave it. */
export function alignment(text: string, step: string): string | undefined {
  const lineStart = text.lastIndexOf("\n") + 1;
  const line = text.slice(lineStart).trimStart();
  const closes = /^(?:end|else|rescue|catch|after)$/.test(line);
  const onlySeemedTo = /^(?:end|else|rescue|catch|after)(?:\w+[?!]? |: )$/.test(line);
  if (!closes && !onlySeemedTo && !line.endsWith("->")) {
    return undefined;
  }
  const frame = innermost(text.slice(0, lineStart));
  if (frame?.opener !== "do") {
    return undefined;
  }
  if (onlySeemedTo) {
    return wordMargin(text.slice(0, lineStart), frame, step);
  }
  const isClause = !line.startsWith("#") && !/^(?:defp?|type|@\w+) /.test(line) && innermost(line)?.opener === "";
  return closes ? frame.margin : isClause ? frame.margin + step : undefined;
}

/** Returns where a line belongs that starts with a word such as `ending`, which was taken for a keyword. */
function wordMargin(above: string, frame: Frame, step: string): string {
  const last = above.trimEnd().split("\n").at(-1) ?? "";
  const margin = /^\s*/.exec(last)?.[0] ?? "";
  return /(?:\b(?:do|else)|->|=)$/.test(last) ? margin + step : last.endsWith(",") ? margin : frame.statement;
}
