// Whole programs, each with a cluster of its own.
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { makeFolder, node, outputOf, rddc, runJob } from "../support/run.js";
import { isRunning, QUICK_SETTINGS } from "./support.js";

const MASTER = "local-cluster[1,1,1024]";
const { RDDC_CACHE_DIR } = process.env;

/** On a busy machine, executors may be slow to come. */
const complaintsIn = (stderr: string) => stderr.replace(/^rddc: warning: Spark [^]*?\[spark-waiting\]\n/gm, "");

test("a compiled job takes RDDC_MASTER, and Spark ends with it", async () => {
  const source = makeFolder({
    "job.ts": `
      import { writeFileSync } from "node:fs";
      import { Context } from "rddc";
      const sc = new Context();
      const mark = process.argv[2];
      const state = sc.perExecutor(() => [process.pid, process.ppid], () => writeFileSync(mark, "disposed"));
      const [processes] = await sc.range(0, 1, 1, 1).map(() => state.value).collect();
      console.log(JSON.stringify(processes));`,
  });
  outputOf(await rddc(["compile", "--no-typecheck", "job.ts", "-o", "out"], { cwd: source }));
  const [cwd, TMPDIR] = [makeFolder(), makeFolder()];
  cpSync(join(source, "out"), cwd, { recursive: true });
  const env = { RDDC_MASTER: MASTER, RDDC_SPARK: JSON.stringify(QUICK_SETTINGS), RDDC_CACHE_DIR, TMPDIR };
  const mark = join(cwd, "mark");
  const outcome = await node(["driver.mjs", mark], { cwd, env });
  const processes = JSON.parse(outputOf(outcome)) as number[];
  expect([processes.length, complaintsIn(outcome.stderr), readdirSync(TMPDIR)]).toEqual([2, "", []]);
  await expect.poll(() => processes.filter(isRunning), { timeout: 60_000 }).toEqual([]);
  expect(existsSync(mark) && readFileSync(mark, "utf8")).toBe("disposed");
});

test("an executor without Node gets one clear message", async () => {
  const spark = { ...QUICK_SETTINGS, "spark.rddc.node": "/no/such/node" };
  const job = `
    import { Context } from "rddc";
    await using sc = new Context({ spark: ${JSON.stringify(spark)} });
    await sc.range(10).count().catch((error) => console.log(error.code, error.message));`;
  const outcome = await runJob(job, { flags: ["--no-typecheck", "--master", MASTER], env: { RDDC_CACHE_DIR } });
  expect(outputOf(outcome)).toMatch(
    /^node-unavailable .*Cannot start "\/no\/such\/node" on executor 0 .*spark.rddc.node.\n$/,
  );
  expect(complaintsIn(outcome.stderr)).toBe("");
});
