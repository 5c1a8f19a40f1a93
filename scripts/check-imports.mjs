// Holds the packages to the import rules in docs/architecture.md.
import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

const root = fileURLToPath(new URL("..", import.meta.url));

const mayImport = {
  parser: [],
  checker: ["parser"],
  extensions: ["checker", "parser"],
  codegen: ["checker", "parser"],
  runtime: [],
  stdlib: ["runtime"],
  compiler: ["parser", "checker", "extensions", "codegen", "runtime", "stdlib"],
  api: ["compiler"],
  cluster: ["runtime"],
  cli: ["compiler", "cluster"],
};

const hostFiles = ["host.ts", "browser.ts"].map((file) => join(root, "packages", "runtime", "src", file));

/** Everything else has to work without Node. */
function mayUseNode(name, file) {
  if (hostFiles.includes(file) || file.startsWith(join(root, "packages", name, "src", "node") + sep)) {
    return name === "stdlib" || name === "runtime";
  }
  return ["compiler", "api", "cluster", "cli"].includes(name);
}

function importProblem(name, file, specifier, onlyTypes) {
  const folder = join(root, "packages", name);
  // The public types, which the API is checked against.
  if (name === "api" && specifier.endsWith("../entries/index.cjs")) return undefined;
  if (specifier.startsWith(".")) {
    const inside = join(dirname(file), specifier).startsWith(join(folder, "src") + sep);
    return inside ? undefined : "a relative import must stay in the package's src folder";
  }
  if (isBuiltin(specifier)) return mayUseNode(name, file) ? undefined : "this file must not use Node";
  if (specifier.startsWith("@stormc/")) {
    const allowed = mayImport[name].includes(specifier.slice("@stormc/".length));
    return allowed ? undefined : `${name} may import only: ${mayImport[name].join(", ") || "nothing"}`;
  }
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const dependency = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
  if (!dependencies?.[dependency] && devDependencies?.[dependency])
    return onlyTypes ? undefined : "only types may come from a devDependency";
  const declared = dependencies?.[dependency] ?? devDependencies?.[`@types/${dependency}`];
  return declared ? undefined : "it is not in the package's package.json";
}

function problemsIn(name, file) {
  const text = readFileSync(file, "utf8");
  const problems = ts.preProcessFile(text, true, true).importedFiles.flatMap(({ fileName, pos }) => {
    const onlyTypes = /(\bimport type [^;]*|\btypeof import\()$/.test(text.slice(0, pos));
    const problem = importProblem(name, file, fileName, onlyTypes);
    return problem ? [`imports '${fileName}', but ${problem}`] : [];
  });
  if (!mayUseNode(name, file) && /\bprocess\.(getBuiltinModule|env|argv|exit|std|hrtime)|\bBuffer\.from/.test(text)) {
    problems.push("uses Node's globals");
  }
  return problems.map((problem) => `${relative(root, file)}: ${problem}`);
}

const problems = readdirSync(join(root, "packages")).flatMap((name) => {
  if (!mayImport[name]) return [`packages/${name}: has no entry in scripts/check-imports.mjs`];
  const source = join(root, "packages", name, "src");
  const files = readdirSync(source, { recursive: true }).filter((file) => file.endsWith(".ts"));
  return files.flatMap((file) => problemsIn(name, join(source, file)));
});
console.log(problems.length === 0 ? "The import rules hold." : problems.join("\n"));
process.exitCode = problems.length === 0 ? 0 : 1;
