// Every local is declared once, and has a value wherever it is read. Every jump has a target, and every effect is a
// statement of its own.
import { hasEffect } from "./order.mjs";

/** `unset` are the locals that may have no value yet. It is null where nothing can get to. */
function merged(...states) {
  const reached = states.filter(Boolean);
  return reached.length === 0 ? null : new Set(reached.flatMap((unset) => [...unset]));
}

class Scopes {
  declared = new Set();
  visible = new Set();
  /** For each label in reach, the states in which it is left or continued. */
  targets = new Map();

  constructor(isNested) {
    this.isNested = isNested;
  }

  declare(local) {
    if (this.declared.has(local)) throw new Error(`'${local.name}' is declared twice`);
    this.declared.add(local);
    this.visible.add(local);
  }

  use(expr, unset, mayAct = false) {
    if (expr.kind === "local") {
      if (!this.visible.has(expr.local)) throw new Error(`'${expr.local.name}' is used outside its scope`);
      if (unset?.has(expr.local)) throw new Error(`'${expr.local.name}' may be read before it has a value`);
    }
    if (!mayAct && !this.isNested && hasEffect(expr))
      throw new Error(`a ${expr.kind} with effects is inside an expression`);
    for (const arg of expr.args) this.use(arg, unset);
  }

  list(statements, start) {
    let unset = start;
    for (const statement of statements) unset = this.statement(statement, unset);
    for (const { kind, local } of statements) if (kind === "let") this.visible.delete(local);
    return unset;
  }

  labelled(label, isLoop, check) {
    const target = { break: [], continue: isLoop ? [] : undefined };
    this.targets.set(label, target);
    const end = check(target);
    this.targets.delete(label);
    return merged(end, ...target.break);
  }

  statement(statement, unset) {
    const { kind, value, target, local, label, body } = statement;
    if (value) this.use(value, unset, kind === "let" || kind === "evaluate");
    switch (kind) {
      case "let":
        this.declare(local);
        return value || !unset ? unset : new Set([...unset, local]);
      case "assign":
        this.use(target, target.kind === "local" ? null : unset);
        return unset?.has(target.local) ? new Set([...unset].filter((each) => each !== target.local)) : unset;
      case "evaluate":
        return unset;
      case "if":
        return merged(this.list(statement.yes, unset), this.list(statement.no, unset));
      case "block":
        return this.labelled(label, false, () => this.list(body, unset));
      case "loop":
        return this.labelled(label, true, (jumps) => {
          this.list(statement.step, merged(this.list(body, unset), ...jumps.continue));
          return null;
        });
      case "break":
      case "continue":
        if (!this.targets.get(label)?.[kind]) throw new Error(`a '${kind}' has no target`);
        this.targets.get(label)[kind].push(unset);
        return null;
      case "try": {
        const end = this.list(body, unset);
        this.declare(statement.error);
        const handled = this.list(statement.handler, unset);
        this.visible.delete(statement.error);
        return merged(end, handled);
      }
      case "finally": {
        const end = this.list(body, unset);
        return this.list(statement.cleanup, unset) && end;
      }
      case "switch":
        return merged(...statement.cases.map((each) => this.list(each.body, unset)));
      default:
        return null;
    }
  }
}

export function checkScopes(fn, isNested) {
  const scopes = new Scopes(isNested);
  for (const param of fn.params) scopes.declare(param);
  scopes.list(fn.body, new Set());
}
