import type { Type } from "@stormc/checker";
import type { CellKind, Expr, IrProgram, Operand, Statement } from "./ir.ts";
import { assignment, NULL, operandOf } from "./nodes.ts";

const KINDS: Readonly<Record<Operand, CellKind>> = {
  Byte: "Int",
  Int: "Int",
  Nat: "Int",
  Char: "Int",
  Long: "Long",
  Word: "Word",
  Float: "Double",
  Double: "Double",
  Bool: "reference",
  Str: "reference",
  reference: "reference",
};

export function newCell({ cells }: IrProgram, type: Type): Expr {
  const holds = KINDS[operandOf(type)];
  return { kind: "cell", args: [], index: cells[holds]++, holds };
}

export function usedCells(cells: IrProgram["cells"]): [kind: CellKind, count: number][] {
  return (Object.entries(cells) as [CellKind, number][]).filter(([, count]) => count > 0);
}

/** For a cell that has been read. An object in it would otherwise never be collected. */
export function releaseCell(cell: Expr, type: Type): Statement[] {
  const operand = operandOf(type);
  return operand === "reference" || operand === "Str" ? [assignment(cell, NULL)] : [];
}
