// Joins in memory: a table of the right side, which batches of the left probe.
import type { ValueCodec } from "../codec/types.js";
import { concatBatches } from "../columns/gather.js";
import type { ColumnBatch } from "../columns/types.js";
import type { JoinType } from "../plan/stage.js";
import {
  absentRows,
  allRows,
  BATCH_BYTES,
  batchOf,
  heldBytes,
  keysOf,
  type LabelledRows,
  RowCutter,
  rowsByLabel,
  sliceRows,
  takeInPieces,
  takeRows,
  valuesOf,
  zipBatches,
} from "./batches.js";
import { markMatched, matchesOf } from "./join-matches.js";
import { KeyTable } from "./key-table.js";

export interface JoinTable {
  /** With what probing will need. */
  readonly byteSize: number;
  add(right: ColumnBatch): void;
  /** Pairs that would make the same table, for a spill. */
  contents(): Iterable<ColumnBatch>;
  probe(left: ColumnBatch): Iterable<ColumnBatch>;
  /** What is left to give once all of the left has probed. */
  rest(): Iterable<ColumnBatch>;
}

export function createJoinTable(type: JoinType, codec: ValueCodec): JoinTable {
  return type === "semi" || type === "anti" ? new FilterTable(type === "semi", codec) : new PairingTable(type, codec);
}

/** A pair [k, [v, w]] for each row. */
export function joined(keys: ColumnBatch, left: ColumnBatch, right: ColumnBatch): ColumnBatch {
  return zipBatches(keys, zipBatches(left, right));
}

/** Keeps or drops left pairs, for which the right's keys are enough. */
class FilterTable implements JoinTable {
  private readonly keepsMatches: boolean;
  private readonly keys: KeyTable;

  constructor(keepsMatches: boolean, codec: ValueCodec) {
    this.keepsMatches = keepsMatches;
    this.keys = new KeyTable(codec);
  }

  get byteSize(): number {
    return this.keys.byteSize;
  }

  add(right: ColumnBatch): void {
    const { column, shape, length } = keysOf(right);
    this.keys.idsOf(column, shape, length);
  }

  *contents(): Generator<ColumnBatch> {
    const { keys } = this;
    for (let from = 0, to = 0; from < keys.size; from = to) {
      for (let bytes = 0; to < keys.size && bytes < BATCH_BYTES;) bytes += keys.bytesOf(to++);
      const { shape, column } = keys.keyColumn(from, to);
      yield zipBatches(batchOf(shape, column, to - from), absentRows(to - from));
    }
  }

  probe(left: ColumnBatch): ColumnBatch[] {
    const { column, shape, length } = keysOf(left);
    const ids = this.keys.findAll(column, shape, length);
    const rows = new Int32Array(length);
    let count = 0;
    for (let row = 0; row < length; row++) {
      rows[count] = row;
      count += Number(ids[row] >= 0 === this.keepsMatches);
    }
    if (count === 0) return [];
    return [count === length ? left : takeRows(left, rows.subarray(0, count))];
  }

  rest(): ColumnBatch[] {
    return [];
  }
}

/** The right side, once it is whole. */
interface Built {
  /** Where unmatched left pairs are kept, an `undefined` for them follows the right's own values. */
  readonly values: ColumnBatch;
  readonly cutter: RowCutter;
  /** The rows of each key. Where no key has two, ids are rows and this is not needed. */
  readonly byKey: LabelledRows | undefined;
  /** By key id; only where unmatched right pairs are kept. */
  readonly matched: Uint8Array | undefined;
}

class PairingTable implements JoinTable {
  private readonly keepsLeft: boolean;
  private readonly keepsRight: boolean;
  private readonly codec: ValueCodec;
  private readonly keys: KeyTable;
  private batches: ColumnBatch[] = [];
  private ids: Int32Array[] = [];
  private pairBytes = 0;
  private rowCount = 0;
  private built: Built | undefined;

  constructor(type: JoinType, codec: ValueCodec) {
    this.keepsLeft = type === "left" || type === "full";
    this.keepsRight = type === "right" || type === "full";
    this.codec = codec;
    this.keys = new KeyTable(codec);
  }

  get byteSize(): number {
    return this.pairBytes + this.keys.byteSize + 5 * this.keys.size;
  }

  add(right: ColumnBatch): void {
    const { column, shape, length } = keysOf(right);
    this.batches.push(right);
    this.ids.push(this.keys.idsOf(column, shape, length));
    this.pairBytes += heldBytes(right) + heldBytes(valuesOf(right)) + 8 * length;
    this.rowCount += length;
  }

  contents(): readonly ColumnBatch[] {
    return this.batches;
  }

  *probe(left: ColumnBatch): Generator<ColumnBatch> {
    if (this.keys.size === 0 && !this.keepsLeft) return;
    const { values, cutter, byKey, matched } = (this.built ??= this.build());
    const { column, shape, length } = keysOf(left);
    const ids = this.keys.findAll(column, shape, length);
    if (matched) markMatched(ids, matched);
    const absentRow = this.keepsLeft ? this.rowCount : undefined;
    const leftCutter = new RowCutter(left);
    for (const { leftRows, rightRows, consecutive } of matchesOf(ids, byKey, absentRow)) {
      for (let from = 0; from < leftRows.length;) {
        const to = Math.min(leftCutter.pieceEnd(leftRows, from), cutter.pieceEnd(rightRows, from));
        const pairs = consecutive
          ? sliceRows(left, leftRows[from], leftRows[from] + to - from)
          : takeRows(left, leftRows.subarray(from, to));
        yield joined(keysOf(pairs), valuesOf(pairs), takeRows(values, rightRows.subarray(from, to)));
        from = to;
      }
    }
  }

  *rest(): Generator<ColumnBatch> {
    if (!this.keepsRight) return;
    const matched = this.built?.matched;
    for (const [index, batch] of this.batches.entries()) {
      const ids = this.ids[index];
      const rows = allRows(batch.length).filter((row) => !matched?.[ids[row]]);
      for (const pairs of takeInPieces(batch, rows)) {
        yield joined(keysOf(pairs), absentRows(pairs.length), valuesOf(pairs));
      }
    }
  }

  private build(): Built {
    const batches = this.batches.map(valuesOf);
    if (this.keepsLeft) batches.push(absentRows(1));
    const values = concatBatches(batches, this.codec);
    const { size } = this.keys;
    const byKey = size < this.rowCount ? rowsByLabel(this.ids, size) : undefined;
    if (!this.keepsRight) {
      this.batches = [];
      this.ids = [];
    }
    return {
      values,
      cutter: new RowCutter(values),
      byKey,
      matched: this.keepsRight ? new Uint8Array(size) : undefined,
    };
  }
}
