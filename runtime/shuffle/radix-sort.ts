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
    const { digits } = this;
    let least = digits[from];
    let greatest = least;
    let descents = 0;
    for (let i = from + 1; i < to; i++) {
      const digit = digits[i];
      if (digit < least) least = digit;
      if (digit > greatest) greatest = digit;
      descents |= Number(digit < digits[i - 1]);
    }
    if (descents === 0) return;

    const spanBits = 32 - Math.clz32(greatest - least);
    const passBits = Math.min(MAX_PASS_BITS + Number(to - from < 1 << 14), 32 - Math.clz32(to - from), spanBits);
    const shift = spanBits - passBits;
    const ends = (this.bucketEnds[level] ??= new Int32Array(2 << MAX_PASS_BITS));
    const bucketCount = ((greatest - least) >>> shift) + 1;
    this.distribute(from, to, least, shift, ends, bucketCount);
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

  private distribute(from: number, to: number, least: number, shift: number, ends: Int32Array, count: number): void {
    const { digits, rows, spareDigits, spareRows } = this;
    ends.fill(0, 0, count);
    for (let i = from; i < to; i++) {
      ends[(digits[i] - least) >>> shift]++;
      spareDigits[i - from] = digits[i];
      spareRows[i - from] = rows[i];
    }
    for (let bucket = 0, start = from; bucket < count; bucket++) {
      const size = ends[bucket];
      ends[bucket] = start;
      start += size;
    }
    for (let i = 0; i < to - from; i++) {
      const at = ends[(spareDigits[i] - least) >>> shift]++;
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
