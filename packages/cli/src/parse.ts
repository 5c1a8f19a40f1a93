import { basename, resolve } from "node:path";
import { holdsSources, type Import, type ProgramRequest, type Target } from "@stormc/compiler";
import yargs, { type Argv } from "yargs";
import { type Command, splitArguments } from "./command.ts";
import { complete, completionFlag, completionScripts } from "./completion.ts";
import { explain } from "./explain/index.ts";

// It is in this bundle so that a run does not load it.
export { serve } from "./serve/index.ts";

interface ProgramOptions {
  readonly paths?: string[];
  readonly import?: string[];
  readonly "import-as"?: string[];
  readonly function?: string;
  readonly command?: string;
  readonly test?: string;
  readonly "test-all"?: string;
  readonly optimize?: boolean;
  readonly parallel?: boolean;
  readonly "explain-parallel"?: boolean;
  readonly threads?: number;
  readonly cluster?: string;
  readonly target?: "node" | Target;
}

function once(flag: string): (value: string | string[]) => string {
  return (value) => {
    if (Array.isArray(value)) throw new Error(`${flag} may be given only once`);
    if (value === "") throw new Error(`${flag} needs a value`);
    return value;
  };
}

function withImports(parser: Argv) {
  return parser
    .positional("paths", { type: "string", array: true, describe: ".bs files or folders, each a package" })
    .option("import", { alias: "i", type: "string", array: true, nargs: 1, describe: "PATH: import another package" })
    .option("import-as", {
      alias: "I",
      type: "string",
      array: true,
      nargs: 2,
      describe: "NAME PATH: import it as NAME",
    });
}

function textOption(alias: string, describe: string) {
  return { alias, type: "string", requiresArg: true, coerce: once(`-${alias}`), describe } as const;
}

function withWatch(parser: Argv) {
  return withImports(parser).option("watch", { type: "boolean", nargs: 0, describe: "Do it again after each edit" });
}

function withOptimizer(parser: Argv) {
  const describe = "Optimise; --no-optimize switches it off";
  return withWatch(parser)
    .option("optimize", { type: "boolean", default: true, describe })
    .option("parallel", { type: "boolean", nargs: 0, describe: "Spread independent loops and calls over the cores" })
    .option("explain-parallel", {
      type: "boolean",
      nargs: 0,
      describe: "The same, and say which are taken, or why not",
    })
    .option("threads", { type: "string", requiresArg: true, coerce: threadCount, describe: "N: use so many cores" });
}

function threadCount(value: string | string[]): number {
  const text = once("--threads")(value);
  if (!/^[1-9]\d{0,2}$/.test(text)) throw new Error(`--threads needs a number from 1 to 999, not '${text}'`);
  return Number(text);
}

function clusterOption(describe: string) {
  const coerce = (value: string | string[]): string => {
    const url = once("--cluster")(value);
    if (!isRedisUrl(url)) throw new Error("--cluster needs a URL that starts with redis:// or rediss://");
    return url;
  };
  return { type: "string", requiresArg: true, coerce, describe } as const;
}

function isRedisUrl(word: string): boolean {
  return /^rediss?:\/\//i.test(word);
}

function withProgram(parser: Argv) {
  return withOptimizer(parser).option("function", textOption("f", "PACKAGE.NAME: start here, not at main"));
}

function runOptions(parser: Argv) {
  return withProgram(parser)
    .option("test", textOption("t", "PACKAGE: run its tests, as Storm does"))
    .option("test-all", textOption("T", "PACKAGE: the same, with its sub-packages"))
    .option("command", textOption("c", "EXPRESSION: evaluate it, and print its value"))
    .option("cluster", clusterOption("URL: --parallel, and use the workers at this Redis too"))
    .conflicts({ t: ["T", "f"], T: "f", c: ["t", "T", "f"] })
    .example("stormc app.bs -- one two", "Run main with two arguments")
    .example("stormc app -i lib --watch", "Use a second package, and restart on edits")
    .example("stormc -i app -t app", "Run the tests in app, as Storm does")
    .example("stormc -i lib -c 'lib:area(2, 3)'", "Print the value of an expression");
}

function topLoopOptions(parser: Argv) {
  return withImports(parser).example("stormc repl app", "Try out the functions in app, without running its main");
}

const targetOption = {
  choices: ["node", "deno", "worker", "browser"],
  requiresArg: true,
  coerce: once("--target") as (value: string) => "node" | Target,
  describe: "Where the build is to run",
} as const;

function serveOptions(parser: Argv) {
  return withOptimizer(parser)
    .example("stormc serve app", "Start its servers, on the ports from 3000 up")
    .example("PORT=8000 PORT_API=9000 stormc serve app", "From 8000 up, but the server 'api' on 9000");
}

