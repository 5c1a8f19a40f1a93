// The text form of each type.
import { holdsGuard, isScalar } from "../model/types.mjs";
import { invoke } from "./calls.mjs";
import { realText } from "./numbers.mjs";
import { Cell } from "./places.mjs";
import { Unspecified } from "./signals.mjs";
import { blankValue, copy } from "./values.mjs";

const LONGEST_TEXT = 1500;

export function limited(text) {
  if (text.length > LONGEST_TEXT) throw new Unspecified("a text is too long");
  return text;
}

function charText(machine, codepoint) {
  if (codepoint < 32n || (codepoint >= 0xd800n && codepoint < 0xe000n)) throw new Unspecified("an unprintable Char");
  if (codepoint > 0xfdcfn || (codepoint >= 127n && codepoint < 160n)) machine.stormDiffers("such a Char is miscounted");
  return codepoint > 0x10ffffn ? "\uFFFD" : String.fromCodePoint(Number(codepoint));
}

function enumText(value, { elements, bitmask }) {
  const names = elements.filter((each) => (bitmask ? (each.value & value) !== 0n : each.value === value));
  if (names.length === 0) throw new Unspecified("an enum that is none of its elements");
  return names.map(({ name }) => name).join(" + ");
}

function scalarText(machine, value, type) {
  if (type.kind === "real") return realText(value);
  if (type.kind === "char") return charText(machine, value);
  return type.kind === "enum" ? enumText(value, type) : String(value);
}

/** Runs a `toS(StrBuf)` or a `message(StrBuf)` of the program's. */
export function* writtenBy(machine, routine, place) {
  const buffer = blankValue(routine.params[0].type);
  yield* invoke(machine, routine, place, [buffer]);
  return buffer.text;
}

/** A container or a Maybe writes a copy of each value in it. */
export function itemText(machine, item, type) {
  if (type.kind === "maybe") machine.stormDiffers("a Maybe in a container is not printed");
  return textOf(machine, new Cell(holdsGuard(type) ? item : copy(machine, item, type)), type);
}

function* containerText(machine, container, type) {
  const { changes, items } = container;
  const isTable = type.kind === "map" || type.kind === "set";
  if (isTable && items.length > 1) machine.stormDiffers("a table has another order");
  const texts = [];
  for (const each of items) {
    const key = isTable ? yield* itemText(machine, each.key, type.parts[0]) : undefined;
    const item = type.kind === "set" ? undefined : yield* itemText(machine, isTable ? each.item : each, type.item);
    texts.push([key, item].filter((part) => part !== undefined).join(" -> "));
    if (container.changes !== changes) throw new Unspecified("a container changes while it is printed");
  }
  const listed = limited(texts.join(", "));
  return isTable ? `{${listed}}` : `${type.kind === "queue" ? "Queue:" : ""}[${listed}]`;
}

export function* textOf(machine, place, type) {
  const value = place.get();
  machine.spend();
  if (isScalar(type)) return scalarText(machine, value, type);
  switch (type.kind) {
    case "maybe":
      return value ? yield* itemText(machine, value.item, type.item) : "null";
    case "variant":
      return value ? yield* itemText(machine, value.item, value.type) : "<empty>";
    case "buffer":
      return value.text;
    case "value":
      return yield* writtenBy(machine, type.method("toS"), place);
    case "class":
      return yield* writtenBy(machine, value.type.method("toS"), new Cell(value));
    default:
      return yield* containerText(machine, value, type);
  }
}

export function formatted(text, value, type, { width, left, hex }) {
  if (hex)
    return value
      .toString(16)
      .toUpperCase()
      .padStart(type.bits / 4, "0");
  const padding = " ".repeat(Math.max(0, (width ?? 0) - [...text].length));
  return left ? text + padding : padding + text;
}

/** Each line begins with the buffer's indentation. */
export function append(buffer, text) {
  const startsLine = text !== "" && (buffer.text === "" || buffer.text.endsWith("\n"));
  buffer.text = limited(buffer.text + (startsLine ? "    ".repeat(buffer.level) : "") + text);
}
