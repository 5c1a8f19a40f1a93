import { type Outcome, type ProgramRequest, reasonOf, type Task, writeDeclarations } from "@stormc/compiler";

/** `stormc types`. Each path is a module of its own, as it is when it is imported. */
export async function writeTypes(request: ProgramRequest, compile: (task: Task) => Promise<Outcome>): Promise<Outcome> {
  const used = request.imports.filter(({ searchMain }) => !searchMain);
  const named = request.imports.filter(({ searchMain }) => searchMain);
  if (named.length === 0) return { kind: "failed", report: "stormc: error: name a .bs file or a folder, without -i\n" };
  for (const own of named) {
    const imports = [own, ...used.filter(({ path }) => path !== own.path)];
    const outcome = await compile({ kind: "module", program: { ...request, imports } });
    if (outcome.kind !== "module") return outcome;
    try {
      writeDeclarations(own.path, outcome.module.declarations);
    } catch (error) {
      return { kind: "failed", report: `stormc: error: cannot write the types of '${own.path}': ${reasonOf(error)}\n` };
    }
  }
  return { kind: "done", output: "" };
}
