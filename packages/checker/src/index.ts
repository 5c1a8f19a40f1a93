export { isInert } from "./body/functions.ts";
export { copyConstructorOf } from "./body/generated.ts";
export { Catalogue } from "./catalogue.ts";
export { decoratorsOf, writtenFunctions } from "./definitions/decorators.ts";
export { placeOf } from "./definitions/duplicates.ts";
export { elementValues } from "./definitions/enums.ts";
export { declareGenerated } from "./definitions/generated-code.ts";
export { membersOf } from "./definitions/members.ts";
export type { Segment } from "./definitions/outline.ts";
export { abstractFunctions, implementationFor } from "./definitions/overrides.ts";
export { append, type Package } from "./definitions/package.ts";
export { programTypes, programTypesInheriting } from "./definitions/program-types.ts";
export { instantiateType } from "./definitions/templates.ts";
export { descend } from "./definitions/uses.ts";
export type { Code, Decorator, Expansion, Extensions, LateFunction, Site, Supplied, TypeFamily } from "./extension.ts";
export { completions } from "./inputs/completion.ts";
export { helpFor } from "./inputs/help.ts";
export { InputProgram, type Step } from "./inputs/input-program.ts";
export { functionName, runtimeTypeName, signature, typeName } from "./model/describe.ts";
export {
  CONSTRUCTOR,
  type Context,
  type Field,
  type Global,
  isLibrary,
  newVariable,
  type StormFunction,
  type TypeTemplate,
  type Variable,
} from "./model/entities.ts";
export { isPlace, rootVariable } from "./model/nodes.ts";
export {
  allFields,
  errorType,
  inherits,
  isCoreTemplate,
  isObject,
  isRecord,
  lineage,
  maybeContent,
  type NumberKind,
  neverType,
  type Primitive,
  type Type,
  voidType,
} from "./model/type.ts";
export type * as typed from "./model/typed.ts";
export { nodesIn } from "./model/walk.ts";
export type { PackageContents, PackageSource } from "./package-source.ts";
export { spreadingPackage } from "./parallel/builder.ts";
export { type Candidate, Spreader } from "./parallel/spreader.ts";
export { Program } from "./program.ts";
export { similarName } from "./suggestions.ts";
