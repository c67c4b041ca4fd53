// Each long loop here ends its function. V8 compiles a loop while it first runs, knowing nothing of the code after it,
// and can then fall back to the interpreter at that code in every later call, of which a sort makes millions.

const MAX_INSERTION_ROWS = 24;
/** The counts and the write positions of a pass this wide stay in the processor's cache. */
const MAX_PASS_BITS = 11;

/**
 * Sorts ranges of `digits`, stably, and moves `rows` with them. It works from the most significant bits, and each pass
 * spreads its buckets between the least and the greatest digit, so bits that the range shares cost nothing.
 */
export class RadixSorter {
  private readonly digits: Int32Array;
  private readonly rows: Int32Array;
  private readonly spareDigits: Int32Array;
  private readonly spareRows: Int32Array;
  /** For each level of recursion. */
  private readonly bucketEnds: Int32Array[] = [];

  constructor(digits: Int32Array, rows: Int32Array) {
    this.digits = digits;
    this.rows = rows;
    this.spareDigits = new Int32Array(digits.length);
    this.spareRows = new Int32Array(rows.length);
  }

  sort(from: number, to: number, level = 0): void {
    if (to - from <= MAX_INSERTION_ROWS) return this.insertionSort(from, to);
    if (isSorted(this.digits, from, to)) return;
    const least = leastOf(this.digits, from, to);
    const greatest = greatestOf(this.digits, from, to);
    const spanBits = 32 - Math.clz32(greatest - least);
    const passBits = Math.min(MAX_PASS_BITS + Number(to - from < 1 << 14), 32 - Math.clz32(to - from), spanBits);
    const shift = spanBits - passBits;
    const ends = (this.bucketEnds[level] ??= new Int32Array(2 << MAX_PASS_BITS));
    const bucketCount = ((greatest - least) >>> shift) + 1;
    this.count(from, to, least, shift, ends.fill(0, 0, bucketCount));
    startsFromSizes(ends, bucketCount, from);
    this.distribute(to - from, least, shift, ends);
    if (shift === 0) return;

    // Neighbouring small buckets share one insertion sort, in which no row leaves its bucket.
    let unsorted = from;
    for (let bucket = 0, start = from; bucket < bucketCount; start = ends[bucket++]) {
      if (ends[bucket] - start <= MAX_INSERTION_ROWS) continue;
      this.insertionSort(unsorted, start);
      this.sort(start, ends[bucket], level + 1);
      unsorted = ends[bucket];
    }
    this.insertionSort(unsorted, to);
  }

  /** Also moves the range to the spare arrays. */
  private count(from: number, to: number, least: number, shift: number, sizes: Int32Array): void {
    const { digits, rows, spareDigits, spareRows } = this;
    for (let i = from; i < to; i++) {
      sizes[(digits[i] - least) >>> shift]++;
      spareDigits[i - from] = digits[i];
      spareRows[i - from] = rows[i];
    }
  }

  /** Moves it back by buckets, which turns their starts into their ends. */
  private distribute(length: number, least: number, shift: number, starts: Int32Array): void {
    const { digits, rows, spareDigits, spareRows } = this;
    for (let i = 0; i < length; i++) {
      const at = starts[(spareDigits[i] - least) >>> shift]++;
      digits[at] = spareDigits[i];
      rows[at] = spareRows[i];
    }
  }

  private insertionSort(from: number, to: number): void {
    const { digits, rows } = this;
    for (let i = from + 1; i < to; i++) {
      const digit = digits[i];
      const row = rows[i];
      let at = i;
      for (; at > from && digits[at - 1] > digit; at--) {
        digits[at] = digits[at - 1];
        rows[at] = rows[at - 1];
      }
      digits[at] = digit;
      rows[at] = row;
    }
  }
}

function isSorted(digits: Int32Array, from: number, to: number): boolean {
  for (let i = from + 1; i < to; i++) if (digits[i] < digits[i - 1]) return false;
  return true;
}

function leastOf(digits: Int32Array, from: number, to: number): number {
  let least = digits[from];
  for (let i = from + 1; i < to; i++) if (digits[i] < least) least = digits[i];
  return least;
}

function greatestOf(digits: Int32Array, from: number, to: number): number {
  let greatest = digits[from];
  for (let i = from + 1; i < to; i++) if (digits[i] > greatest) greatest = digits[i];
  return greatest;
}

function startsFromSizes(buckets: Int32Array, count: number, first: number): void {
  for (let bucket = 0, start = first; bucket < count; bucket++) {
    const size = buckets[bucket];
    buckets[bucket] = start;
    start += size;
  }
}
