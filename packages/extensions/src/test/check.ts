import { errorType, maybeContent, type Program, type Site, typeName, voidType } from "@stormc/checker";
import { type ast, grammar, internalName, libraryPath, type Span } from "@stormc/parser";
import { block, callLibrary, callMember, choose, declare, deferred, local, text } from "../nodes.ts";
import { type Comparison, compare, isWordOperator, OPPOSITES, splitComparison } from "./comparison.ts";
import { placeText } from "./listing.ts";

export const RESULT = internalName("result");
const CHECK = internalName("check");
const THROWN = internalName("thrown");

/** The programs whose checks report as `stormc test` does. */
export const reportingPlaces = new WeakSet<Program>();

type Claim =
  | { readonly kind: "holds" | "returns"; readonly subject: ast.Expr }
  | { readonly kind: "casts"; readonly subject: ast.Condition }
  | { readonly kind: "throws"; readonly subject: ast.Expr; readonly type: ast.Path }
  | { readonly kind: "compares"; readonly comparison: Comparison };

function sourceOf({ file, start, end }: Span): string {
  return file.text.slice(start, end);
}

/** The parts of `name = value`. */
function binding(expr: ast.Expr): { name: ast.Name; value: ast.Expr } | undefined {
  if (expr.kind !== "assign" || expr.operator.text !== "=" || expr.target.kind !== "name") return undefined;
  const { path, args } = expr.target;
  return path.parts.length === 1 && !args ? { name: path.parts[0], value: expr.value } : undefined;
}

function parseClaim(cursor: grammar.Cursor): Claim {
  const subject = grammar.parseExpression(cursor);
  if (cursor.accept("as")) {
    const target = grammar.parseType(cursor, "alone");
    const { name, value } = binding(subject) ?? { name: undefined, value: subject };
    return {
      kind: "casts",
      subject: { kind: "downcast", span: cursor.spanFrom(subject.span.start), name, value, target },
    };
  }
  if (cursor.accept("throws")) return { kind: "throws", subject, type: grammar.parseType(cursor, "alone") };
  if (cursor.accept("no")) {
    cursor.expect("throw");
    return { kind: "returns", subject };
  }
  if (isWordOperator(cursor.token.text)) {
    const operator = cursor.name("an operator");
    return { kind: "compares", comparison: { left: subject, operator, right: grammar.parseExpression(cursor) } };
  }
  // The parser takes `name contains (x)` for a declaration.
  if (subject.kind === "declare" && subject.type && isWordOperator(subject.name.text)) {
    const { type: path, name: operator, initial } = subject;
    if (initial.kind === "arguments" && initial.args.length === 1) {
      const right: ast.Expr = { kind: "parens", span: cursor.spanFrom(operator.span.end), value: initial.args[0] };
      const left: ast.Expr = { kind: "name", span: path.span, path, args: undefined };
      return { kind: "compares", comparison: { left, operator, right } };
    }
  }
  return { kind: "holds", subject };
}

export function parseCheck(cursor: grammar.Cursor): ast.Expr {
  const { start } = cursor.advance();
  const claim = parseClaim(cursor);
  const span = cursor.spanFrom(start);
  cursor.semicolon();
  return deferred(span, (site) => new CheckWriter(span, site).write(withComparison(withWeakCast(claim, site), site)));
}

/** `x = value` is a weak cast if the value is a Maybe, and otherwise an assignment. */
function withWeakCast(claim: Claim, site: Site): Claim {
  const bound = claim.kind === "holds" && binding(claim.subject);
  if (!bound || !maybeContent(site.typeOf(bound.value))) return claim;
  return { kind: "casts", subject: { kind: "bind", span: claim.subject.span, ...bound } };
}

/** `a == 1 & b == 2` makes no sense when cut at its first comparison, and stays one condition. */
function withComparison(claim: Claim, site: Site): Claim {
  if (claim.kind !== "holds") return claim;
  const comparison = splitComparison(claim.subject);
  if (!comparison) return claim;
  const fits = comparison === claim.subject || site.typeOf(compare(comparison, claim.subject.span)) !== errorType;
  return fits ? { kind: "compares", comparison } : claim;
}

