import type { EnumDefinition, EnumElement } from "./ast.ts";
import { ABANDON_CONSTRUCT, type Cursor } from "./cursor.ts";

function parseElementValue(cursor: Cursor): bigint {
  const { content, kind, problem } = cursor.token;
  if (kind !== "number" || problem !== undefined || !/^(\d+|0x[0-9A-Fa-f]+)$/.test(content)) {
    cursor.unexpected("a whole number without sign or suffix");
  }
  cursor.advance();
  return BigInt(content);
}

/** Parses what follows the name of an enum. Elements with an error are kept as far as they go. */
export function parseEnumTail(cursor: Cursor): Pick<EnumDefinition, "bitmask" | "elements"> {
  const bitmask = cursor.accept(":");
  if (bitmask) cursor.expect("bitmask");
  const { closer } = cursor.token;
  cursor.expect("{");

  const elements: EnumElement[] = [];
  while (cursor.index < closer) {
    try {
      const doc = cursor.doc();
      const name = cursor.name("the name of an element");
      elements.push({ name, value: undefined, doc });
      if (cursor.accept("=")) elements[elements.length - 1] = { name, value: parseElementValue(cursor), doc };
      if (cursor.index < closer && !cursor.accept(",")) cursor.unexpected("',' or '}'");
    } catch (thrown) {
      if (thrown !== ABANDON_CONSTRUCT) throw thrown;
      while (cursor.index < closer && !cursor.accept(",")) cursor.advance();
    }
  }
  cursor.moveTo(closer + 1);
  return { bitmask, elements };
}
