// Type-checks the library. Plain definitions are checked as they stand, and templates for a spread of arguments.
//
// A template may ask more of its arguments than `requires` says, as `jsonBody` does. So only the public ones of core
// must take every argument that they accept. Any other must have some instance that is right, with all that it calls.
import { setImmediate } from "node:timers/promises";
import {
  CONSTRUCTOR,
  errorType,
  instantiateType,
  membersOf,
  nodesIn,
  Program,
  signature,
  voidType,
} from "@stormc/checker";
import { extensions, suitesEntry, testsEntry } from "@stormc/extensions";
import { definedNames } from "../../../checker/src/definitions/library-index.ts";
import { instantiateFunction } from "../../../checker/src/definitions/templates.ts";
import { libraryPackage } from "../../src/library.ts";
import { definitionsIn, describe, filesIn, parsedFile, placeOf } from "./definitions.ts";

/** The parameters of `spread` are the arguments that templates are tried with. */
const SAMPLES = `use json;
use sql;
use util:serialize;

value Plain { Int n; }
value NoDefault { Int n; init(Int n) { init { n = n; } } }
value Named { Str toS() { "name"; } }
value Shifted {}
StrBuf <<(StrBuf to, Shifted item) { to; }
class Shared { Int n; }
class Actor on Compiler {}
enum Colour { red, green }
enum Access : bitmask { read, write }
value Key : serializable {
    Int n;
    Nat hash() { n.hash; }
    Bool ==(Key other) { n == other.n; }
    Bool <(Key other) { n < other.n; }
    void toS(StrBuf to) { to << n; }
}
class Stored : serializable { Int n; Str[] names; }
class Posted : jsonSerializable { Int n; }

void spread(Int a, Str b, Stored c, Key d, Posted e, Bool f, Byte g, Long h, Double i, Char j, Colour k, Access l,
    Plain m, NoDefault n, Shared o, Actor p, Object q, TObject r, Int? s, Str? t, Key? u, Int[] v, Str->Int w,
    Set<Int> x, fn(Int)->Int y, Variant z, Named named, Shifted shifted) {}

// The type of a row can only be had from a query.
DATABASE Zoo { TABLE animal(id INTEGER PRIMARY KEY); TABLE keeper(id INTEGER PRIMARY KEY, animal INTEGER); }
void query(Zoo db) {
    for (row in WITH db: SELECT * FROM animal JOIN keeper ON keeper.animal == animal.id) {}
}
`;

/** Keeps the search short for a template of several parameters that no arguments suit. */
const MOST_TRIED = 2000;

const keyOf = ({ file, start }) => `${file.path}@${start}`;
const isTemplate = ({ kind }) => kind === "typeTemplate" || kind === "functionTemplate";

function programOf(root) {
  const files = [{ path: "samples.bs", text: SAMPLES }];
  const samples = { library: false, contents: () => ({ files, diagnostics: [] }), childNames: () => [], child() {} };
  const base = libraryPackage(root);
  const child = (name) => (name === "samples" ? samples : base.child(name));
  return new Program({ ...base, library: false, child }, extensions);
}

function* tuples(items, length) {
  if (length === 0) return yield [];
  for (const rest of tuples(items, length - 1)) for (const item of items) yield [item, ...rest];
}

/** Each type once in each position, beside the first. */
function variations(items, length) {
  return items.flatMap((item) =>
    Array.from({ length }, (_, varied) => Array.from({ length }, (_, at) => (at === varied ? item : items[0]))),
  );
}

/** The versions of a specialised type keep their instances with the first. */
function firstVersion(template) {
  const { type: owner, file } = template.context;
  return owner || template.kind !== "typeTemplate" ? template : file.package.named(template.name)[0];
}

function instantiate(template, args) {
  if (template.kind === "typeTemplate") return instantiateType(firstVersion(template), args);
  return instantiateFunction(template, args, new Array(template.definition.params.length).fill(undefined));
}

/** A type's member variables, functions and nested types. Of what the compiler supplies, only initial values count. */
function contentsOf(type) {
  const members = membersOf(type);
  const callables = members.functionNames().flatMap((name) => members.callables(name));
  const written = callables.filter((each) => each.kind !== "function" || each.implementation.kind !== "generated");
  const initializes = type.fields.some(({ initial }) => initial) && !written.some(({ name }) => name === CONSTRUCTOR);
  const supplied = initializes ? type.functions(CONSTRUCTOR) : [];
  return [...type.fields, ...written, ...supplied, ...members.allNamed()];
}

class LibraryCheck {
  /** The definitions that have been found right, by their places. */
  covered = new Set();
  templates = new Set();
  /** Why a definition that is not covered was last found wrong. */
  failures = new Map();
  described = new Map();
  #right = new Set();

  constructor(root) {
    this.program = programOf(root);
    this.program.checkPackage(["samples"]);
    // A function that runs tests must be told which before it is checked.
    for (const entry of [suitesEntry, testsEntry]) this.program.body(entry(this.program.root.child("test"), []));
    this.spread = this.program.root.child("samples").callables("spread")[0].params;
  }

