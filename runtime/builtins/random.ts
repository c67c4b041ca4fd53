const GOLDEN_RATIO = 0x9e3779b9;

/** The last step of MurmurHash3: every bit of the input reaches every bit of the output. */
export function scramble(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** xoshiro128**. Seed and stream are scrambled together, so neighbouring partitions and seeds draw unrelated numbers. */
export class Random {
  readonly #state: Int32Array;

  constructor(seed: number, stream: number) {
    const bytes = new DataView(new ArrayBuffer(8));
    bytes.setFloat64(0, seed + 0);
    const words = [bytes.getInt32(0), bytes.getInt32(4), stream];
    this.#state = Int32Array.from([1, 2, 3, 4], (lane) =>
      words.reduce((bits, word) => scramble((bits ^ word) + GOLDEN_RATIO), Math.imul(lane, GOLDEN_RATIO)),
    );
  }

  /** Uniform in [0, 1). */
  next(): number {
    return ((this.#bits() >>> 5) * 2 ** 26 + (this.#bits() >>> 6)) / 2 ** 53;
  }

  below(limit: number): number {
    return Math.floor(this.next() * limit);
  }

  /** Counts the arrivals in one unit of time, whose gaps are exponential. Its cost follows the count. */
  poisson(mean: number): number {
    let arrivals = 0;
    for (let time = this.#exponential(); time < mean; time += this.#exponential()) arrivals++;
    return arrivals;
  }

  shuffle<T>(items: T[]): T[] {
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      [items[last], items[other]] = [items[other], items[last]];
    }
    return items;
  }

  #exponential(): number {
    return -Math.log(1 - this.next());
  }

  #bits(): number {
    const state = this.#state;
    const result = Math.imul(rotate(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotate(state[3], 11);
    return result;
  }
}

function rotate(bits: number, by: number): number {
  return (bits << by) | (bits >>> (32 - by));
}
