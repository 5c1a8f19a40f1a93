// Large programs for timing the compiler. All of their code runs, and what they print is worked out here too.

const unitsPerGroup = 25;

function unit(id) {
  return `value Span${id} {
    Nat low;
    Nat high;

    init(Nat low, Nat high) { init { low = low; high = high; } }

    Nat width() { high - low; }
}

class Tally${id} {
    Nat[] seen;
    Str label;

    init(Str label) { init { label = label; } }

    void add(Span${id} span) {
        if (span.width % ${2 + (id % 5)} == 0)
            seen << span.low;
        else
            seen << span.high;
    }

    Nat digest() {
        Nat sum = label.count;
        for (entry in seen)
            sum = sum * ${31 + id} + entry;
        sum;
    }
}

Nat step${id}(Nat seed) {
    Tally${id} tally("tally \${seed}");
    for (Nat i = 0; i < ${3 + (id % 4)}; i++)
        tally.add(Span${id}(seed, seed + i * ${id + 1}));
    tally.digest ^ (seed >> ${1 + (id % 7)});
}

`;
}

function runUnit(seed, id) {
  let sum = `tally ${seed}`.length;
  for (let i = 0; i < 3 + (id % 4); i++) {
    const width = i * (id + 1);
    sum = Math.imul(sum, 31 + id) + (width % (2 + (id % 5)) === 0 ? seed : seed + width);
  }
  return (sum ^ (seed >>> (1 + (id % 7)))) >>> 0;
}

/** Some units, and a function `groupINDEX` that adds `salt` to its argument and passes it through them. */
export function group(index, salt = 0) {
  const ids = Array.from({ length: unitsPerGroup }, (_, offset) => index * unitsPerGroup + offset);
  const steps = ids.map((id) => `    seed = step${id}(seed);\n`).join("");
  return {
    name: `group${index}`,
    source: `${ids.map(unit).join("")}Nat group${index}(Nat seed) {\n    seed += ${salt};\n${steps}    seed;\n}\n`,
    run: (seed) => ids.reduce(runUnit, (seed + salt) >>> 0),
  };
}

export function groupsFor(lines) {
  const linesPerGroup = group(0).source.split("\n").length;
  return Array.from({ length: Math.round(lines / linesPerGroup) }, (_, index) => group(index));
}

/** `qualify` gives the name by which `main` calls a group. */
export function mainSource(groups, qualify = (name) => name) {
  const calls = groups.map(({ name }) => `    seed = ${qualify(name)}(seed);\n`).join("");
  return `void main() {\n    Nat seed = 1;\n${calls}    print(seed.toS);\n}\n`;
}

export function outputOf(groups) {
  return `${groups.reduce((seed, { run }) => run(seed), 1)}\n`;
}
