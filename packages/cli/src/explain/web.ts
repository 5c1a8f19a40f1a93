import { type Explanations, explained } from "./explanation.ts";

export const webErrors: Explanations = {
  E1001: explained(
    "Setting of a type that the environment cannot hold",
    "Each member of a type with the option 'settings' is read from the text of an environment variable. It must be " +
      "a Str, a Secret, a Bool, a number other than Byte, a Duration or a Str[], or a Maybe of one of those.",
    `use web;

class Config : settings {
    «Nat¦Str»[] origins;
}`,
  ),
  E1002: explained(
    "Secret with a default",
    "A default is part of the program, so anyone who has its source or a build would know the secret.",
    `use web;

class Config : settings {
    Secret apiKey« = Secret("letmein")¦»;
}`,
  ),
  E1003: explained(
    "Type that cannot hold settings",
    "The option 'settings' writes the default constructor. It is for a class or a value that has no base, and no " +
      "default constructor of its own.",
    `use web;

class Config : «on Compiler, ¦»settings {
    Nat port = 3000;
}`,
  ),
  E1004: explained(
    "Value in a part of HTML where escaping does not help",
    "An html literal escapes values for use between tags and in quoted attributes. In a script, a style sheet, a " +
      "comment, an event handler or an attribute without quotes, a value could still become code.",
    `use web;

Html badge(Str colour) {
    html"<b class=«\${colour}¦'\${colour}'»>New</b>";
}`,
  ),
  E1005: explained(
    "Unfinished html literal",
    "Each html literal is escaped on its own, as if it began between tags. So it has to end there too. An ordinary " +
      "element may be left open, but not a tag, a comment, or a script, style, textarea or title element.",
    `use web;

Html opening() {
    html"<ul class='menu'«¦>»";
}`,
  ),
};
