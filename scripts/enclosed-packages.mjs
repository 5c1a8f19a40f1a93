// The runtime is cut into declarations, so none of its modules may do anything on import. This esbuild plugin encloses
// each package that does in a single declaration, which runs only in the programs that reach it.

/** The export that the bindings use of each. One that needs Node's modules is undefined on a host without them. */
const packages = {
  "@fastify/busboy": { name: "Busboy", needsNode: true },
  mime: { name: "default", needsNode: false },
};

/** `bundle` takes esbuild's options, and gives CommonJS. */
export function enclosedPackages(bundle) {
  return {
    name: "enclosed-packages",
    setup(build) {
      build.onResolve({ filter: /^[@\w]/ }, ({ path, resolveDir }) =>
        Object.hasOwn(packages, path) ? { path, namespace: "enclosed", pluginData: resolveDir } : undefined,
      );
      build.onLoad({ filter: /./, namespace: "enclosed" }, async ({ path, pluginData: resolveDir }) => {
        const { name, needsNode } = packages[path];
        const code = await bundle({ stdin: { contents: `export { ${name} as wanted } from "${path}";`, resolveDir } });
        // On a worker, the runtime's own `process` is a stand-in, even if the host imitates Node.
        const contents = `
          const enclosed = /* @__PURE__ */ ((process, module) => {
            const require = (name) => process.getBuiltinModule(name);
            ${needsNode ? "if (!process?.getBuiltinModule || !globalThis.Buffer) return undefined;" : ""}
            ${code}
            return module.exports.wanted;
          })(globalThis.process, {});
          export { enclosed as ${name} };`;
        return { contents };
      });
    },
  };
}