function buildOptions(parser: Argv) {
  return withProgram(parser)
    .option("output", textOption("o", "DIR: the folder to write"))
    .option("target", targetOption)
    .option("emit", { choices: ["ir"], requiresArg: true, describe: "Print the intermediate form" })
    .example("stormc build app -o out", "Then: node out/main.js")
    .example("stormc build app -o out --target deno", "Then: deno run out/main.js")
    .example("stormc build app -o out --watch", "Build again after each edit");
}

function checkOptions(parser: Argv) {
  return withWatch(parser)
    .option("json", { type: "boolean", describe: "Print the errors as JSON" })
    .conflicts("json", "watch")
    .example("stormc check app", "Check app and its sub-packages")
    .example("stormc check app --json", "The same, for an editor or a script");
}

function testOptions(parser: Argv) {
  return withOptimizer(parser)
    .option("filter", { type: "string", array: true, nargs: 1, describe: "TEXT: only tests whose full name has it" })
    .example("stormc test app", "Run the tests in app and its sub-packages")
    .example("stormc test app --filter Parse --watch", "Run some of them after each edit");
}

function typesOptions(parser: Argv) {
  return withImports(parser).example("stormc types src/shapes.bs", "Write src/shapes.d.bs.ts");
}

function workerOptions(parser: Argv) {
  return parser
    .option("cluster", { ...clusterOption("URL: the Redis to take work from"), demandOption: true })
    .option("threads", { type: "string", requiresArg: true, coerce: threadCount, describe: "N: use so many cores" })
    .example("stormc worker --cluster redis://HOST", "Then: stormc run --cluster redis://HOST app");
}

function explainOptions(parser: Argv) {
  return parser
    .positional("code", { type: "string", describe: "As in error[E0312]; without it, all are listed" })
    .example("stormc explain E0312", "Say what that error means");
}

function completionOptions(parser: Argv) {
  return parser
    .positional("shell", { choices: ["bash", "zsh"] as const, demandOption: true })
    .example('eval "$(stormc completion bash)"', "A line for ~/.bashrc");
}

function withCacheAction(parser: Argv) {
  return parser
    .positional("action", { choices: ["show", "clear"], default: "show" })
    .option("clear", { type: "boolean", describe: "The same as the action 'clear'" });
}

function requestOf(options: ProgramOptions): ProgramRequest {
  const imports: Import[] = [
    ...(options.paths ?? []).map((path) => ({ path, searchMain: true })),
    ...(options.import ?? []).map((path) => ({ path, searchMain: false })),
  ];
  const pairs = options["import-as"] ?? [];
  for (let at = 0; at < pairs.length; at += 2)
    imports.push({ name: pairs[at], path: pairs[at + 1], searchMain: false });
  const tested = options.test ?? options["test-all"];
  const tests =
    tested === undefined ? undefined : ({ style: "storm", package: tested, recursive: !options.test } as const);
  const { function: entry, command: expression, optimize = true, threads } = options;
  const parallel = options["explain-parallel"]
    ? "explained"
    : options.parallel || options.cluster
      ? "quietly"
      : undefined;
  const target = options.target === "node" ? undefined : options.target;
  return { imports, entry, tests, expression, optimize, parallel, threads, target };
}

function testRequestOf(options: ProgramOptions, filters: readonly string[]): ProgramRequest {
  const request = requestOf(options);
  // Under its own name, a folder called `test` would hide the package that its files use.
  const imports = request.imports.map((item) =>
    item.searchMain && /^test(\.bs)?$/.test(basename(resolve(item.path))) ? { ...item, name: "tests" } : item,
  );
  return { ...request, imports, tests: { style: "stormc", filters } };
}

/** Reads any command line. It prints nothing: help and mistakes come back as commands too. */
export function parseCommand(commandLine: readonly string[], version: string): Command {
  if (commandLine[0] !== completionFlag) {
    const command = readCommand(commandLine, version);
    return (command.kind === "misuse" && folderRun(commandLine, version)) || command;
  }
  const text = complete(commandLine.slice(1), (words) => {
    const reply = readCommand(words, version);
    return reply.kind === "print" ? reply.text.split("\n").filter(Boolean) : [];
  });
  return { kind: "print", text };
}

/** Storm has no commands, so there `storm types` runs a folder. So it does here, where it could mean nothing else. */
function folderRun([first, ...rest]: readonly string[], version: string): Command | undefined {
  if (!/^[a-z]+$/.test(first) || !holdsSources(first)) return undefined;
  const command = readCommand([`./${first}`, ...rest], version);
  const run = command.kind === "watch" ? command.command : command;
  const isOnlyPath = "program" in run && run.program.imports.filter(({ searchMain }) => searchMain).length === 1;
  return isOnlyPath ? command : undefined;
}

