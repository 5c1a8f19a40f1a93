// The text of a CREATE TABLE, cut into clauses. SQLite and MySQL can change a column only by being told all of it
// again. So we edit the clauses that are to change, and hand back the rest, comments too, without understanding it.

export interface Clause {
  /** Its first keyword in capitals, not counting `CONSTRAINT name`. A column starts with a NAME and a TYPE. */
  kind: string;
  /** The spaces and comments before it. */
  readonly lead: string;
  text: string;
  /** After CONSTRAINT. */
  name?: string;
}

type Syntax = "sqlite" | "mysql";

const BLANKS: Record<Syntax, string> = {
  sqlite: String.raw`\s+|--.*|/\*[^]*?(?:\*/|$)`,
  mysql: String.raw`\s+|/\*[^]*?\*/`,
};
const QUOTED: Record<Syntax, string> = {
  sqlite: String.raw`'(?:[^']|'')*'|\[[^\]]*\]`,
  mysql: String.raw`'(?:[^'\\]|\\[^]|'')*'`,
};
const WORD = String.raw`"(?:[^"]|"")*"|\x60(?:[^\x60]|\x60\x60)*\x60|[\w$\u0080-\uffff]+`;

const TABLE_CLAUSES = "CONSTRAINT PRIMARY UNIQUE CHECK FOREIGN";
const CLAUSES = `${TABLE_CLAUSES} NOT NULL DEFAULT COLLATE REFERENCES GENERATED AS`;
const STARTERS: Record<Syntax, ReadonlySet<string>> = {
  sqlite: new Set(CLAUSES.split(" ")),
  mysql: new Set(`${CLAUSES} CHARACTER AUTO_INCREMENT COMMENT INVISIBLE ON WITH WITHOUT`.split(" ")),
};

/** Whether a keyword after this word goes on with its clause, as in `ON DELETE SET NULL` and `DEFAULT NULL`. */
function isUnfinished(words: readonly string[], at: number): boolean {
  return (
    ["SET", "NOT", "ALWAYS", "CONSTRAINT"].includes(words[at]) || (words[at] === "DEFAULT" && words[at - 1] !== "SET")
  );
}

interface Token {
  readonly lead: string;
  readonly text: string;
  /** How many parentheses are around it. */
  readonly depth: number;
}

function tokenize(sql: string, syntax: Syntax): Token[] {
  const pattern = new RegExp(`((?:${BLANKS[syntax]})*)(${QUOTED[syntax]}|${WORD}|[^]|$)`, "g");
  let depth = 0;
  return Array.from(sql.matchAll(pattern), ([, lead, text]): Token => {
    if (text === ")") depth--;
    return { lead, text, depth: text === "(" ? depth++ : depth };
  });
}

function unquoted(name: string): string {
  const [mark] = name;
  if (mark === "[") return name.slice(1, -1);
  return "\"'`".includes(mark) ? name.slice(1, -1).replaceAll(mark + mark, mark) : name;
}

function textOf(parts: readonly Pick<Token, "lead" | "text">[]): string {
  return parts.map(({ lead, text }) => lead + text).join("");
}

/** A column, or a constraint of the table: what stands between two commas. */
export class Item {
  readonly clauses: Clause[] = [];
  /** Undefined for a constraint. */
  readonly column: string | undefined;
  private readonly tail: string;

  constructor(tokens: readonly Token[], tail: string, syntax: Syntax) {
    this.tail = tail;
    const words = tokens.map(({ text }) => text.toUpperCase());
    const isColumn = !TABLE_CLAUSES.split(" ").includes(words[0]);
    this.column = isColumn ? unquoted(tokens[0].text) : undefined;
    for (const [at, { lead, text, depth }] of tokens.entries()) {
      const last = this.clauses.at(-1);
      const goesOn = isUnfinished(words, at - 1) || (words[at] === "NOT" && words[at + 1] !== "NULL");
      const starts = depth === 1 && STARTERS[syntax].has(words[at]) && !goesOn;
      if (!last) this.clauses.push({ kind: isColumn ? "NAME" : words[0], lead, text });
      else if (starts && last.kind !== "CONSTRAINT") this.clauses.push({ kind: words[at], lead, text });
      else if (last.kind === "NAME") this.clauses.push({ kind: "TYPE", lead, text });
      else {
        if (starts) last.kind = words[at];
        else if (last.kind === "CONSTRAINT") last.name ??= unquoted(text);
        last.text += lead + text;
      }
    }
  }

  find(kind: string): Clause | undefined {
    return this.clauses.find((clause) => clause.kind === kind);
  }

  /** The comments before a clause stay. */
  remove(which: (clause: Clause) => boolean): void {
    for (const clause of this.clauses.filter(which)) Object.assign(clause, { kind: "", text: "" });
  }

  /** Takes the place of the clause of that kind, or with no text only removes it. */
  set(kind: string, text: string | undefined): void {
    const old = this.find(kind);
    this.remove((clause) => clause.kind === kind);
    if (text === undefined) return;
    if (old) Object.assign(old, { kind, text });
    else {
      // MariaDB wants a CHECK last.
      const before = kind === "TYPE" ? 1 : this.clauses.findIndex((clause) => clause.kind === "CHECK");
      this.clauses.splice(before < 0 ? this.clauses.length : before, 0, { kind, lead: " ", text });
    }
  }

  toString(): string {
    return textOf(this.clauses.filter(({ lead, text }) => text !== "" || lead.trim() !== "")) + this.tail;
  }
}

export interface Definition {
  /** Up to and with the opening parenthesis. */
  readonly head: string;
  readonly items: readonly Item[];
  /** From the closing parenthesis on. */
  readonly tail: string;
}

export function parseDefinition(sql: string, syntax: Syntax): Definition {
  const tokens = tokenize(sql, syntax);
  const opener = tokens.findIndex(({ text }) => text === "(");
  const closer = tokens.findIndex(({ text, depth }) => text === ")" && depth === 0);
  const items: Item[] = [];
  for (let [start, at] = [opener + 1, opener + 1]; at <= closer; at++) {
    const { lead, text, depth } = tokens[at];
    if (at < closer && (text !== "," || depth > 1)) continue;
    if (at > start) items.push(new Item(tokens.slice(start, at), lead, syntax));
    start = at + 1;
  }
  return { head: textOf(tokens.slice(0, opener + 1)), items, tail: `)${textOf(tokens.slice(closer + 1))}` };
}

/** Neither database tells the names of columns apart by their case. */
export function itemFor({ items }: Definition, column: string): Item {
  return items.find((item) => item.column?.toLowerCase() === column.toLowerCase()) as Item;
}

/** Whether the name is a word of the SQL, in whatever role. */
export function mentions(sql: string, name: string): boolean {
  const escaped = name.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
  return new RegExp(String.raw`(?<![\w$])${escaped}(?![\w$])`, "i").test(sql);
}

/** An index or a constraint from its first parenthesis on, which leaves out its own name and its table's. */
export function bodyOf(sql: string): string {
  return sql.slice(Math.max(0, sql.indexOf("(")));
}
