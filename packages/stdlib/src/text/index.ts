export { asciiText, copyShortAscii, writeDigits } from "./ascii.ts";
export { charText, codePointsBetween, countCodePoints, hashText, skipCodePoints } from "./code-points.ts";
export { escapeText, unescapeText } from "./escape.ts";
export { formatFixed, formatHex, formatScientific, formatSignificant } from "./format-number.ts";
export {
  fromCrLf,
  indentFollowingLines,
  removeIndentation,
  toCrLf,
  trimBlankLines,
  trimWhitespace,
} from "./lines.ts";
export {
  parseDouble,
  parseHexNat,
  parseHexWord,
  parseLargeInteger,
  parseSingle,
  parseSmallInteger,
} from "./parse-number.ts";
export { power } from "./power.ts";
