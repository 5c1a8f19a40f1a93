import { grammar, type Syntax } from "@stormc/parser";
import { logicChain } from "./logic.ts";

/** The files in whose current function a `yield` has been read. */
const yielding = new WeakSet<grammar.Cursor>();

export const flowSyntax: Syntax = {
  package: "flow",

  logic: logicChain,

  afterTry(cursor, place, attempt) {
    if (!cursor.accept("finally")) return undefined;
    const cleanup = grammar.parseHandlerBody(cursor, place);
    const body = attempt.handlers.length > 0 ? attempt : attempt.body;
    return { kind: "finally", span: cursor.spanFrom(attempt.span.start), body, cleanup };
  },

  // `yield;` and `yield();` go on letting other user threads run.
  statement(cursor) {
    if (!cursor.at("yield") || !grammar.operandFollows(cursor)) return undefined;
    if (cursor.peek(1).text === "(" && cursor.peek(2).text === ")") return undefined;
    const { start } = cursor.advance();
    const value = grammar.parseExpression(cursor);
    const span = cursor.spanFrom(start);
    cursor.semicolon();
    yielding.add(cursor);
    return { kind: "yield", span, value };
  },

  functionBody(cursor, body) {
    return yielding.delete(cursor) ? { ...body, items: [{ kind: "iterator", span: body.span, body }] } : undefined;
  },
};
