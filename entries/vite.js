import plugins from "../dist/plugin.cjs";

export default plugins.vite;
