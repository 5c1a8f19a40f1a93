// Writes a generated program as Basic Storm: each definition from the start of a line, and one statement to a line.
import { link } from "./link.mjs";
import { Global, Routine, walk } from "./nodes.mjs";
import { Char, isScalar, Str, Type } from "./types.mjs";

const OPERATOR = /^\W/;

/** What needs no semicolon as a statement, and needs parentheses as an operand. */
const COMPOUND = ["block", "if", "try", "for", "while", "do", "range", "unless"];
const POSTFIX = [
  "literal",
  "null",
  "variable",
  "global",
  "field",
  "blank",
  "call",
  "construct",
  "interpolate",
  "array",
];

function scalar({ type, value }, name) {
  switch (type.kind) {
    case "integer": {
      const isLeast = type.signed && value === -(1n << BigInt(type.bits - 1));
      if (isLeast) return `${type.name}:min`;
      if (value >= 1n << 63n) return `0x${value.toString(16).toUpperCase()}`;
      return value < 0n ? `(${value}${type.suffix})` : `${value}${type.suffix}`;
    }
    case "real":
      return value < 0 ? `(${value.toFixed(6)}${type.suffix})` : `${value.toFixed(6)}${type.suffix}`;
    case "char":
      return value > 96n && value < 123n ? `'${String.fromCharCode(Number(value))}'` : `Char(${value}n)`;
    case "enum":
      return `${name}:${type.elements.find((element) => element.value === value).name}`;
    default:
      return JSON.stringify(value);
  }
}

/** A branch that drops a value of a type with a cast would have the other branches' last values cast to it. */
function endsInCastable({ statements = [], result }) {
  const last = statements.at(-1);
  if (result || !last) return false;
  if (last.kind === "block" && !last.result) return endsInCastable(last);
  return [last.type, ...last.type.parts].some((type) => type.constructors?.some((maker) => maker.isCast));
}

class Writer {
  /** `suffix` goes on every top-level name, so that several programs can share a top loop. */
  constructor(linked, suffix) {
    this.linked = linked;
    this.suffix = suffix;
  }

  name(definition) {
    return definition.owner ? definition.name : `${definition.name}${this.suffix}`;
  }

  thread(name) {
    return name === "Compiler" ? name : `${name}${this.suffix}`;
  }

  type(type) {
    if (type.parts.length > 0) return `${type.name}<${type.parts.map((part) => this.type(part)).join(", ")}>`;
    return type.fields || type.elements ? this.name(type) : type.name;
  }

  list(nodes) {
    return nodes.map((node) => this.argument(node)).join(", ");
  }

  params(variables) {
    return variables.map(({ type, name }) => `${this.type(type)} ${name}`).join(", ");
  }

  /** `f(a < b, c > d)` would be a declaration. */
  argument(node) {
    return node.kind === "implicit" || node.kind === "lambda" ? this.bare(node) : this.operand(node);
  }

