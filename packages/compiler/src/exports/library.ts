// A package compiled for JavaScript to import.
import type { Package } from "@stormc/checker";
import type { GeneratedProgram } from "@stormc/codegen";
import { locatedCode } from "../link.ts";
import { compileGlue, type Generate } from "./glue.ts";
import { type Export, type NamedModule, Naming } from "./naming.ts";
import { Surface } from "./surface.ts";
import { type Spelling, wrapperCode } from "./wrappers.ts";

export class CompiledLibrary {
  readonly naming: Naming;
  readonly program: GeneratedProgram;

  constructor(pkg: Package, options: { readonly generate: Generate; readonly subPackages: boolean }) {
    const surface = new Surface(pkg, options.subPackages);
    const glue = compileGlue(pkg.program, surface, options.generate);
    this.naming = new Naming(surface, glue);
    this.program = glue.program;
  }

  private get opener(): string {
    const { threaded, blocking } = this.program;
    return threaded ? "openThreadedLibrary" : blocking ? "openBlockingLibrary" : "openLibrary";
  }

  /** The code that JavaScript imports, and what it needs of the runtime. */
  wrappers(spelling: Spelling): { readonly code: string; readonly runtimeNames: string[] } {
    const names = new Set<string>();
    const runtime = (name: string): string => {
      names.add(name);
      return spelling.runtime(name);
    };
    return { code: wrapperCode(this.naming, { ...spelling, runtime }), runtimeNames: [...names] };
  }

  /** What `startingCode` needs of the runtime. */
  runtimeNames(): string[] {
    return [...this.program.freeNames, this.opener, "locateScript"];
  }

  /** The program, from the second line on, and then the statement that starts it. */
  startingCode(runtime: Spelling["runtime"]): string {
    const { entry, threaded } = this.program;
    // Only a package that needs it waits, since `require` refuses a module that does.
    const awaiting = this.opener === "openLibrary" ? "" : "await ";
    const start = `${awaiting}${runtime(this.opener)}(${entry}, $script${threaded ? ", import.meta.url" : ""});\n`;
    return locatedCode(this.program, runtime("locateScript")) + start;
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
