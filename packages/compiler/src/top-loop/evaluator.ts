import { type InputProgram, typeName } from "@stormc/checker";
import { documentation, overview, readInput, typeOfInput } from "./inquiries.ts";
import type { Session } from "./session.ts";
import type { Streams } from "./streams.ts";

/** Comments may come first. What follows the word must not make it a variable's name, as `type = 3` does. */
const COMMAND =
  /^((?:\s*\/\/.*\n)*\s*)(help|type|exit|quit)(?:\s*;?\s*$|[ \t]+(?![-+*/%&|^]?= |[-+*/%<>#.=]+ )(\S.*))/s;

/** Tells the top loop's own commands from Basic Storm, and numbers the inputs. */
export class Evaluator {
  private readonly program: InputProgram;
  private readonly session: Session;
  private readonly streams: Streams;
  private inputs = 0;

  constructor(program: InputProgram, session: Session, streams: Streams) {
    this.program = program;
    this.session = session;
    this.streams = streams;
  }

  /** With `last`, no more lines will come. */
  async evaluate(text: string, last: boolean): Promise<"done" | "unfinished" | "exit"> {
    if (text.trim() === "") return "done";
    const [, , command, argument] = COMMAND.exec(text) ?? [];
    if ((command === "exit" || command === "quit") && !argument) return "exit";
    if (command === "help") {
      this.help(argument?.replace(/;?\s*$/, ""));
      return "done";
    }
    const asksType = command === "type" && argument !== undefined;
    const source = asksType ? argument : text;
    const input = readInput(this.program, { path: `<input ${this.inputs + 1}>`, text: source });
    // A comment may be the documentation of what comes on the next line.
    const isComment = input.items.length + input.diagnostics.length === 0 && /^\s*\/[/*].*\S[ \t]*$/s.test(text);
    if ((input.unfinished || isComment) && !last) return "unfinished";
    this.inputs++;
    if (!asksType) await this.session.evaluate(input);
    else {
      const { type, errors } = typeOfInput(this.program, input);
      if (this.session.reportErrors(errors)) return "done";
      if (type) this.streams.show(typeName(type));
      else this.streams.report("error: 'type' takes one expression, as in: type 1 + 2\n");
    }
    return "done";
  }

  private help(name: string | undefined): void {
    const text = name === undefined ? overview : documentation(this.program, name);
    if (text !== undefined) this.streams.show(text);
    else this.streams.report(`error: nothing is named '${name}'; a name may have parts, as in: help core:io:Url\n`);
  }
}
