// Cuts the bundled runtime into top-level declarations, so that a program can carry only those that it reaches.
import { parse } from "acorn";

function parseModule(source) {
  return parse(source, { ecmaVersion: "latest", sourceType: "module" });
}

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

/** An export that esbuild has had to rename gets no competitor for its name, so that it can be declared beside them. */
function withExportNamesFree(source) {
  const module = parseModule(source);
  const specifiers = module.body.flatMap((statement) => statement.specifiers ?? []);
  const wanted = new Set(
    specifiers.filter((each) => each.local.name !== each.exported.name).map((each) => each.exported.name),
  );
  const edits = new Map();
  for (const statement of module.body.filter(({ type }) => type !== "ExportNamedDeclaration")) {
    walk(statement, ({ type, name, shorthand, key, start, end }) => {
      if (shorthand && wanted.has(key.name)) edits.set(start, `${key.name}: `);
      if (type === "Identifier" && wanted.has(name)) edits.set(end, "_");
    });
  }
  const lastFirst = [...edits].sort(([a], [b]) => b - a);
  return lastFirst.reduce((text, [at, added]) => text.slice(0, at) + added + text.slice(at), source);
}

/** The modules do nothing on import, but a bundler has to be told so before it drops the result of a call. */
function declaratorText(node, source) {
  const { start, end, init } = node;
  const before = source.slice(start, init?.start ?? end);
  const needsMark = /^(Call|New)Expression$/.test(init?.type) && !before.includes("__PURE__");
  return `${before}${needsMark ? "/* @__PURE__ */ " : ""}${source.slice(init?.start ?? end, end)}`;
}

/** `bundle` is an ES module from esbuild, which gives every top-level name a spelling that nothing shadows. */
export function runtimeTable(bundle) {
  const source = withExportNamesFree(bundle);
  const module = parseModule(source);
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
        pieces.push({ names, node, code: `${keyword} ${declaratorText(node, source)};` });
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
