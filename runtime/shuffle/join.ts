// Joins pairs by key: a hash join that builds on the right.
//
// Laws:
// - The output follows the left's order; the matches of one left pair follow the right's. Right pairs that an outer
//   join keeps come last, in their own order. A pair's key is the left's, if it has a left.
// - If the right does not fit, both sides are split by hash and joined a partition at a time. That changes only the order.
// - No key is too hot: a partition that splitting does not shrink is joined a piece of the right at a time.
import type { ColumnBatch } from "../columns/types.js";
import type { JoinType } from "../plan/stage.js";
import type { TaskResources } from "../task/types.js";
import { Allowance } from "./allowance.js";
import { absentRows, keysOf, valuesOf } from "./batches.js";
import { HashSpill, MAX_SPILL_DEPTH } from "./hash-spill.js";
import { createJoinTable, joined, type JoinTable } from "./join-table.js";
import type { SpilledBatches } from "./spilled-batches.js";

/** A partition with more than this share of its spill's right pairs is held together by a hot key. */
const HOT_SHARE = 0.9;

interface Spills {
  readonly left: HashSpill;
  readonly right: HashSpill;
}

export class Joiner {
  private readonly type: JoinType;
  private readonly resources: TaskResources;
  private readonly depth: number;
  private readonly allowance: Allowance;
  private table: JoinTable | undefined;
  private spills: Spills | undefined;

  constructor(type: JoinType, resources: TaskResources, depth = 0) {
    this.type = type;
    this.resources = resources;
    this.depth = depth;
    this.allowance = new Allowance(resources);
    this.table = createJoinTable(type, resources.codec);
  }

  /** All of the right comes before any of the left. */
  addRight(pairs: ColumnBatch): void {
    if (pairs.length === 0) return;
    const { table, resources, depth } = this;
    if (table === undefined) return this.spills!.right.add(pairs);
    table.add(pairs);
    if (this.allowance.hold(table.byteSize) || depth >= MAX_SPILL_DEPTH) return;
    this.table = undefined;
    this.spills = { left: new HashSpill(resources, depth), right: new HashSpill(resources, depth) };
    this.allowance.release();
    for (const held of table.contents()) this.spills.right.add(held);
  }

  probe(left: ColumnBatch): Iterable<ColumnBatch> {
    if (left.length === 0) return [];
    if (this.table) return this.table.probe(left);
    this.spills!.left.add(left);
    return [];
  }

  *finish(): Generator<ColumnBatch> {
    try {
      yield* this.table ? this.table.rest() : this.joinSpilled(this.spills!);
    } finally {
      this.table = undefined;
      this.allowance.release();
    }
  }

  private *joinSpilled(spills: Spills): Generator<ColumnBatch> {
    const lefts = spills.left.finish();
    const rights = spills.right.finish();
    const rightCount = rights.reduce((count, right) => count + right.rowCount, 0);
    // A filter holds each key once, so for it no key is hot.
    const pairsUp = this.type !== "semi" && this.type !== "anti";
    for (const [part, right] of rights.entries()) {
      // Each piece reads all of the left partition, so that is first made small by a second split.
      const isHot = pairsUp && this.depth > 0 && right.rowCount > HOT_SHARE * rightCount;
      yield* isHot ? this.joinInPieces(lefts[part], right) : this.joinPart(this.type, lefts[part], right);
      lefts[part].delete();
      right.delete();
    }
  }

  private *joinPart(type: JoinType, left: SpilledBatches, right: SpilledBatches): Generator<ColumnBatch> {
    const joiner = new Joiner(type, this.resources, this.depth + 1);
    for (const pairs of right) joiner.addRight(pairs);
    for (const pairs of left) yield* joiner.probe(pairs);
    yield* joiner.finish();
  }

  private *joinInPieces(left: SpilledBatches, right: SpilledBatches): Generator<ColumnBatch> {
    const pieceType = this.type === "right" || this.type === "full" ? "right" : "inner";
    let table = createJoinTable(pieceType, this.resources.codec);
    let unread = right.rowCount;
    for (const piece of right) {
      table.add(piece);
      unread -= piece.length;
      if (this.allowance.hold(table.byteSize) && unread > 0) continue;
      for (const pairs of left) yield* table.probe(pairs);
      yield* table.rest();
      table = createJoinTable(pieceType, this.resources.codec);
    }
    this.allowance.release();
    if (this.type !== "left" && this.type !== "full") return;
    // No one piece can tell that a left pair has no match.
    for (const pairs of this.joinPart("anti", left, right)) {
      yield joined(keysOf(pairs), valuesOf(pairs), absentRows(pairs.length));
    }
  }
}
