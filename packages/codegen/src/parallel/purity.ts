// Finds what each function does to anything but the objects that it has made itself.
import { allFields, type Type } from "@stormc/checker";
import { components } from "../analyse/call-graph.ts";
import type { IrFunction, IrProgram, Local, Node, Statement } from "../ir/ir.ts";
import { storedFields } from "../ir/nodes.ts";
import { mainValue } from "../ir/walk.ts";
import { type Deed, Summary } from "./summary.ts";
import { holdsObject, Survey } from "./survey.ts";

export class Purity {
  /** The classes of the function objects that have effects. */
  readonly impureObjects = new Map<Type, Deed>();
  /** Where those are called. */
  readonly impureCases = new Set<Statement[]>();
  private readonly program: IrProgram;
  private summaries = new Map<IrFunction, Summary>();

  /** It covers what `root` can reach. */
  constructor(program: IrProgram, root: IrFunction) {
    this.program = program;
    const order = components(root);
    // To make a function object that has effects counts as one, and may be seen before the object's own code is.
    for (let known = -1; known < this.impureObjects.size; ) {
      known = this.impureObjects.size;
      this.summaries = new Map();
      for (const { functions } of order) this.summarise(functions);
    }
  }

  of(fn: IrFunction): Summary {
    const summary = this.summaries.get(fn) ?? new Summary();
    this.summaries.set(fn, summary);
    return summary;
  }

  fieldsOf(type: Type): number[] {
    return this.program.catalogue.idsOf(storedFields(this.program, allFields(type)));
  }

  /** Whether a case of a call of a function object is without effects, as far as is known. */
  admits(types: readonly Type[], body: Statement[]): boolean {
    const deed = this.impureObjects.get(types[0]) ?? this.of((mainValue(body[0]) as Node<"call">).fn).impurity;
    if (deed) for (const type of types) this.impureObjects.set(type, deed);
    if (deed) this.impureCases.add(body);
    return deed === undefined;
  }

  private summarise(functions: readonly IrFunction[]): void {
    const paramsOf = (fn: IrFunction): Map<Local, Set<string>> =>
      new Map(fn.params.map((param, at) => [param, new Set(holdsObject(param.type) ? [`${at}`] : [])]));
    const locals = functions.map(paramsOf);
    for (let changed = true; changed; ) {
      changed = false;
      for (const [at, fn] of functions.entries()) {
        const survey = new Survey(this, fn, this.of(fn), locals[at], this.program.catalogue);
        survey.statements(fn.body);
        changed ||= survey.changed;
      }
    }
  }
}
