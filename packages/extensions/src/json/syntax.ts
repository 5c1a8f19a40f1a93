// Reads `json{ ... }` and `json[ ... ]`.
import { type ast, grammar, type Syntax } from "@stormc/parser";
import { arrayLiteral, type Member, objectLiteral, partOf } from "./literal.ts";

const BARE_KEY = /[A-Za-z_][\w-]*/y;

/** The index of the token after the one at `index`, or after all that it encloses. */
function skip(cursor: grammar.Cursor, index: number): number {
  return Math.max(index, cursor.tokenAt(index).closer) + 1;
}

function isDollar(cursor: grammar.Cursor, index: number): boolean {
  const { kind, start } = cursor.tokenAt(index);
  return kind === "invalid" && cursor.file.text.startsWith("${", start);
}

/** A brace that starts a value opens an object, unless it holds statements. */
function opensObject(cursor: grammar.Cursor): boolean {
  const { closer } = cursor.token;
  let index = cursor.index + 1;
  if (index === closer) return true;
  for (; index < closer; index = skip(cursor, index)) {
    const { text } = cursor.tokenAt(index);
    if (text === ":") break;
    if (text === ";") return false;
  }
  // The colon may be that of a name, as in `{ core:print("x"); 1; }`.
  return index < closer && cursor.tokenAt(closer - 1).text !== ";";
}

/** `json[i]` indexes a variable called `json`. A comma, or an element that is no index, makes it a literal. */
function opensArray(cursor: grammar.Cursor): boolean {
  const opener = cursor.peek(1);
  if (opener.text !== "[") return opener.text === "[]";
  if (["{", "[", "[]", "]", "null"].includes(cursor.peek(2).text)) return true;
  for (let index = cursor.index + 2; index < opener.closer; index = skip(cursor, index)) {
    if (cursor.tokenAt(index).text === ",") return true;
  }
  return false;
}

function parseKey(cursor: grammar.Cursor): ast.Node<"string"> {
  const { kind, start } = cursor.token;
  if (kind === "string" || kind === "stringStart") return grammar.parseString(cursor) as ast.Node<"string">;
  if (isDollar(cursor, cursor.index)) {
    cursor.advance();
    cursor.expect("{");
    const value = grammar.parseExpression(cursor);
    cursor.expect("}");
    return { kind: "string", span: cursor.spanFrom(start), parts: [{ value, formats: [] }] };
  }
  if (kind !== "word") cursor.unexpected("a key", 'a key is a name, a "string" or ${an expression}');
  // A name with dashes in it is several tokens.
  BARE_KEY.lastIndex = start;
  const [name] = BARE_KEY.exec(cursor.file.text) as RegExpExecArray;
  while (cursor.token.kind !== "end" && cursor.token.end <= start + name.length) cursor.advance();
  return { kind: "string", span: cursor.spanFrom(start), parts: [name] };
}

function parseValue(cursor: grammar.Cursor): ast.Expr {
  if (cursor.at("[") || cursor.at("[]")) return parseArray(cursor, cursor.token.start);
  if (cursor.at("{") && opensObject(cursor)) return parseObject(cursor, cursor.token.start);
  return partOf(grammar.parseExpression(cursor));
}

/** From the opening bracket to `closer`. A comma may follow the last item. */
function parseList<Item>(cursor: grammar.Cursor, closer: string, parseItem: () => Item): Item[] {
  const items: Item[] = [];
  cursor.enter();
  cursor.advance();
  while (!cursor.accept(closer)) {
    items.push(parseItem());
    if (!cursor.accept(",") && !cursor.at(closer)) cursor.unexpected(`',' or '${closer}'`);
  }
  cursor.leave();
  return items;
}

function parseArray(cursor: grammar.Cursor, start: number): ast.Expr {
  const elements = cursor.accept("[]") ? [] : parseList(cursor, "]", () => parseValue(cursor));
  return arrayLiteral(cursor.spanFrom(start), elements);
}

function parseObject(cursor: grammar.Cursor, start: number): ast.Expr {
  const members = parseList(cursor, "}", (): Member => {
    const key = parseKey(cursor);
    cursor.expect(":");
    return { key, value: parseValue(cursor) };
  });
  return objectLiteral(cursor.spanFrom(start), members);
}

export const jsonSyntax: Syntax = {
  package: "json",

  atom(cursor) {
    if (!cursor.at("json")) return undefined;
    if (cursor.peek(1).text === "{") return parseObject(cursor, cursor.advance().start);
    return opensArray(cursor) ? parseArray(cursor, cursor.advance().start) : undefined;
  },
};
