import { type ast, parse, renderDiagnostic } from "@stormc/parser";
import type { Decorator } from "../extension.ts";
import { runtimeTypeName } from "../model/describe.ts";
import type { Context, FileScope } from "../model/entities.ts";
import type { Type } from "../model/type.ts";
import { lastPart, qualifiers, type Report } from "./names.ts";
import type { Package } from "./package.ts";
import { descend, resolveUses } from "./uses.ts";

export function findDecorator(path: ast.Path, context: Context): Decorator | undefined {
  const { decorators, root, reportLoadError } = context.file.package.program;
  return decorators.find(
    (decorator) =>
      decorator.name === lastPart(path).text &&
      [...qualifiers(path, context, reportLoadError)].includes(descend(root, decorator.package) as Package),
  );
}

export function decoratorsOf(type: Type): Decorator[] {
  const { definition, context } = type;
  if (!definition || definition.kind === "enum" || !context) return [];
  return [...new Set(definition.options.flatMap((path) => findDecorator(path, context) ?? []))];
}

/** The functions that a type's decorators add to it. They are library code, and so can reach its private members. */
export function decoratedMembers(
  type: Type,
  report: Report,
): { definition: ast.FunctionDefinition; context: Context }[] {
  return decoratorsOf(type).flatMap((decorator) => {
    const home = descend((type.package as Package).program.root, decorator.package) as Package;
    const { text, bindings } = decorator.expand(type, report);
    const source = { path: `<${decorator.name} ${runtimeTypeName(type)}>`, text };
    const { syntax, diagnostics } = parse(source, { library: true });
    if (diagnostics.length > 0) throw new Error(renderDiagnostic(diagnostics[0], { colour: false }));
    const { packages } = resolveUses(syntax.uses, home);
    const file: FileScope = { source, package: home, uses: () => packages, incomplete: () => false };
    const context: Context = { file, type, bindings };
    return syntax.definitions
      .flatMap((holder) => (holder.kind === "class" ? holder.members : []))
      .flatMap((definition) => (definition.kind === "function" ? [{ definition, context }] : []));
  });
}
