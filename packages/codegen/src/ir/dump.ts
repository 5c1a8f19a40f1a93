import { typeName } from "@stormc/checker";
import type { Expr, IrFunction, Label, Local, Statement } from "./ir.ts";

/** Writes one function in a notation meant for people. */
class Dump {
  readonly lines: string[] = [];
  private readonly names = new Map<Local | Label, string>();
  private readonly counts = new Map<string, number>();

  name(thing: Local | Label): string {
    let name = this.names.get(thing);
    if (name === undefined) {
      const count = (this.counts.get(thing.name) ?? 0) + 1;
      this.counts.set(thing.name, count);
      name = count === 1 ? thing.name : `${thing.name}.${count}`;
      this.names.set(thing, name);
    }
    return name;
  }

  declared(local: Local): string {
    return `${this.name(local)}: ${typeName(local.type)}`;
  }

  expression(expr: Expr): string {
    const args = expr.args.map((arg) => this.expression(arg));
    const list = args.join(", ");
    switch (expr.kind) {
      case "constant":
        return typeof expr.value === "string" ? JSON.stringify(expr.value) : String(expr.value);
      case "local":
        return this.name(expr.local);
      case "global":
        return `global ${expr.slot.name}`;
      case "cell":
        return `${expr.holds} cell ${expr.index}`;
      case "field":
        return `${args[0]}.${expr.field.name}`;
      case "element":
        return `${args[0]}[${args[1]}]`;
      case "operator":
        return args.length === 1 ? `${expr.operator}(${list})` : `(${args.join(` ${expr.operator} `)})`;
      case "convert":
        return `${expr.to}(${list})`;
      case "extern":
        return `\`${expr.extern.code}\`(${list})`;
      case "call":
        return `${expr.fn.name}(${list})`;
      case "new":
      case "object":
        return `new ${typeName(expr.type)}(${list})`;
      case "classId":
        return `class ${typeName(expr.type)}`;
      case "classTest":
        return `(${list} is ${typeName(expr.type)})`;
      default:
        return `${expr.kind}(${list})`;
    }
  }

  list(statements: readonly Statement[], indent: string): void {
    for (const statement of statements) this.statement(statement, indent);
  }

  private statement(statement: Statement, indent: string): void {
    const line = (text: string): void => void this.lines.push(indent + text);
    const part = (heading: string, body: readonly Statement[], optional = false): void => {
      if (optional && body.length === 0) return;
      line(heading);
      this.list(body, `${indent}  `);
    };
    const value = "value" in statement && statement.value ? this.expression(statement.value) : "";
    switch (statement.kind) {
      case "let":
        return line(`let ${this.declared(statement.local)}${value && ` = ${value}`}`);
      case "assign":
        return line(`${this.expression(statement.target)} = ${value}`);
      case "evaluate":
        return line(value);
      case "if":
        part(`if ${value}`, statement.yes);
        return part("else", statement.no, true);
      case "loop":
        part(`loop ${this.name(statement.label)}`, statement.body);
        return part("step", statement.step, true);
      case "block":
        return part(`block ${this.name(statement.label)}`, statement.body);
      case "break":
      case "continue":
        return line(`${statement.kind} ${this.name(statement.label)}`);
      case "return":
      case "throw":
        return line(`${statement.kind} ${value}`.trimEnd());
      case "try":
        part("try", statement.body);
        return part(`catch ${this.name(statement.error)}`, statement.handler);
      case "finally":
        part("try", statement.body);
        return part("finally", statement.cleanup);
      case "switch":
        line(`switch ${value}`);
        for (const { labels, body } of statement.cases)
          part(labels.length > 0 ? `case ${labels.map((label) => this.expression(label)).join(", ")}` : "else", body);
    }
  }
}

export function dumpFunction(fn: IrFunction): string {
  const dump = new Dump();
  dump.lines.push(
    `function ${fn.name}(${fn.params.map((param) => dump.declared(param)).join(", ")}): ${typeName(fn.result)}`,
  );
  dump.list(fn.body, "  ");
  return `${dump.lines.join("\n")}\n`;
}
