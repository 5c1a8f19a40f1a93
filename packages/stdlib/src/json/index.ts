export { jsonEqual, jsonTooDeep } from "./compare.ts";
export { bitmaskNames } from "./enums.ts";
export { JsonFailure, jsonExcerpt } from "./failure.ts";
export { parseJsonBytes, parseJsonText } from "./parse.ts";
export {
  emptyJsonArray,
  emptyJsonObject,
  jsonDouble,
  jsonFloat,
  jsonInteger,
  jsonKeyPosition,
  jsonKind,
  jsonNestingLimit,
  jsonNumber,
  shortestFloat,
} from "./plain.ts";
export { writeJson } from "./write.ts";
