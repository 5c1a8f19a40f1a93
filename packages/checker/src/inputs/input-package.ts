import type { ast, SourceFile } from "@stormc/parser";
import { typesKey } from "../definitions/duplicates.ts";
import { Package, type Placed } from "../definitions/package.ts";
import { type Callable, type Context, type Global, type Named, paramsOf } from "../model/entities.ts";
import type { PackageSource } from "../package-source.ts";
import type { InputProgram } from "./input-program.ts";

const noFiles: PackageSource = {
  library: false,
  contents: () => ({ files: [], exports: undefined, diagnostics: [] }),
  childNames: () => [],
  child: () => undefined,
};

/** All inputs count as one file of one package, so only what a type keeps to itself is hidden from later ones. */
function opened<Item extends ast.Definition | ast.Member>(item: Item, outermost: boolean): Item {
  const visibility = outermost || item.visibility === "package" ? "public" : item.visibility;
  if (!("members" in item)) return { ...item, visibility };
  return { ...item, visibility, members: item.members.map((member) => opened(member, false)) };
}

function keyOf(callable: Callable): string {
  return typesKey(paramsOf(callable));
}

/** One step of a top loop. It offers its own definitions, and those of earlier steps that it does not replace. */
export class InputPackage extends Package {
  declare readonly program: InputProgram;
  override readonly label: string;
  readonly context: Context;
  readonly usePaths: readonly ast.Path[];
  private readonly ownNames: ReadonlySet<string>;
  /** For each name, the step that last defined it. */
  private readonly homes: Map<string, InputPackage>;
  private readonly earlier: ReadonlyMap<string, InputPackage>;
  private variable: Global | undefined;

  constructor(program: InputProgram, label: string, source: SourceFile, syntax: ast.FileSyntax, before?: InputPackage) {
    super(program, noFiles, []);
    this.label = label;
    this.usePaths = [...(before?.usePaths ?? []), ...syntax.uses];
    this.ownNames = new Set(syntax.definitions.map(({ name }) => name.text));
    this.earlier = before?.homes ?? new Map();
    this.homes = new Map(this.earlier);
    for (const name of this.ownNames) this.homes.set(name, this);
    const definitions = syntax.definitions.map((definition) => opened(definition, true));
    this.context = this.addFile(source, { uses: this.usePaths, definitions, qualified: syntax.qualified });
  }

  override get latest(): Package {
    return this.program.newest;
  }

  /** A variable is added once its initial value has been checked, so that `Int x = x + 1` reads the earlier x. */
  addVariable(variable: Global): void {
    this.variable = variable;
    this.homes.set(variable.name, this);
  }

  override named(name: string): readonly Named[] {
    const home = this.homes.get(name);
    return home === this ? super.named(name) : (home?.named(name) ?? []);
  }

  override callables(name: string): readonly Callable[] {
    const home = this.homes.get(name);
    if (home !== this) return home?.callables(name) ?? [];
    const own = this.variable ? [this.variable] : super.callables(name);
    if (super.named(name).length > 0) return own;
    const keys = new Set(own.map(keyOf));
    return [...own, ...(this.earlier.get(name)?.callables(name) ?? []).filter((old) => !keys.has(keyOf(old)))];
  }

  override written(name: string): readonly Placed[] {
    const home = this.homes.get(name);
    if (home !== this) return home?.written(name) ?? [];
    const current = new Set(this.callables(name).map(({ span }) => span));
    const all = [...(this.earlier.get(name)?.written(name) ?? []), ...super.written(name)];
    return all.filter(({ definition }) => current.has(definition.name.span));
  }

  override allNamed(): Named[] {
    return [...this.homes.keys()].flatMap((name) => this.named(name));
  }

  override callableNames(): string[] {
    return [...this.homes.keys()].filter((name) => this.callables(name).length > 0);
  }

  override globals(): Global[] {
    return this.variable ? [this.variable] : super.globals();
  }
}
