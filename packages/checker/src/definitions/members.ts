import type { ast, Diagnostic } from "@stormc/parser";
import { generatedFunctions, mayBeGenerated } from "../body/generated.ts";
import { typeName } from "../model/describe.ts";
import {
  type Callable,
  CONSTRUCTOR,
  type Context,
  type Field,
  type Named,
  type StormFunction,
} from "../model/entities.ts";
import { allFields, type Category, errorType, isRecord, type Type, type TypeDetails } from "../model/type.ts";
import { decoratedMembers } from "./decorators.ts";
import { checkDuplicates } from "./duplicates.ts";
import { enumElements, enumMembers } from "./enums.ts";
import { valueContainsItself } from "./errors.ts";
import type { Report } from "./names.ts";
import { linkOverrides } from "./overrides.ts";
import { append, NONE } from "./package.ts";
import { requirementsHold } from "./requirements.ts";
import { declareCallable, resolveVariableType } from "./signatures.ts";
import { type Ancestry, declareNamed, resolveAncestry } from "./types.ts";

export function membersOf({ details }: Type): Members | undefined {
  return details instanceof Members ? details : undefined;
}

interface Placed {
  readonly definition: ast.FunctionDefinition;
  readonly context: Context;
}

/** The contents of a type, resolved name by name as they are asked for. */
export class Members implements TypeDetails {
  /** The context of the code inside the type. */
  readonly context: Context;
  private readonly type: Type;
  private readonly outer: Context;
  private readonly namedByName = new Map<string, Named[]>();
  private readonly placed = new Map<string, Placed[]>();
  private readonly resolved = new Map<string, Callable[]>();
  private readonly found: Diagnostic[] = [];
  private readonly report: Report;
  private resolvedAncestry: Ancestry | undefined;
  private resolvedFields: Field[] | undefined;
  private fieldsByName: Map<string, Field[]> | undefined;
  private indexed = false;
  private decorated = false;
  private validated = false;

  /** A function object's class has no definition, and comes with its ancestry and member variables. */
  constructor(type: Type, outer: Context, given?: { ancestry: () => Ancestry; fields: Field[] }) {
    this.type = type;
    this.outer = outer;
    this.context = { file: outer.file, type, bindings: outer.bindings };
    this.resolvedFields = given?.fields;
    this.findAncestry = given?.ancestry ?? (() => resolveAncestry(type, outer));
    this.report = (diagnostic) => {
      this.found.push(diagnostic);
      outer.file.package.program.report(diagnostic);
    };
  }

  private readonly findAncestry: () => Ancestry;

  get ancestry(): Ancestry {
    if (!this.resolvedAncestry) {
      // Looking up the base may come back here, and must then find no base.
      this.resolvedAncestry = { base: undefined, category: "class", thread: undefined, broken: false };
      this.resolvedAncestry = this.findAncestry();
    }
    return this.resolvedAncestry;
  }

  base(): Type | undefined {
    return this.ancestry.base;
  }

  category(): Category {
    return this.ancestry.category;
  }

  named(name: string): readonly Named[] {
    this.index();
    return this.namedByName.get(name) ?? NONE;
  }

  allNamed(): Named[] {
    this.index();
    return [...this.namedByName.values()].flat();
  }

  /** The names of the functions that are written out, or that stand for an enum's elements. */
  functionNames(): string[] {
    this.decorate();
    return [...new Set([...this.placed.keys(), ...this.resolved.keys()])].filter(
      (name) => this.callables(name).length > 0,
    );
  }

  abstractNames(): string[] {
    this.index();
    const isAbstract = ({ definition }: Placed): boolean =>
      definition.body.kind === "none" || definition.options.some((option) => option.text === "abstract");
    return [...this.placed].filter(([, all]) => all.some(isAbstract)).map(([name]) => name);
  }

