// What the budget-* workloads share. Their rows are made on the fly, and each can tell its own right answer.
import type { Context, RDD } from "rddc";

/** A number and 96 characters: 104 bytes of data. */
export type Row = [key: number, text: string];

const ROW_BYTES = 104;
const PARTITIONS = 8;
/** A prime above any count of rows, so that multiplying by it shuffles the numbers below that count. */
const STRIDE = 100_000_007;

/** As many rows as make `BENCH_BYTES`. */
export const ROWS = 4 * Math.ceil(Number(process.env.BENCH_BYTES) / ROW_BYTES / 4);

export function textOf(key: number): string {
  return String(key).padStart(96, "-");
}

/** Each key below `count` once, scattered. */
export function rows(sc: Context, count: number): RDD<Row> {
  const stride = STRIDE % count;
  return sc.range(0, count, 1, PARTITIONS).map((i): Row => {
    const key = (i * stride) % count;
    return [key, textOf(key)];
  });
}

/** Runs a job that counts its right rows, and prints its time and the process's peak memory. */
export async function report(expected: number, job: () => Promise<number>): Promise<void> {
  const start = performance.now();
  const right = await job();
  const milliseconds = performance.now() - start;
  if (right !== expected) throw new Error(`${right} rows are right, where ${expected} should be.`);
  console.log(JSON.stringify({ milliseconds, peakBytes: process.resourceUsage().maxRSS * 1024 }));
}
