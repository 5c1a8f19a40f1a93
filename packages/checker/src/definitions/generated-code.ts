// Source in the library dialect that an extension has written.
import { type ast, parse, renderDiagnostic, type Span } from "@stormc/parser";
import { checkBody } from "../body/functions.ts";
import type { Code, Supplied } from "../extension.ts";
import { functionName } from "../model/describe.ts";
import type { Context, FileScope, StormFunction } from "../model/entities.ts";
import type { Type } from "../model/type.ts";
import type { Body } from "../model/typed.ts";
import type { Package } from "./package.ts";
import { declareType } from "./types.ts";
import { descend, resolveUses } from "./uses.ts";

/** Parses a file whose one definition is a class. */
export function parseGenerated(
  home: Package,
  path: string,
  { text, bindings }: Code,
  origin?: Span,
): { holder: ast.TypeDefinition; context: Context } {
  const source = { path, text, origin };
  const { syntax, diagnostics } = parse(source, { library: true });
  if (diagnostics.length > 0) throw new Error(renderDiagnostic(diagnostics[0], { colour: false }));
  const { packages } = resolveUses(syntax.uses, home);
  const file: FileScope = { source, package: home, uses: () => packages, incomplete: () => false };
  return { holder: syntax.definitions[0] as ast.TypeDefinition, context: { file, type: undefined, bindings } };
}

/** A class that no name leads to. So it is for compilations that keep no ledger. */
export function declareGenerated(home: Package, path: string, code: Code): Type {
  const { holder, context } = parseGenerated(home, path, code);
  return declareType(holder, context, []);
}

/** The class of that name, if the package has a family that writes one. */
export function declareFamilyMember(home: Package, name: string): Type | undefined {
  const family = home.program.families.find((each) => each.package.join() === home.path.join());
  const code = family?.write(name, home);
  if (!code) return undefined;
  const bindings = new Map(code.bindings);
  const { holder, context } = parseGenerated(home, `<${name}>`, { ...code, bindings });
  const type = declareType({ ...holder, name: { ...holder.name, text: name } }, context, []);
  bindings.set(holder.name.text, type);
  return type;
}

export function checkSupplied(fn: StormFunction, code: Supplied): Body {
  const home = descend(fn.context.file.package.program.root, code.package) as Package;
  const text = `class Supplied { ${fn.role === "constructor" ? "init" : "void body"}() {\n${code.text}\n} }`;
  const { holder, context } = parseGenerated(home, `<${functionName(fn)}>`, { ...code, text }, fn.span);
  const { body } = holder.members[0] as ast.FunctionDefinition & { body: { kind: "block" } };
  return checkBody({ ...fn, context: { ...context, type: fn.context.type }, implementation: body });
}
