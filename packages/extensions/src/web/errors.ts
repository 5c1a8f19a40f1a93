import { defineError } from "@stormc/parser";

export const notSetting = defineError("E1001", (facts: { member: string; type: string }) => ({
  message: `the setting '${facts.member}' cannot be read from the environment as ${facts.type}`,
  hint: "a setting is a Str, a Secret, a Bool, a number, a Duration or a Str[], or a Maybe of one",
}));

export const secretWithDefault = defineError("E1002", (facts: { member: string }) => ({
  message: `the secret '${facts.member}' cannot have a default, which would be in every build`,
  hint: "remove the value, and write 'Secret?' if it may be missing",
}));

export const unfitSettings = defineError("E1003", (facts: { type: string; why: string }) => ({
  message: `${facts.type} cannot have the option 'settings', since ${facts.why}`,
}));

export const unsafeHtmlValue = defineError("E1004", (facts: { place: string; hint: string }) => ({
  message: `escaping cannot make a value safe ${facts.place}`,
  hint: facts.hint,
}));

export const unfinishedHtml = defineError("E1005", () => ({
  message: "this html literal ends inside a tag, a comment or an element that holds no markup",
  hint: "finish it in the same literal, since what follows is escaped as if it stood between tags",
}));
