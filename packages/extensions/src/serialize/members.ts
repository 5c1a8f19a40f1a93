import type { Field, Type } from "@stormc/checker";
import { internalName } from "@stormc/parser";
import { isCustom, isNumberOrText, mayLinkBack, storedBase } from "./survey.ts";

// The text of the members that a serializable type gets. It names the library in full, since the type's own members
// would hide a short name. Of the program's text it holds only the names of members, which are identifiers.

export const WRITE = "void write(core:io:ObjOStream to)";
export const CONSTRUCTOR = "init(core:io:ObjIStream from)";
export const READ = "Self read(core:io:ObjIStream from) : static { core:io:loadRoot<Self>(from); }";

export function memberType(index: number): string {
  return `Member${index}`;
}

export function initialValueName(field: Field): string {
  return internalName(`initial_${field.name}`);
}

/** `fields` are those that the library stores. */
export function description(type: Type, fields: readonly Field[]): string {
  return `core:io:SerializedType serializedType() : static {
    var type = core:io:${isCustom(type) ? "customType" : "recordType"}<Self>();
    ${storedBase(type) ? "type.parent = Base:serializedType();" : ""}
    ${fields.map((field, at) => `core:io:addMember<${memberType(at)}>(type, "${field.name}");`).join("\n")}
    type;
  }`;
}

/** A virtual call of `@store` finds an object's own class. */
export function storeInstance(): string {
  return "void @store(core:io:ObjOStream to) { core:io:storeInstance<Self>(to, this); }";
}

/** How a Url stores its protocol. */
export const STORE_PROTOCOL = "void @storeWhole(core:io:ObjOStream to) { this.@store(to); }";

/** `@storeMembers` is hidden from the type's package, and so nothing overrides it. */
function storeMembers(statements: readonly string[]): string {
  return `package void @storeMembers(core:io:ObjOStream to) { ${statements.join("\n")} }`;
}

function customCall(type: string, call: string): string[] {
  return [`var depth = core:io:expectCustom<${type}>(to);`, call, "to.checkEnded(depth);"];
}

export function customWriting(): string {
  return storeMembers(customCall("Self", "this.write(to);"));
}

export function standardWriting(type: Type): string {
  const base = storedBase(type);
  const inherited = base && isCustom(base) ? customCall("Base", "super:write(to);") : ["super:@storeMembers(to);"];
  const own = type.fields.map((field) => `core:io:storePart(to, this.${field.name});`);
  return `${WRITE} { core:io:storeRootOrBase<Self>(to, this); }
    ${storeMembers(["to.enter();", ...(base ? inherited : []), ...own, "to.leave();"])}`;
}

function loadMember(field: Field, at: number): string {
  const stored = `core:io:loadItem<${memberType(at)}>(from, members.type);`;
  const absent = field.initial
    ? `Self:${initialValueName(field)}();`
    : `core:io:absentMember<${memberType(at)}>(members, "${field.name}");`;
  const tag = `core:io:Of<${memberType(at)}>()`;
  const held = `if (members.holds(${at}n, ${tag})) { members.takeHeld(${tag}); } else`;
  const found = `if (members.find(${at}n)) { ${stored} } else { ${absent} }`;
  return `${field.name} = ${isNumberOrText(field.type) ? held : ""} ${found};`;
}

/** For an object that lies too deep for the stack, and has been made without the objects that it refers to. */
function reloading({ fields }: Type): string {
  const loads = fields.map((field, at) => {
    const load = `this.${field.name} = core:io:loadItem<${memberType(at)}>(from, members.type);`;
    return mayLinkBack([field]) ? `if (members.find(${at}n)) ${load}` : "";
  });
  return `package void @reload(core:io:ObjIStream from, core:io:MemberReader members) {
    ${loads.join("\n")}
  }`;
}

/** A link to an object can come before the object is complete, so such an object is announced while it is blank. */
export function standardReading(type: Type): string {
  const announced = type.category === "class" && mayLinkBack(type.fields);
  return `${CONSTRUCTOR} {
    var members = core:io:openMembers(from, core:typeName<Self>());
    ${storedBase(type) ? "super(from);" : announced ? "super();" : ""}
    ${announced ? "core:io:announce<Self>(members, this);" : ""}
    init { ${type.fields.map(loadMember).join("\n")} }
    members.close();
  }
  ${announced ? reloading(type) : ""}`;
}
