import { ownExtern } from "../ir/extern.ts";
import type { IrFunction, Site, Statement } from "../ir/ir.ts";
import { callees, eachStatement } from "../ir/walk.ts";

function poll(site: Site): Statement {
  const raised = ownExtern("interruptFlag[0] !== 0", 0, "reads");
  const notice = ownExtern("noticeInterrupt()", 0, "writes");
  return {
    kind: "if",
    value: { kind: "extern", args: [], extern: raised, site },
    yes: [{ kind: "evaluate", value: { kind: "extern", args: [], extern: notice, site } }],
    no: [],
  };
}

/**
 * Has the program's own code look for Ctrl-C in each loop, and wherever recursion could begin. The library does not
 * look, so a container is never left half changed.
 */
export function addInterruptChecks(fn: IrFunction, virtual: ReadonlySet<IrFunction>): void {
  const { site } = fn;
  if (!site) return;
  eachStatement(fn.body, (statement) => {
    if (statement.kind === "loop") statement.step.push(poll({ ...site, span: statement.span ?? site.span }));
  });
  // A part is entered only from its parent, which counts on its beginning.
  if (!fn.parent && [...callees(fn)].some((callee) => callee.site || virtual.has(callee))) fn.body.unshift(poll(site));
}
