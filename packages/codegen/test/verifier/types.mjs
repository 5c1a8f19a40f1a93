// Everything is used as what it is in JavaScript: a 32-bit integer, a fraction, a bigint of either sign, a Bool, a
// string or an object of a related type. An expression's type is left open where the form does not say it.

const INTEGERS = ["Byte", "Int", "Nat", "Char", "enum"];

function formOf(primitive) {
  if (INTEGERS.includes(primitive)) return "integer";
  return primitive === "Float" || primitive === "Double" ? "real" : primitive;
}

/** A Maybe is its content or null, or a box around another Maybe. */
function represented(type) {
  if (type.primitive === "Maybe")
    return type.typeArgs[0].primitive === "Maybe" ? undefined : represented(type.typeArgs[0]);
  if (type.primitive === "Js" || type.category === "void" || type.category === "never") return undefined;
  return type.primitive ? formOf(type.primitive) : type;
}

function inherits(type, ancestor) {
  return type !== undefined && (type === ancestor || inherits(type.base, ancestor));
}

const isObject = (form) => form === "Str" || form.category === "class" || form.category === "actor";

/**
 * A cast down leaves no trace in the form, so either may be the base. Once locals have been replaced by their values,
 * an object may even seem to be of an unrelated class, in a branch that is not taken.
 */
function fits(found, wanted, isExact) {
  if (found === undefined || wanted === undefined || found === wanted) return true;
  if (isObject(found) && isObject(wanted) && (!isExact || [found, wanted].some(({ name }) => name === "Object")))
    return true;
  return inherits(found, wanted) || inherits(wanted, found);
}

function lineageFields(type) {
  return type ? [...lineageFields(type.base), ...type.fields] : [];
}

class Types {
  constructor(program, isExact) {
    this.isExact = isExact;
    this.program = program;
  }

  expect(expr, wanted, what) {
    const found = this.of(expr);
    if (!fits(found, wanted, this.isExact))
      throw new Error(`${what} is ${found.name ?? found}, not ${wanted.name ?? wanted}`);
  }

  expectAll(args, types, what) {
    if (args.length !== types.length) throw new Error(`${what} has ${args.length} arguments, not ${types.length}`);
    for (const [at, arg] of args.entries()) this.expect(arg, represented(types[at]), `argument ${at + 1} of ${what}`);
  }

  /** A Double also takes the integers of a value that has been packed. */
  expectStored(expr, type) {
    if (type.primitive !== "Double" || this.isExact || this.of(expr) !== "integer")
      this.expect(expr, represented(type), "what is stored");
  }

  stored(fields) {
    return fields.flatMap((field) =>
      this.program.flattened.has(field) ? this.stored(this.program.flattened.get(field)) : field,
    );
  }

  /** An Int and a Nat look the same at run time, but their constants are folded by what they say. */
  checkSigns(args, operand) {
    for (const { kind, value } of args) {
      const isOutside = operand === "Nat" ? value < 0 : operand === "Int" && value >= 2 ** 31;
      if (kind === "constant" && isOutside) throw new Error(`the constant ${value} is no ${operand}`);
    }
  }

  operator({ operator, operand, args }) {
    this.checkSigns(args, operand);
    const form = operand === "reference" ? undefined : formOf(operand);
    for (const [at, arg] of args.entries())
      this.expect(arg, at === 1 && /^(<<|>>)$/.test(operator) ? "integer" : form, `an operand of ${operator}`);
    return /^([=!]=|[<>]=?)$/.test(operator) ? "Bool" : form;
  }

  of(expr) {
    const { kind, args, type } = expr;
    switch (kind) {
      case "constant":
        if (expr.value !== null && (typeof expr.value === "bigint") !== /Long|Word/.test(expr.operand))
          throw new Error(`the constant ${expr.value} is no ${expr.operand}`);
        return expr.value === null || expr.operand === "reference" ? undefined : formOf(expr.operand);
      case "local":
        return represented(expr.local.type);
      case "global":
        return represented(expr.slot.type);
      case "cell":
        return expr.holds === "reference" ? undefined : formOf(expr.holds);
      case "field":
        if (this.program.flattened.has(expr.field)) throw new Error(`'${expr.field.name}' has been flattened away`);
        this.expect(args[0], expr.field.owner, `the holder of '${expr.field.name}'`);
        return represented(expr.field.type);
      case "element":
        this.expect(args[0], "Storage", "what is indexed");
        this.expect(args[1], "integer", "an index");
        return represented(type);
      case "operator":
        return this.operator(expr);
      case "convert":
        this.checkSigns(args, expr.from);
        this.expect(args[0], formOf(expr.from), "what is converted");
        return formOf(expr.to);
      case "choice":
        this.expect(args[0], "Bool", "a condition");
        return [this.of(args[1]), this.of(args[2])].find(Boolean);
      case "call":
        this.expectAll(
          args,
          expr.fn.kept ? args.map(() => ({ primitive: "Js" })) : expr.fn.params.map((param) => param.type),
          `the call of ${expr.fn.name}`,
        );
        return expr.fn.kept ? undefined : represented(expr.fn.result);
      case "new":
        this.expectAll(
          args,
          this.stored(lineageFields(type)).map((field) => field.type),
          `new ${type.name}`,
        );
        return represented(type);
      case "extern":
        if (expr.extern.types.length === 0) break;
        this.expectAll(args, expr.extern.types.slice(0, -1), `\`${expr.extern.code}\``);
        return represented(expr.extern.types.at(-1));
      case "storage":
        if (!type) break;
        for (const arg of args) this.expectStored(arg, type);
        return "Storage";
    }
    for (const arg of args) this.of(arg);
    return { classTest: "Bool", capacity: "integer", slots: "Storage", object: type }[kind];
  }

  list(statements, result) {
    for (const statement of statements) {
      const { kind, value, target } = statement;
      const isStored = value && (kind === "let" || target?.kind === "element");
      const wanted = {
        assign: () => this.of(target),
        if: () => "Bool",
        return: () => represented(result),
      }[kind]?.();
      if (isStored) this.expectStored(value, (statement.local ?? target).type);
      else if (value) this.expect(value, wanted, `the value of a '${kind}'`);
      const { body, step, yes, no, handler, cleanup, cases = [] } = statement;
      for (const inner of [body, step, yes, no, handler, cleanup, ...cases.map((each) => each.body)])
        if (inner) this.list(inner, result);
    }
  }
}

export function checkTypes(fn, program, isExact) {
  new Types(program, isExact).list(fn.body, fn.result);
}
