// Spreads a program over many packages, or keeps it in one, and edits its parts. Compiling only what each edit affects must
// give a program that does what a whole compilation gives.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generateProgram } from "./generate/program.mjs";
import { sourceOf } from "./model/source.mjs";
import { Random } from "./random.mjs";
import { firstDifference } from "./run/compare.mjs";
import { execute } from "./run/in-process.mjs";
import { runProcess } from "./run/installation.mjs";

const DEFINED_NAME = /^(?:class|value|enum|thread) (\w+)|(\w+) on \w+ *[=;]|([^\s(]+)\(/;
const DECLARATION = /^ +[\w<>:[\]?(), &-]*[\w>\]?] \w+( =|;|\()/;

function isWholeStatement(line) {
  const balanced = ["()", "{}"].every(([open, close]) => line.split(open).length === line.split(close).length);
  return balanced && /^ {4,}\w.*[;}]$/.test(line) && !/\b(init|super|return|break|throw|else)\b/.test(line);
}

/** One package for each name that is defined at the start of a line. */
function packagesOf(source) {
  const packages = new Map();
  const uses = source.split("\n").filter((line) => line.startsWith("use "));
  let current;
  for (const line of source.split("\n").filter((each) => !uses.includes(each))) {
    const name = /^\w/.test(line) && DEFINED_NAME.exec(line)?.slice(1).find(Boolean);
    if (name && !packages.has(name)) packages.set(name, { name, folder: `p${packages.size}`, lines: [], extra: [] });
    current = packages.get(name) ?? current;
    current?.lines.push(line);
  }
  for (const each of packages.values()) {
    const words = new Set(each.lines.join("\n").match(/\w+/g));
    const used = [...packages.values()].filter(
      ({ name }) => name !== each.name && (words.has(name) || /\W/.test(name)),
    );
    each.heading = [...uses, ...used.map(({ folder }) => `use app:${folder};`)];
    each.shown = each.lines;
  }
  return [...packages.values()];
}

function changeStatements(each, change) {
  const isRemovable = (line, at) =>
    isWholeStatement(line) &&
    !DECLARATION.test(line) &&
    /[;{}]$/.test(each.lines[at - 1]) &&
    !/^\s*(}|else|catch|while)/.test(each.lines[at + 1]);
  const inFunction = (line) => !/^(class|value|enum)/.test(each.lines[0]) || line.startsWith("     ");
  each.shown = each.lines.map((line, at) => (isRemovable(line, at) && inFunction(line) ? change(line) : line));
}

const dropSome = (each, random) => changeStatements(each, (line) => (random.chance(0.6) ? "" : line));

const edits = [
  [4, dropSome],
  [6, (each) => changeStatements(each, (line) => line)],
  [1, (each, random) => changeStatements(each, (line) => (random.chance(0.2) ? `yield(); ${line}` : line))],
  [1, (each) => each.heading.push("")],
  [2, (each, random) => changeStatements(each, (line) => (random.chance(0.3) ? `\n ${line}` : line))],
  [1, (each) => each.extra.push(`void added${each.folder}_${each.extra.length}() {}`)],
  [1, (each) => each.shown.splice(0, 1, each.shown[0].replace(/^((class|value) .*\{)$/, "$1 Double addedMember;"))],
];

/** Gives how many edits left some code as it was, and the `problem` if there is one. The folder then shows it. */
export function tryEdits(installation, seed, steps, isBuilt = false) {
  const random = new Random(seed);
  const settings = { moduleSize: random.pick([3, 20, undefined]) };
  const compile = (task) => installation.perform(task, settings);
  const folder = join(installation.scratch, "app");
  const packages = packagesOf(sourceOf(generateProgram(seed, { features: { threads: false } })));
  const isOneFile = random.chance(0.5);
  const write = (part) => {
    const [first, ...others] = isOneFile ? packages : [part];
    const lines = [first, ...others].flatMap(({ heading, shown, extra }) => [
      ...heading.filter((line) => !(isOneFile && line.startsWith("use "))),
      ...shown,
      ...extra,
    ]);
    const uses = first.heading.filter((line) => isOneFile && /^use (?!app:)/.test(line));
    mkdirSync(join(folder, first.folder), { recursive: true });
    writeFileSync(join(folder, first.folder, "part.bs"), [...uses, ...lines].join("\n"));
  };
  rmSync(folder, { recursive: true, force: true });
  for (const each of packages) if (random.chance(0.7)) dropSome(each, random);
  packages.forEach(write);
  const entry = `app.${packages.find(({ name }) => isOneFile || name === "main")?.folder}.main`;
  const program = { imports: [{ path: folder, searchMain: false }], entry, optimize: random.chance(0.9) };
  const editable = packages.filter(({ lines }) => lines.length > 2);

  const output = join(installation.scratch, "edited");
  const task = isBuilt ? { kind: "build", program, output, emitIr: false, memory: "" } : { kind: "run", program };
  const outcomeOf = (compiled) => {
    if (compiled.kind === "failed") return { errors: compiled.report };
    if (isBuilt) return runProcess(process.execPath, [join(output, "main.js")], {}, 5000);
    return { ...execute(compiled.executable), deferred: compiled.executable.deferredErrors };
  };

  let { memory } = compile(task);
  let partial = 0;
  for (let step = 1; step <= steps; step++) {
    for (const each of random.several(1, 2, () => random.pick(editable))) {
      random.attempt(edits.map(([weight, edit]) => [weight, () => edit(each, random) || true]));
      write(each);
    }
    const expected = outcomeOf(compile(task));
    const patched = compile({ ...task, memory });
    memory = patched.memory ?? memory;
    if (patched.recompiled) partial++;
    // Dropping a statement can make a loop or a recursion endless.
    const difference =
      !/timed out|Stack overflow|Out of memory/.test(`${expected.fault} ${expected.errors}`) &&
      firstDifference(expected, outcomeOf(patched), ["fault", "output", "exitCode", "errors", "deferred"]);
    if (difference) return { partial, problem: `after edit ${step}, ${difference}` };
  }
  return { partial };
}
