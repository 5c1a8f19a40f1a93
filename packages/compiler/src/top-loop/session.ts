import { type InputProgram, type Step, signature } from "@stormc/checker";
import { type Increment, OpenProgram } from "@stormc/codegen";
import { type ast, type Diagnostic, type Input, type InputItem, renderDiagnostic } from "@stormc/parser";
import type { Machine } from "./machine.ts";
import type { Streams } from "./streams.ts";

const UNKNOWN_NAMES: readonly string[] = ["E0202", "E0301", "E0302"];
/** A declaration shows no more of its value than this. */
const LONGEST_ECHO = 500;

/** Definitions that name something which has not been defined yet. */
interface Waiting {
  readonly definitions: readonly ast.Definition[];
  readonly qualified: readonly ast.Path[];
}

/** Definitions that stand together may refer to one another. Anything else is a step of its own. */
function stepsOf(items: readonly InputItem[]): InputItem[][] {
  const steps: InputItem[][] = [];
  for (const item of items) {
    const last = steps.at(-1);
    if (item.kind === "definition" && last?.[0].kind === "definition") last.push(item);
    else steps.push([item]);
  }
  return steps;
}

function lacksOnlyNames({ errors }: Step): boolean {
  return errors.every(({ code }) => UNKNOWN_NAMES.includes(code));
}

function namesOf(definitions: readonly ast.Definition[]): string[] {
  return [...new Set(definitions.map(({ name }) => name.text))];
}

/** Checks, compiles and runs inputs, step by step. A step that fails defines nothing, and ends its input. */
export class Session {
  private readonly checked: InputProgram;
  private readonly generated: OpenProgram;
  private readonly machine: Machine;
  private readonly streams: Streams;
  private readonly colour: boolean;
  private waiting: Waiting[] = [];

  constructor(checked: InputProgram, machine: Machine, streams: Streams, colour: boolean) {
    this.checked = checked;
    this.generated = new OpenProgram(checked);
    this.machine = machine;
    this.streams = streams;
    this.colour = colour;
  }

  /** Tells whether there were any. */
  reportErrors(errors: readonly Diagnostic[]): boolean {
    const texts = errors.map((error) => `${renderDiagnostic(error, { colour: this.colour })}\n`);
    this.streams.report(texts.join("\n"));
    return errors.length > 0;
  }

  async evaluate(input: Input): Promise<void> {
    if (this.reportErrors(input.diagnostics)) return;
    for (const items of stepsOf(input.items)) if (!(await this.perform(input, items))) return;
  }

  private async perform(input: Input, items: readonly InputItem[]): Promise<boolean> {
    const [first] = items;
    if (first.kind === "statement") {
      return this.run(this.checked.execute(input, first.statement, first === input.items.at(-1)), []);
    }
    const definitions = items.flatMap((item) => (item.kind === "definition" ? item.definition : []));
    const uses = first.kind === "use" ? [first.path] : [];
    const defined = await this.define(input, uses, definitions);
    if (defined) await this.retryWaiting(input);
    return defined;
  }

  private async define(input: Input, uses: ast.Path[], definitions: ast.Definition[]): Promise<boolean> {
    const names = namesOf(definitions);
    this.waiting = this.waiting.filter((held) => !namesOf(held.definitions).some((name) => names.includes(name)));
    const step = this.checked.define(input, uses, definitions);
    if (step.errors.length === 0 || definitions.length === 0) return this.run(step, definitions);
    const own = { definitions, qualified: input.qualified };
    if (lacksOnlyNames(step)) {
      this.waiting.push(own);
      if ((await this.retryWaiting(input)) && !this.waiting.includes(own)) return true;
    }
    this.reportErrors(step.errors);
    if (this.waiting.includes(own))
      this.streams.report(`${names.join(", ")} will be defined once the missing names are.\n`);
    return false;
  }

  /** Defines as many of the waiting definitions as work together, and tells whether any did. */
  private async retryWaiting({ file }: Input): Promise<boolean> {
    for (let group = this.waiting; group.length > 0; ) {
      const definitions = group.flatMap((held) => held.definitions);
      const step = this.checked.define({ file, qualified: group.flatMap((held) => held.qualified) }, [], definitions);
      if (step.errors.length === 0) {
        this.waiting = this.waiting.filter((held) => !group.includes(held));
        const defined = await this.run(step, definitions);
        if (defined) this.streams.report(`Defined ${namesOf(definitions).join(", ")}.\n`);
        return defined;
      }
      const isBlamed = (held: Waiting): boolean =>
        step.errors.some(({ span }) => span.file === held.definitions[0].span.file);
      if (!group.some(isBlamed)) break;
      group = group.filter((held) => !isBlamed(held));
    }
    return false;
  }

  private async run(step: Step, definitions: readonly ast.Definition[]): Promise<boolean> {
    const { checked, generated, machine } = this;
    if (this.reportErrors(step.errors)) return false;
    // The initializers of its globals may need its types, such as to read an object.
    const definesTypes = definitions.some(({ kind }) => kind === "class" || kind === "value");
    if (definesTypes) checked.within(step, () => generated.refreshTypes());
    const { starters, body } = await this.load(step);
    if (starters.length > 0 && !(await machine.run(starters))) {
      if (definesTypes) generated.refreshTypes();
      return false;
    }
    this.noteReplacements(step, definitions);
    checked.keep(step);
    generated.keep(step.globals);
    const outcome = body ? await machine.run([body]) : { result: null };
    if (typeof outcome?.result === "string") this.showValue(outcome.result, step.globals[0]?.name);
    return outcome !== undefined;
  }

  private async load(step: Step): Promise<Increment> {
    const increment = this.checked.within(step, () => this.generated.compile(step));
    this.machine.load(increment, () => this.generated.traces());
    await this.machine.importModules(increment.freeNames);
    return increment;
  }

  private showValue(text: string, variable: string | undefined): void {
    if (variable === undefined) return this.streams.show(`=> ${text}`);
    const start = text.length > LONGEST_ECHO ? `${text.slice(0, LONGEST_ECHO)}...` : text;
    this.streams.show(`=> ${variable} = ${start}`);
  }

  private noteReplacements(step: Step, definitions: readonly ast.Definition[]): void {
    const { newest } = this.checked;
    const replaced = namesOf(definitions).flatMap((name) => {
      if (newest.named(name).length > 0) return name;
      const remaining = step.package.callables(name);
      const gone = newest.callables(name).filter((callable) => !remaining.includes(callable));
      return gone.map((callable) => (callable.kind === "function" ? signature(callable) : name));
    });
    if (replaced.length > 0) this.streams.report(`Replaced ${replaced.join(", ")}. Earlier code keeps what it had.\n`);
  }
}
