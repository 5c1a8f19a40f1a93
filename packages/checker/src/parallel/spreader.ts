// Finds the loops and calls that --parallel could spread, and rewrites them. The program is lowered twice. In the
// trial, every candidate is rewritten so that its piece can be analysed, and afterwards only those that have passed.
import type { Span } from "@stormc/parser";
import { isLibrary, type StormFunction } from "../model/entities.ts";
import type { Type } from "../model/type.ts";
import type { Body, Expr } from "../model/typed.ts";
import type { Program } from "../program.ts";
import { FunctionSpreader } from "./function-spreader.ts";
import { Weights } from "./weights.ts";

export interface Candidate {
  readonly kind: "loop" | "calls" | "recursion";
  readonly fn: StormFunction;
  readonly span: Span;
  /** What comes of it, for the user. */
  summary: string;
  refusal: string | undefined;
  /** The class of its piece in the latest lowering. */
  piece: Type | undefined;
  /** Set for a loop of so little work a turn that it must not be entered often. */
  isLight: boolean;
  /** Set for a loop that is as light as the function objects that it calls. */
  callsObjects?: boolean;
  /** For recursion, the function as it was written. */
  plain: StormFunction | undefined;
  /** For recursion, a function that evaluates the arguments of the calls. It is only there to be analysed. */
  argumentsAlone?: StormFunction;
}

export interface SpreadingRules {
  /** Whether the program would notice one copy more of such a value. */
  copyIsObservable(type: Type): boolean;
}

export class Spreader {
  /** By the loop, or by the first of the calls. */
  readonly candidates = new Map<Expr, Candidate>();
  isTrial = true;
  readonly weights: Weights;
  private names = 0;

  constructor(program: Program) {
    this.weights = new Weights(program);
  }

  rewrite(fn: StormFunction, body: Body, rules: SpreadingRules): Body {
    const isWritten = fn.implementation.kind === "block" || fn.label?.startsWith("lambda in ");
    if (!isWritten || isLibrary(fn) || body.errors.length > 0) return body;
    return { ...body, expr: new FunctionSpreader(this, fn, body, rules).rewrite() };
  }

  /** It makes the candidate if this is the first that is heard of it. */
  candidate(key: Expr, kind: Candidate["kind"], fn: StormFunction): Candidate {
    const known = this.candidates.get(key) ?? {
      kind,
      fn,
      span: key.span,
      summary: "",
      refusal: undefined,
      piece: undefined,
      isLight: false,
      plain: undefined,
    };
    this.candidates.set(key, known);
    return known;
  }

  nextNumber(): number {
    return this.names++;
  }
}
