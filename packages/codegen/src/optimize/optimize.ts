import type { IrProgram } from "../ir/ir.ts";
export function optimize(_program: IrProgram): void {}
