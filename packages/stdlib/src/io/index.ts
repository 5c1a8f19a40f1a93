export {
  borrowBytes,
  doubleIn,
  floatBits,
  floatFromBits,
  putDouble,
  putWord,
  returnBytes,
  wordIn,
} from "./binary.ts";
export { copyBytes, hexDump } from "./bytes.ts";
export { percentDecode, percentEncode } from "./percent.ts";
export { writeStandardBytes } from "./standard-output.ts";
export { putUtf8, utf8Bytes, utf8Text, wholeUtf8 } from "./utf8.ts";
export { putUtf16, utf16Text, wholeUtf16 } from "./utf16.ts";
