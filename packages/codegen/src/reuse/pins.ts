import type { Catalogue } from "@stormc/checker";
import type { IrFunction } from "../ir/ir.ts";
import { type Fact, factOf, type Pins, type Profile, subjectOf } from "./ledger.ts";
import type { Validity } from "./validity.ts";

/** The optimiser follows these where it can. Where it cannot, the kept code that disagrees is found out afterwards. */
export function pinsOf(functions: readonly IrFunction[], catalogue: Catalogue, { ledger }: Validity): Pins {
  const read = new Set<Fact>();
  const changingStages = new Set<number>();
  for (const { kept } of functions) {
    for (const fact of kept?.reads ?? []) read.add(fact);
    for (const [stage, writes] of kept?.writes.entries() ?? []) if (writes !== "") changingStages.add(stage);
  }
  const laidOut = new Set<number>();
  for (const fact of read) {
    if (!fact.startsWith("layout")) continue;
    for (let at: number | null = subjectOf(fact); at !== null; at = ledger.types[at]?.base ?? null) laidOut.add(at);
  }
  const asCalled = ({ id }: IrFunction): Profile | undefined =>
    read.has(factOf("call", id)) ? ledger.code[id] : undefined;
  return {
    holds(field) {
      const owner = catalogue.idOf(field.owner);
      return laidOut.has(owner) ? ledger.types[owner]?.fields.some(([id]) => id === catalogue.idOf(field)) : undefined;
    },
    packs(type) {
      const fact = factOf("packing", catalogue.idOf(type));
      return read.has(fact) ? ledger.facts[fact] !== "" : undefined;
    },
    splitting: (fn) => asCalled(fn)?.splitting,
    convention: (fn) => asCalled(fn)?.convention,
    writesChangeAt: (stage) => changingStages.has(stage),
  };
}
