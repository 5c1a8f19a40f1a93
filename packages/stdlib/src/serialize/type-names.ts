const END_PART = "\x01";
const OPEN = "\x02";
const CLOSE = "\x03";
const BY_VALUE = "\x04";

/** Turns the name of a type in serialized data into the one that Storm prints, such as `core.Array(core.Int)`. */
export function printedTypeName(stored: string): string {
  // A part or an argument is ended, not separated, so the last of each leaves nothing.
  return `${stored}${BY_VALUE}${CLOSE}`
    .replaceAll(END_PART + BY_VALUE, BY_VALUE)
    .replaceAll(BY_VALUE + CLOSE, ")")
    .replaceAll(BY_VALUE, ", ")
    .replaceAll(OPEN, "(")
    .replaceAll(END_PART, ".")
    .slice(0, -1);
}
