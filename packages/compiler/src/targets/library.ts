// The library as each target has it.
import type { Library, LibraryFolder, RuntimeTable } from "../library.ts";
import type { Target } from "../request.ts";

const throughFetch = { HttpCall: "FetchCall", closeHttpPool: "closeNoPool", dialSocket: "dialStandardSocket" };

/** Declarations of the runtime, and the exports that take their places. */
export const substitutes: Record<Target, Record<string, string>> = {
  deno: { ...throughFetch, environmentVariable: "permittedVariable", threadCount: "oneThread" },
  browser: throughFetch,
  worker: {
    ...throughFetch,
    runAtOnce: "runInRequest",
    sleepUserThread: "sleepInRequest",
    startUserThread: "startInRequest",
    wake: "wakeInRequest",
    yieldUserThread: "yieldInRequest",
  },
};

function folderFor(folder: LibraryFolder, target: Target): LibraryFolder {
  const variants = (folder.variants ?? []).filter(({ path }) => path.split(".").slice(1, -1).includes(target));
  const replaced = new Set(variants.map(({ path }) => path.replace(/\..*/, ".bs")));
  return {
    ...folder,
    files: [...folder.files.filter(({ path }) => !replaced.has(path)), ...variants],
    children: folder.children.map(([name, child]) => [name, folderFor(child, target)]),
  };
}

function runtimeFor(table: RuntimeTable, target: Target): RuntimeTable {
  const declarations = [...table.declarations];
  const indexOf = (name: string): number => {
    const index = declarations.findIndex((each) => each.name === name);
    if (index < 0) throw new Error(`the runtime does not declare '${name}'`);
    return index;
  };
  for (const [name, substitute] of Object.entries(substitutes[target])) {
    // The new name for it goes last, since a class cannot be named before its declaration.
    declarations.push({ name, code: `const ${name} = ${substitute};`, needs: [indexOf(substitute)] });
    declarations[indexOf(name)] = { name, code: "", needs: [declarations.length - 1] };
  }
  // A workers runtime may have a `process` that imitates Node's.
  if (target !== "deno") declarations[indexOf("onNode")] = { name: "onNode", code: "const onNode = false;", needs: [] };
  return { ...table, declarations };
}

export function libraryFor(library: Library, target: Target | undefined): Library {
  return target ? { root: folderFor(library.root, target), runtime: runtimeFor(library.runtime, target) } : library;
}
