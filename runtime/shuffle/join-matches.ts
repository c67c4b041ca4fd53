// Turns the key ids of a left batch into pairs of row numbers. A negative id is a key that the right lacks.
import { BATCH_ROWS, type LabelledRows } from "./batches.js";

export interface Matches {
  readonly leftRows: Int32Array;
  readonly rightRows: Int32Array;
  /** Whether `leftRows` count up one by one, as they do when a foreign key meets a primary key. */
  readonly consecutive: boolean;
}

export function markMatched(ids: Int32Array, matched: Uint8Array): void {
  for (let row = 0; row < ids.length; row++) if (ids[row] >= 0) matched[ids[row]] = 1;
}

/** Without `byKey`, an id is its key's only row. With `absentRow`, a left row that has no match is paired with that. */
export function matchesOf(ids: Int32Array, byKey: LabelledRows | undefined, absentRow?: number): Iterable<Matches> {
  return byKey ? new ManyMatches(ids, byKey, absentRow) : [singleMatches(ids, absentRow ?? -1)];
}

function singleMatches(ids: Int32Array, absentRow: number): Matches {
  const leftRows = new Int32Array(ids.length);
  const rightRows = new Int32Array(ids.length);
  let count = 0;
  for (let row = 0; row < ids.length; row++) {
    const rightRow = ids[row] >= 0 ? ids[row] : absentRow;
    leftRows[count] = row;
    rightRows[count] = rightRow;
    count += Number(rightRow >= 0);
  }
  const consecutive = count === ids.length;
  return { leftRows: leftRows.subarray(0, count), rightRows: rightRows.subarray(0, count), consecutive };
}

/** A hot key may have any number of matches, so they come some at a time. */
class ManyMatches implements Iterable<Matches> {
  private readonly rows: Int32Array;
  /** For each left row, the range of `rows` that it has yet to be paired with. The absent row lies just past the end. */
  private readonly froms: Int32Array;
  private readonly tos: Int32Array;
  private readonly total: number;
  private row = 0;

  constructor(ids: Int32Array, { starts, rows }: LabelledRows, absentRow: number | undefined) {
    const froms = (this.froms = new Int32Array(ids.length));
    const tos = (this.tos = new Int32Array(ids.length));
    this.rows = rows;
    let total = 0;
    for (let row = 0; row < ids.length; row++) {
      if (ids[row] >= 0) {
        froms[row] = starts[ids[row]];
        tos[row] = starts[ids[row] + 1];
      } else if (absentRow !== undefined) {
        froms[row] = absentRow;
        tos[row] = absentRow + 1;
      }
      total += tos[row] - froms[row];
    }
    this.total = total;
  }

  *[Symbol.iterator](): Generator<Matches> {
    for (let given = 0; given < this.total; given += BATCH_ROWS) {
      yield this.next(Math.min(BATCH_ROWS, this.total - given));
    }
  }

  private next(count: number): Matches {
    const { froms, tos, rows } = this;
    const leftRows = new Int32Array(count);
    const rightRows = new Int32Array(count);
    let { row } = this;
    let irregular = 0;
    for (let i = 0; i < count; i++) {
      while (froms[row] === tos[row]) row++;
      leftRows[i] = row;
      rightRows[i] = froms[row]++;
      irregular |= row - i - leftRows[0];
    }
    this.row = row;
    // A loop of its own, so that the cache misses of neighbouring rows overlap.
    for (let i = 0; i < count; i++) if (rightRows[i] < rows.length) rightRows[i] = rows[rightRows[i]];
    return { leftRows, rightRows, consecutive: irregular === 0 };
  }
}
