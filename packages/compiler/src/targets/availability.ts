// What a target cannot offer, and where a program asks for it.
import { isBuiltin } from "node:module";
import type { Package } from "@stormc/checker";
import type { GeneratedProgram } from "@stormc/codegen";
import type { Diagnostic, Span } from "@stormc/parser";
import type { JsImport } from "../imports.ts";
import type { RuntimeTable } from "../library.ts";
import type { Target } from "../request.ts";
import { moduleNotOffered, notPossible, packageNotOffered } from "./errors.ts";

const webOnly = {
  "core:net": "it has no sockets; reach other hosts with the package 'http'",
  crypto: "it has only JavaScript's crypto.subtle, which a js block can declare",
  sql: "keep the database in a server, and call that through a service",
};

/** With the hint for each. */
const missingPackages: Record<Target, Record<string, string>> = {
  deno: {},
  worker: webOnly,
  browser: {
    ...webOnly,
    "core:sys": "a page has no environment and no processes",
    web: "a page is no server; it can use web:html, web:service and web:socket",
  },
};

/** What the bindings want each of Node's modules for. The runtime asks for the others only where it has them. */
const purposes: Record<string, string> = {
  child_process: "processes",
  crypto: "hashes or ciphers of Node's",
  dns: "sockets",
  fs: "files or standard input",
  http: "sockets",
  https: "sockets",
  module: "npm packages of stormc's",
  net: "sockets",
  stream: "streams of Node's",
  tls: "sockets",
  zlib: "compression of Node's",
};

/** Bindings whose code does not show what they need. */
const knownNeeds: Record<string, string> = { acceptDenoSocket: "WebSocket servers", DenoListener: "ports" };

const hints: Record<string, string> = {
  "OS threads": "'spawn' without a thread starts a user thread, which every target has",
  ports: "hand the app to the host with app.run()",
};

/** The errors at the `use` statements of the packages that `start` depends on. */
export function packageErrors(start: readonly Package[], target: Target): Diagnostic[] {
  const packages = new Set(start);
  for (const pkg of packages) for (const other of pkg.mentions()) if (!other.library) packages.add(other);
  return [...packages].flatMap((pkg) =>
    pkg.useStatements().flatMap(({ span, used }) => {
      const name = used.path.join(":");
      const hint = used.library && missingPackages[target][name];
      return hint ? [packageNotOffered(span, { name, target, hint })] : [];
    }),
  );
}

/** What a binding needs Node for, if anything. A declaration that asks where it runs has a way round. */
function needOf({ declarations }: RuntimeTable, start: number): string | undefined {
  const reached = new Set([start]);
  for (const index of reached) {
    const { name, code, needs } = declarations[index];
    if (Object.hasOwn(knownNeeds, name)) return knownNeeds[name];
    if (needs.some((needed) => declarations[needed].name === "onNode")) continue;
    for (const [, module] of code.matchAll(/getBuiltinModule\("node:(\w+)/g))
      if (purposes[module]) return purposes[module];
    if (/\.cwd\(\)/.test(code)) return purposes.fs;
    for (const needed of needs) reached.add(needed);
  }
  return undefined;
}

export interface Compiled {
  readonly generated: GeneratedProgram;
  readonly imports: readonly JsImport[];
  /** The same program with every call still in its place. */
  unoptimised(): GeneratedProgram;
}

/** One error for each kind of thing that the code reaches and the target lacks. `start` stands in for a lost place. */
export function reachErrors(compiled: Compiled, table: RuntimeTable, target: Target, start: Span): Diagnostic[] {
  const { generated, imports } = compiled;
  let plain: GeneratedProgram | undefined;
  const placeOf = (names: readonly string[]): Span => {
    plain ??= compiled.unoptimised();
    // Looking up the thread that `main` is on starts no other.
    return plain.placeReaching((name, fn) => names.includes(name) && fn !== "compilerThread") ?? start;
  };
  const lacking = (what: string, names: readonly string[]): Diagnostic =>
    notPossible(placeOf(names), { what, target, hint: hints[what] });
  // Threads bring in much else, which would only be noise.
  if (generated.threaded) return [lacking("OS threads", ["newThread", "namedThread"])];
  if (target === "deno") return [];

  const exported = new Map(table.exports);
  const byNeed = new Map<string, string[]>();
  for (const name of generated.freeNames) {
    const index = exported.get(name);
    const need = index === undefined ? undefined : needOf(table, index);
    if (need) byNeed.set(need, [...(byNeed.get(need) ?? []), name]);
  }
  return [
    ...[...byNeed].map(([what, names]) => lacking(what, names)),
    ...imports
      .filter(({ specifier }) => isBuiltin(specifier))
      .map(({ name, specifier }) => moduleNotOffered(placeOf([name]), { specifier, target })),
  ];
}
