// A value that goes into or comes out of a call needs an object. So a function that runs often takes the members of its
// values as parameters, and gives those of its result in cells:
//
//     let c = add(a, b);   becomes   let x = add(a.x, a.y, b.x, b.y); let c = new Vec(x, cell);
//
// `split-values` then does away with the objects on both sides. A Maybe has a Bool before its members.
import { allFields, append, isRecord, type Type } from "@stormc/checker";
import type { Component } from "../analyse/call-graph.ts";
import type { Effects } from "../analyse/effects.ts";
import { keepOnlyRead, leavesOf, type PassedOn, staysTheSame } from "../analyse/value-params.ts";
import { newCell, releaseCell } from "../ir/cells.ts";
import type { Expr, IrFunction, IrProgram, Local, Splitting, Statement } from "../ir/ir.ts";
import {
  assignment,
  blank,
  choice,
  FALSE,
  fieldOf,
  isAtom,
  isNotNull,
  NULL,
  newLocal,
  operandOf,
  read,
  recordIn,
  TRUE,
} from "../ir/nodes.ts";
import { callees, eachStatement, mainValue, rewriteStatements, someStatement } from "../ir/walk.ts";

const MOST_MEMBERS = 8;
/** A larger value that a recursion only hands down is quicker to pass as an object. */
const MOST_HANDED_DOWN = 3;

function fits(type: Type, most = MOST_MEMBERS): boolean {
  const record = recordIn(type);
  const count = record ? leavesOf(record).length : 0;
  return count > 0 && count <= most;
}

export function passesValues({ result, params }: IrFunction): boolean {
  return fits(result) || params.some(({ type }) => fits(type));
}

function membersOf(value: Expr, type: Type): Expr[] {
  if (!isRecord(type)) return [value];
  return allFields(type).flatMap((field, at) => {
    const member =
      value.kind === "new" ? value.args[at] : value.kind === "constant" ? blank(field.type) : fieldOf(value, field);
    return membersOf(member, field.type);
  });
}

/** Takes the members from the front of the list. */
function madeOf(members: Expr[], type: Type): Expr {
  if (!isRecord(type)) return members.shift() as Expr;
  return { kind: "new", type, args: allFields(type).map((field) => madeOf(members, field.type)) };
}

function presenceOf(maybe: Expr): Expr {
  return maybe.kind === "constant" ? FALSE : maybe.kind === "new" ? TRUE : isNotNull(maybe);
}

function argumentsFor(value: Expr, type: Type): Expr[] {
  const record = recordIn(type) as Type;
  const members = membersOf(value, record);
  if (record === type) return members;
  const [test, leaves] = [presenceOf(value), leavesOf(record)];
  return [test, ...members.map((member, at) => (isAtom(test) ? member : choice(test, member, blank(leaves[at]))))];
}

class Splitter {
  private readonly program: IrProgram;

  constructor(program: IrProgram) {
    this.program = program;
  }

  resultFor(fn: IrFunction, pinned: Splitting | null | undefined): Splitting["result"] {
    const { program } = this;
    // A cleanup could overwrite the cells.
    if (!fits(fn.result) || someStatement(fn.body, ({ kind }) => kind === "finally")) return null;
    const type = program.catalogue.idOf(fn.result);
    if (pinned !== undefined) return pinned?.result?.type === type ? pinned.result : null;
    const types = this.typesFor(fn.result);
    const returned = Math.max(
      0,
      types.findIndex((each) => !/Float|Double|Long|Word/.test(operandOf(each))),
    );
    return { type, cells: types.map((each, at) => (at === returned ? null : newCell(program, each))) };
  }

  rewrite(fn: IrFunction): void {
    const { splitting, result } = fn;
    const cells = splitting?.result?.cells;
    const body = rewriteStatements(fn.body, (statement) =>
      statement.kind === "return" && statement.value && cells
        ? this.give(statement, statement.value, result, cells)
        : this.call(statement),
    );
    const entry: Statement[] = [];
    fn.params = fn.params.flatMap((param, at) => {
      if (!splitting || splitting.params[at] === null) return param;
      const parts = this.localsFor(param);
      param.owner = true;
      entry.push(...this.assemble(param, param.type, parts, []));
      return parts;
    });
    fn.body = [...entry, ...body];
    if (cells) fn.result = this.typesFor(result)[cells.indexOf(null)];
  }

  private typesFor(type: Type): Type[] {
    const record = recordIn(type) as Type;
    return [...(record === type ? [] : [this.program.types.Bool]), ...leavesOf(record)];
  }

  private localsFor({ name, type }: Pick<Local, "name" | "type">): Local[] {
    const namesOf = (prefix: string, of: Type): string[] =>
      isRecord(of) ? allFields(of).flatMap((field) => namesOf(`${prefix}_${field.name}`, field.type)) : [prefix];
    const names = [...(isRecord(type) ? [] : [`${name}_present`]), ...namesOf(name, recordIn(type) as Type)];
    return this.typesFor(type).map((each, at) => ({ ...newLocal(names[at], each), mayBeBlank: !isRecord(type) }));
  }

  /** Declares a local from its parts. `loads` give those their values. */
  private assemble(local: Local, type: Type, parts: readonly Local[], loads: readonly Statement[]): Statement[] {
    const members = parts.map(read);
    if (isRecord(type)) return [...loads, { kind: "let", local, value: madeOf(members, type) }];
    const test = members.shift() as Expr;
    const assign = (value: Expr): Statement => assignment(read(local), value);
    return [
      { kind: "let", local, value: undefined },
      { kind: "if", value: test, yes: [...loads, assign(madeOf(members, recordIn(type) as Type))], no: [assign(NULL)] },
    ];
  }