/** A literal takes its type from the other side, which it could not do from a variable. */
function isLiteral(expr: ast.Expr): boolean {
  if (expr.kind === "array") return expr.items.every(isLiteral);
  return expr.kind === "integer" || expr.kind === "fraction" || expr.kind === "null";
}

class CheckWriter {
  private readonly placed: boolean;

  constructor(
    private readonly span: Span,
    private readonly site: Site,
  ) {
    this.placed = reportingPlaces.has(site.context.file.package.program);
  }

  // check f() < 2;  becomes  { Check @check(...); try { var @left = f(); if (@left < 2) {} else ... } catch ... }
  write(claim: Claim): ast.Expr {
    const { span } = this;
    const args = [local(span, RESULT), text(span, this.wording(claim))];
    const check = this.placed
      ? callLibrary(span, "test:PlacedCheck", ...args, text(span, placeText(span)))
      : callLibrary(span, "test:Check", ...args);
    return block(span, declare(span, CHECK, check), this.attempt(claim), { kind: "empty", span });
  }

  private wording(claim: Claim): string {
    if (claim.kind !== "compares") return sourceOf(claim.subject.span);
    const { left, operator, right } = claim.comparison;
    return `${sourceOf(left.span)} ${operator.text} ${sourceOf(right.span).trim()}`;
  }

  private attempt(claim: Claim): ast.Expr {
    const { span } = this;
    const thrown = local(span, THROWN);
    const onAny = (body: ast.Expr): ast.Handler => ({
      type: libraryPath(span, "core:Exception"),
      name: { span, text: THROWN },
      body,
    });
    if (claim.kind !== "throws") {
      return { kind: "try", span, body: this.test(claim), handlers: [onAny(this.report("threw", thrown))] };
    }
    const written = sourceOf(claim.type.span);
    const expected = text(span, this.placed ? written : written.replaceAll(":", "."));
    const handlers = [
      { type: claim.type, name: undefined, body: block(span) },
      onAny(this.report("threwOther", expected, thrown)),
    ];
    return { kind: "try", span, body: block(span, claim.subject, this.report("didNotThrow", expected)), handlers };
  }

  private test(claim: Claim): ast.Expr {
    const { span } = this;
    if (claim.kind === "returns") return block(span, claim.subject, { kind: "empty", span });
    if (claim.kind === "casts") {
      const branches = [{ condition: claim.subject, body: block(span) }];
      return block(span, { kind: "if", span, branches, otherwise: this.report("wasFalse") });
    }
    if (claim.kind !== "compares")
      return block(span, choose(span, claim.subject, block(span), this.report("wasFalse")));

    const steps: ast.Expr[] = [];
    const evaluated = (name: string, side: ast.Expr): ast.Expr => {
      // A side without a value is left for the comparison to refuse.
      if (isLiteral(side) || this.site.typeOf(side) === voidType) return side;
      steps.push(declare(side.span, internalName(name), side));
      return local(side.span, internalName(name));
    };
    const { operator } = claim.comparison;
    const [left, right] = [evaluated("left", claim.comparison.left), evaluated("right", claim.comparison.right)];
    const opposite = this.placed ? [] : [text(span, OPPOSITES.get(operator.text) as string)];
    const failure = this.report("differed", this.shown(left), ...opposite, this.shown(right));
    return block(span, ...steps, choose(span, compare({ left, operator, right }, operator.span), block(span), failure));
  }

  private shown(value: ast.Expr): ast.Expr {
    const { span } = value;
    return deferred(span, (site) => {
      const type = site.typeOf(value);
      if (type.primitive === "Str" && this.placed) return callLibrary(span, "test:quoted", value);
      const isReal = type.primitive === "Double" || type.primitive === "Float";
      if (isReal && this.placed) return callLibrary(span, "test:exact", value);
      const asText = callMember(value, "toS");
      if (site.typeOf(asText).primitive === "Str") return asText;
      return text(span, isLiteral(value) ? sourceOf(span) : `<${typeName(type)}>`);
    });
  }

  private report(member: string, ...args: ast.Expr[]): ast.Expr {
    return callMember(local(this.span, CHECK), member, ...args);
  }
}
