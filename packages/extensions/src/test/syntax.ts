import { type ast, grammar, libraryPath, type Span, type Syntax } from "@stormc/parser";
import { block, callLibrary, declare, local } from "../nodes.ts";
import { parseCheck, RESULT } from "./check.ts";
import { parseRequestedTests } from "./entry.ts";
import { checkOutsideTest } from "./errors.ts";

/** The files whose parser is inside a test. */
const inTest = new WeakSet<grammar.Cursor>();

/** `test Name on T;` and `test name(...)` declare a variable and a function, of a type called `test`. */
function atTest(cursor: grammar.Cursor): boolean {
  if (!cursor.at("test") || cursor.peek(1).kind !== "word") return false;
  let ahead = 2;
  if (cursor.peek(ahead).text === "on") {
    do ahead += 2;
    while (cursor.peek(ahead).text === ":");
  }
  return cursor.peek(ahead).text === "{";
}

function parseTestBody(cursor: grammar.Cursor): ast.FunctionBody {
  inTest.add(cursor);
  try {
    const body = grammar.parseBlockBody(cursor, false);
    const { span } = body.block;
    const whole = block(
      span,
      declare(span, RESULT, callLibrary(span, "test:TestResult")),
      body.block,
      local(span, RESULT),
    );
    return { ...body, block: whole };
  } finally {
    inTest.delete(cursor);
  }
}

function abort(span: Span): ast.Expr {
  const result = local(span, RESULT);
  const target: ast.Expr = { kind: "member", span, receiver: result, name: { span, text: "aborted" }, args: undefined };
  return block(
    span,
    { kind: "assign", span, operator: { span, text: "=" }, target, value: { kind: "boolean", span, value: true } },
    { kind: "return", span, value: result },
  );
}

export const testSyntax: Syntax = {
  package: "test",

  // test Name { ... }  becomes  TestResult Name() { TestResult @result; { ... } @result; }
  definitions(cursor, start, preamble, sectionThread) {
    if (!atTest(cursor)) return undefined;
    cursor.advance();
    const name = cursor.name("a name");
    const thread = cursor.accept("on") ? grammar.parseType(cursor, "alone") : sectionThread;
    const body = parseTestBody(cursor);
    const result = libraryPath(name.span, "test:TestResult");
    const signature = { form: "plain", result, returnsReference: false, params: [], options: [], thread } as const;
    return [{ kind: "function", span: cursor.spanFrom(start), name, ...preamble, ...signature, body }];
  },

  atom: parseRequestedTests,

  statement(cursor) {
    if (cursor.at("abort") && cursor.peek(1).text === ";" && inTest.has(cursor)) {
      const span = cursor.spanOf(cursor.advance());
      cursor.semicolon();
      return abort(span);
    }
    if (!cursor.at("check") || !grammar.operandFollows(cursor)) return undefined;
    if (inTest.has(cursor)) return parseCheck(cursor);
    // Outside a test, this is a call of a function named `check`.
    if (cursor.peek(1).text === "(") return undefined;
    return cursor.fail(checkOutsideTest(cursor.spanOf(cursor.token)));
  },
};
