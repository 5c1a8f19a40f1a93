import { type ast, type Diagnostic, parse, type SourceFile, type Span } from "@stormc/parser";
import type { Callable, Context, FileScope, Global, Named } from "../model/entities.ts";
import type { PackageContents, PackageSource } from "../package-source.ts";
import type { Program } from "../program.ts";
import { checkDuplicates } from "./duplicates.ts";
import { declareFamilyMember } from "./generated-code.ts";
import { namesInLibraryFile, parseLibraryFile } from "./library-files.ts";
import { mentionedPackages, type Outline, outlineOf } from "./outline.ts";
import { declareCallable } from "./signatures.ts";
import { declareNamed, validateType } from "./types.ts";
import { packageNamed, readExports, resolveUses } from "./uses.ts";

export interface Placed {
  readonly definition: ast.FunctionDefinition | ast.GlobalDefinition;
  readonly context: Context;
}

export const NONE: readonly never[] = [];

export function append<Key, Item>(map: Map<Key, Item[]>, key: Key, item: Item): void {
  const items = map.get(key);
  if (items) items.push(item);
  else map.set(key, [item]);
}

/** Whether a syntax error lies outside every function's body, where it may have cost us a definition. */
function lostDefinitions(syntax: ast.FileSyntax, diagnostics: readonly Diagnostic[]): boolean {
  const inBody = (definition: ast.Definition | ast.Member, at: number): boolean => {
    if (definition.kind === "class" || definition.kind === "value") {
      return definition.members.some((member) => inBody(member, at));
    }
    if (definition.kind !== "function" || definition.body.kind !== "block") return false;
    return definition.body.block.span.start <= at && at < definition.body.block.span.end;
  };
  return diagnostics.some(({ span }) => !syntax.definitions.some((definition) => inBody(definition, span.start)));
}

/** A folder of sources. It is read when a name is first looked up in it, and signatures are resolved by name. */
export class Package {
  readonly kind = "package";
  readonly program: Program;
  readonly path: readonly string[];
  readonly library: boolean;
  /** Tells apart the inputs of a top loop, which have no path. */
  readonly label: string = "";
  private readonly source: PackageSource;
  private readonly children = new Map<string, Package | undefined>();
  private readonly namedByName = new Map<string, Named[]>();
  private readonly placed = new Map<string, Placed[]>();
  private readonly resolved = new Map<string, Callable[]>();
  private readonly files = new Map<SourceFile, { scope: FileScope; syntax: ast.FileSyntax }>();
  private readonly unread = new Map<string, SourceFile[]>();
  private readonly globalDefinitions: ast.GlobalDefinition[] = [];
  private exportFile: SourceFile | undefined;
  private exported: readonly Package[] | undefined;
  private readonly asked = new Set<string>();
  private loaded = false;
  private damaged = false;

  constructor(program: Program, source: PackageSource, path: readonly string[]) {
    this.program = program;
    this.source = source;
    this.path = path;
    this.library = source.library;
  }

  /** Whether errors may have hidden some of its definitions. */
  get incomplete(): boolean {
    this.load();
    return this.damaged;
  }

  /** Where to look now for the free functions that go with its types. */
  get latest(): Package {
    return this;
  }

  child(name: string): Package | undefined {
    if (!this.children.has(name)) {
      const source = this.source.child(name);
      this.children.set(name, source && new Package(this.program, source, [...this.path, name]));
    }
    return this.children.get(name);
  }

  childNames(): readonly string[] {
    return this.source.childNames();
  }

  named(name: string): readonly Named[] {
    this.loadFilesDefining(name);
    const written = this.library && !this.namedByName.has(name) ? declareFamilyMember(this, name) : undefined;
    if (written) this.namedByName.set(name, [written]);
    return this.namedByName.get(name) ?? NONE;
  }

  callables(name: string): readonly Callable[] {
    let callables = this.resolved.get(name);
    if (callables) return callables;
    this.loadFilesDefining(name);
    const placed = this.placed.get(name);
    if (!placed) return NONE;
    callables = [];
    this.resolved.set(name, callables);
    for (const { definition, context } of placed) {
      const callable = declareCallable(definition, context, this.program.reportLoadError);
      if (callable) callables.push(callable);
    }
    return callables;
  }

  /** The functions and globals of that name, as they are written. */
  written(name: string): readonly Placed[] {
    this.loadFilesDefining(name);
    return this.placed.get(name) ?? [];
  }

  allNamed(): Named[] {
    this.loadAllFiles();
    return [...this.namedByName.values()].flat();
  }

  callableNames(): string[] {
    this.loadAllFiles();
    return [...this.placed.keys()];
  }

  /** In the order of their definitions. */
  globals(): Global[] {
    this.load();
    return this.globalDefinitions.flatMap(({ name }) =>
      this.callables(name.text).filter((found): found is Global => found.kind === "global" && found.span === name.span),
    );
  }

  exports(): readonly Package[] {
    this.load();
    this.exported ??= this.exportFile ? readExports(this.exportFile, this) : [];
    return this.exported;
  }

