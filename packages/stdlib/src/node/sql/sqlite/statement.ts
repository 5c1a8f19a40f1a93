import type { Value } from "../cursor.ts";
import type { Argument } from "../link.ts";
import { type SqlText, withPlaceholders } from "../sql-text.ts";
import { type Footprint, footprintOf } from "./footprint.ts";

/** The part of the driver that we use. It has the interface of `node:sqlite`. */
export interface NativeStatement {
  run(...args: Value[]): { changes: number; lastInsertRowid: number | bigint };
  setReadBigInts(enabled: boolean): void;
  get(...args: Value[]): Value[] | undefined;
  all(...args: Value[]): Value[][];
  iterate(...args: Value[]): Required<Iterator<Value[]>>;
  columns(): unknown[];
}

export interface NativeDatabase {
  readonly isTransaction: boolean;
  prepare(sql: string): NativeStatement;
  function(name: string, options: object, work: (...args: Value[]) => Value): void;
  aggregate(name: string, options: object): void;
  close(): void;
}

/**
 * The driver binds a number as an integer if it is whole or very nearly so: 7.0 as 7, and 1e-20 as 0. So a real's
 * placeholder becomes `(? * 1.0)`, and one that the driver would round travels multiplied by a power of two.
 */
type Form = "plain" | "real" | "scaled";

function formOf(value: Value): Form {
  if (typeof value !== "number") return "plain";
  const fraction = value - Math.floor(value);
  return fraction > 0 && fraction < Number.EPSILON ? "scaled" : "real";
}

/** The driver is quicker with placeholders that have no numbers. */
function textFor(text: SqlText, forms: readonly Form[]): string {
  const inOrder = text.places.every((place, index) => place === index);
  return withPlaceholders(text, (place) => {
    const mark = inOrder ? "?" : `?${place + 1}`;
    if (forms[place] === "real") return `(${mark} * 1.0)`;
    return forms[place] === "scaled" ? `(${mark} / pow(2.0, 1023))` : mark;
  });
}

function jsonItem(value: Value): string {
  if (typeof value === "bigint") return String(value);
  if (value instanceof Uint8Array) return `"${Buffer.from(value).toString("hex")}"`;
  if (typeof value !== "number" || Number.isNaN(value)) return JSON.stringify(value);
  return Number.isFinite(value) ? value.toExponential() : `${value < 0 ? "-" : ""}9e999`;
}

/** An array is read back by `json_each`, so that its length changes nothing in the statement. */
function nativeValue(value: Argument): Value {
  if (typeof value === "boolean") return value ? 1n : 0n;
  return Array.isArray(value) ? `[${value.map(jsonItem).join()}]` : value;
}

/** What a statement may change. */
type Reach = "nothing" | "rows" | "anything";

function reachOf({ words: [verb] }: SqlText): Reach {
  if (/^(SELECT|VALUES|BEGIN|COMMIT|END|SAVEPOINT|RELEASE)$/.test(verb)) return "nothing";
  return /^(INSERT|UPDATE|DELETE|REPLACE|WITH)$/.test(verb) ? "rows" : "anything";
}

/** A statement of ours, which is prepared again if the kinds of its arguments call for that. */
export class SqliteStatement {
  readonly text: SqlText;
  native: NativeStatement;
  readonly givesRows: boolean;
  readonly reach: Reach;
  /** A cursor is reading from it. */
  busy = false;
  private readonly prepare: (sql: string) => NativeStatement;
  private forms: Form[];
  private readsBigInts = false;

  constructor(text: SqlText, prepare: (sql: string) => NativeStatement) {
    this.text = text;
    this.prepare = prepare;
    this.forms = new Array(text.argumentCount).fill("plain");
    this.native = prepare(textFor(text, this.forms));
    this.givesRows = this.native.columns().length > 0;
    this.reach = reachOf(text);
  }

  footprint(): Footprint {
    return footprintOf(this.prepare(`EXPLAIN ${textFor(this.text, this.forms).replace(/^[\s;]+/, "")}`).all());
  }

  /** The values to pass to `native`. */
  bind(args: readonly Argument[], exact: boolean): Value[] {
    let { forms } = this;
    const values: Value[] = new Array(forms.length);
    for (let place = 0; place < forms.length; place++) {
      const value = nativeValue(args[place]);
      const form = value === null ? forms[place] : formOf(value);
      if (form !== forms[place]) forms = forms.with(place, form);
      values[place] = form === "scaled" && value !== null ? (value as number) * 2 ** 1023 : value;
    }
    if (forms !== this.forms) {
      this.native = this.prepare(textFor(this.text, forms));
      this.forms = forms;
      this.readsBigInts = false;
    }
    if (this.givesRows && exact !== this.readsBigInts) {
      this.native.setReadBigInts(exact);
      this.readsBigInts = exact;
    }
    return values;
  }
}
