// Tells the functions that can take long from those that run straight through.
import { implementationFor } from "../definitions/overrides.ts";
import { programTypesInheriting } from "../definitions/program-types.ts";
import { isLibrary, type StormFunction } from "../model/entities.ts";
import { isCoreTemplate } from "../model/type.ts";
import type { Expr, Node } from "../model/typed.ts";
import { nodesIn } from "../model/walk.ts";
import type { Program } from "../program.ts";
import { isVirtual } from "./patterns.ts";

export class Weights {
  private readonly program: Program;
  private readonly heavy = new Map<StormFunction, boolean>();
  private readonly overrides = new Map<StormFunction, StormFunction[]>();

  constructor(program: Program) {
    this.program = program;
  }

  /** The functions of the program's that a call can lead to. */
  targetsOf(call: Node<"call">): StormFunction[] {
    const { fn } = call;
    if (isLibrary(fn)) return [];
    if (!isVirtual(call)) return [fn];
    let targets = this.overrides.get(fn);
    if (!targets) {
      const classes = programTypesInheriting(fn.params[0]);
      targets = [...new Set([fn, ...classes.map((type) => implementationFor(type, fn))])];
      this.overrides.set(fn, targets);
    }
    return targets;
  }

  /** Whether it leads to a loop or to recursion in the program's own code. */
  isHeavyCall(expr: Expr): boolean {
    return expr.kind === "call" && this.targetsOf(expr).some((fn) => this.isHeavy(fn));
  }

  takesLong(nodes: readonly Expr[]): boolean {
    return nodes.some((node) => node.kind === "loop" || this.isHeavyCall(node));
  }

  /** Only the whole program tells what a function object may do. */
  callsObjects(nodes: readonly Expr[]): boolean {
    return nodes.some(
      (node) => node.kind === "call" && node.fn.name === "call" && isCoreTemplate(node.fn.params[0], "Fn"),
    );
  }

  private isHeavy(fn: StormFunction): boolean {
    let heavy = this.heavy.get(fn);
    if (heavy === undefined) {
      // To come back here is recursion.
      this.heavy.set(fn, true);
      const nodes = fn.implementation.kind === "block" ? nodesIn(this.program.body(fn).expr) : [];
      heavy = this.takesLong(nodes);
      this.heavy.set(fn, heavy);
    }
    return heavy;
  }
}
