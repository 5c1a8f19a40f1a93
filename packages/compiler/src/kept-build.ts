// The code that one build takes from the one before, and leaves for the next.
import type { StormFunction } from "@stormc/checker";
import { type GeneratedProgram, type Ledger, regenerate } from "@stormc/codegen";
import type { Compilation } from "./compilation.ts";
import { type Edits, findEdits, type Memory, remember } from "./edits.ts";

function digest(text: string): string {
  return process.getBuiltinModule("node:crypto").createHash("sha256").update(text).digest("base64");
}

export class KeptBuild {
  private readonly edits: Edits | undefined;
  private readonly ledgers = new Map<string, Ledger>();
  private readonly recompiled: string[] = [];

  /** `memory` is empty before the first build. Without any, nothing is kept. */
  constructor(
    private readonly compilation: Compilation,
    private readonly memory: string | undefined,
  ) {
    this.edits = memory ? findEdits(compilation.program, JSON.parse(memory) as Memory) : undefined;
  }

  /** Code is kept for as long as `key` stays the same. */
  generate(key: string, entry: StormFunction, outermost?: StormFunction): GeneratedProgram {
    const { compilation, edits } = this;
    return compilation.generateToShip(entry, { outermost, record: this.memory !== undefined }, (options) => {
      const lazyNames = [...(options.lazyGlobals ?? [])].map(({ name, span }) => [name, span.file.path]);
      const whole = digest(JSON.stringify([key, lazyNames]));
      const ledger = edits?.ledgers.get(whole);
      const partial = edits && ledger && regenerate(compilation.program, entry, options, { ...edits, ledger });
      const generated = partial ?? compilation.generate(entry, options);
      if (generated.ledger) this.ledgers.set(whole, generated.ledger);
      for (const name of generated.compiled()) this.recompiled.push(name);
      return generated;
    });
  }

  outcome(): { memory?: string; recompiled?: string[] } {
    const { compilation, ledgers, edits, recompiled } = this;
    return ledgers.size > 0
      ? { memory: JSON.stringify(remember(compilation.program, ledgers, edits)), recompiled }
      : {};
  }
}
