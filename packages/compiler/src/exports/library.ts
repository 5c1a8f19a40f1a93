// A package compiled for JavaScript to import.
import type { Package } from "@stormc/checker";
import type { GeneratedProgram } from "@stormc/codegen";
import { selfLocation } from "../link.ts";
import { compileGlue, type Generate } from "./glue.ts";
import { type Export, type NamedModule, Naming } from "./naming.ts";
import { Surface } from "./surface.ts";
import { wrapperCode } from "./wrappers.ts";

export class CompiledLibrary {
  readonly naming: Naming;
  readonly program: GeneratedProgram;
  readonly wrappers: string;

  constructor(pkg: Package, options: { readonly generate: Generate; readonly subPackages: boolean }) {
    const surface = new Surface(pkg, options.subPackages);
    const glue = compileGlue(pkg.program, surface, options.generate);
    this.naming = new Naming(surface, glue);
    this.program = glue.program;
    this.wrappers = wrapperCode(this.naming);
  }

  private get opener(): string {
    const { threaded, blocking } = this.program;
    return threaded ? "openThreadedLibrary" : blocking ? "openBlockingLibrary" : "openLibrary";
  }

  /** What it needs of the runtime. */
  runtimeNames(): string[] {
    const wrapping = [...this.wrappers.matchAll(/\$runtime\.(\w+)/g)].map((use) => use[1]);
    return [...this.program.freeNames, ...wrapping, this.opener, "locateScript"];
  }

  /** The program, from the second line on, and then an expression that starts it and gives the glue functions. */
  startingCode(): { readonly declarations: string; readonly start: string } {
    const { entry, threaded } = this.program;
    const code = `${this.program.code.trimEnd()}\n`;
    const { table, locating } = selfLocation(this.program);
    const script = locating(JSON.stringify(table));
    return {
      declarations: `const $top = new Error();\n${code}const $script = ${script};\n`,
      start: `$runtime.${this.opener}(${entry}, $script${threaded ? ", import.meta.url" : ""})`,
    };
  }

  /** To go before the start. Only a package that needs it waits, since `require` refuses a module that does. */
  get awaiting(): string {
    return this.opener === "openLibrary" ? "" : "await ";
  }
}

/** Those that exist when the program runs, which an interface does not. */
export function valuesOf({ types, functions }: NamedModule): Export[] {
  return [...types.filter(({ exported }) => exported.kind !== "record"), ...functions];
}

export function specifierList(pairs: readonly (readonly [local: string, name: string])[]): string {
  if (pairs.length === 0) return "{}";
  return `{ ${pairs.map(([local, name]) => (local === name ? name : `${local} as ${name}`)).join(", ")} }`;
}
