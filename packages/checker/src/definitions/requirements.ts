import type { ast, Span } from "@stormc/parser";
import { findComparison } from "../body/comparisons.ts";
import { findCall, findConstructor } from "../body/lookup.ts";
import { Scope } from "../body/scope.ts";
import { type Context, isLibrary, newVariable } from "../model/entities.ts";
import { local } from "../model/nodes.ts";
import { inherits, isRecord, type Type, voidType } from "../model/type.ts";
import type { Expr } from "../model/typed.ts";
import { decoratorsOf } from "./decorators.ts";
import { resolveType } from "./names.ts";

const NOT_NUMERIC = ["Str", "Js", "Storage", "Maybe"];

/** Whether the library or a decorator has given the type a static `read` from an object stream. */
function readsItself(type: Type, source: Type): boolean {
  if (!type.library && type.primitive !== "enum" && decoratorsOf(type).length === 0) return false;
  return type
    .functions("read")
    .some((fn) => fn.role === "static" && fn.params.length === 1 && inherits(fn.params[0], source));
}

function holds(predicate: string, [type, other]: readonly Type[], context: Context, span: Span): boolean {
  const scope = Scope.trial(context);
  const some = (of: Type): Expr => local(span, newVariable("item", span, of));
  const buffer = (): Expr => some(scope.program.coreType("StrBuf"));
  const find = (name: string, args: Expr[], style: "member" | "operator") =>
    findCall(scope, { name, span, args, style })?.entity;
  // These ask what the type's author wrote, which the templates of core then fill in around.
  const written = (name: string, args: Expr[], style: "member" | "operator"): boolean => {
    const found = findCall(scope, { name, span, args, style, exact: true })?.entity;
    return found?.kind === "function" && (found.role === "member" || !isLibrary(found) || type.library);
  };
  switch (predicate) {
    case "value":
      return type.category === "value";
    case "object":
      return type.category === "class";
    case "actor":
      return type.category === "actor";
    case "record":
      return isRecord(type);
    case "primitive":
      return type.primitive !== undefined && !NOT_NUMERIC.includes(type.primitive);
    case "enumeration":
      return type.primitive === "enum";
    case "bitmask":
      return type.definition?.kind === "enum" && type.definition.bitmask;
    case "maybe":
      return type.primitive === "Maybe";
    case "void":
      return type === voidType;
    case "same":
      return type === other;
    case "ordered":
      return findComparison(scope, "<", span, some(type), some(type)) !== undefined;
    case "equatable":
      return findComparison(scope, "==", span, some(type), some(type)) !== undefined;
    case "hashable": {
      const hash = find("hash", [some(type)], "member");
      const result = hash?.kind === "function" ? hash.result : hash?.kind === "field" ? hash.type : undefined;
      return result?.primitive === "Nat" && holds("equatable", [type], context, span);
    }
    case "defaultable":
      return findConstructor(scope, type, [], span) !== undefined;
    case "printable":
      return find("<<", [buffer(), some(type)], "operator") !== undefined;
    case "decorated":
      return decoratorsOf(type).length > 0;
    case "serializable":
      return readsItself(type, scope.program.coreType("ObjectSource"));
    case "givesText":
      return written("toS", [some(type)], "member");
    case "writesText":
      return written("toS", [some(type), buffer()], "member");
    case "shiftsText":
      return written("<<", [buffer(), some(type)], "operator");
    default:
      throw new Error(`unknown requirement '${predicate}' in ${span.file.path}`);
  }
}

/** Whether a library definition exists for the type arguments in `context`. */
export function requirementsHold(requirements: readonly ast.Requirement[], context: Context): boolean {
  return requirements.every(({ negated, predicate, types }) => {
    const resolved = types.map((path) => resolveType(path, context, context.file.package.program.report));
    return holds(predicate.text, resolved, context, predicate.span) !== negated;
  });
}