  operand(node) {
    const written = this.bare(node);
    const isCall = /^(method|library)$/.test(node.kind) && (node.routine?.name ?? node.name).match(/^\w|^\[/);
    return POSTFIX.includes(node.kind) || isCall ? written : `(${written})`;
  }

  /** `5.abs` would do, but not `5n.abs` everywhere. */
  receiver(node) {
    return node.kind === "literal" && node.type !== Str ? `(${this.bare(node)})` : this.operand(node);
  }

  member(receiver, name, args) {
    if (name === "[]") return `${this.receiver(receiver)}[${this.list(args)}]`;
    if (!OPERATOR.test(name)) return `${this.receiver(receiver)}.${name}${args.length ? `(${this.list(args)})` : ""}`;
    if (args.length > 0) return `${this.operand(receiver)} ${name} ${this.argument(args[0])}`;
    const operator = name.replace("*", "");
    return name.startsWith("*") ? `${this.operand(receiver)}${operator}` : `${operator}${this.operand(receiver)}`;
  }

  condition({ value, variable, target }) {
    if (!variable) return this.operand(value);
    const named = value.variable?.name === variable.name ? "" : `${variable.name} = `;
    return `${named}${this.operand(value)}${target ? ` as ${this.type(target)}` : ""}`;
  }

  statement(node) {
    return COMPOUND.includes(node.kind) ? this.bare(node) : `${this.bare(node)};`;
  }

  lines({ statements, result }) {
    return [...statements.map((each) => this.statement(each)), ...(result ? [`${this.argument(result)};`] : [])];
  }

  /** One branch of an `if` or a `try`. */
  alternative(node) {
    return endsInCastable(node) ? this.braces([...this.lines(node), "{}"]) : this.bare(node);
  }

  braces(lines) {
    return lines.length === 0 ? "{}" : `{\n${lines.join("\n").replace(/^/gm, "    ")}\n}`;
  }

  /** Storm prints neither a Maybe of a value nor an array literal in `${}`, and it copies a value first. */
  piece(node) {
    const isPlain = isScalar(node.type) || (node.kind === "variable" && !/^(maybe|value)$/.test(node.type.kind));
    return isPlain ? this.operand(node) : `${this.receiver(node)}.toS`;
  }

  bare(node) {
    return forms[node.kind](node, this);
  }

  routine(routine) {
    const { result, params, body, thread, owner, options = [] } = routine;
    const head = routine.assigns ? "assign" : this.type(result);
    const on = thread && !owner ? ` on ${this.thread(thread)}` : "";
    const signature = `${head} ${this.name(routine)}(${this.params(params)})${on}`;
    if (!body) return `${signature} : abstract;`;
    return `${signature}${options.length > 0 ? ` : ${options.join(", ")}` : ""} ${this.bare(body)}`;
  }

  maker({ owner, params, isCast, before, delegation, between, initializers, after }) {
    const members = initializers.map(({ field, value }) => `${field.name} = ${this.argument(value)};`);
    const args = delegation ? this.list(delegation.args) : "";
    let middle = [`init${args && `(${args})`} ${this.braces(members)}`];
    if (delegation?.maker.owner === owner) middle = [`self(${args});`];
    else if (between) middle = [`super(${args});`, ...this.lines(between), `init ${this.braces(members)}`];
    const body = this.braces([...this.lines(before), ...middle, ...this.lines(after)]);
    return `${isCast ? "cast" : "init"}(${this.params(params)}) ${body}`;
  }

  definition(entity) {
    if (entity instanceof Routine) return this.routine(entity);
    const name = this.name(entity);
    if (entity instanceof Global)
      return `${this.type(entity.type)} ${name} on ${this.thread(entity.thread)} = ${this.argument(entity.value)};`;
    if (entity.kind === "enum") {
      const elements = entity.elements.map((each) => (entity.bitmask ? each.name : `${each.name} = ${each.value}`));
      return `enum ${name}${entity.bitmask ? " : bitmask" : ""} { ${elements.join(", ")} }`;
    }
    const options = [
      entity.base && `extends ${this.type(entity.base)}`,
      entity.thread && !entity.base && `on ${this.thread(entity.thread)}`,
      entity.serializable && "serializable",
    ].filter(Boolean);
    const field = ({ type, name, initial }) =>
      `${this.type(type)} ${name}${initial ? ` = ${this.argument(initial)}` : ""};`;
    const isReached = (member) => this.linked.reached.has(member);
    const members = [
      ...entity.fields.map(field),
      ...entity.constructors.filter(isReached).map((each) => this.maker(each)),
      ...entity.methods.filter(isReached).map((each) => this.routine(each)),
    ];
    const keyword = entity.kind === "value" ? "value" : "class";
    return `${keyword} ${name}${options.length > 0 ? ` : ${options.join(", ")}` : ""} ${this.braces(members)}`;
  }
}

function formatOf({ width, left, hex }) {
  return hex ? ",x" : width ? `,${left ? "l" : ""}${width}` : "";
}

const forms = {
  literal: (node, w) => scalar(node, w.type(node.type)),
  variable: ({ variable }) => variable.name,
  global: ({ global }, w) => w.name(global),
  field: ({ object, field, withoutThis }, w) => (withoutThis ? field.name : `${w.receiver(object)}.${field.name}`),
  blank: ({ type }, w) => `${w.type(type)}()`,
  null: () => "null",
  implicit: ({ value }, w) => w.argument(value),
  wrap: ({ type, value }, w) => `${w.type(type)}(${w.operand(value)})`,
  guard: ({ type, value }, w) => `${w.type(type)}(${w.operand(value)})`,
  copy: ({ type, value }, w) => `${w.type(type)}(${w.operand(value)})`,
  clone: ({ value }, w) => `clone(${w.operand(value)})`,
  array: ({ type, items }, w) => `${w.type(type.item)}:[${w.list(items)}]`,
  filled: ({ type, count, value }, w) => `${w.type(type)}(${w.list([count, value])})`,
  unary: ({ operator, value }, w) => `${operator}(${w.bare(value)})`,
  binary: ({ operator, left, right }, w) => `${w.operand(left)} ${operator} ${w.operand(right)}`,
  logical: ({ operator, left, right }, w) => `${w.operand(left)} ${operator} ${w.operand(right)}`,
  chain: ({ first, links }, w) =>
    links.reduce((all, each) => `${all} ${each.operator} ${w.operand(each.value)}`, w.operand(first)),
  convert({ type, value }, w) {
    if (type === Char) return `Char(${w.operand(value)})`;
    const name = { char: "codepoint", enum: "v" }[value.type.kind] ?? type.name.toLowerCase();
    return `${w.receiver(value)}.${name}`;
  },
  assign: ({ target, value }, w) => `${w.operand(target)} = ${w.argument(value)}`,
  update: ({ operator, target, value }, w) => `${w.operand(target)} ${operator}= ${w.operand(value)}`,
  step: ({ operator, target, prefix }, w) =>
    w.member(target, prefix ? `${operator.repeat(2)}*` : `*${operator.repeat(2)}`, []),
  call: ({ routine, args, dotted }, w) =>
    dotted ? w.member(args[0], w.name(routine), args.slice(1)) : `${w.name(routine)}(${w.list(args)})`,
  method: ({ routine, receiver, args }, w) => w.member(receiver, routine.name, args),
  super: ({ routine, args }, w) => `super:${routine.name}(${w.list(args)})`,
  property: ({ getter, receiver, args, operator, value }, w) =>
    `${w.member(receiver, getter.name, args)} ${operator}= ${w.operand(value)}`,
  library: ({ name, args: [receiver, ...rest] }, w) => w.member(receiver, name, rest),
  construct: ({ type, args }, w) => `${w.type(type)}(${w.list(args)})`,
  lambda: ({ params, body }, w) => `(${w.params(params)}) => ${w.bare(body)}`,
  pointer({ routine, receiver }, w) {
    const params = routine.params.map(({ type }) => w.type(type)).join(", ");
    return `&${receiver ? `${w.operand(receiver)}.` : ""}${w.name(routine)}(${params})`;
  },
  spawn: ({ call, thread }, w) => `spawn${thread ? `(${w.thread(thread)})` : ""} ${w.bare(call)}`,
  interpolate: ({ parts }, w) =>
    `"${parts.map((part) => (typeof part === "string" ? part : `\${${w.piece(part.value)}${formatOf(part)}}`)).join("")}"`,
  join: ({ items }, w) => items.map((item) => w.piece(item)).join(" # "),
  write: ({ buffer, value }, w) => `${w.operand(buffer)} << ${w.piece(value)}`,
  print: ({ value }, w) => `print(${w.bare(value)})`,
  pause: () => "yield()",
  reread: ({ type, value }, w) =>
    w.braces([
      "MemOStream stored;",
      "ObjOStream writer(stored);",
      `${w.receiver(value)}.write(writer);`,
      "writer.flush();",
      `${w.type(type)}:read(ObjIStream(MemIStream(stored.buffer)));`,
    ]),
  declare({ variable: { type, name }, value, style }, w) {
    const direct = style === "direct" && value.type === type && /^(construct|guard|copy|blank)$/.test(value.kind);
    const args = direct && w.list(value.args ?? (value.value ? [value.value] : []));
    if (direct) return `${w.type(type)} ${name}${args && `(${args})`}`;
    const inferred = style === "inferred" && !/^(implicit|null)$/.test(value.kind);
    return `${inferred ? "var" : w.type(type)} ${name} = ${w.argument(value)}`;
  },
  block: (node, w) => w.braces(w.lines(node)),
  if({ condition, yes, no }, w) {
    return `if (${w.condition(condition)}) ${w.alternative(yes)}${no ? ` else ${w.alternative(no)}` : ""}`;
  },
  unless: ({ condition, body, exit }, w) =>
    `unless (${w.condition(condition)}) ${w.braces([...w.lines(body), w.statement(exit)])}`,
  for: ({ start, condition, next, body }, w) =>
    `for (${w.bare(start)}; ${w.operand(condition)}; ${w.bare(next)}) ${w.bare(body)}`,
  while: ({ condition, body }, w) => `while (${w.condition(condition)}) ${w.bare(body)}`,
  do: ({ first, condition, body }, w) => `do ${w.bare(first)} while (${w.condition(condition)}) ${w.bare(body)}`,
  range: ({ key, item, value, body }, w) =>
    `for (${key ? `${key.name}, ` : ""}${item.name} in ${w.operand(value)}) ${w.bare(body)}`,
  try({ body, handlers, cleanup }, w) {
    const clauses = handlers.map(({ variable, body }) => ` catch (${w.params([variable])}) ${w.alternative(body)}`);
    return `try ${w.alternative(body)}${clauses.join("")}${cleanup ? ` finally ${w.bare(cleanup)}` : ""}`;
  },
  break: () => "break",
  continue: () => "continue",
  return: ({ value }, w) => (value ? `return ${w.argument(value)}` : "return"),
  throw: ({ value }, w) => `throw ${w.operand(value)}`,
  yield: ({ value }, w) => `yield ${w.operand(value)}`,
};

function usesOf({ reached }) {
  const uses = new Set();
  const note = (node) => {
    if (node.kind === "logical" || node.kind === "yield" || node.cleanup) uses.add("flow");
    if (node.kind === "reread") uses.add("core:io");
  };
  for (const entity of reached) {
    if (!(entity instanceof Type)) walk(entity, note);
    else if (entity.kind === "sequence") uses.add("flow");
    else if (entity.kind === "lock" || entity.kind === "guard") uses.add("core:sync");
    else if (entity.serializable) uses.add("util:serialize");
  }
  return [...uses].sort();
}

function threadsOf({ reached }) {
  const threads = new Set();
  for (const entity of reached) {
    threads.add(entity.thread);
    if (!(entity instanceof Type)) walk(entity, (node) => threads.add(node.thread));
  }
  return [...threads].filter((name) => name && name !== "Compiler").sort();
}

/** The `use` lines and the definitions, apart. */
export function sourceParts(program, suffix = "") {
  const linked = link(program);
  const writer = new Writer(linked, suffix);
  return {
    uses: usesOf(linked).map((name) => `use ${name};`),
    definitions: [
      ...threadsOf(linked).map((name) => `thread ${writer.thread(name)};`),
      ...linked.definitions.map((entity) => writer.definition(entity)),
    ],
  };
}

export function sourceOf(program) {
  const { uses, definitions } = sourceParts(program);
  return `${[...uses, ...definitions].join("\n")}\n`;
}
