import { defineError } from "@stormc/parser";

export const memberNotSerializable = defineError("E0501", (facts: { member: string; type: string; own: boolean }) => ({
  message: `the member '${facts.member}' cannot be serialized, since ${facts.type} is not serializable`,
  hint: facts.own
    ? `give ${facts.type} the option 'serializable'`
    : "store it as a number or a Str, or write this type's 'write(ObjOStream)' and 'init(ObjIStream)' yourself",
}));

export const baseNotSerializable = defineError("E0502", (facts: { type: string; base: string; own: boolean }) => ({
  message: `${facts.type} cannot be serialized, since its base ${facts.base} does not have the option 'serializable'`,
  hint: facts.own ? `give ${facts.base} that option too` : `keep the ${facts.base} in a member instead`,
}));

export const actorNotSerializable = defineError("E0503", (facts: { type: string }) => ({
  message: `${facts.type} is an actor, and only classes and values can be serializable`,
}));

export const halfCustom = defineError("E0504", (facts: { type: string; missing: string }) => ({
  message: `${facts.type} serializes itself, so it also needs '${facts.missing}'`,
  hint: "define both 'write(ObjOStream)' and 'init(ObjIStream)', or neither",
}));

export const writtenSerializedType = defineError("E0505", () => ({
  message: "'serializedType' cannot be written by hand, since that needs reflection",
  hint: "remove it; the option 'serializable' supplies it",
}));
