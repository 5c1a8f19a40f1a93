import { bodyErrors } from "./bodies.ts";
import { definitionErrors } from "./definitions.ts";
import type { Example, Explanations } from "./explanation.ts";
import { extensionErrors } from "./extensions.ts";
import { fileErrors } from "./files.ts";
import { jsErrors } from "./js.ts";
import { jsonErrors } from "./json.ts";
import { sqlErrors } from "./sql.ts";
import { syntaxErrors } from "./syntax.ts";
import { targetErrors } from "./targets.ts";
import { webErrors } from "./web.ts";

export const explanations: Explanations = {
  ...fileErrors,
  ...syntaxErrors,
  ...definitionErrors,
  ...bodyErrors,
  ...extensionErrors,
  ...jsErrors,
  ...jsonErrors,
  ...sqlErrors,
  ...targetErrors,
  ...webErrors,
};

function wrapped(text: string): string {
  return text.replace(/(.{1,100})(?: |$)/g, "$1\n").trimEnd();
}

function shown(example: Example): string {
  const files =
    typeof example === "string" ? [example] : Object.entries(example).map(([name, text]) => `// ${name}\n${text}`);
  const lines = files.join("\n\n").split("\n");
  // An example of going over a limit is long, and all alike.
  const kept = lines.length > 30 ? [...lines.slice(0, 3), "...", ...lines.slice(-1)] : lines;
  return kept.join("\n").replace(/^(?=.)/gm, "    ");
}

/** What `stormc explain` prints: one code's explanation, or a list of all. Nothing if there is no such code. */
export function explain(written: string | undefined): string | undefined {
  if (written === undefined) {
    const codes = Object.keys(explanations).sort();
    return codes.map((code) => `${code}  ${explanations[code].title}\n`).join("");
  }
  const code = `E${written.replace(/^e/i, "").padStart(4, "0")}`;
  if (!Object.hasOwn(explanations, code)) return undefined;
  const { title, text, wrong, corrected, circumstance } = explanations[code];
  const heading = circumstance ? `Wrong, ${circumstance}:` : "Wrong:";
  return `${[`${code}: ${title}`, wrapped(text), heading, shown(wrong), "Corrected:", shown(corrected)].join("\n\n")}\n`;
}
