import {
  abstractFunctions,
  type Code,
  inherits,
  type LateFunction,
  lineage,
  programTypes,
  type Type,
} from "@stormc/checker";
import { isCustom, isSerializable, obstacles } from "./survey.ts";

/** The types of the program that stored data can ask to have made. */
function candidates(near: Type, accept: (type: Type) => boolean): Type[] {
  const types = near.package ? programTypes(near.package.program) : [];
  return types.filter(
    (type) =>
      isSerializable(type) && accept(type) && obstacles(type).length === 0 && abstractFunctions(type).length === 0,
  );
}

/** A body that makes whichever of these types has the name of `stored`. */
function choice(types: readonly Type[], make: string, otherwise: string): Code {
  const cases = types.map(
    (_, at) => `if (core:io:isNamed<Type${at}>(stored)) return core:io:${make}<Type${at}>(from, stored);`,
  );
  return {
    text: [...cases, `throw core:io:${otherwise}(stored);`].join("\n"),
    bindings: new Map(types.map((type, at) => [`Type${at}`, type])),
  };
}

const PARAMS = "core:io:ObjIStream from, core:io:StoredType stored";

/** Makes an object of the class or of the subclass that the data names. */
export function subclassFactory(type: Type): LateFunction {
  return {
    header: `package Self @loadSubclass(${PARAMS}) : static`,
    body: () =>
      choice(
        candidates(type, (other) => inherits(other, type)),
        "construct",
        "unknownClass",
      ),
  };
}

/** Only a type's own code knows where its custom data ends, so even a member that is not wanted has to be made. */
export function customFactory(type: Type): LateFunction {
  return {
    header: `package core:Object @loadCustom(${PARAMS}) : static`,
    body: () =>
      choice(
        candidates(type, (other) => lineage(other).some(isCustom)),
        "constructAsObject",
        "unknownCustom",
      ),
  };
}
