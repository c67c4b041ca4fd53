// Joins in memory: a table of the right side, which batches of the left probe.
import type { ValueCodec } from "../codec/types.js";
import { concatBatches } from "../columns/gather.js";
import type { ColumnBatch } from "../columns/types.js";
import type { JoinType } from "../plan/stage.js";
import {
  absentRows,
  allRows,
  BATCH_BYTES,
  BATCH_ROWS,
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
interface Built extends LabelledRows {
  /** Where unmatched left pairs are kept, an `undefined` for them follows the right's own values. */
  readonly values: ColumnBatch;
  readonly cutter: RowCutter;
  /** By key id. */
  readonly matched: Uint8Array;
}

class PairingTable implements JoinTable {
  private readonly keepsLeft: boolean;
  private readonly keepsRight: boolean;
  private readonly codec: ValueCodec;
  private readonly keys: KeyTable;
  private batches: ColumnBatch[] = [];
  private ids: Int32Array[] = [];
  private pairBytes = 0;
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
  }

  contents(): readonly ColumnBatch[] {
    return this.batches;
  }

  *probe(left: ColumnBatch): Generator<ColumnBatch> {
    if (this.keys.size === 0 && !this.keepsLeft) return;
    const built = (this.built ??= this.build());
    const { column, shape, length } = keysOf(left);
    const matches = new Matches(this.keys.findAll(column, shape, length), built, this.keepsLeft);
    const leftCutter = new RowCutter(left);
    while (matches.advance()) {
      const { leftRows, rightRows } = matches;
      for (let from = 0; from < leftRows.length;) {
        const to = Math.min(leftCutter.pieceEnd(leftRows, from), built.cutter.pieceEnd(rightRows, from));
        const pairs = matches.eachLeftOnce
          ? sliceRows(left, leftRows[from], leftRows[from] + to - from)
          : takeRows(left, leftRows.subarray(from, to));
        yield joined(keysOf(pairs), valuesOf(pairs), takeRows(built.values, rightRows.subarray(from, to)));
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
    const labelled = rowsByLabel(this.ids, this.keys.size);
    if (!this.keepsRight) {
      this.batches = [];
      this.ids = [];
    }
    return { values, cutter: new RowCutter(values), matched: new Uint8Array(this.keys.size), ...labelled };
  }
}

/** The matches of one left batch, as two arrays of rows. A hot key may have any number, so they come some at a time. */
class Matches {
  leftRows = new Int32Array(0);
  rightRows = new Int32Array(0);
  /** Whether `leftRows` are consecutive, as they are when a foreign key meets a primary key. */
  eachLeftOnce = false;
  private readonly built: Built;
  /** For each left row, the range of `built.rows` that it has yet to be paired with. */
  private readonly froms: Int32Array;
  private readonly tos: Int32Array;
  private remaining = 0;
  private row = 0;

  constructor(ids: Int32Array, built: Built, keepsLeft: boolean) {
    const { starts, matched, rows } = built;
    const froms = (this.froms = new Int32Array(ids.length));
    const tos = (this.tos = new Int32Array(ids.length));
    this.built = built;
    let count = 0;
    // A loop of its own, so that the cache misses of neighbouring rows overlap.
    for (let row = 0; row < ids.length; row++) {
      const id = ids[row];
      if (id >= 0) {
        froms[row] = starts[id];
        tos[row] = starts[id + 1];
        matched[id] = 1;
      } else if (keepsLeft) {
        froms[row] = rows.length;
        tos[row] = rows.length + 1;
      }
      count += tos[row] - froms[row];
    }
    this.remaining = count;
  }

  advance(): boolean {
    const count = Math.min(this.remaining, BATCH_ROWS);
    if (count === 0) return false;
    const { froms, tos } = this;
    const { rows } = this.built;
    const leftRows = (this.leftRows = new Int32Array(count));
    const rightRows = (this.rightRows = new Int32Array(count));
    let { row } = this;
    let irregular = 0;
    for (let i = 0; i < count; i++) {
      while (froms[row] === tos[row]) row++;
      const at = froms[row]++;
      leftRows[i] = row;
      rightRows[i] = at < rows.length ? rows[at] : at;
      irregular |= row - i - leftRows[0];
    }
    this.row = row;
    this.remaining -= count;
    this.eachLeftOnce = irregular === 0;
    return true;
  }
}
