// The members of arrays, queues, maps and sets, on plain lists. `changes` counts what may give a container new storage.
import { ArrayError, MapError, PQueueError, QueueError } from "../model/types.mjs";
import { callObject, defaultOf } from "./calls.mjs";
import { Cell, Element, Entry } from "./places.mjs";
import { libraryError, Thrown, Unspecified } from "./signals.mjs";
import { itemText } from "./text.mjs";
import { copy, overwrite } from "./values.mjs";

const MOST_ITEMS = 60;

function outOfBounds(index, count, operation) {
  const during = operation ? ` During ${operation}.` : "";
  return libraryError(ArrayError, `Array error: Index ${index} out of bounds (of ${count}).${during}`);
}

/** The program's `hash`, `==` and `<` all go by the first member, where they have no effects. */
function keyOf(value, type) {
  return type.fields ? value.fields.get(type.allFields[0]) : value;
}

function add(container, index, item) {
  if (container.items.length >= MOST_ITEMS) throw new Unspecified("a container is too large");
  container.items.splice(index, 0, item);
  container.changes++;
  return container;
}

function elementAt({ machine }, array, type, index) {
  const { length } = array.items;
  if (index >= length) throw outOfBounds(index, length);
  return new Element(machine, array, Number(index), (item) => copy(machine, item, type.item));
}

/** An insertion sort, since ties keep their order. */
function* sorted(machine, items, isLess) {
  if (items.length > 16) machine.stormDiffers("a long array is not sorted stably");
  const result = [];
  for (const item of items) {
    let at = result.length;
    while (at > 0 && (yield* isLess(item, result[at - 1]))) at--;
    result.splice(at, 0, item);
  }
  return result;
}

const push = (_, container, __, item) => add(container, container.items.length, item);

const common = {
  count: (_, { items }) => BigInt(items.length),
  any: (_, { items }) => items.length > 0,
  empty: (_, { items }) => items.length === 0,
  clear(_, container) {
    container.items = [];
    container.changes++;
  },
};

const array = {
  ...common,
  "<<": push,
  push,
  "[]": elementAt,
  first: (frame, self, type) => elementAt(frame, self, type, 0n),
  last: (frame, self, type) => elementAt(frame, self, type, BigInt.asUintN(32, BigInt(self.items.length - 1))),
  insert(_, self, __, index, item) {
    if (index > self.items.length) throw outOfBounds(index, self.items.length, "insert");
    add(self, Number(index), item);
  },
  append({ machine }, self, type, other) {
    for (const item of [...other.items]) add(self, self.items.length, copy(machine, item, type.item));
    return self;
  },
  pop(_, { items }) {
    if (items.length === 0) throw outOfBounds(0, 0, "pop");
    items.pop();
  },
  remove(_, { items }, __, index) {
    if (index >= items.length) throw outOfBounds(index, items.length);
    items.splice(Number(index), 1);
  },
  reverse: (_, { items }) => void items.reverse(),
  reserve: (_, self) => void self.changes++,
  *sort({ machine }, self, { item }, less) {
    function* isLess(a, b) {
      if (!less) return keyOf(a, item) < keyOf(b, item);
      return yield* callObject(machine, less, less.type, [copy(machine, a, item), copy(machine, b, item)]);
    }
    self.items = yield* sorted(machine, self.items, isLess);
  },
};

/** The oldest element of a queue stays that element, and is lost once it has left. */
class Front extends Cell {
  constructor(machine, queue) {
    super(queue.items[0]);
    Object.assign(this, { machine, queue, left: queue.left, changes: queue.changes });
  }

  set(value) {
    super.set(value);
    if (!this.isGone) this.queue.items[0] = value;
  }

  // biome-ignore lint/correctness/useYield: every place has this as a generator
  *refresh() {
    if (this.hasMoved) this.machine.stormDiffers("the queue may have moved");
    if (!this.isGone) this.value = this.queue.items[0];
  }

