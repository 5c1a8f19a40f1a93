import type * as es from "estree";

export function identifier(name: string): es.Identifier {
  return { type: "Identifier", name };
}

export function unary(operator: es.UnaryOperator, argument: es.Expression): es.Expression {
  return { type: "UnaryExpression", operator, prefix: true, argument };
}

export function literal(value: number | bigint | boolean | string | null): es.Expression {
  if (typeof value === "string") {
    // V8 counts these two as line breaks, which would shift every later position.
    const raw = JSON.stringify(value).replaceAll("\u2028", "\\u2028").replaceAll("\u2029", "\\u2029");
    return { type: "Literal", value, raw };
  }
  if ((typeof value === "number" || typeof value === "bigint") && (value < 0 || Object.is(value, -0)))
    return unary("-", literal(-value));
  if (typeof value === "bigint") return { type: "Literal", value, bigint: String(value) };
  if (typeof value === "number" && !Number.isFinite(value)) return identifier(String(value));
  return { type: "Literal", value, raw: String(value) };
}

export function binary(left: es.Expression, operator: es.BinaryOperator, right: es.Expression): es.Expression {
  return { type: "BinaryExpression", operator, left, right };
}

export function logical(left: es.Expression, operator: es.LogicalOperator, right: es.Expression): es.Expression {
  return { type: "LogicalExpression", operator, left, right };
}

export function conditional(test: es.Expression, consequent: es.Expression, alternate: es.Expression): es.Expression {
  return { type: "ConditionalExpression", test, consequent, alternate };
}

export function member(object: es.Expression, name: string): es.MemberExpression {
  return { type: "MemberExpression", object, property: identifier(name), computed: false, optional: false };
}

export function index(object: es.Expression, property: es.Expression): es.MemberExpression {
  return { type: "MemberExpression", object, property, computed: true, optional: false };
}

export function call(callee: es.Expression, args: es.Expression[]): es.Expression {
  return { type: "CallExpression", callee, arguments: args, optional: false };
}

export function construct(name: string, args: es.Expression[]): es.Expression {
  return { type: "NewExpression", callee: identifier(name), arguments: args };
}

export function array(elements: es.Expression[]): es.Expression {
  return { type: "ArrayExpression", elements };
}

export function object(name: string, value: es.Expression): es.Expression {
  const flags = { method: false, shorthand: false, computed: false };
  return {
    type: "ObjectExpression",
    properties: [{ type: "Property", kind: "init", key: identifier(name), value, ...flags }],
  };
}

export function assignment(left: es.Expression, right: es.Expression): es.Expression {
  return { type: "AssignmentExpression", operator: "=", left: left as es.Pattern, right };
}

export function statement(expression: es.Expression): es.Statement {
  return { type: "ExpressionStatement", expression };
}

export function block(body: es.Statement[]): es.BlockStatement {
  return { type: "BlockStatement", body };
}

export function declaration(
  kind: "const" | "let" | "var",
  name: string,
  init: es.Expression | undefined,
): es.VariableDeclaration {
  return {
    type: "VariableDeclaration",
    kind,
    declarations: [{ type: "VariableDeclarator", id: identifier(name), init }],
  };
}
