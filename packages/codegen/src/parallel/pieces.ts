// Decides which pieces may run on a copy, and tells the runtime what each of those needs.
import { inherits, spreadingPackage, type Type } from "@stormc/checker";
import type { Expr, IrFunction, IrProgram, Statement } from "../ir/ir.ts";
import { constant, javascript, NULL, operate, read } from "../ir/nodes.ts";
import { DONE, slotExpr } from "../lower/globals.ts";
import type { ProgramLowering } from "../lower/program.ts";
import { endJobsWithoutFinally } from "./job-ends.ts";
import { Purity } from "./purity.ts";
import type { Deed, Summary } from "./summary.ts";

/** The pieces of a program that has been lowered. */
export class Pieces {
  /** What a worker calls. */
  readonly runner: IrFunction;
  readonly purity: Purity;
  readonly classes: readonly Type[];
  private readonly lowering: ProgramLowering;
  private readonly program: IrProgram;
  private readonly base: Type;

  constructor(lowering: ProgramLowering, program: IrProgram) {
    const [base] = spreadingPackage(lowering.checked).named("Piece") as Type[];
    this.lowering = lowering;
    this.program = program;
    this.base = base;
    this.runner = this.libraryFunction("runPiece");
    this.purity = new Purity(program, this.runner);
    this.classes = [...program.classes]
      .map((id) => program.catalogue.find<Type>(id))
      .filter((type) => inherits(type, base));
  }

  /** Nothing for a program that cannot give the pool any work. */
  static of(lowering: ProgramLowering, program: IrProgram): Pieces | undefined {
    return hasPieces(lowering, program) ? new Pieces(lowering, program) : undefined;
  }

  runOf(piece: Type): IrFunction {
    return this.lowering.instance(piece.functions("run")[0]);
  }

  summaryOf(piece: Type): Summary {
    return this.purity.of(this.runOf(piece));
  }

  /** The library's pieces may use the clock and random numbers, since their author has asked for them. */
  obstacleTo(piece: Type): Deed | undefined {
    const summary = this.summaryOf(piece);
    return summary.impurity ?? (piece.library ? undefined : summary.varies);
  }

  /**
   * Writes the two functions that core:spreading leaves to the compiler. The program's own pieces have passed a trial.
   */
  complete(): void {
    const [describe, restore] = [this.libraryFunction("surroundingsOf"), this.libraryFunction("restoreGlobals")];
    const list = (args: readonly Expr[]): Expr => ({ kind: "storage", args, type: undefined });
    const impure = list([...this.purity.impureObjects.keys()].map((type) => ({ kind: "classId", args: [], type })));
    const forPiece = ({ params }: IrFunction, type: Type, yes: Statement[]): Statement => ({
      kind: "if",
      value: { kind: "classTest", args: [read(params[0])], type, from: this.base },
      yes,
      no: [],
    });
    describe.body = [];
    restore.body = [];
    for (const type of this.classes.filter((piece) => !piece.library || !this.obstacleTo(piece))) {
      const slots = [...this.summaryOf(type).globals].map((id) => this.lowering.globals.slotsOf(id).map(slotExpr));
      const checks = slots.map(
        ([, state]): Statement => ({
          kind: "if",
          value: operate("!=", "Int", state, DONE),
          yes: [{ kind: "return", value: NULL }],
          no: [],
        }),
      );
      describe.body.push(
        forPiece(describe, type, [
          ...checks,
          { kind: "return", value: list([impure, ...slots.map(([value]) => value)]) },
        ]),
      );
      const assignments = slots.flatMap(([value, state], at): Statement[] => [
        {
          kind: "assign",
          target: value,
          value: javascript("a[b]", "reads", read(restore.params[1]), constant(at + 1, "Int")),
        },
        { kind: "assign", target: state, value: DONE },
      ]);
      if (assignments.length > 0) restore.body.push(forPiece(restore, type, assignments));
    }
    describe.body.push({ kind: "return", value: NULL });
    // Such an object may have changed a job's data, and then have put itself out of the job's reach.
    for (const body of this.purity.impureCases)
      body.unshift({ kind: "evaluate", value: javascript("noteEffect()", "writes") });
    const [scope] = spreadingPackage(this.lowering.checked).named("JobScope") as Type[];
    endJobsWithoutFinally(this.program, this.lowering.instance(scope.functions("@destroy")[0]));
  }

  private libraryFunction(name: string): IrFunction {
    const { lowering } = this;
    return lowering.instance(lowering.checked.coreFunction(name, [], spreadingPackage(lowering.checked)));
  }
}

export function hasPieces({ checked, catalogue }: ProgramLowering, program: IrProgram): boolean {
  return program.classes.has(catalogue.idOf(checked.coreType("Spreading")));
}
