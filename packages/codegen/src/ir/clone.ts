import type { Span } from "@stormc/parser";
import type { Expr, Label, Local, Site, Statement } from "./ir.ts";
import { newLocal, read } from "./nodes.ts";
import { changeLists, rewriteExpr } from "./walk.ts";

/** Copies statements, with locals and labels of their own. */
export class Cloner {
  private readonly replacements = new Map<Local, Expr>();
  private readonly labels = new Map<Label, Label>();
  private readonly sites = new Map<Site, Site>();
  private readonly caller: Site | undefined;
  private readonly span: Span | undefined;

  /** For inlining: the site of the call, and the place to credit library code to. */
  constructor(caller?: Site, span?: Span) {
    this.caller = caller;
    this.span = span;
  }

  replace(local: Local, by: Expr): void {
    this.replacements.set(local, by);
  }

  /** The library's names mean nothing to whoever reads the caller, so its locals count as temporaries. */
  fresh(local: Local, named = local.named): Local {
    const copy = newLocal(local.name, local.type, local.owner, named);
    copy.mayBeBlank = local.mayBeBlank;
    this.replace(local, read(copy));
    return copy;
  }

  list(statements: readonly Statement[]): Statement[] {
    return statements.map((statement) => this.statement(statement));
  }

  private statement(original: Statement): Statement {
    const copy = { ...original };
    copy.span ??= this.span;
    if ("value" in copy && copy.value) copy.value = this.expression(copy.value);
    if (copy.kind === "assign") copy.target = this.expression(copy.target);
    else if (copy.kind === "let") copy.local = this.fresh(copy.local, copy.local.named && original.span !== undefined);
    else if (copy.kind === "try") copy.error = this.fresh(copy.error);
    else if (copy.kind === "switch") copy.cases = copy.cases.map((each) => ({ ...each }));
    else if (copy.kind === "break" || copy.kind === "continue") copy.label = this.labels.get(copy.label) ?? copy.label;
    else if (copy.kind === "loop" || copy.kind === "block") {
      const label = { ...copy.label };
      this.labels.set(copy.label, label);
      copy.label = label;
    }
    changeLists(copy, (inner) => this.list(inner));
    return copy;
  }

  private expression(expr: Expr): Expr {
    return rewriteExpr(expr, (node) => {
      if (node.kind === "local") return this.replacements.get(node.local) ?? node;
      return this.caller && "site" in node ? { ...node, site: this.site(node.site) } : node;
    });
  }

  /** A trace shows an inlined function's frame as if it had been called. */
  private site(site: Site | undefined): Site | undefined {
    if (!site) return this.caller;
    const moved = this.sites.get(site) ?? { ...site, inlinedAt: this.site(site.inlinedAt) };
    this.sites.set(site, moved);
    return moved;
  }
}
