// Judges the candidates of --parallel after their trial, and words the result for --explain-parallel.
import {
  type Candidate,
  functionName,
  isLibrary,
  nodesIn,
  placeOf,
  type Spreader,
  type StormFunction,
  type typed,
} from "@stormc/checker";
import type { Span } from "@stormc/parser";
import { components } from "../analyse/call-graph.ts";
import { loopDepths } from "../analyse/loop-depth.ts";
import type { IrFunction, IrProgram } from "../ir/ir.ts";
import { someStatement } from "../ir/walk.ts";
import type { ProgramLowering } from "../lower/program.ts";
import type { Pieces } from "./pieces.ts";
import type { Deed } from "./summary.ts";

function worded({ what, span }: Deed): string {
  return `it ${what}${span ? `, at ${placeOf(span)}` : ""}`;
}

/** A worker makes the arguments of the inner calls afresh, so nothing of those may outlast a call. */
function recursionObstacle(lowering: ProgramLowering, pieces: Pieces, plain: StormFunction): Deed | undefined {
  const fn = lowering.instance(plain);
  const { impurity, results, heap } = pieces.purity.of(fn);
  const held = fn.result.primitive && fn.result.primitive !== "Maybe" ? [] : [...heap.stored.values()];
  const shares = [results, ...held].some((paths) => [...paths].some((path) => /^\d/.test(path)));
  return impurity ?? (shares ? { what: "may give back part of its arguments", span: undefined } : undefined);
}

function argumentObstacle(lowering: ProgramLowering, pieces: Pieces, argumentsAlone: StormFunction): Deed | undefined {
  const { impurity } = pieces.purity.of(lowering.instance(argumentsAlone));
  return impurity && { what: "changes something in the arguments of its calls", span: impurity.span };
}

/** Whether a piece reaches a loop of the program's, or recursion that is more than function objects calling others. */
function reachesWork(run: IrFunction): boolean {
  const hasLoop = (fn: IrFunction): boolean => someStatement(fn.body, ({ kind }) => kind === "loop");
  return components(run).some(({ functions, recursive }) =>
    functions.some(
      (fn) => fn !== run && fn.site && (hasLoop(fn) || (recursive && functions.every(({ site }) => site))),
    ),
  );
}

export function judge(spreader: Spreader, lowering: ProgramLowering, program: IrProgram, pieces: Pieces): void {
  const order = components(program.entry);
  const depths = loopDepths(components(lowering.start));
  const recursive = new Set(order.flatMap((component) => (component.recursive ? component.functions : [])));
  for (const candidate of spreader.candidates.values()) {
    const { piece, plain, argumentsAlone, kind, isLight } = candidate;
    if (candidate.refusal !== undefined || !piece) continue;
    const fn = lowering.instance(candidate.fn);
    const obstacle =
      pieces.obstacleTo(piece) ??
      (plain && recursionObstacle(lowering, pieces, plain)) ??
      (argumentsAlone && argumentObstacle(lowering, pieces, argumentsAlone));
    if (obstacle) candidate.refusal = worded(obstacle);
    else if (isLight ? (depths.get(fn) ?? 0) > 0 : candidate.callsObjects && !reachesWork(pieces.runOf(piece)))
      candidate.refusal = "a turn is too little work to repay the copying";
    else if (kind !== "loop" && recursive.has(fn)) candidate.refusal = "it is reached again through another function";
  }
}

interface Line {
  readonly span: Span;
  readonly text: string;
}

function candidateLine({ kind, fn, span, summary, refusal }: Candidate): Line {
  const verdict = refusal === undefined ? `taken: ${summary}` : `not taken: ${refusal}`;
  return { span, text: `${kind} in ${functionName(fn)}: ${verdict}` };
}

/** Only a function object that is written in the call can be judged in advance. */
function libraryLines(lowering: ProgramLowering, pieces: Pieces): Line[] {
  const { catalogue, checked } = lowering;
  const isOperation = ({ fn }: typed.Node<"call">): boolean =>
    isLibrary(fn) && fn.role === "free" && fn.name !== "range" && fn.context.file.package.path.join() === "parallel";
  const written = lowering.functions
    .filter(({ site, id }) => site && catalogue.entry(id).kind === "instance")
    .map(({ id }) => catalogue.find<StormFunction>(catalogue.entry(id).parts[0]));
  return written
    .filter((fn) => !fn.standsAlone && !fn.label?.startsWith("piece of "))
    .flatMap((fn) =>
      nodesIn(checked.body(fn).expr).flatMap((node) => {
        if (node.kind !== "call" || !isOperation(node)) return [];
        const objects = node.args.flatMap(nodesIn).filter(({ kind }) => kind === "closure");
        const deeds = objects.map(
          ({ type }) => pieces.purity.of(lowering.instance(type.functions("call")[0])).impurity,
        );
        const deed = deeds.find((each) => each !== undefined);
        return [
          {
            span: node.span,
            text: `${node.fn.name} in ${functionName(fn)}: ${deed ? `not taken: ${worded(deed)}` : "taken"}`,
          },
        ];
      }),
    );
}

export function explanation(spreader: Spreader, lowering: ProgramLowering, pieces: Pieces | undefined): string {
  const lines = [
    ...[...spreader.candidates.values()].map(candidateLine),
    ...(pieces ? libraryLines(lowering, pieces) : []),
  ];
  lines.sort((a, b) => a.span.file.path.localeCompare(b.span.file.path, "en") || a.span.start - b.span.start);
  return (
    lines.map(({ span, text }) => `${placeOf(span)}: ${text}\n`).join("") || "There are no loops or calls to spread.\n"
  );
}
