import type { Diagnostic } from "../../../entries/index.cjs";

export class CompileError extends Error {
  override readonly name = "CompileError";
  declare readonly diagnostics: readonly Diagnostic[];

  constructor(report: string, diagnostics: readonly Diagnostic[]) {
    super(report.trimEnd());
    // The message says it all, and Node would print the list after it.
    Object.defineProperty(this, "diagnostics", { value: diagnostics });
  }
}
