import { type Explanation, type Explanations, inMain } from "./explanation.ts";

const greeting = inMain('print("Grüß dich");');

/** The text is right, and the file that holds it is not. */
function ofFile(title: string, text: string, circumstance: string): Explanation {
  return { title, text, circumstance, wrong: greeting, corrected: greeting };
}

export const fileErrors: Explanations = {
  E0001: ofFile(
    "Unreadable source",
    "A file or folder of the package cannot be read. Give yourself permission to read it, or repair the link to it.",
    "if the package has only a broken link to this file",
  ),
  E0002: ofFile(
    "Invalid UTF-8",
    "A source is read as UTF-8 unless it is plainly UTF-16. These bytes are neither. Save the file as UTF-8.",
    "if saved as Latin-1",
  ),
  E0003: ofFile(
    "Invalid UTF-16",
    "The file is in UTF-16, but half of a character is missing. Restore it, and save it as UTF-8.",
    "if saved as UTF-16 without its last byte",
  ),
  E0004: ofFile("UTF-32", "Sources are in UTF-8 or UTF-16. Save the file as UTF-8.", "if saved as UTF-32"),
  E0005: {
    title: "Unsupported grammar",
    text: "A .bnf file extends Storm's own parser, which stormc cannot do. Remove it, and write plain Basic Storm.",
    wrong: { "main.bs": inMain('shout "hello";'), "shout.bnf": 'SStmt => shout(e) : "shout", SExpr e, ";";' },
    corrected: { "main.bs": inMain('print("hello!");') },
  },
};