  get isGone() {
    return this.left !== this.queue.left || this.queue.items.length === 0;
  }

  get hasMoved() {
    return this.changes !== this.queue.changes;
  }
}

const queue = {
  ...common,
  "<<": push,
  clear(frame, self) {
    common.clear(frame, self);
    self.left = (self.left ?? 0) + 1;
  },
  top({ machine }, self) {
    if (self.items.length > 0) return new Front(machine, self);
    throw libraryError(QueueError, "Queue error: Cannot get the top element of an empty queue.");
  },
  pop(_, self) {
    if (self.items.length === 0) throw libraryError(QueueError, "Queue error: Cannot pop an empty queue.");
    self.items.shift();
    self.left = (self.left ?? 0) + 1;
  },
};

/** It holds only what cannot be told from its equals, in rising order. */
const priorityQueue = {
  ...common,
  "<<": (_, self, __, item) => add(self, self.items.filter((each) => each < item).length, item),
  top(_, { items }) {
    if (items.length > 0) return new Cell(items.at(-1));
    throw libraryError(PQueueError, "Trying to access elements in an empty priority queue.");
  },
  pop({ machine }, { items }) {
    if (items.length === 0) machine.stormDiffers("popping an empty PQueue makes its count wrap");
    items.pop();
  },
};

function find({ items }, type, key) {
  const identity = (each) => (type.name.startsWith("Ref") ? each : keyOf(each, type.parts[0]));
  return items.find((entry) => identity(entry.key) === identity(key));
}

function addEntry(self, key, item) {
  return add(self, self.items.length, { key, item }).items.at(-1);
}

const table = {
  ...common,
  has: (_, self, type, key) => find(self, type, key) !== undefined,
  remove(_, self, type, key) {
    const entry = find(self, type, key);
    if (entry) self.items = self.items.filter((each) => each !== entry);
    if (entry) self.changes++;
    return entry !== undefined;
  },
};

function* entryPlace({ machine }, self, lookUp) {
  return new Entry(machine, self, yield* lookUp(), lookUp);
}

function* defaultForKey(frame, type) {
  try {
    return yield* defaultOf(frame, type);
  } catch (signal) {
    if (signal instanceof Thrown)
      frame.machine.stormDiffers("the key stays although its value's constructor has thrown");
    throw signal;
  }
}

const map = {
  ...table,
  put(_, self, type, key, item) {
    const entry = find(self, type, key);
    if (!entry) addEntry(self, key, item);
    else if (type.item.kind === "value") overwrite(entry.item, item, type.item);
    else entry.item = item;
    return !entry;
  },
  at({ machine }, self, type, key) {
    const entry = find(self, type, key);
    return entry ? { item: copy(machine, entry.item, type.item) } : null;
  },
  "[]": (frame, self, type, key) =>
    entryPlace(frame, self, function* () {
      const { changes } = self;
      const known = find(self, type, key);
      if (known) return known;
      const item = yield* defaultForKey(frame, type.item);
      if (self.changes !== changes) throw new Unspecified("a constructor changes the map that asks for it");
      return addEntry(self, copy(frame.machine, key, type.parts[0]), item);
    }),
  get: (frame, self, type, key, ...fallback) =>
    entryPlace(frame, self, function* () {
      const known = find(self, type, key) ?? fallback.map((item) => ({ item }))[0];
      if (known) return known;
      const shown = yield* itemText(frame.machine, key, type.parts[0]);
      throw libraryError(MapError, `Map error: The key ${shown} is not in the map.`);
    }),
};

const set = {
  ...table,
  put(_, self, type, key) {
    const entry = find(self, type, key);
    if (entry) Object.assign(entry, { key, item: key });
    else addEntry(self, key, key);
    return !entry;
  },
};

/** By the kind of the receiver. Each takes the frame, the receiver, its type and the arguments. */
export const containerMembers = { array, queue, priorityQueue, map, set };

/** The members that give a place. */
export const REFERENCES = ["[]", "first", "last", "get", "top"];
