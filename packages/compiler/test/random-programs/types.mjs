// The types of one program. Each is made of earlier ones only, so no data is cyclic and all of it can be printed.
import { code, commas, lineSlot } from "./fragment.mjs";
import { Bool, Double, Int, Long, Nat, numberTypes, Word } from "./numbers.mjs";

const deepestType = 3;

export function isRecord(type) {
  return type.kind === "value" || type.kind === "class";
}

/** The types of the places directly inside a type. */
function partsOf(type) {
  if (isRecord(type)) return type.fields.map((field) => field.type);
  return type.kind === "array" || type.kind === "map" ? [type.element] : [];
}

export function reaches(type, wanted) {
  return type === wanted || partsOf(type).some((part) => reaches(part, wanted));
}

export function isOrdered(type) {
  return type.integer || type.orderedBy !== undefined;
}

function record(kind, name, ownFields, base) {
  const fields = [...(base?.fields ?? []), ...ownFields];
  const depth = 1 + Math.max(...fields.map(({ type }) => type.depth ?? 0));
  return { kind, name, fields, ownFields, base, depth, subclasses: [], methods: [], simplest: `${name}()` };
}

function container(kind, element) {
  const prefix = { array: "Array<", map: "Map<Nat, ", queue: "PQueue<", maybe: "Maybe<" }[kind];
  const name = `${prefix}${element.name}>`;
  const filler = `fill${name.replace(/\W/g, "")}`;
  return { kind, name, element, filler, depth: 1 + (element.depth ?? 0), simplest: `${name}()` };
}

/** A few number types and what is built on them: in a small set, places of one type meet often. */
export function chooseTypes(random, fresh, portable) {
  const numbers = [random.pick([Int, Nat]), random.pick([Long, Word]), random.pick([...numberTypes, Double])];
  const types = [...new Set(numbers)];
  const shallow = () => types.filter((type) => (type.depth ?? 0) < deepestType);
  const fields = (from) => random.several(1, 3, () => ({ name: fresh("m"), type: random.pick(from) }));

  const addValue = (from) => {
    const type = record("value", fresh("V"), fields(from));
    type.orderedBy = type.fields.find((field) => field.type.integer);
    types.push(type);
  };
  const addClass = () => {
    const base = record("class", fresh("C"), fields(shallow()));
    base.subclasses = random.several(0, 2, () => record("class", fresh("D"), fields(shallow()), base));
    types.push(base);
  };
  const addContainer = (kind, from) => {
    const type = container(kind, random.pick(from));
    if (!types.some(({ name }) => name === type.name)) types.push(type);
  };
  const elements = () => shallow().filter(({ kind }) => kind !== "maybe");
  // Storm's queue may give equivalent values in another order.
  const queued = () => shallow().filter((type) => (portable ? type.integer : isOrdered(type)));
  const additions = [
    () => addValue([...shallow(), Bool]),
    () => addValue(shallow().filter(({ kind }) => kind === "number" || kind === "value")),
    addClass,
    addClass,
    () => addContainer("array", elements()),
    () => addContainer("array", shallow().filter(isRecord)),
    () => addContainer("map", elements()),
    () => addContainer("queue", queued()),
    () => addContainer("maybe", elements()),
  ];

  addValue(random.chance(0.3) ? [...numbers, Bool] : numbers);
  addContainer("array", random.chance(0.4) ? types.filter(isRecord) : types);
  random.several(2, 6, () => random.pick(additions)());
  return types;
}

function declareRecord(type) {
  const { kind, name, fields, ownFields, base, orderedBy } = type;
  const parameters = commas(fields.map((field) => `${field.type.name} ${field.name}`));
  const baseCall = base ? code`(${commas(base.fields.map((field) => field.name))})` : "";
  const assignments = ownFields.map((field) => `${field.name} = ${field.name}; `);
  const shown = fields.map((field) => `show(${field.name})`).join(' + " " + ');
  const members = [
    ...ownFields.map((field) => `${field.type.name} ${field.name};`),
    "init() {}",
    code`init(${parameters}) { init${baseCall} { ${assignments}} }`,
    `Str text() { "${name}(" + ${shown} + ")"; }`,
    ...(orderedBy ? [`Bool <(${name} other) { ${orderedBy.name} < other.${orderedBy.name}; }`] : []),
  ];
  const heritage = base ? ` extends ${base.name}` : "";
  return code`${kind} ${name}${heritage} {\n${members.map(lineSlot)}${type.methods}}`;
}

/** The body of `show`, which prints all that a variable holds. Maps are probed, as their order is not defined. */
function showBody({ kind, name, integer }) {
  switch (kind) {
    case "value":
    case "class":
      return "x.text();";
    case "array":
      return 'Str s = "["; for (e in x) s = s + show(e) + ","; s + "]";';
    case "map":
      return 'Str s = "<"; for (Nat k = 0; k < 4; k++) { if (x.has(k)) s = s + show(x.get(k)); s = s + ","; } s + ">";';
    case "queue":
      return `Str s = "^"; ${name} q(x); while (q.any) { s = s + show(q.top) + ","; q.pop(); } s;`;
    case "maybe":
      return 'if (x) { return show(x); } "null";';
    default:
      return integer === false ? '"${x,s17}";' : "x.toS();";
  }
}

function declareFiller({ kind, name, element, filler }) {
  const body = kind === "map" ? "x.put(0, a); x.put(1, b);" : "x.push(a); x.push(b);";
  return `${name} ${filler}(${element.name} a, ${element.name} b) { ${name} x; ${body} x; }`;
}

export function declareTypes(types) {
  const records = types.filter(isRecord).flatMap((type) => [type, ...type.subclasses]);
  const shown = [...new Set([Bool, ...numberTypes, ...types])];
  return [
    ...records.map(declareRecord),
    ...types.filter(({ kind }) => kind === "map" || kind === "queue").map(declareFiller),
    ...shown.map((type) => `Str show(${type.name} x) { ${showBody(type)} }`),
  ].map(lineSlot);
}
