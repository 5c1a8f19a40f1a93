export { InstanceNumbers } from "./instance-numbers.ts";
export { loadedDouble, storedDoubleHalf } from "./numbers.ts";
export { loadText } from "./text.ts";
export { printedTypeName } from "./type-names.ts";
