export function toCrLf(text: string): string {
  return text.replace(/\r?\n/g, "\r\n");
}

/** As in Storm, lone carriage returns are converted too, but only in a text that has a CRLF. */
export function fromCrLf(text: string): string {
  return text.includes("\r\n") ? text.replace(/\r\n?/g, "\n") : text;
}

/** Puts `margin` after every line feed but a final one. */
export function indentFollowingLines(text: string, margin: string): string {
  const first = text.indexOf("\n");
  if (first < 0 || first === text.length - 1) return text;
  return text.slice(0, -1).split("\n").join(`\n${margin}`) + text.slice(-1);
}

function isWhitespace(unit: number): boolean {
  return unit === 32 || unit === 9 || unit === 10 || unit === 13;
}

function contentStart(text: string): number {
  let start = 0;
  while (start < text.length && isWhitespace(text.charCodeAt(start))) start++;
  return start;
}

function contentEnd(text: string): number {
  let end = text.length;
  while (end > 0 && isWhitespace(text.charCodeAt(end - 1))) end--;
  return end;
}

export function trimWhitespace(text: string): string {
  return text.slice(contentStart(text), contentEnd(text));
}

/** Keeps the lines from the first to the last with content. Of a blank text, it keeps the last line. */
export function trimBlankLines(text: string): string {
  const start = text.lastIndexOf("\n", contentStart(text)) + 1;
  const last = Math.max(contentEnd(text), start);
  const lineEnd = text.slice(last).search(/[\r\n]/);
  return text.slice(start, lineEnd < 0 ? text.length : last + lineEnd);
}

/** Removes the indentation that the lines with content share, and the blanks on all other lines. */
export function removeIndentation(text: string): string {
  const lines = text.split("\n");
  let shared = Number.POSITIVE_INFINITY;
  for (const line of lines) {
    if (contentEnd(line) > 0) shared = Math.min(shared, indentationOf(line));
  }
  if (shared === Number.POSITIVE_INFINITY) return text;
  return lines.map((line) => (contentEnd(line) > 0 ? line.slice(shared) : line.replace(/^[ \t]+/, ""))).join("\n");
}

/** The length of the run of spaces, or of tabs, that starts the line. */
function indentationOf(line: string): number {
  const blank = line[0];
  if (blank !== " " && blank !== "\t") return 0;
  let length = 1;
  while (line[length] === blank) length++;
  return length;
}
