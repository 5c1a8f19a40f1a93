// What variables hold, and how it is copied and destroyed.
//
// A value or an object is `{ type, fields }`, where an object's type is its class. A Maybe or a Variant is null or
// `{ item }`, and the latter has a `type` too. A container has `items`: a map's are `{ key, item }`, and so are a set's.
import { zeroOf } from "../model/nodes.mjs";
import { isContainer, isScalar } from "../model/types.mjs";
import { Unspecified } from "./signals.mjs";

/** The default of one of the library's types. */
export function blankValue(type) {
  if (isScalar(type)) return type.kind === "char" ? 0n : zeroOf(type);
  if (isContainer(type)) return { items: [], changes: 0 };
  if (type.kind === "buffer") return { text: "", level: 0 };
  return type.kind === "lock" ? { depth: 0, holder: undefined, waiters: [] } : null;
}

/** Gives a value that nothing else holds. A derived value is sliced to the type. */
export function copy(machine, value, type) {
  switch (type.kind) {
    case "value":
      return { type, fields: copyFields(machine, value, type) };
    case "maybe":
      return value && { item: copy(machine, value.item, type.item) };
    case "guard":
      if (value.lock.holder !== machine.scheduler.current) throw new Unspecified("a guard of another user thread");
      value.lock.depth++;
      return { ...value };
    default:
      return value;
  }
}

export function copyFields(machine, { fields }, type) {
  return new Map(type.allFields.map((field) => [field, copy(machine, fields.get(field), field.type)]));
}

/** Assignment changes a value in place, so whatever has it as `this` sees the change. */
export function overwrite(target, source, type) {
  for (const field of type.allFields) {
    if (field.type.kind === "value") overwrite(target.fields.get(field), source.fields.get(field), field.type);
    else target.fields.set(field, source.fields.get(field));
  }
}

export function destroy(machine, value, type) {
  if (type.kind === "guard") machine.scheduler.release(value.lock);
  else if (type.kind === "indent") value.buffer.level--;
  else if (type.kind === "maybe" && value) destroy(machine, value.item, type.item);
  else if (type.kind === "value") destroyFields(machine, value, type.allFields);
}

export function destroyFields(machine, { fields }, listed) {
  for (const field of listed.toReversed()) if (fields.has(field)) destroy(machine, fields.get(field), field.type);
}

/** `T(other)` for a class or a container. */
export function shallowCopy(machine, original, type) {
  if (!isContainer(type)) return { type, fields: copyFields(machine, original, type) };
  const copyOf = (each) =>
    isKeyed(type)
      ? { key: copy(machine, each.key, type.parts[0]), item: copy(machine, each.item, type.item) }
      : copy(machine, each, type.item);
  return { items: original.items.map(copyOf), changes: 0 };
}

function isKeyed({ kind }) {
  return kind === "map" || kind === "set";
}

/** What `clone`, a message and serialization do. `copies` keeps sharing and cycles. */
export function deepCopy(machine, value, type, copies = new Map()) {
  const again = (inner, innerType) => deepCopy(machine, inner, innerType, copies);
  const once = (made, fill) => {
    if (copies.has(value)) return copies.get(value);
    copies.set(value, made);
    fill(made);
    return made;
  };
  const fillFields = (made) => {
    for (const field of made.type.allFields) made.fields.set(field, again(value.fields.get(field), field.type));
    return made;
  };
  machine.spend();
  switch (type.kind) {
    case "maybe":
      return value && { item: again(value.item, type.item) };
    case "variant":
      return value && { type: value.type, item: again(value.item, value.type) };
    case "value":
      return fillFields({ type, fields: new Map() });
    case "class":
      return once({ type: value.type, fields: new Map() }, fillFields);
    case "function":
      if (value.home) return value;
      return once({ ...value, captured: new Map() }, (made) => {
        if (value.captured.size > 0) machine.stormDiffers("a copy of a lambda shares what that has captured");
        for (const [variable, cell] of value.captured)
          made.captured.set(variable, new cell.constructor(again(cell.get(), variable.type)));
      });
    case "guard":
      return copy(machine, value, type);
    default:
      if (!isContainer(type)) return value;
      if (type.name.startsWith("Ref") && value.items.length > 0) machine.stormDiffers("a copy of a table by identity");
      return once({ items: [], changes: 0 }, (made) => {
        const entry = ({ key, item }) => ({ key: again(key, type.parts[0]), item: again(item, type.item) });
        made.items = value.items.map((each) => (isKeyed(type) ? entry(each) : again(each, type.item)));
      });
  }
}
