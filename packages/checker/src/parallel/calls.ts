// Rewrites independent calls so that workers can make some of them. Each becomes
//
//     if (reply = replyFor(job, ITS TURNS)) reply.result; else THE CALL;
import { newVariable } from "../model/entities.ts";
import { block } from "../model/nodes.ts";
import { maybeContent, type Type } from "../model/type.ts";
import type { Expr } from "../model/typed.ts";
import { freeVariables, nodesIn, replaceIn } from "../model/walk.ts";
import type { Builder, PieceClass } from "./builder.ts";

/** `turns` are the first that the call stands for, and their number. */
export function unlessDone(builder: Builder, job: Expr, turns: readonly Expr[], here: Expr): Expr {
  const { span, type } = here;
  const value = builder.call("replyFor", [job, ...turns], type);
  const variable = newVariable("reply", span, maybeContent(value.type) as Type);
  const condition = { kind: "weakCast", value, target: undefined, variable } as const;
  return {
    kind: "if",
    span,
    type,
    branches: [{ condition, body: builder.call("replied", [builder.read(variable)], type) }],
    otherwise: here,
  };
}

export function turnOf(builder: Builder, call: number): Expr[] {
  return [builder.constant("Nat", call), builder.constant("Nat", 1)];
}

/** Gives the expression that makes the piece, in which each call is a turn. */
export function callsPiece(builder: Builder, piece: PieceClass, calls: readonly Expr[]): Expr {
  const steps: Expr[] = [];
  const parts = builder.keep(steps, "parts", builder.call("newParts", []));
  for (const [at, call] of calls.entries()) {
    const outer = freeVariables(nodesIn(call));
    const made = replaceIn(call, (expr) =>
      expr.kind === "local" && outer.has(expr.variable) ? piece.capture(expr.variable) : undefined,
    );
    const turn = turnOf(builder, at);
    steps.push(
      builder.choose(
        builder.call("liesWithin", [...turn, piece.from, piece.to]),
        builder.call("addReply", [parts, ...turn, made], call.type),
      ),
    );
  }
  return piece.finish(block(builder.span, [...steps, parts]));
}