  /** What its files use, with all that those export. */
  uses(): Package[] {
    this.load();
    return [...new Set([...this.files.values()].flatMap(({ scope }) => scope.uses()))];
  }

  /** The definitions of all its files, as they are written. */
  definitions(): ast.Definition[] {
    this.loadAllFiles();
    return [...this.files.values()].flatMap(({ syntax }) => syntax.definitions);
  }

  /** Each `use` in its files that names a package. */
  useStatements(): { span: Span; used: Package }[] {
    this.load();
    return [...this.files.values()].flatMap(({ syntax }) =>
      syntax.uses.flatMap(({ span, parts }) => {
        const used = packageNamed(
          this.program,
          parts.map(({ text }) => text),
        );
        return used ? [{ span, used }] : [];
      }),
    );
  }

  /** The packages on whose definitions the meaning of this one's can depend directly. */
  mentions(): Package[] {
    this.load();
    const named = [...this.files.values()].flatMap(({ scope, syntax }) => [...mentionedPackages(scope, syntax)]);
    return [...new Set([...named, ...this.exports()])];
  }

  /** Definitions whose names are not `known` are left out, unless they are globals or threads. */
  outline(known?: ReadonlySet<string>): Outline {
    this.load();
    const isNew = ({ kind, name }: ast.Definition): boolean =>
      known?.has(name.text) === false && kind !== "global" && kind !== "thread";
    const files = [...this.files].map(([file, { syntax }]) => outlineOf(file, syntax, isNew));
    return { text: JSON.stringify([files.map(({ file, text }) => [file.path, text]), this.exportFile?.text]), files };
  }

  /** The names that it defines, or has been asked for. A definition of any other name changes the meaning of nothing. */
  knownNames(): string[] {
    return [...new Set([...this.asked, ...this.placed.keys(), ...this.namedByName.keys()])];
  }

  /** The files as they are now. They are not parsed for this. */
  contents(): PackageContents {
    return this.source.contents();
  }

  /** The names that have been tried as sub-packages so far, and what they gave. */
  triedChildren(): ReadonlyMap<string, Package | undefined> {
    return this.children;
  }

  load(): void {
    if (this.loaded) return;
    this.loaded = true;
    const { files, exports, diagnostics } = this.source.contents();
    this.exportFile = exports;
    this.damaged = diagnostics.length > 0;
    diagnostics.forEach(this.program.reportLoadError);
    for (const file of files) {
      if (this.library) for (const name of namesInLibraryFile(file)) append(this.unread, name, file);
      else this.loadFile(file);
    }
    if (!this.library) this.program.packageLoaded(this);
  }

  /** Resolves all that Storm resolves on loading: uses, bases and the signatures of free functions. */
  validate(): void {
    const report = this.program.reportLoadError;
    for (const used of this.uses()) if (!used.library) used.load();
    for (const named of this.namedByName.values()) {
      checkDuplicates(named, report);
      for (const entity of named) if (entity.kind === "type") validateType(entity);
    }
    for (const name of this.placed.keys()) checkDuplicates([...this.named(name), ...this.callables(name)], report);
  }

  private loadFilesDefining(name: string): void {
    if (!this.loaded) this.load();
    if (!this.library) this.asked.add(name);
    const files = this.unread.get(name);
    if (!files) return;
    this.unread.delete(name);
    for (const file of files) this.loadFile(file);
  }

  private loadAllFiles(): void {
    this.load();
    for (const name of this.unread.keys()) this.loadFilesDefining(name);
  }

  private loadFile(source: SourceFile): void {
    if (this.files.has(source)) return;
    const { syntaxes } = this.program;
    const { syntax, diagnostics, soundBodies } = this.library
      ? parseLibraryFile(source, syntaxes)
      : parse(source, { library: false, syntaxes });
    diagnostics.forEach(this.program.reportLoadError);
    this.damaged ||= lostDefinitions(syntax, diagnostics);
    source.soundBodies = soundBodies;
    this.addFile(source, syntax);
  }

  protected addFile(source: SourceFile, syntax: ast.FileSyntax): Context {
    let used: ReturnType<typeof resolveUses> | undefined;
    const resolve = (): ReturnType<typeof resolveUses> => (used ??= resolveUses(syntax.uses, this));
    const file: FileScope = {
      source,
      package: this,
      uses: () => resolve().packages,
      incomplete: () => this.damaged || resolve().failed || resolve().packages.some((other) => other.incomplete),
    };
    this.files.set(source, { scope: file, syntax });
    const context: Context = { file, type: undefined, bindings: new Map() };
    for (const definition of syntax.definitions) {
      if (definition.kind === "function" || definition.kind === "global") {
        append(this.placed, definition.name.text, { definition, context });
        if (definition.kind === "global") this.globalDefinitions.push(definition);
      } else {
        append(this.namedByName, definition.name.text, declareNamed(definition, context));
      }
    }
    return context;
  }
}
