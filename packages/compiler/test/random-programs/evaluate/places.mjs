// Storage that has been located. A place is located once, before the right side or the arguments run, and each use
// finds what is there by then.

export class Cell {
  constructor(value) {
    this.value = value;
  }

  get() {
    return this.value;
  }

  set(value) {
    this.value = value;
  }

  /** Called before each use that comes after other code has run. */
  *refresh() {}

  /** Whether it is an element that its container no longer has. */
  get isGone() {
    return false;
  }

  /** Whether its container may have taken other storage, which Storm's references do not follow. */
  get hasMoved() {
    return false;
  }
}

export class Member {
  /** `holder` is the place of a value, or a cell with an object. */
  constructor(holder, field) {
    this.holder = holder;
    this.field = field;
  }

  get() {
    const value = this.holder.get().fields.get(this.field);
    if (value === undefined) throw new Error(`there is no member '${this.field.name}'`);
    return value;
  }

  set(value) {
    this.holder.get().fields.set(this.field, value);
  }

  refresh() {
    return this.holder.refresh();
  }

  get isGone() {
    return this.holder.isGone;
  }

  get hasMoved() {
    return this.holder.hasMoved;
  }
}

/** Whatever has an index in an array. What is stored once the array has become too short goes nowhere. */
export class Element {
  /** `spare` makes what stands in for the element then. */
  constructor(machine, container, index, spare) {
    Object.assign(this, { machine, container, index, spare });
    this.located = container.items[index];
    this.changes = container.changes;
  }

  get() {
    if (!this.isGone) return this.container.items[this.index];
    this.detached ??= this.spare(this.located);
    return this.detached;
  }

  set(value) {
    if (!this.isGone) this.container.items[this.index] = value;
  }

  // biome-ignore lint/correctness/useYield: every place has this as a generator
  *refresh() {
    if (this.hasMoved) this.machine.stormDiffers("the array may have moved");
  }

  get isGone() {
    return this.index >= this.container.items.length;
  }

  get hasMoved() {
    return this.changes !== this.container.changes;
  }
}

/** The value of a key in a map. It is looked up again if keys have come or gone. */
export class Entry {
  constructor(machine, table, entry, lookUp) {
    Object.assign(this, { machine, table, entry, lookUp });
    this.changes = table.changes;
  }

  get() {
    return this.entry.item;
  }

  set(value) {
    this.entry.item = value;
  }

  *refresh() {
    if (!this.hasMoved) return;
    this.machine.stormDiffers("the table may have moved");
    this.entry = yield* this.lookUp();
    this.changes = this.table.changes;
  }

  get isGone() {
    return !this.table.items.includes(this.entry);
  }

  get hasMoved() {
    return this.changes !== this.table.changes;
  }
}