  private give({ span }: Statement, value: Expr, type: Type, cells: readonly (Expr | null)[]): Statement[] {
    const local = newLocal("result", type);
    const before: Statement[] = isAtom(value) || value.kind === "new" ? [] : [{ kind: "let", local, value, span }];
    const whole = before.length > 0 ? read(local) : value;
    const members = [...(isRecord(type) ? [] : [TRUE]), ...membersOf(whole, recordIn(type) as Type)];
    const given: Statement[] = [
      ...cells.flatMap((target, at): Statement[] =>
        target ? [{ kind: "assign", target, value: members[at], span }] : [],
      ),
      { kind: "return", value: members[cells.indexOf(null)], span },
    ];
    if (isRecord(type)) return [...before, ...given];
    return [
      ...before,
      { kind: "if", value: presenceOf(whole), yes: given, no: [{ kind: "return", value: FALSE, span }], span },
    ];
  }

  private call(statement: Statement): Statement | Statement[] {
    const call = mainValue(statement);
    const splitting = call?.kind === "call" ? call.fn.splitting : null;
    if (call?.kind !== "call" || !splitting) return statement;
    const { catalogue } = this.program;
    const { span } = statement;
    const args = call.args.flatMap((arg, at) => {
      const type = splitting.params[at];
      return type === null ? arg : argumentsFor(arg, catalogue.find(type));
    });
    const value: Expr = { ...call, args };
    if (!splitting.result) return { ...statement, value } as Statement;
    const { cells } = splitting.result;
    const type = catalogue.find<Type>(splitting.result.type);
    const local = statement.kind === "let" ? statement.local : newLocal("unused", type, true);
    const parts = this.localsFor({ name: local.name, type });
    const loads = cells.flatMap((cell, at): Statement[] =>
      cell ? [{ kind: "let", local: parts[at], value: cell }, ...releaseCell(cell, parts[at].type)] : [],
    );
    return [
      { kind: "let", local: parts[cells.indexOf(null)], value, span },
      ...this.assemble(local, type, parts, loads),
    ];
  }
}

/** The parameters that no call within the recursion gives a value of its own. */
function handedDown({ functions }: Component): Set<Local> {
  const params = new Set(functions.flatMap((fn) => fn.params));
  const found = new Set(params);
  for (const fn of functions) {
    eachStatement(fn.body, (statement) => {
      const call = mainValue(statement);
      if (call?.kind !== "call") return;
      for (const [at, arg] of call.args.entries())
        if (arg.kind !== "local" || !params.has(arg.local)) found.delete(call.fn.params[at]);
    });
  }
  return found;
}

function chooseParams(
  program: IrProgram,
  component: Component,
  functions: readonly IrFunction[],
  effects: Effects,
): Set<Local> {
  const chosen = new Set<Local>();
  const unchanged = component.recursive ? handedDown(component) : undefined;
  const passed = functions.flatMap((fn): PassedOn[] => {
    const pinned = program.pins?.splitting(fn);
    const wanted = (param: Local, at: number): boolean =>
      fits(param.type, unchanged?.has(param) ? MOST_HANDED_DOWN : MOST_MEMBERS) &&
      (pinned === undefined || typeof pinned?.params[at] === "number") &&
      staysTheSame(program, fn, at, effects);
    const params = new Set(fn.params.filter(wanted));
    const calls = params.size > 0 ? keepOnlyRead(fn, params) : [];
    for (const param of params) chosen.add(param);
    return calls;
  });
  const dependents = new Map<Local, Local[]>();
  const rejected = new Set<Local>();
  for (const { param, callee, at } of passed) {
    if (chosen.has(callee.params[at])) append(dependents, callee.params[at], param);
    else if (typeof callee.splitting?.params[at] !== "number") rejected.add(param);
  }
  for (const param of rejected) {
    chosen.delete(param);
    for (const dependent of dependents.get(param) ?? []) rejected.add(dependent);
  }
  return chosen;
}

/** Gives the functions that it changed. `order` has callees first. */
export function splitCalls(
  program: IrProgram,
  order: readonly Component[],
  depths: ReadonlyMap<IrFunction, number>,
  effects: Effects,
): IrFunction[] {
  const splitter = new Splitter(program);
  const changed: IrFunction[] = [];
  const gains = (fn: IrFunction): boolean =>
    !fn.kept && Boolean(depths.get(fn)) && fn.role === "plain" && !effects.fails(fn) && passesValues(fn);
  for (const component of order) {
    const functions = component.functions.filter(gains);
    const chosen = functions.length > 0 ? chooseParams(program, component, functions, effects) : undefined;
    for (const fn of functions) {
      const params = fn.params.map((param) => (chosen?.has(param) ? program.catalogue.idOf(param.type) : null));
      const result = splitter.resultFor(fn, program.pins?.splitting(fn));
      if (result || params.some((type) => type !== null)) fn.splitting = { params, result };
    }
    if (![...component.functions, ...component.callees].some(({ splitting }) => splitting)) continue;
    for (const fn of component.functions) {
      if (!fn.kept && (fn.splitting || [...callees(fn)].some(({ splitting }) => splitting))) changed.push(fn);
    }
  }
  for (const fn of changed) splitter.rewrite(fn);
  return changed;
}
