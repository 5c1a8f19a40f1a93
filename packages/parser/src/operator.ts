import type { Name } from "./ast.ts";
import type { Cursor } from "./cursor.ts";
import { isNegatedIs } from "./lookahead.ts";

export const ASSIGNMENT = 1;
export const CONCATENATION = 2;
export const ADDITION = 9;

/** From the loosest to the tightest. `&&` and `||` are here only to be reported. */
const LEVELS = [
  ["=", "*=", "/=", "%=", "+=", "-=", "<<=", ">>=", "&=", "^=", "|="],
  ["#"],
  ["|", "||"],
  ["^"],
  ["&", "&&"],
  ["==", "!=", "is", "!is"],
  ["<", ">", "<=", ">="],
  ["<<", ">>"],
  ["+", "-"],
  ["*", "/", "%"],
];

const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  LEVELS.flatMap((operators, index) => operators.map((operator) => [operator, index + 1] as const)),
);

/** The spelling of the operator at the cursor, put together from several tokens where it has to be. */
function operatorText(cursor: Cursor): string {
  const { text } = cursor.token;
  if (text === "!") return isNegatedIs(cursor, cursor.index) ? "!is" : text;
  if (text !== ">") return text;
  const shift = cursor.peek(1).text === ">" && cursor.glued(1);
  const after = shift ? 2 : 1;
  return (shift ? ">>" : ">") + (cursor.peek(after).text === "=" && cursor.glued(after) ? "=" : "");
}

/** The precedence of the binary operator at the cursor, or 0 if there is none. */
export function precedenceAt(cursor: Cursor): number {
  return PRECEDENCE.get(operatorText(cursor)) ?? 0;
}

export function takeOperator(cursor: Cursor): Name {
  const text = operatorText(cursor);
  if (text === "!is") return cursor.joinedName(2);
  return cursor.joinedName(cursor.at(">") ? text.length : 1);
}

function isStep(text: string): boolean {
  return text === "++" || text === "--";
}

/** Takes the name of a function, which may be an operator. Undefined, taking nothing, if there is no name. */
export function takeFunctionName(cursor: Cursor): Name | undefined {
  const { kind, text } = cursor.token;
  const next = cursor.peek(1).text;
  if (((text === "*" && isStep(next)) || (isStep(text) && next === "*")) && cursor.glued(1))
    return cursor.joinedName(2);
  if (precedenceAt(cursor) > 0 && text !== "&&" && text !== "||") return takeOperator(cursor);
  return kind === "word" || text === "!" || text === "~" || text === "[]" ? cursor.joinedName(1) : undefined;
}
