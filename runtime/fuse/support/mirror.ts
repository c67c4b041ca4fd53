// The numbers that a loop reads from captured objects, copied to one typed array, where reading them needs no checks.
// Only the user's code can change the originals, so the copy is refreshed wherever that has run.

/** Each refresh reads them all. */
const MAX_READS = 512;

interface Read {
  readonly holder: Record<PropertyKey, unknown>;
  readonly key: string | number;
  /** A number may become any other. An object must stay the same. */
  readonly value: unknown;
}

export class Mirror {
  numbers: Float64Array = new Float64Array(0);
  /** Whether the captured objects still have the form that the loop was written for. */
  holds: boolean = false;
  private readonly reads: Read[] = [];

  get isEmpty(): boolean {
    return this.reads.length === 0;
  }

  /** Its place among the numbers; undefined if there is no more room. */
  add(holder: object, key: string | number, value: unknown): number | undefined {
    const known = this.reads.findIndex((read) => read.holder === holder && read.key === key);
    if (known >= 0) return known;
    if (this.reads.length === MAX_READS) return undefined;
    return this.reads.push({ holder: holder as Read["holder"], key, value }) - 1;
  }

  refresh(): void {
    if (this.numbers.length < this.reads.length) this.numbers = new Float64Array(this.reads.length);
    this.holds = this.reads.every(({ holder, key, value }, place) => {
      const now = holder[key];
      if (typeof value !== "number" || typeof now !== "number") return now === value;
      this.numbers[place] = now;
      return true;
    });
  }
}
