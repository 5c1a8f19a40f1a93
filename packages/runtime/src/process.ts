// The build makes every `process` in the runtime and the bindings mean this one, so none has to ask where it runs.
import { onNode, refuseWithoutNode } from "./browser.ts";

const standIn = {
  platform: "browser",
  argv: [],
  env: {},
  on() {},
  cwd: () => refuseWithoutNode("working directory"),
  getBuiltinModule: (name: string) => refuseWithoutNode(`'${name}'`),
};

const hostProcess = onNode ? globalThis.process : standIn;

export { hostProcess as process };
