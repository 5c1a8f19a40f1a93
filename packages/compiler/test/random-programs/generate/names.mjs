// Names for a program's things. Some mean something to JavaScript, to its runtime or to the code that we generate.

const SPECIAL =
  `constructor prototype __proto__ toString hasOwnProperty then length name stack arguments eval undefined NaN
  Infinity await async typeof delete function let const switch case default with export import debugger Math BigInt
  Int32Array Symbol process globalThis residence handle result index items size error temporary operand object sum turns
  loop start longs words newSlots shiftWordLeft`.split(/\s+/);

export class Names {
  #count = 0;

  constructor(random) {
    this.random = random;
    this.special = random.shuffled(SPECIAL);
    this.share = random.pick([0, 0.05, 0.3]);
  }

  /** No two things have the same name, unless the generator means them to. */
  fresh(prefix) {
    return (this.random.chance(this.share) && this.special.pop()) || this.plain(prefix);
  }

  plain(prefix) {
    return `${prefix}${++this.#count}`;
  }
}
