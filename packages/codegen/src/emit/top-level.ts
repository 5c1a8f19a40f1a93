import type * as es from "estree";
import type { CellKind, Operand } from "../ir/ir.ts";
import { blankOperand } from "../ir/nodes.ts";
import {
  array,
  assignment,
  block,
  call,
  construct,
  declaration,
  identifier,
  literal,
  member,
  object,
  statement,
} from "./estree.ts";
import { CLASS_SLOT, type Shape } from "./layout.ts";
import { Names } from "./names.ts";
import { unboxingArray } from "./storage.ts";

const THIS: es.Expression = { type: "ThisExpression" };

function blankLiteral(operand: Operand): es.Expression {
  const blank = blankOperand(operand);
  return literal(blank.kind === "constant" ? blank.value : null);
}

/** Modules cannot share a variable, so there a global is this member of an object. */
export const HELD = "value";

export function declareGlobal(name: string, operand: Operand, isShared = false): es.Statement {
  const typed = unboxingArray(operand);
  if (typed) return declaration("const", name, construct(typed, [literal(1)]));
  if (isShared) return declaration("const", name, object(HELD, blankLiteral(operand)));
  // With `let`, V8 would check at each use that the declaration has run.
  return declaration("var", name, blankLiteral(operand));
}

export function declareCells(name: string, kind: CellKind, count: number): es.Statement {
  if (kind === "reference")
    return declaration("const", name, array(Array.from({ length: count }, () => literal(null))));
  // V8 may move a typed array of up to 64 bytes, and so has to look up where it is.
  const length = Math.max(count, kind === "Int" ? 17 : 9);
  return declaration(
    "const",
    name,
    construct(kind === "Int" ? "Int32Array" : (unboxingArray(kind) as string), [literal(length)]),
  );
}

/** V8's time to optimise a function grows with the square of the members that it adds, and the exit waits for that. */
const MOST_STORES = 256;
const STORES_IN_PART = 32;

function storing(
  name: string,
  slots: readonly string[],
  rest: (names: es.Identifier[]) => es.Statement[],
): es.MethodDefinition {
  const names = new Names([]);
  const params = slots.map((slot) => identifier(names.take(slot)));
  const stores = slots.slice(0, MOST_STORES).map((slot, at) => statement(assignment(member(THIS, slot), params[at])));
  const value: es.FunctionExpression = {
    type: "FunctionExpression",
    params,
    body: block([...stores, ...rest(params)]),
  };
  const kind = name === "constructor" ? name : "method";
  return { type: "MethodDefinition", kind, key: identifier(name), value, computed: false, static: false };
}

/** `classNumber` is for a shape that only one class has. */
export function declareShape(name: string, shape: Shape, classNumber: number): es.Statement[] {
  const slots = [...(shape.classSlot === "own" ? [CLASS_SLOT] : []), ...shape.slots.map((slot) => slot.name)];
  const starts: number[] = [];
  for (let start = MOST_STORES; start < slots.length; start += STORES_IN_PART) starts.push(start);
  const methods = [
    storing("constructor", slots, (params) =>
      starts.map((start) =>
        statement(call(member(THIS, `$store${start}`), params.slice(start, start + STORES_IN_PART))),
      ),
    ),
    ...starts.map((start) => storing(`$store${start}`, slots.slice(start, start + STORES_IN_PART), () => [])),
  ];
  const id = identifier(name);
  const declared: es.Statement = {
    type: "ClassDeclaration",
    id,
    body: { type: "ClassBody", body: slots.length > 0 ? methods : [] },
  };
  if (shape.classSlot !== "prototype") return [declared];
  return [declared, statement(assignment(member(member(id, "prototype"), CLASS_SLOT), literal(classNumber)))];
}