  fields(): readonly Field[] {
    if (this.resolvedFields) return this.resolvedFields;
    const fields: Field[] = [];
    this.resolvedFields = fields;
    const { context, type: owner } = this;
    for (const member of this.definitions()) {
      if (member.kind !== "field" || !requirementsHold(member.requirements, context)) continue;
      const type = resolveVariableType(member.type, member.name.text, context, this.report);
      const { visibility, initial, name } = member;
      fields.push({ kind: "field", name: name.text, span: name.span, context, visibility, owner, type, initial });
    }
    if (isRecord(owner) && !owner.library) this.cutCycles(fields);
    return fields;
  }

  callables(name: string): readonly Callable[] {
    if (!this.decorated) this.decorate();
    const known = this.resolved.get(name);
    if (known) return known;
    const fields = this.fieldsNamed(name);
    // Code inside a type looks here first for every name and operator.
    if (fields.length === 0 && !this.placed.has(name) && !mayBeGenerated(name)) return NONE;
    const callables: Callable[] = [...fields];
    this.resolved.set(name, callables);
    for (const { definition, context } of this.placed.get(name) ?? []) {
      const callable = declareCallable(definition, context, this.report);
      if (callable) callables.push(callable);
    }
    callables.push(...generatedFunctions(this.type, this.context, name, callables));
    linkOverrides(this.type, callables, this.report);
    return callables;
  }

  functions(name: string): readonly StormFunction[] {
    return this.callables(name).filter((callable) => callable.kind === "function");
  }

  /** Adds a function that has no definition in source, or another name for something defined elsewhere. */
  add(callable: Callable, name = callable.name): void {
    append(this.resolved, name, callable);
  }

  errors(): readonly Diagnostic[] {
    if (!this.validated && !this.type.library && this.type.definition) {
      this.validated = true;
      const names = new Set([...this.fields().map((field) => field.name), ...this.functionNames()]);
      for (const name of names) checkDuplicates(this.callables(name), this.report);
    }
    return this.found;
  }

  private definitions(): readonly ast.Member[] {
    const definition = this.type.definition;
    return definition && definition.kind !== "enum" ? definition.members : [];
  }

  private fieldsNamed(name: string): readonly Field[] {
    if (!this.type.definition) return [];
    if (!this.fieldsByName) {
      const byName = new Map<string, Field[]>();
      for (const field of this.fields()) append(byName, field.name, field);
      this.fieldsByName = byName;
    }
    return this.fieldsByName.get(name) ?? NONE;
  }

  private index(): void {
    if (this.indexed) return;
    this.indexed = true;
    for (const member of this.definitions()) {
      if (member.kind === "function") this.place(member, this.context);
      else if (member.kind !== "field") append(this.namedByName, member.name.text, declareNamed(member, this.context));
    }
    if (this.type.definition?.kind !== "enum") return;
    for (const { definition, context } of enumMembers(this.type, this.type.definition, this.outer)) {
      this.place(definition, context);
    }
    for (const element of enumElements(this.type, this.type.definition, this.context, this.report)) {
      this.callables(element.name);
      this.add(element);
    }
  }

  /** This comes after `index`, because a decorator looks at the member variables, whose types may be nested ones. */
  private decorate(): void {
    this.index();
    if (this.decorated) return;
    this.decorated = true;
    for (const { definition, context } of decoratedMembers(this.type, this.report)) this.place(definition, context);
  }

  private place(definition: ast.FunctionDefinition, context: Context): void {
    const constructs = definition.form === "init" || definition.form === "cast";
    append(this.placed, constructs ? CONSTRUCTOR : definition.name.text, { definition, context });
  }

  /** A value cannot hold itself, since it would have no end. */
  private cutCycles(fields: Field[]): void {
    const seen = new Set<Type>();
    const reachesSelf = (type: Type): boolean => {
      if (!isRecord(type) || seen.has(type)) return false;
      seen.add(type);
      return (
        type === this.type || allFields(type).some((field) => field.owner === this.type || reachesSelf(field.type))
      );
    };
    for (const [index, field] of fields.entries()) {
      if (!reachesSelf(field.type)) continue;
      this.report(valueContainsItself(field.span, { name: typeName(this.type) }));
      fields[index] = { ...field, type: errorType };
      seen.clear();
    }
  }
}
