import {
  abstractFunctions,
  type Code,
  type LateFunction,
  lineage,
  type Package,
  programTypes,
  programTypesInheriting,
  type Type,
} from "@stormc/checker";
import { isCustom, isSerializable, obstacles } from "./survey.ts";

/** Whether stored data can ask to have one made. */
function canBeMade(type: Type): boolean {
  return isSerializable(type) && obstacles(type).length === 0 && abstractFunctions(type).length === 0;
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
    body: () => choice(programTypesInheriting(type).filter(canBeMade), "construct", "unknownClass"),
  };
}

/** Only a type's own code knows where its custom data ends, so even a member that is not wanted has to be made. */
export function customFactory(holder: Type): LateFunction {
  return {
    header: `package core:Object @loadCustom(${PARAMS}) : static`,
    body() {
      const types = programTypes((holder.package as Package).program).filter(canBeMade);
      return choice(
        types.filter((type) => lineage(type).some(isCustom)),
        "constructAsObject",
        "unknownCustom",
      );
    },
  };
}
