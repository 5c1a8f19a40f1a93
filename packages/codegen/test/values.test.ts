import { describe, expect, test } from "vitest";
import { expectOutput, functionIn } from "./snippet.ts";

const vector = `value V { Int x; Int y; init() { init {} } init(Int x, Int y) { init { x = x; y = y; } }
  V +(V o) { V(x + o.x, y + o.y); } void flip() { this = V(y, x); } }`;
const padding = Array.from({ length: 60 }, (_, at) => `if (x == ${-at - 1}) print("${at}");`).join(" ");
/** `bump` is too large to inline, so it needs the value's own object. */
const counter = `value N { Int x; void bump() { ${padding} x++; } Int get() { ${padding} x; } }`;

describe("splitting", () => {
  test("a local value needs no object", () => {
    const generated = expectOutput(
      `${vector} void main() { V v; for (Int i = 0; i < 3; i++) { v += V(i, 1); v.flip(); } print(v.x # " " # v.y); }`,
      ["3 3"],
    );
    expect(generated.code).not.toContain("new V(");
  });

  test("an array that is built and returned is made only on returning", () => {
    const generated = expectOutput(
      "Int[] upTo(Int n) { Int[] all; for (Int i = 0; i < n; i++) all << i; all; } void main() { print(upTo(6).toS); }",
      ["[0, 1, 2, 3, 4, 5]"],
    );
    expect(functionIn(generated, "upTo")).toContain("return new Array_Int(");
  });

  test("an object that something else can reach keeps its identity", () => {
    expectOutput(
      "class C { Int n; } void main() { C[] all; C c; for (Int i = 0; i < 2; i++) { all << c; c.n++; } print(all[0].n # (all[0] is all[1])); }",
      ["2true"],
    );
  });

  test("a value that is lent to a function keeps its object", () => {
    expectOutput(`${counter} void main() { N n; N copy = n; n.bump(); print(n.x # " " # copy.x); }`, ["1 0"]);
  });
});

describe("borrowing", () => {
  const holder = "value S { Str a; Str b; } class C { S s; }";
  const noise = padding.replaceAll("x ==", "s.a.count.int ==");

  test("a snapshot that nothing can change is not made", () => {
    const text = `${holder} void show(S s) { ${noise} print("[" + s.a + "]"); } void main() { C c; show(c.s); }`;
    expect(expectOutput(text, ["[]"]).code).not.toMatch(/S\$copy|new S\(c/);
  });

  test("a local copy stays if the original changes while it lives", () => {
    expectOutput(
      `${holder} void main() { C[] all = [C()]; S old = all[0].s; all[0].s.a = "new"; print("[" + old.a + "]"); }`,
      ["[]"],
    );
  });

  test("a snapshot is made if the callee changes its origin", () => {
    expectOutput(
      `${holder} void show(S s, C c) { ${noise} c.s.a = "new"; print("[" + s.a + "]"); } void main() { C c; show(c.s, c); }`,
      ["[]"],
    );
  });
});

describe("flattening into objects", () => {
  test("the members of a value, and of a value inside it, go into the holder", () => {
    const generated = expectOutput(
      `${vector} value Line { V from; V to; } class C { Line line; }
       void main() { C[] all = [C(), C()]; for (c in all) { c.line.to = V(1, 2); c.line.from = c.line.to; c.line.to.flip(); }
         print(all[1].line.from.x # all[1].line.to.x); }`,
      ["12"],
    );
    expect(generated.code).toContain("line_from_x");
  });

  test("a value that a function changes in place is not flattened", () => {
    const generated = expectOutput(`${counter} class C { N n; } void main() { C c; c.n.bump(); print(c.n.get.toS); }`, [
      "1",
    ]);
    expect(generated.code).not.toContain("n_x");
  });
});

describe("flattening into arrays", () => {
  test("values of numbers lie in a typed array, through growth, sorting and swaps", () => {
    const generated = expectOutput(
      `value P { Nat id; Double weight; Bool odd; init(Nat id) { init { id = id; weight = id.double / 2; odd = id % 2 == 1; } } }
       void main() { P[] all; for (Nat i = 0; i < 40; i++) all << P(4294967295 - i);
         all.sort((a, b) => a.id < b.id); P first = all[0]; all[0] = all[39]; all[39] = first; all[39].odd = !all[39].odd;
         print(all[0].id # " " # all[39].id # " " # all[39].odd # " " # (all[1].weight * 2).long); }`,
      ["4294967295 4294967256 true 4294967257"],
    );
    expect(functionIn(generated, "main")).toContain("noFloat64Array");
  });

  test("they stay there when blocks of them move", () => {
    const generated = expectOutput(
      `value P { Int a; Int b; init(Int n) { init { a = n; b = -n; } } }
       void main() { P[] all; for (Int i = 0; i < 90; i++) all.insert(0, P(i));
         all.remove(1); print(all[0].a # " " # all[1].b # " " # all[88].a); }`,
      ["89 -87 0"],
    );
    expect(functionIn(generated, "main")).toContain("noInt32Array");
  });

  test("a Variant of a number or text takes no object in an array", () => {
    const generated = expectOutput(
      `void main() { Variant[] all = [Variant(), Variant()];
         for (Nat i = 0; i < 2; i++) all[i] = if (i == 0) { Variant(i); } else { Variant("one"); };
         for (v in all) if (n = v as Nat) print(n.toS); }`,
      ["0"],
    );
    expect(functionIn(generated, "main")).not.toMatch(/new (Variant|Box)/);
  });

  test("an element that is assigned while the right side moves it is not flattened", () => {
    expectOutput(
      `${vector} Int grow(V[] all) { for (Int i = 0; i < 50; i++) all << V(i, i); 7; }
       void main() { V[] all = [V()]; all[0].x = grow(all); print(all[0].x.toS); }`,
      ["7"],
    );
  });

  test("an element whose array a function changes, while that function looks at it, is not flattened", () => {
    expectOutput(
      `value W { Int x; Int after(W[] all) { for (i in [1]) all[0].x = 5; x; } } void main() { W[] all = [W()]; print(all[0].after(all).toS); }`,
      ["5"],
    );
  });

  test("an element that a function changes in place is not flattened", () => {
    expectOutput(`${counter} void main() { N[] all = [N(), N()]; all[1].bump(); print(all[0].get # all[1].get); }`, [
      "01",
    ]);
  });
});
