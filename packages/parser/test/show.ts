// Helpers that turn trees and errors into short strings, so that a test is one line of source and one of result.

import { type ast, parse, positionOf } from "../src/index.ts";

export function parseText(text: string, library = false) {
  return parse({ path: "test.bs", text }, { library });
}

export function showPath(path: ast.Path): string {
  return path.parts
    .map(({ text, typeArgs }) => (typeArgs.length > 0 ? `${text}<${typeArgs.map(showPath).join(",")}>` : text))
    .join(":");
}

function group(...words: (string | undefined)[]): string {
  return `(${words.filter((word) => word !== undefined).join(" ")})`;
}

function showArgs(args: readonly ast.Expr[] | undefined): string {
  return args === undefined ? "" : `(${args.map(show).join(", ")})`;
}

function showInitial(initial: ast.Initial): string {
  return initial.kind === "value" ? ` = ${show(initial.value)}` : showArgs(initial.args);
}

function showCondition(condition: ast.Condition): string {
  if (condition.kind === "test") return show(condition.value);
  const target = condition.kind === "downcast" ? showPath(condition.target) : undefined;
  return group(condition.kind, condition.name?.text, show(condition.value), target);
}

function showPart(part: string | ast.Interpolation): string {
  if (typeof part === "string") return JSON.stringify(part);
  return group("$", show(part.value), ...part.formats.map((format) => Object.values(format).join("=")));
}

export function show(node: ast.Expr): string {
  const optional = (inner: ast.Expr | undefined) => inner && show(inner);
  switch (node.kind) {
    case "integer":
      return `${node.hex ? `0x${node.value.toString(16)}_` : node.value}${node.suffix ?? ""}`;
    case "fraction":
      return `${node.value}${node.suffix ?? ""}`;
    case "boolean":
      return `#${node.value}`;
    case "char":
      return `'${node.codepoint}'`;
    case "string":
      return node.parts.length === 1 ? showPart(node.parts[0]) : group("string", ...node.parts.map(showPart));
    case "unit":
      return group("unit", show(node.value), node.unit.text);
    case "array":
      return `${node.element ? `${showPath(node.element)}:` : ""}[${node.items.map(show).join(", ")}]`;
    case "name":
      return showPath(node.path) + showArgs(node.args);
    case "member":
      return `${show(node.receiver)}.${node.name.text}${showArgs(node.args)}`;
    case "super":
      return group("super", node.name.text + showArgs(node.args));
    case "index":
      return group("index", show(node.receiver), show(node.index));
    case "unary":
      return group(node.operator.text, show(node.operand));
    case "binary":
      return group(show(node.left), node.operator.text, show(node.right));
    case "assign":
      return group(show(node.target), node.operator.text, show(node.value));
    case "concat":
      return group("#", ...node.operands.map(show));
    case "maybe":
    case "parens":
    case "return":
    case "throw":
      return group(node.kind, optional(node.value));
    case "declare":
      return group("let", node.type && showPath(node.type), node.name.text + showInitial(node.initial));
    case "block":
      return `{${node.items.map(show).join("; ")}}`;
    case "if":
      return group(
        "if",
        ...node.branches.flatMap(({ condition, body }) => [showCondition(condition), show(body)]),
        node.otherwise && `else ${show(node.otherwise)}`,
      );
    case "unless":
      return group("unless", showCondition(node.condition), show(node.body));
    case "loop":
      return group(
        "loop",
        optional(node.first),
        node.condition && `while ${showCondition(node.condition)}`,
        optional(node.second),
      );
    case "for":
      return group("for", ...[node.start, node.test, node.update, node.body].map(show));
    case "rangeFor":
      return group("for", node.key?.text, node.value.text, "in", show(node.range), show(node.body));
    case "try":
      return group(
        "try",
        show(node.body),
        ...node.handlers.map(({ type, name, body }) => group("catch", showPath(type), name?.text, show(body))),
      );
    case "assert":
      return group("assert", node.condition && showCondition(node.condition), optional(node.message));
    case "lambda":
      return group(
        "lambda",
        group(...node.params.map(({ type, name }) => (type ? `${name.text}:${showPath(type)}` : name.text))),
        show(node.body),
      );
    case "pointer":
      return group(
        "pointer",
        optional(node.receiver),
        showPath(node.path),
        node.params && group(...node.params.map(showPath)),
      );
    case "spawn":
      return group("spawn", optional(node.thread), show(node.call));
    case "init":
      return group(`init${showArgs(node.args)}`, ...node.members.map((m) => m.name.text + showInitial(m.initial)));
    case "delegate":
      return group("delegate", node.to + showArgs(node.args));
    default:
      return `#${node.kind}`;
  }
}

export function showBody(definition: ast.Definition | ast.Member): string {
  if (definition.kind !== "function" || definition.body.kind !== "block") throw new Error("no body");
  return definition.body.block.items.map(show).join("; ");
}

/** Each error as `CODE line:column`. */
export function errorsIn(text: string): string[] {
  return parseText(text).diagnostics.map(({ code, span }) => {
    const { line, column } = positionOf(span.file, span.start);
    return `${code} ${line}:${column}`;
  });
}

/** The definitions of a file that must have no errors. */
export function definitionsOf(text: string, library = false) {
  const { syntax, diagnostics } = parseText(text, library);
  if (diagnostics.length > 0) throw new Error(diagnostics[0].message);
  return syntax.definitions;
}

/** How the statements are read. */
export function reading(statements: string): string {
  return showBody(definitionsOf(`void f() { ${statements} }`)[0]);
}
