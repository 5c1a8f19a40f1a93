// What a program has only for its tests, and a build therefore leaves out.
import { type Global, isInert, type Package, type Program } from "@stormc/checker";
import { findSuites } from "@stormc/extensions";
import type { ast, SourceFile } from "@stormc/parser";

export class TestCode {
  private readonly packages: readonly Package[];
  private readonly tests = new Set<ast.Definition>();
  private readonly filesWithTests = new Set<SourceFile>();
  /** The files with tests that have something else to offer, too. */
  private readonly mixedFiles = new Set<SourceFile>();

  constructor(program: Program) {
    this.packages = program.loadedPackages();
    for (const pkg of this.packages) {
      const names = new Set(findSuites(pkg, false)[0].tests.map((test) => test.span));
      for (const definition of pkg.definitions()) {
        const { kind, name, span, visibility } = definition;
        if (names.has(name.span)) {
          this.tests.add(definition);
          this.filesWithTests.add(span.file);
        } else if (kind !== "global" && (visibility === "public" || name.text === "main"))
          this.mixedFiles.add(span.file);
      }
    }
  }

  hasTests(file: SourceFile): boolean {
    return this.filesWithTests.has(file);
  }

  /** Whether it is a test, or stands in a file that offers nothing but tests. */
  includes(definition: ast.Definition): boolean {
    return this.tests.has(definition) || this.isTestFile(definition.span.file);
  }

  /** Those that no other code names. One beside other code counts only if its initializer does nothing. */
  globals(): Set<Global> {
    const candidates = this.packages
      .flatMap((pkg) => pkg.globals())
      .filter((global) => this.isTestFile(global.span.file) || (this.hasTests(global.span.file) && isInert(global)));
    if (candidates.length === 0) return new Set();
    const named = this.wordsInUse();
    return new Set(candidates.filter(({ name }) => !named.has(name)));
  }

  /** Those of the code that is offered, and of the helpers that it names, directly or not. */
  private wordsInUse(): Set<string> {
    const words = new Set(["main"]);
    const read = ({ kind, name, span }: ast.Definition): void => {
      const text = span.file.text.slice(kind === "global" ? name.span.end : span.start, span.end);
      for (const [word] of text.matchAll(/\w+/g)) words.add(word);
    };
    const helpers = new Map<string, ast.Definition[]>();
    for (const definition of this.packages.flatMap((pkg) => pkg.definitions())) {
      const { kind, name, visibility } = definition;
      if (this.includes(definition)) continue;
      if (kind === "global" || visibility === "public") read(definition);
      else helpers.set(name.text, [...(helpers.get(name.text) ?? []), definition]);
    }
    for (const word of words) helpers.get(word)?.forEach(read);
    return words;
  }

  private isTestFile(file: SourceFile): boolean {
    return this.hasTests(file) && !this.mixedFiles.has(file);
  }
}
