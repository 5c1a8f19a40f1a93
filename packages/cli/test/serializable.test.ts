import { printed, test } from "./harness.ts";

const USES = "use core:io;\nuse util:serialize;\n";
const ROUND_TRIP = "void main() { A:read(ObjIStream(IStream())).write(ObjOStream(OStream())); }\n";

const mistakes = [
  {
    source: "class B {}\nclass A : serializable { Str->B[] items; }",
    error: "4:35: error[E0501]: the member 'items' cannot be serialized, since B is not serializable",
  },
  {
    source: "value A : serializable { Duration? pause; }",
    error: "3:36: error[E0501]: the member 'pause' cannot be serialized, since Duration is not serializable",
  },
  {
    source: "class B : serializable {}\nclass C extends B {}\nclass A : serializable { C c; }",
    error: "5:28: error[E0501]: the member 'c' cannot be serialized, since C is not serializable",
  },
  {
    source: "class B {}\nclass A : extends B, serializable {}",
    error: "4:7: error[E0502]: A cannot be serialized, since its base B does not have the option 'serializable'",
  },
  {
    source: "class A : on Compiler, serializable {}",
    error: "3:7: error[E0503]: A is an actor, and only classes and values can be serializable",
  },
  {
    source: "class A : serializable { void write(ObjOStream to) {} }",
    error: "3:31: error[E0504]: A serializes itself, so it also needs 'init(ObjIStream)'",
  },
  {
    source: "class A : serializable { Int serializedType() : static { 1; } }",
    error: "3:30: error[E0505]: 'serializedType' cannot be written by hand, since that needs reflection",
  },
  {
    source: "class A : serializable { Int n = missing; }",
    error: "3:34: error[E0301]: ",
  },
];

for (const { source, error } of mistakes) {
  test.concurrent(`one error for ${source}`, async ({ box, expect }) => {
    box.write({ "app.bs": `${USES}${source}\n${ROUND_TRIP}` });
    const { code, stderr } = await box.stormc("build", "app.bs", "-o", "out");
    expect(stderr.match(/^.*error\[.*$/gm), stderr).toEqual([expect.stringContaining(`app.bs:${error}`)]);
    expect(code).toBe(1);
  });
}

test.concurrent("a container of something else has no write", async ({ box, expect }) => {
  box.write({ "app.bs": `${USES}void main() { Char[]().write(ObjOStream(OStream())); }\n` });
  const { code, stderr } = await box.stormc("check", "app.bs");
  expect(stderr).toMatch(/^app\.bs:3:24: error/);
  expect(code).toBe(1);
});

test.concurrent("a file's name is only text in the data", async ({ box, expect }) => {
  const name = "we$ird (a, b) {c}";
  const main = `void main() {
    MemOStream memory;
    [A()].write(ObjOStream(memory));
    print(Array<A>:read(ObjIStream(MemIStream(memory.buffer)))[0].n.toS);
    print(TextObjStream(MemIStream(memory.buffer)).read);
  }`;
  box.write({ [`${name}.bs`]: `${USES}value A : serializable { Int n = 4; }\n${main}` });
  const text = `4\ncore.Array(${name}.A) (instance 0) [\n    ${name}.A {\n        n: 4i\n    }\n]\n`;
  expect(await box.stormc("run", `${name}.bs`)).toEqual(printed(text));
});

test.concurrent("the option adds no code to a program that never serializes", async ({ box, expect }) => {
  const program = (option) => `${USES}class A ${option} { Int n = 4; }\nvoid main() { print(A().n.toS); }\n`;
  const outputs = [];
  for (const option of ["", ": serializable"]) {
    box.write({ "app.bs": program(option) });
    outputs.push(await box.stormc("build", "app.bs", "--emit", "ir"));
  }
  expect(outputs[0].stdout).not.toBe("");
  expect(outputs[1]).toEqual(outputs[0]);
});
