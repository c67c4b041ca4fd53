import type { Context } from "rddc";

export const results: unknown[] = [];

export class Job {
  constructor(private readonly factor: number) {}
  async run(sc: Context) {
    results.push(
      await sc
        .parallelize([1, 2, 3, 4], 2)
        .map((n) => n * this.factor)
        .collect(),
    );
  }
}
