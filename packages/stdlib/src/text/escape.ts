// The control characters that have a letter of their own, in the same order as their letters.
const namedControls = "\b\t\n\v\f\r";
const controlLetters = "btnvfr";

/** Escapes control characters, backslashes and the two extra code points (-1 for none). */
export function escapeText(text: string, extra: number, extra2: number): string {
  let result = "";
  for (const char of text) {
    const code = char.codePointAt(0) as number;
    if (code >= 32) {
      result += char === "\\" || code === extra || code === extra2 ? `\\${char}` : char;
    } else if (namedControls.includes(char)) {
      result += `\\${controlLetters[namedControls.indexOf(char)]}`;
    } else {
      result += code === 0 ? "\\0" : `\\x${code.toString(16).toUpperCase().padStart(2, "0")}`;
    }
  }
  return result;
}

/** Undoes `escapeText`, and leaves unknown sequences alone. */
export function unescapeText(text: string, extra: number, extra2: number, keepBackslash: boolean): string {
  return text.replace(/\\(?:x([0-9a-fA-F]{2})|(.))/gsu, (sequence: string, hex: string | undefined, char: string) => {
    if (hex !== undefined) return String.fromCharCode(Number.parseInt(hex, 16));
    if (char === "\\") return keepBackslash ? sequence : char;
    if (char === "0") return "\0";
    if (controlLetters.includes(char)) return namedControls.charAt(controlLetters.indexOf(char));
    const code = char.codePointAt(0);
    return code === extra || code === extra2 ? char : sequence;
  });
}
