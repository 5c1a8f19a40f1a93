import { test } from "./harness.ts";

const CONVERT = "void main() { A(JsonValue()).toJson; }";

const mistakes = [
  ["class A : jsonSerializable { Int->Str m; }", CONVERT, "2:39: error[E0802]: the member 'm' has no JSON form"],
  [
    "class E {} value A : jsonSerializable { Str->E[] m; }",
    CONVERT,
    "error[E0802]: the member 'm' has no JSON form, since E",
  ],
  ["class B { JsonValue toJson() { 1; } } class A : jsonSerializable { B? b; }", CONVERT, "since B has none"],
  ["class B {} class A : extends B, jsonSerializable {}", CONVERT, "2:18: error[E0803]"],
  ["class A : jsonSerializable { Int n = missing; }", CONVERT, "2:38: error[E0301]"],
  ["class A : jsonSerializable { Missing n; }", CONVERT, "2:30: error["],
  ["", "void main() { Int? n; json{ a: [n, 1] }; }", "3:33: error[E0801]: a json literal cannot hold Int?"],
  ["", 'void main() { json{ a: print("") }; }', "3:24: error[E0210]"],
  ["", "void main() { json{ a: missing }; }", "3:24: error[E0301]"],
  ["", "void main() { json{ a: 1 b: 2 }; }", "expected ',' or '}'"],
  ["", "void main() { json{ 1: 2 }; }", "expected a key"],
  ["", `void main() { json${"[".repeat(5000)}${"]".repeat(5000)}; }`, "256"],
];

for (const [definitions, main, error] of mistakes) {
  test.concurrent(`one error for ${definitions || main.slice(0, 60)}`, async ({ box, expect }) => {
    box.write({ "app.bs": `use json;\n${definitions}\n${main}\n` });
    const { code, stderr } = await box.stormc("check", "app.bs");
    expect(stderr.match(/^.*error\[.*$/gm), stderr).toEqual([expect.stringContaining(error)]);
    expect(code).toBe(1);
  });
}
