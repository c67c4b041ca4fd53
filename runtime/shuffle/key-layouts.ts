/** The form of a tuple or record key. */
export interface KeyLayout {
  /** The order in which fields are spelled, as indexes into the order in which they were given. */
  readonly order: readonly number[];
  /** A record's property names, as given. */
  readonly names?: readonly string[];
  /** A tuple's length, or a record layout's number. */
  readonly code: number;
  /** The code of the first layout with the same names in any order. Equal keys are all spelled with that one. */
  readonly canonicalCode: number;
}

interface TrieNode {
  readonly next: Map<string, TrieNode>;
  layout?: KeyLayout;
  /** Set where the path to this node is in sorted order. */
  canonicalCode?: number;
}

const BYTES_PER_NAME = 400;

export function tupleLayout(length: number): KeyLayout {
  return { order: Array.from({ length }, (_, index) => index), code: length, canonicalCode: length };
}

/** Numbers the lists of property names that a table has met. */
export class RecordLayouts {
  byteSize = 0;
  private layouts: KeyLayout[] = [];
  private root: TrieNode = { next: new Map() };
  private pinned = 0;

  at(code: number): KeyLayout {
    return this.layouts[code];
  }

  of(names: readonly string[]): KeyLayout {
    const node = this.nodeOf(names);
    if (node.layout !== undefined) return node.layout;
    const code = this.layouts.length;
    const order = names.map((_, index) => index).sort((a, b) => (names[a] < names[b] ? -1 : 1));
    const canonicalCode = (this.nodeOf(names.toSorted()).canonicalCode ??= code);
    node.layout = { order, names: [...names], code, canonicalCode };
    this.layouts.push(node.layout);
    this.byteSize += BYTES_PER_NAME * names.length;
    return node.layout;
  }

  /** As `of`, for a layout that must stay valid after `clear`. */
  pin(names: readonly string[]): KeyLayout {
    const layout = this.of(names);
    this.pinned = Math.max(this.pinned, layout.code + 1);
    return layout;
  }

  clear(): void {
    const kept = this.layouts.slice(0, this.pinned);
    this.layouts = [];
    this.root = { next: new Map() };
    for (const layout of kept) this.of(layout.names!);
    this.byteSize = 0;
  }

  private nodeOf(names: readonly string[]): TrieNode {
    let node = this.root;
    for (const name of names) {
      let next = node.next.get(name);
      if (next === undefined) node.next.set(name, (next = { next: new Map() }));
      node = next;
    }
    return node;
  }
}