function readCommand(commandLine: readonly string[], version: string): Command {
  const [words, programArguments] = splitArguments(commandLine);
  let command: Command | undefined;
  const parser = yargs()
    .scriptName("stormc")
    .locale("en")
    .usage("stormc compiles Basic Storm to JavaScript, and runs it.\n\nUsage: stormc [run] PATH [-- ARGS]")
    .parserConfiguration({ "camel-case-expansion": false, "dot-notation": false, "parse-positional-numbers": false })
    .command(["run [paths..]", "$0"], "Run a program; its arguments go after --", runOptions, (options) => {
      command = { kind: "run", program: requestOf(options), arguments: programArguments, cluster: options.cluster };
    })
    .command("repl [paths..]", "Start the top loop, as stormc alone does", topLoopOptions, (options) => {
      command = { kind: "topLoop", program: requestOf(options), arguments: programArguments };
    })
    .command("build [paths..]", "Write a program as ES modules, to -o DIR", buildOptions, (options) => {
      command = { kind: "build", program: requestOf(options), output: options.output, emitIr: options.emit === "ir" };
    })
    .command("serve [paths..]", "Run each named server as a process of its own", serveOptions, (options) => {
      command = { kind: "serve", program: requestOf(options), watch: options.watch === true };
    })
    .command("check [paths..]", "Report every error, and run nothing", checkOptions, (options) => {
      command = { kind: options.json ? "checkAsJson" : "check", program: requestOf(options) };
    })
    .command("test [paths..]", "Run the tests in packages and their sub-packages", testOptions, (options) => {
      command = { kind: "run", program: testRequestOf(options, options.filter ?? []), arguments: programArguments };
    })
    .command("types [paths..]", "Write the types that TypeScript needs to import them", typesOptions, (options) => {
      command = { kind: "types", program: requestOf(options) };
    })
    .command("worker", "Work for the runs that use a cluster", workerOptions, ({ cluster, threads }) => {
      command = { kind: "worker", cluster, threads };
    })
    .command("explain [code]", "Explain an error code, with an example", explainOptions, ({ code }) => {
      const text = explain(code);
      command = text
        ? { kind: "print", text }
        : misuse(`there is no error code '${code}'`, "stormc explain lists them");
    })
    .command("completion <shell>", "Print a completion script for bash or zsh", completionOptions, ({ shell }) => {
      command = { kind: "print", text: completionScripts[shell] };
    })
    .command("cache [action]", "Show or clear the cache of compiled programs", withCacheAction, (options) => {
      command = { kind: "cache", clear: options.action === "clear" || options.clear === true };
    })
    .version(version)
    .alias("help", "h")
    .strict()
    .wrap(100);

  let reply: Command | undefined;
  let watch = false;
  parser.parse(words.length === 0 ? ["repl"] : words, {}, (error, options, output) => {
    watch = options?.watch === true;
    if (error) reply = misuse(error.message);
    else if (output) reply = { kind: "print", text: `${output}\n` };
  });
  if (reply) return reply;
  if (!command) return misuse("name a command");
  const mistake = mistakeIn(command, programArguments);
  if (mistake) return misuse(mistake);
  return watch
    ? watching(command, [...words.filter((word) => word !== "--watch"), "--", ...programArguments])
    : command;
}

function watching(command: Command, words: string[]): Command {
  const repeatable = command.kind === "run" || command.kind === "build" || command.kind === "check";
  return repeatable ? { kind: "watch", command, words } : command;
}

function mistakeIn(command: Command, programArguments: readonly string[]): string | undefined {
  const program = "program" in command ? command.program : undefined;
  if (program?.imports.some(({ path }) => isRedisUrl(path))) return "a Redis URL goes after --cluster";
  if (command.kind === "topLoop") return undefined;
  if (program?.imports.length === 0 && program.expression === undefined) return "name a .bs file or a folder";
  if (command.kind === "build" && !command.output && !command.emitIr) return "say where to write the build with -o DIR";
  if (command.kind !== "run" && programArguments.length > 0)
    return "only 'run', 'test' and 'repl' take arguments after --";
  return undefined;
}

function misuse(message: string, hint = "see stormc --help"): Command {
  // yargs repeats the words that it does not know, and a URL among them may hold a password.
  const shown = message.replace(/(rediss?:\/\/)\S.*/is, "$1...");
  return { kind: "misuse", text: `stormc: error: ${shown}\n  = hint: ${hint}\n` };
}
