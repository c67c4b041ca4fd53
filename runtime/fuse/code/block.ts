// Generated code is a tree until it is printed, so that any branch can be continued, wrapped or thrown away later.

export interface Label {
  readonly hint: string;
}

/** What a "return" jumps out of. */
export const FUNCTION: Label = { hint: "function" };

export type Jump = { readonly is: "jump"; readonly keyword: "break" | "continue" | "return"; readonly label: Label };
/** Leaves the fast path unless `holds` is true. It can be made stricter afterwards; an empty one is not printed. */
export type Guard = { readonly is: "guard"; holds: string; readonly label: Label };

export type Node =
  | { readonly is: "line" | "comment"; readonly text: string }
  | Jump
  | Guard
  | { readonly is: "if"; readonly test: string; readonly yes: Block; readonly no: Block }
  | { readonly is: "loop"; readonly label: Label; readonly header: string; readonly body: Block }
  | { readonly is: "block"; readonly label?: Label; readonly body: Block };

export class Block {
  readonly nodes: Node[] = [];
  parent: Block | undefined;
  discarded: boolean = false;

  constructor(parent?: Block) {
    this.parent = parent;
  }

  /** Appends a nested block. Every name is unique, so one without a label is printed in line. */
  open(label?: Label): Block {
    const body = new Block(this);
    this.nodes.push({ is: "block", label, body });
    return body;
  }

  /** From the outermost block down to this one. */
  ancestry(): Block[] {
    const blocks: Block[] = [this];
    for (let block = this.parent; block; block = block.parent) blocks.push(block);
    return blocks.reverse();
  }

  /** Moves the nodes from `first` on into a labelled block, after `declarations`. */
  wrap(first: number, label: Label, declarations: readonly string[]): void {
    const moved = this.nodes.splice(first);
    for (const text of declarations) this.nodes.push({ is: "line", text });
    const body = this.open(label);
    body.nodes.push(...moved);
    for (const child of moved.flatMap(childrenOf)) child.parent = body;
  }

  leavesBy(label: Label): boolean {
    return this.nodes.some((node) => {
      if (node.is === "jump") return node.label === label;
      if (node.is === "guard") return node.label === label && node.holds !== "";
      return childrenOf(node).some((child) => child.leavesBy(label));
    });
  }
}

export function childrenOf(node: Node): Block[] {
  if (node.is === "if") return [node.yes, node.no];
  return node.is === "loop" || node.is === "block" ? [node.body] : [];
}
