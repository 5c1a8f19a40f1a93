import type { Target } from "@stormc/compiler";

/** The text of one source file, or the files of a package by name. */
export type Example = string | Readonly<Record<string, string>>;

export interface Explanation {
  readonly title: string;
  readonly text: string;
  readonly wrong: Example;
  readonly corrected: Example;
  /** For a mistake that a source's text cannot show, what makes the wrong example wrong. */
  readonly circumstance?: string;
  /** For a mistake that only a build shows, what it is built for. */
  readonly target?: "node" | Target;
}

export type Explanations = Readonly<Record<string, Explanation>>;

/** An explanation whose examples differ in one place, which `source` marks as `«wrong¦corrected»`. */
export function explained(title: string, text: string, source: string): Explanation {
  const version = (group: string): string => source.replace(/«([^¦]*)¦([^»]*)»/g, group);
  return { title, text, wrong: version("$1"), corrected: version("$2") };
}

/** An example of statements. */
export function inMain(...lines: string[]): string {
  return `void main() {\n${lines.join("\n").replace(/^/gm, "    ")}\n}`;
}
