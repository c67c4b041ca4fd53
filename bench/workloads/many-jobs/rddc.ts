import { mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Context } from "rddc";

const ROWS = 2000;
const localDir = mkdtempSync(join(tmpdir(), "rddc-bench-"));
const sc = new Context({ localDir });

function diskBytes(): number {
  const names = readdirSync(localDir, { recursive: true, encoding: "utf8" });
  return names.reduce((sum, name) => sum + statSync(join(localDir, name)).size, 0);
}

const samples = [];
for (let job = 0; job < Number(process.env.BENCH_JOBS); job++) {
  const offset = sc.broadcast(job);
  const total = await sc
    .range(0, ROWS, 1, 2)
    .map((i) => [i + offset.value, 1])
    .persist(job % 2 === 0 ? "MEMORY_ONLY" : "DISK_ONLY")
    .reduceByKey((a, b) => a + b)
    .values()
    .sum();
  if (total !== ROWS) throw new Error(`Job ${job} gave ${total}.`);
  if (job % 10 === 0) samples.push({ memory: process.memoryUsage.rss(), disk: diskBytes() });
}
await sc.stop();
rmSync(localDir, { recursive: true });
console.log(JSON.stringify(samples));
