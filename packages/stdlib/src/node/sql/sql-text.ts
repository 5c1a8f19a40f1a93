// Finds the placeholders and the words in a statement, without being misled by its strings and comments.
import type { DialectName } from "./dialect.ts";
import { SqlFailure } from "./failure.ts";

export interface SqlText {
  /** The text between the placeholders. */
  readonly pieces: readonly string[];
  /** For each placeholder, which argument it takes, from zero. */
  readonly places: readonly number[];
  readonly argumentCount: number;
  /** In upper case. */
  readonly words: readonly string[];
  /** Where the statement ends, before any semicolon or comment. */
  readonly end: number;
  /** Whether another statement follows it, by SQLite's rules. A server finds that out by itself. */
  readonly hasSecond: boolean;
}

const WORD = String.raw`(?<word>[A-Za-z_\u0080-\uffff][\w$\u0080-\uffff]*)`;
const BLOCK_COMMENT = String.raw`/\*[^]*?(?:\*/|$)`;

const TOKENS: Record<DialectName, readonly string[]> = {
  sqlite: [
    `(?<blank>--.*|${BLOCK_COMMENT}|;)`,
    String.raw`'[^']*'?|"[^"]*"?|\x60[^\x60]*\x60?|\[[^\]]*\]?`,
    String.raw`(?<place>\?\d*|[:@$]\w+)`,
  ],
  postgres: [
    `(?<blank>--.*|${BLOCK_COMMENT}|;)`,
    String.raw`[Ee]'(?:[^'\\]+|\\[^]|'')*'?|'[^']*'?|"[^"]*"?|\$(?<tag>[A-Za-z_]\w*|)\$[^]*?(?:\$\k<tag>\$|$)`,
    // These question marks are operators on JSON.
    String.raw`@\?|\?(?=&|\|(?!\|)|\s*')`,
    String.raw`(?<place>\?\d*|\$\d+)`,
  ],
  mysql: [
    String.raw`(?<blank>--\s.*|#.*|${BLOCK_COMMENT}|;)`,
    String.raw`'(?:[^'\\]+|\\[^])*'?|"(?:[^"\\]+|\\[^])*"?|\x60[^\x60]*\x60?`,
    String.raw`(?<place>\?\d*)`,
  ],
};

/** The most that PostgreSQL and MySQL can count. SQLite refuses sooner by itself. */
const MOST_ARGUMENTS = 65535;

/** A trigger has semicolons of its own, and goes on until an END that follows one. */
function hasSecondStatement(tokens: readonly string[]): boolean {
  const isTrigger = /^(EXPLAIN (QUERY PLAN )?)?CREATE (TEMP\w* )?TRIGGER /.test(tokens.slice(0, 7).join(" "));
  const end = tokens.findIndex(
    (token, at) => token === ";" && (!isTrigger || (tokens[at - 1] === "END" && tokens[at - 2] === ";")),
  );
  return end >= 0 && tokens.slice(end).some((token) => token !== ";");
}

export function scanSql(sql: string, dialect: DialectName): SqlText {
  if (sql.includes("\0")) throw new SqlFailure("syntax", "A query cannot hold the character U+0000.");
  const words: string[] = [];
  let marks: RegExpExecArray[] = [];
  const tokens: string[] = [];
  let end = 0;
  for (const match of sql.matchAll(new RegExp([...TOKENS[dialect], WORD, String.raw`\S`].join("|"), "g"))) {
    const { blank, place, word } = match.groups as Record<string, string | undefined>;
    if (place) marks.push(match);
    if (word) words.push(word.toUpperCase());
    if (!blank || (blank === ";" && end > 0)) tokens.push(word ? (words.at(-1) as string) : match[0]);
    if (!blank) end = match.index + match[0].length;
  }
  if (dialect === "postgres" && marks.some(([mark]) => mark[0] === "$")) marks = marks.filter(([m]) => m[0] === "$");

  const named = new Map<string, number>();
  const pieces: string[] = [];
  const places: number[] = [];
  let [at, argumentCount] = [0, 0];
  for (const { 0: mark, index } of marks) {
    const numbered = /^\?\d/.test(mark) || (dialect === "postgres" && mark[0] === "$");
    const place = numbered ? Number(mark.slice(1)) - 1 : (named.get(mark) ?? argumentCount);
    if (place < 0 || place >= MOST_ARGUMENTS) {
      throw new SqlFailure("syntax", `Placeholders are numbered from 1 to ${MOST_ARGUMENTS}, so ${mark} is not valid.`);
    }
    if (mark !== "?") named.set(mark, place);
    argumentCount = Math.max(argumentCount, place + 1);
    pieces.push(sql.slice(at, index));
    places.push(place);
    at = index + mark.length;
  }
  pieces.push(sql.slice(at));
  return { pieces, places, argumentCount, words, end, hasSecond: hasSecondStatement(tokens) };
}

/** The statement with each placeholder as `write` gives it. */
export function withPlaceholders({ pieces, places }: SqlText, write: (place: number) => string): string {
  return pieces.reduce((text, piece, index) => text + write(places[index - 1]) + piece);
}

/** Whether it neither changes nor locks rows. */
export function onlyReads({ words }: SqlText): boolean {
  const changes = (word: string, at: number): boolean =>
    /^(INSERT|UPDATE|DELETE|MERGE|INTO)$/.test(word) || (word === "SHARE" && /^(FOR|KEY|IN)$/.test(words[at - 1]));
  return /^(SELECT|VALUES|WITH)$/.test(words[0]) && !words.some(changes);
}

/** What a statement does to a whole transaction. */
export type Control = "begin" | "commit" | "rollback";

export function controlOf({ words }: SqlText): Control | undefined {
  const [verb, second] = words;
  // MariaDB's BEGIN NOT ATOMIC starts a block.
  if ((verb === "BEGIN" && second !== "NOT") || (verb === "START" && second === "TRANSACTION")) return "begin";
  if (verb === "COMMIT" || verb === "END") return "commit";
  return (verb === "ROLLBACK" && !words.includes("TO")) || verb === "ABORT" ? "rollback" : undefined;
}

/** How many statements a connection keeps ready. */
export const CACHED_STATEMENTS = 256;

/** Adds to a cache of statements, and drops the oldest if it is full. */
export function remember<Entry>(cache: Map<string, Entry>, sql: string, entry: Entry): Entry {
  if (cache.size >= CACHED_STATEMENTS) cache.delete(cache.keys().next().value as string);
  cache.set(sql, entry);
  return entry;
}
