type Item = object | string;

interface Reference {
  deref(): Item | undefined;
}

/**
 * The elements of a WeakSet. Unlike JavaScript's own, it can be walked. A Str has no identity, and is held for good.
 */
export class WeakItems {
  private readonly objects: WeakMap<object, Reference> = new WeakMap();
  private readonly strings: Map<string, Reference> = new Map();
  private readonly references: Set<Reference> = new Set();
  private pruneAt: number = 16;

  has(item: Item): boolean {
    return this.referenceTo(item) !== undefined;
  }

  add(item: Item): boolean {
    if (this.has(item)) return false;
    if (this.references.size >= this.pruneAt) this.prune();
    const reference: Reference = typeof item === "string" ? { deref: (): string => item } : new WeakRef(item);
    if (typeof item === "string") this.strings.set(item, reference);
    else this.objects.set(item, reference);
    this.references.add(reference);
    return true;
  }

  remove(item: Item): boolean {
    const reference: Reference | undefined = this.referenceTo(item);
    if (reference === undefined) return false;
    if (typeof item === "string") this.strings.delete(item);
    else this.objects.delete(item);
    return this.references.delete(reference);
  }

  any(): boolean {
    for (const reference of this.references) {
      if (reference.deref() !== undefined) return true;
      this.references.delete(reference);
    }
    return false;
  }

  /** The elements that are still alive, oldest first. */
  living(): Item[] {
    return [...this.references].flatMap((reference: Reference): Item[] => {
      const item: Item | undefined = reference.deref();
      return item === undefined ? [] : [item];
    });
  }

  copy(): WeakItems {
    const copy: WeakItems = new WeakItems();
    for (const item of this.living()) copy.add(item);
    return copy;
  }

  capacity(): number {
    return this.references.size;
  }

  /** Forgets the elements that have been collected. */
  prune(): void {
    for (const reference of this.references) {
      if (reference.deref() === undefined) this.references.delete(reference);
    }
    this.pruneAt = 16 + 2 * this.references.size;
  }

  private referenceTo(item: Item): Reference | undefined {
    return typeof item === "string" ? this.strings.get(item) : this.objects.get(item);
  }
}
