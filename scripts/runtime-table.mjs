// Cuts the bundled runtime into top-level declarations, so that a program can carry only those that it reaches.
import { parse } from "acorn";

/** Calls `visit` for a node and everything in it, except names that are properties and not variables. */
function walk(node, visit) {
  visit(node);
  for (const [key, value] of Object.entries(node)) {
    if ((key === "property" || key === "key") && !node.computed) continue;
    for (const child of [value].flat()) if (typeof child?.type === "string") walk(child, visit);
  }
}

function namesIn(node) {
  const names = new Set();
  walk(node, (inner) => inner.type === "Identifier" && names.add(inner.name));
  return names;
}

function assignedNames(module) {
  const names = new Set();
  walk(module, (node) => {
    const target =
      node.type === "UpdateExpression" ? node.argument : /^(Assignment|For(In|Of))/.test(node.type) && node.left;
    if (target && target.type !== "MemberExpression") for (const name of namesIn(target)) names.add(name);
  });
  return names;
}

/** `source` is an ES module from esbuild, which gives every top-level name a spelling that nothing shadows. */
export function runtimeTable(source) {
  const module = parse(source, { ecmaVersion: "latest", sourceType: "module" });
  const text = (node) => source.slice(node.start, node.end);
  const assigned = assignedNames(module);
  const pieces = [];
  const exported = [];
  for (const statement of module.body) {
    if (statement.type === "ExportNamedDeclaration") {
      exported.push(...statement.specifiers);
    } else if (statement.type === "FunctionDeclaration") {
      pieces.push({ names: [statement.id.name], node: statement, code: text(statement) });
    } else if (statement.type === "VariableDeclaration") {
      for (const node of statement.declarations) {
        // esbuild makes every top-level variable a `var`, but V8 folds only a `const`.
        const names = [...namesIn(node.id)];
        const keyword = node.init && !names.some((name) => assigned.has(name)) ? "const" : "var";
        pieces.push({ names, node, code: `${keyword} ${text(node)};` });
      }
    } else {
      throw new Error(`runtime modules must do nothing on import, but one has: ${text(statement).slice(0, 200)}`);
    }
  }
  const indexes = new Map(pieces.flatMap(({ names }, index) => names.map((name) => [name, index])));
  return {
    declarations: pieces.map(({ names, node, code }) => ({
      name: names[0],
      code,
      needs: [...namesIn(node)].flatMap((name) => indexes.get(name) ?? []),
    })),
    exports: exported.map(({ local, exported: { name } }) => {
      const index = indexes.get(local.name);
      if (assigned.has(local.name) || pieces[index].names.length > 1) {
        throw new Error(`the runtime's export '${name}' must be a function, a class or a constant of its own`);
      }
      return [name, index];
    }),
  };
}
