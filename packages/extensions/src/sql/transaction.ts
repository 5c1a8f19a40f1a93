// `TRANSACTION { a; ROLLBACK x; b; }` becomes:
//
//     { var t = sql:Transaction(connection);
//       try { a; throw sql:exitWith(0n, x); var result = b; t.commit(); result; }
//       catch (sql:TransactionExit exit) { t.rollback(); sql:valueOfExit<X>(exit); } }
import { errorType, neverType, type Site, type Type, voidType } from "@stormc/checker";
import { type ast, grammar, internalName, libraryPath, type Span } from "@stormc/parser";
import { block, callLibrary, callMember, callTemplate, choose, declare, deferred, local, text } from "../nodes.ts";
import { connectionAt, connectionType, isConnection } from "./connection.ts";
import type { Work } from "./contention.ts";
import { databaseOf } from "./database.ts";
import * as errors from "./errors.ts";

/** A COMMIT or a ROLLBACK. */
export interface Exit {
  readonly statement: ast.Expr;
  /** What the block does about it. Undefined until the statement has been checked, which a dead one never is. */
  landing: ast.Expr | undefined;
}

const TRANSACTION = internalName("transaction");
const EXIT = internalName("exit");
const RESULT = internalName("result");

/** These take their type from where they stand, and have no effects, so they can wait until the block has ended. */
function isLiteral({ kind }: ast.Expr): boolean {
  return kind === "integer" || kind === "fraction" || kind === "null";
}

function end(span: Span, how: string): ast.Expr {
  return callMember(local(span, TRANSACTION), how);
}

function natural(span: Span, value: number): ast.Expr {
  return { kind: "integer", span, value: BigInt(value), hex: false, suffix: "n" };
}

export function parseExit(cursor: grammar.Cursor, exits: Exit[]): ast.Expr {
  const { start, text: word } = cursor.advance();
  const value = cursor.at(";") ? undefined : grammar.parseExpression(cursor);
  const span = cursor.spanFrom(start);
  cursor.semicolon();
  const number = natural(span, exits.length);
  const carried = value && !isLiteral(value) ? value : undefined;
  const leave = deferred(span, (site): ast.Expr => {
    const type = carried && site.typeOf(local(span, RESULT));
    const path = { ...libraryPath(span, "T"), resolved: type };
    const carries = type !== undefined && type !== errorType;
    const given = carries ? callTemplate(span, "sql:valueOfExit", path, local(span, EXIT)) : value;
    const result: ast.Expr = type === errorType ? { kind: "error", span } : (given ?? { kind: "empty", span });
    exit.landing = block(span, end(span, word.toLowerCase()), result);
    const thrown = carries
      ? callLibrary(span, "sql:exitWith", number, local(span, RESULT))
      : callLibrary(span, "sql:TransactionExit", number);
    return { kind: "throw", span, value: thrown };
  });
  const exit: Exit = {
    statement: carried ? block(span, declare(span, RESULT, carried), leave) : leave,
    landing: undefined,
  };
  exits.push(exit);
  return exit.statement;
}

function exitHandler(span: Span, body: ast.Expr): ast.Handler {
  return { type: libraryPath(span, "sql:TransactionExit"), name: { span, text: EXIT }, body };
}

function rethrow(span: Span): ast.Expr {
  return { kind: "throw", span, value: local(span, EXIT) };
}

/** No handler of the program's may catch an exit, and no lambda may hold one. */
function clearTheWay(cursor: grammar.Cursor, body: ast.Expr, exits: readonly Exit[]): void {
  const statements = new Set<unknown>(exits.map((exit) => exit.statement));
  const pending: [part: object, inLambda: boolean][] = [[body, false]];
  for (const [part, inLambda] of pending) {
    const node = part as ast.Expr;
    if (inLambda && statements.has(node)) {
      cursor.failures++;
      cursor.diagnostics.push(errors.exitInLambda(node.span));
    }
    for (const [key, child] of Object.entries(part)) {
      if (key !== "span" && typeof child === "object" && child)
        pending.push([child, inLambda || node.kind === "lambda"]);
    }
    if (node.kind === "try")
      Object.assign(node, { handlers: [exitHandler(node.span, rethrow(node.span)), ...node.handlers] });
  }
}

/** Commits after the block's last statement, and keeps its value. */
function thenCommit(last: ast.Expr): ast.Expr {
  const { span } = last;
  const commit = end(span, "commit");
  if (isLiteral(last)) return block(span, commit, last);
  // Each trial of an enclosing block comes here again.
  let type: Type | undefined = ["for", "rangeFor", "empty"].includes(last.kind) ? voidType : undefined;
  return deferred(span, (site: Site): ast.Expr => {
    type ??= site.typeOf(last);
    if (type === neverType || type === errorType) return last;
    return type === voidType
      ? block(span, last, commit)
      : block(span, declare(span, RESULT, last), commit, local(span, RESULT));
  });
}

function land(span: Span, exits: readonly Exit[]): ast.Expr {
  const reached = exits.flatMap(({ landing }, number) => (landing ? { landing, number } : []));
  const last = reached.pop()?.landing ?? rethrow(span);
  return reached.reduceRight(
    (otherwise, { landing, number }) =>
      choose(span, callLibrary(span, "sql:isExit", local(span, EXIT), natural(span, number)), landing, otherwise),
    last,
  );
}

export function transactionBlock(
  cursor: grammar.Cursor,
  span: Span,
  body: ast.Node<"block">,
  exits: Exit[],
  work: Work,
): ast.Expr {
  if (exits.length > 0) clearTheWay(cursor, body, exits);
  const last = body.items.at(-1) ?? { kind: "empty", span };
  const committing: ast.Expr = { ...body, items: [...body.items.slice(0, -1), thenCommit(last)] };
  const handler = exitHandler(
    span,
    deferred(span, () => land(span, exits)),
  );
  const begin = deferred(span, (site): ast.Expr => {
    const connected = isConnection(connectionType(site, span));
    return connected ? callLibrary(span, "sql:Transaction", connectionAt(span)) : { kind: "error", span };
  });
  const lock = deferred(span, (site): ast.Expr => {
    const type = connectionType(site, span);
    const declared = databaseOf(type)?.tables.map(({ name }) => name.text);
    const tables = work.contendedTables.filter((table) => declared?.includes(table) ?? true);
    if (tables.length === 0 || !isConnection(type)) return { kind: "empty", span };
    return callLibrary(span, "sql:lockTables", connectionAt(span), text(span, tables.join()));
  });
  const guarded: ast.Expr =
    exits.length > 0 ? { kind: "try", span, body: committing, handlers: [handler] } : committing;
  return block(span, declare(span, TRANSACTION, begin), lock, guarded);
}