  /** What a type, function or variable holds, with nested types opened. Templates are put aside for later. */
  partsOf(entity) {
    if (isTemplate(entity)) this.templates.add(entity);
    if (entity.kind === "type") return contentsOf(entity).flatMap((each) => this.partsOf(each));
    if (entity.kind === "global") return [this.program.initializer(entity)];
    return entity.kind === "function" || entity.kind === "field" ? [entity] : [];
  }

  /** The errors in a function or member variable, and in all that it calls. */
  errorsFrom(start) {
    const reached = new Set(this.#right.has(start) ? [] : [start]);
    const errors = [];
    for (const each of reached) {
      const types = each.kind === "field" ? [each.type] : [...each.params, each.result];
      if (types.includes(errorType)) errors.push(`${placeOf(each.span)}: '${each.name}' has a wrong type`);
      if (each.kind === "field" || !["block", "generated"].includes(each.implementation.kind)) continue;
      const body = this.program.body(each);
      errors.push(...body.errors.map((error) => this.#describeOnce(error, each)));
      const closures = this.program.closuresIn(each).flatMap((type) => type.functions("call"));
      const callees = nodesIn(body.expr).flatMap((node) => node.fn ?? []);
      for (const next of [...callees, ...closures]) if (!this.#right.has(next)) reached.add(next);
      if (errors.length > 0) return errors;
    }
    for (const each of errors.length === 0 ? reached : []) {
      this.#right.add(each);
      this.covered.add(keyOf(each.span));
    }
    return errors;
  }

  /** A mistake in a template is named with the first instance that shows it. */
  #describeOnce(error, fn) {
    const key = keyOf(error.span);
    if (!this.described.has(key)) this.described.set(key, `${describe(error)}, in ${signature(fn)}`);
    return this.described.get(key);
  }

  /** Checks what must be right. */
  insist(entity) {
    return this.partsOf(entity).flatMap((part) => this.errorsFrom(part));
  }

  /**
   * Tries instances until each of the template's definitions has been right once: those that exist, and then new ones,
   * from the spread and from the arguments of its neighbours.
   */
  search(template) {
    const pending = (definition) =>
      definition.members
        ? definition.members.some(pending)
        : definition.kind !== "enum" && !this.covered.has(keyOf(definition.name.span));
    const attempt = (instance) => {
      for (const part of instance ? this.partsOf(instance) : []) {
        const key = keyOf(part.span);
        const [error] = this.covered.has(key) ? [] : this.errorsFrom(part);
        if (error && !this.failures.has(key)) this.failures.set(key, error);
      }
    };
    for (const instance of [...firstVersion(template).instances.values()])
      if (pending(template.definition)) attempt(instance);
    const inUse = [...this.templates]
      .filter((other) => other.context.file.package === template.context.file.package)
      .flatMap((other) => [...other.instances.values()].flatMap((instance) => instance?.typeArgs ?? []));
    const candidates = [...new Set([...this.spread, voidType, ...inUse])];
    let tried = 0;
    for (const args of tuples(candidates, template.definition.typeParams.length)) {
      if (!pending(template.definition) || tried++ > MOST_TRIED) break;
      attempt(instantiate(template, args));
    }
  }
}

function entitiesIn(pkg) {
  const own = [...pkg.allNamed(), ...pkg.callableNames().flatMap((name) => pkg.callables(name))];
  return [...own, ...pkg.childNames().flatMap((name) => entitiesIn(pkg.child(name)))];
}

/** A file is parsed only when a name that `definedNames` finds in it is looked up. */
function hiddenDefinitions(file) {
  const names = definedNames(file.text);
  const hidden = parsedFile(file).syntax.definitions.filter(({ name }) => !names.has(name.text));
  return hidden.map(({ name }) => `${placeOf(name.span)}: '${name.text}' is not on a line that starts a definition`);
}

/** All that is wrong with the library's Storm code. Templates are tried only in the files for which `isTried` holds. */
export async function checkBodies(root, isTried = () => true) {
  const check = new LibraryCheck(root);
  const { program, spread } = check;
  const entities = entitiesIn(program.root);
  const problems = entities.flatMap((entity) => check.insist(entity));
  for (const template of entities.filter((each) => isTemplate(each) && isTried(each.span.file))) {
    if (template.visibility !== "public" || template.context.file.package !== program.core) continue;
    // vitest gives up on a worker that keeps its event loop busy for a minute.
    await setImmediate();
    const instances = variations(spread, template.definition.typeParams.length).map((args) =>
      instantiate(template, args),
    );
    problems.push(...instances.flatMap((instance) => (instance ? check.insist(instance) : [])));
  }
  // Errors outside bodies. Those that come later are from arguments that were only tried.
  problems.push(
    ...program
      .diagnostics()
      .filter(({ span }) => !check.described.has(keyOf(span)))
      .map(describe),
  );

  for (const template of check.templates) {
    await setImmediate();
    if (isTried(template.span.file)) check.search(template);
  }
  for (const file of filesIn(root).filter(isTried)) {
    problems.push(...hiddenDefinitions(file));
    for (const {
      definition: { name },
    } of definitionsIn(file)) {
      const key = keyOf(name.span);
      if (check.covered.has(key)) continue;
      problems.push(
        check.failures.get(key) ?? `${placeOf(name.span)}: no arguments were found that '${name.text}' is right for`,
      );
    }
  }
  return [...new Set(problems)];
}
