// Has TypeScript check the library's JavaScript against the bindings: the arguments, the results and the members.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import ts from "typescript";
import { MARK_SLOT } from "../../../codegen/src/emit/layout.ts";
import { substitutes } from "../../src/targets/library.ts";
import { placeOf } from "./definitions.ts";
import { GENERATED_NAMES } from "./externs.ts";

const WRONG_ARGUMENT = 2345;
const WRONG_ARGUMENT_COUNT = 2554;

const replacements = Object.values(substitutes).flatMap((table) => Object.entries(table));

function nodesUnder(root) {
  const nodes = [root];
  for (const node of nodes) node.forEachChild((child) => void nodes.push(child));
  return nodes;
}

/** A program of one file, `text`, which stands in the repository's root. */
async function compile(root, text) {
  const path = join(root, "externs.ts").replaceAll("\\", "/");
  const { config } = ts.parseConfigFileTextToJson("", readFileSync(join(root, "tsconfig.base.json"), "utf8"));
  // An extern leaves it to its callers to rule out null, as it does a wrong index.
  const own = { strictNullChecks: false, lib: ["ES2024"], typeRoots: ["node_modules/@types"] };
  const { options } = ts.convertCompilerOptionsFromJson({ ...config.compilerOptions, ...own }, root);
  const host = ts.createCompilerHost(options, true);
  const { readFile } = host;
  host.readFile = (name) => (name === path ? text : readFile(name));
  const program = ts.createProgram([path], options, host);
  // vitest gives up on a worker that keeps its event loop busy for a minute.
  await setImmediate();
  return { program, checker: program.getTypeChecker(), file: program.getSourceFile(path) };
}

/** Storm does not know what a `Js` holds, so this is every member of the types that the bindings declare or name. */
async function knownMembers({ program, checker, file }) {
  const describesType = (node) => ts.isClassLike(node) || ts.isObjectLiteralExpression(node) || ts.isTypeNode(node);
  const types = new Set();
  for (const source of program.getSourceFiles().filter((each) => !each.isDeclarationFile && each !== file)) {
    await setImmediate();
    for (const node of nodesUnder(source).filter(describesType)) types.add(checker.getTypeAtLocation(node));
  }
  return new Set([...types].flatMap((type) => checker.getApparentType(type).getProperties()).map(({ name }) => name));
}

/** The members in `used` that a class has and its substitute on some target lacks. */
function missingInSubstitutes({ checker, file }, used) {
  const variables = checker.getSymbolsInScope(file.endOfFileToken, ts.SymbolFlags.Variable);
  const membersOf = (name) => {
    const type = checker.getTypeOfSymbol(variables.find((each) => each.name === name));
    const members = type.getConstructSignatures().flatMap((signature) => signature.getReturnType().getProperties());
    const isPublic = ({ valueDeclaration }) =>
      !(ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.Private);
    return members.filter(isPublic).map((member) => member.name);
  };
  const exported = replacements.filter(([name]) => variables.some((each) => each.name === name));
  return exported.flatMap(([name, substitute]) =>
    membersOf(name)
      .filter((member) => used.has(member) && !membersOf(substitute).includes(member))
      .map((member) => `${substitute} lacks '${member}' of ${name}`),
  );
}

/** Storm has no type for one of a few strings, and an argument may be there for a substitute alone. */
function isExcused({ checker, file }, { code, start }) {
  const isCall = (node) => ts.isCallExpression(node) || ts.isNewExpression(node);
  const call = nodesUnder(file).findLast(
    (node) => isCall(node) && node.arguments?.some((arg) => arg.getStart() === start),
  );
  if (code === WRONG_ARGUMENT_COUNT) return replacements.some(([name]) => name === call?.expression.getText());
  const argument = code === WRONG_ARGUMENT && call?.arguments.find((arg) => arg.getStart() === start);
  const wanted = argument && checker.getContextualType(argument);
  return wanted && checker.getBaseTypeOfLiteralType(wanted) === checker.getTypeAtLocation(argument);
}

export async function checkBindings(root, expressions, runtime) {
  const heading = [
    'import * as runtime from "./packages/runtime/src/index.ts";',
    'import * as stdlib from "./packages/stdlib/src/index.ts";',
    `const { ${runtime.exports.map(([name]) => name)} } = { ...runtime, ...stdlib };`,
    `declare const ${GENERATED_NAMES.map((name) => `${name}: any`)};`,
  ];
  const lines = expressions.map(({ code, params, result }) => {
    const declared = params.map(([name, type]) => `${name}: ${type}`);
    return `(function (${declared}): ${result} { return (${code.replaceAll("\n", " ")}); });`;
  });
  const compiled = await compile(root, [...heading, ...lines].join("\n"));
  const { program, checker, file } = compiled;
  const problem = (offset, message) => {
    const expression = expressions[file.getLineAndCharacterOfPosition(offset).line - heading.length];
    return `${expression ? placeOf(expression.span) : "the runtime's exports"}: ${message}`;
  };

  await setImmediate();
  const diagnostics = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  const untyped = nodesUnder(file)
    .filter(
      (node) =>
        ts.isPropertyAccessExpression(node) && checker.getTypeAtLocation(node.expression).flags & ts.TypeFlags.Any,
    )
    .map(({ name }) => name);
  const known = (await knownMembers(compiled)).add(MARK_SLOT.name);
  return [
    ...diagnostics
      .filter((each) => !isExcused(compiled, each))
      .map(({ start, messageText }) => problem(start, ts.flattenDiagnosticMessageText(messageText, " "))),
    ...untyped
      .filter(({ text }) => !known.has(text))
      .map((name) => problem(name.getStart(), `no binding has a member '${name.text}'`)),
    ...missingInSubstitutes(compiled, new Set(untyped.map(({ text }) => text))),
  ];
}
