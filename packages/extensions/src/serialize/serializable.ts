import type { Decorator } from "@stormc/checker";

export const serializable: Decorator = {
  package: ["util", "serialize"],
  name: "serializable",
  expand: (type) => ({ text: "class Members {}", bindings: new Map([["Self", type]]) }),
};
