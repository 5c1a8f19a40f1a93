import type { Diagnostic } from "./diagnostic.ts";
import { lineSpan, positionOf, type Span } from "./source.ts";

/** A line that is wider than this is cut down to the part around the error. */
const FRAME_WIDTH = 120;
/** How much of a cut line stays in front of the error. */
const LEAD_WIDTH = 50;
const CUT = "...";

const styles = { bold: "1", error: "1;31", gutter: "1;34", aside: "1;36" };

// Characters that would steer the terminal, reorder the line or not show at all.
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u200b\u2028\u2029\ufeff]/gu;
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;
const DOUBLE_WIDTH =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;

function harmless(text: string): string {
  return text.replace(UNPRINTABLE, (character) =>
    character === "\t" ? "    " : `<U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}>`,
  );
}

/** How many terminal cells the text takes once it is harmless. */
function widthOf(text: string): number {
  let width = 0;
  for (const character of harmless(text)) {
    if (character < "\u0300") width += 1;
    else if (!ZERO_WIDTH.test(character)) width += DOUBLE_WIDTH.test(character) ? 2 : 1;
  }
  return width;
}

/** The longest run from the start of `characters` that fits in `room` cells. */
function fitting(characters: string[], room: number): string[] {
  let used = 0;
  const count = characters.findIndex((character) => {
    used += widthOf(character);
    return used > room;
  });
  return count < 0 ? characters : characters.slice(0, count);
}

interface Frame {
  readonly source: string;
  readonly indent: number;
  readonly carets: number;
}

function frameOf(span: Span, lineNumber: number): Frame {
  const { text } = span.file;
  const line = lineSpan(span.file, lineNumber);
  const at = Math.max(line.start, Math.min(span.start, line.end));

  // Only the neighbourhood is read, so that many errors on one huge line stay cheap.
  const reach = 4 * FRAME_WIDTH;
  let before = text.slice(Math.max(line.start, at - reach), at);
  let after = text.slice(at, Math.min(line.end, at + reach));
  if (widthOf(before + after) > FRAME_WIDTH) {
    before = fitting([...before].reverse(), Math.max(LEAD_WIDTH, FRAME_WIDTH - widthOf(after)))
      .reverse()
      .join("");
    after = fitting([...after], FRAME_WIDTH - widthOf(before)).join("");
  }

  const lead = (at - before.length > line.start ? CUT : "") + before;
  return {
    source: harmless(lead + after) + (at + after.length < line.end ? CUT : ""),
    indent: widthOf(lead),
    carets: Math.max(1, widthOf(after.slice(0, Math.max(0, span.end - at)))),
  };
}

/** The place, the message, a frame of the first line of the span, and any notes and hint. No final newline. */
export function renderDiagnostic(diagnostic: Diagnostic, options: { colour: boolean }): string {
  const paint = (style: keyof typeof styles, text: string): string =>
    options.colour ? `\x1b[${styles[style]}m${text}\x1b[0m` : text;
  const { span, code, message, label, notes = [], hint } = diagnostic;
  const { line, column } = positionOf(span.file, span.start);
  const frame = frameOf(span, line);
  const margin = " ".repeat(String(line).length);
  const gutter = paint("gutter", `${margin} |`);
  const aside = (title: string, text: string): string => `${margin} ${paint("aside", `= ${title}:`)} ${harmless(text)}`;

  const place = paint("bold", `${harmless(span.file.path)}:${line}:${column}:`);
  const marker = "^".repeat(frame.carets) + (label ? ` ${harmless(label)}` : "");
  const lines = [
    `${place} ${paint("error", `error[${code}]:`)} ${paint("bold", harmless(message))}`,
    gutter,
    `${paint("gutter", `${line} |`)} ${frame.source}`.trimEnd(),
    `${gutter} ${" ".repeat(frame.indent)}${paint("error", marker)}`,
  ];
  if (notes.length > 0 || hint) lines.push(gutter);
  for (const note of notes) lines.push(aside("note", note));
  if (hint) lines.push(aside("hint", hint));
  return lines.join("\n");
}
