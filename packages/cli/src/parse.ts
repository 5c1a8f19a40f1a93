import type { Import, ProgramRequest } from "@stormc/compiler";
import yargs, { type Argv } from "yargs";
import { type Command, splitArguments } from "./command.ts";

interface ProgramOptions {
  readonly paths?: string[];
  readonly import?: string[];
  readonly "import-as"?: string[];
  readonly function?: string;
  readonly optimize?: boolean;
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

function withProgram(parser: Argv) {
  return withImports(parser)
    .option("function", {
      alias: "f",
      type: "string",
      requiresArg: true,
      coerce: once("-f"),
      describe: "PACKAGE.NAME: start here, not at main",
    })
    .option("optimize", { type: "boolean", default: true, describe: "Optimise; --no-optimize switches it off" });
}

function withOutput(parser: Argv) {
  return withProgram(parser)
    .option("output", {
      alias: "o",
      type: "string",
      requiresArg: true,
      coerce: once("-o"),
      describe: "DIR: the folder to write",
    })
    .option("emit", { choices: ["ir"], requiresArg: true, describe: "Print the intermediate form" });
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
  return { imports, entry: options.function, optimize: options.optimize ?? true };
}

/** Reads any command line. It prints nothing: help and mistakes come back as commands too. */
export function parseCommand(commandLine: readonly string[], version: string): Command {
  const [words, programArguments] = splitArguments(commandLine);
  let command: Command | undefined;
  const parser = yargs()
    .scriptName("stormc")
    .locale("en")
    .usage("stormc compiles Basic Storm to JavaScript, and runs it.\n\nUsage: stormc [run] PATH [-- ARGS]")
    .parserConfiguration({ "camel-case-expansion": false, "dot-notation": false, "parse-positional-numbers": false })
    .command(["run [paths..]", "$0"], "Run a program; its arguments go after --", withProgram, (options) => {
      command = { kind: "run", program: requestOf(options), arguments: programArguments };
    })
    .command("build [paths..]", "Write a program as ES modules, to -o DIR", withOutput, (options) => {
      command = { kind: "build", program: requestOf(options), output: options.output, emitIr: options.emit === "ir" };
    })
    .command("check [paths..]", "Report every error, and run nothing", withImports, (options) => {
      command = { kind: "check", program: requestOf(options) };
    })
    .command("cache [action]", "Show or clear the cache of compiled programs", withCacheAction, (options) => {
      command = { kind: "cache", clear: options.action === "clear" || options.clear === true };
    })
    .version(version)
    .alias("help", "h")
    .strict()
    .wrap(100);

  let reply: Command | undefined;
  parser.parse(words.length === 0 ? ["--help"] : words, {}, (error, _options, output) => {
    if (error) reply = misuse(error.message);
    else if (output) reply = { kind: words.length === 0 ? "misuse" : "print", text: `${output}\n` };
  });
  if (reply) return reply;
  if (!command) return misuse("name a command");
  const mistake = mistakeIn(command, programArguments);
  return mistake ? misuse(mistake) : command;
}

function mistakeIn(command: Command, programArguments: readonly string[]): string | undefined {
  if ("program" in command && command.program.imports.length === 0) return "name a .bs file or a folder";
  if (command.kind === "build" && !command.output && !command.emitIr) return "say where to write the build with -o DIR";
  if (command.kind !== "run" && programArguments.length > 0) return "only 'run' takes arguments after --";
  return undefined;
}

function misuse(message: string): Command {
  return { kind: "misuse", text: `stormc: error: ${message}\n  = hint: see stormc --help\n` };
}
