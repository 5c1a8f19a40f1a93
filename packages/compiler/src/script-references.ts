// The files and packages that a JavaScript file names.
import { type Token, tokenizer } from "acorn";

export interface Reference {
  readonly specifier: string;
  /** A `file` is named in `new URL("name", import.meta.url)`, and need not be JavaScript. */
  readonly kind: "import" | "require" | "file";
}

function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  try {
    for (const token of tokenizer(text, { ecmaVersion: "latest", allowHashBang: true })) {
      tokens.push(token);
    }
  } catch {
    // Node will say what is wrong with it.
  }
  return tokens;
}

/** Only literals count. It goes by tokens, which serves ES modules, CommonJS and TypeScript alike. */
export function referencesIn(text: string): Reference[] {
  const tokens = tokensOf(text);
  const spelled = (from: number, to: number): string =>
    tokens
      .slice(Math.max(from, 0), to)
      .map(({ start, end }) => text.slice(start, end))
      .join(" ");
  return tokens.flatMap((token, at): Reference[] => {
    if (token.type.label !== "string") return [];
    const specifier = (token as Token & { value: string }).value;
    const [before, after] = [spelled(at - 4, at), spelled(at + 1, at + 7)];
    if (/(^| )(from|import)$/.test(before)) return [{ specifier, kind: "import" }];
    if (/(^| )import \($/.test(before) && /^[),]/.test(after)) return [{ specifier, kind: "import" }];
    if (/(^| )require( \. resolve)? \($/.test(before) && /^[),]/.test(after)) return [{ specifier, kind: "require" }];
    return before.endsWith("new URL (") && after === ", import . meta . url" ? [{ specifier, kind: "file" }] : [];
  });
}

/** Whether it may look for files beside itself by names that are not literals. */
export function computesPaths(text: string): boolean {
  const spelled = tokensOf(text).map(({ type, start, end }) =>
    type.label === "string" ? "''" : text.slice(start, end),
  );
  const rest = spelled.join(" ").replace(/(new URL \( '' ,|createRequire \() import \. meta \. url/g, "");
  return /(^| )(__dirname|__filename|import \. meta \. (url|dirname|filename)|(import|require) \( (?!'' [),]))/.test(
    rest,
  );
}
