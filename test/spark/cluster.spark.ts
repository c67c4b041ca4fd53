// Starting Spark is slow, so one cluster serves the API's tests, the samples, and the tests of what only Spark does.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { format } from "node:util";
import fc from "fast-check";
import * as rddc from "rddc";
import { afterAll, beforeEach, describe, expect, test, vi } from "vitest";
import { useFolder } from "../api/helpers.js";
import { pipelines } from "../pipelines/generate.js";
import { expectedOf, runPipeline } from "../pipelines/run.js";
import { testExecutors } from "./executors.js";
import { testHadoopFormats } from "./hadoop-formats.js";
import { freePort, QUICK_SETTINGS, testFileSystem } from "./support.js";

/** Not recovery and scheduling, which look into the thread backend. */
const API_SUITES = [
  ...["actions", "arguments", "async", "context", "partitioning", "persistence", "shared", "spark-vectors"],
  ...["statistics", "closures/errors", "closures/snapshots"],
];

/** These look into the thread backend, or need a context with settings of its own. */
const THREADS_ONLY = [
  "> the reference >",
  "stop cancels what runs",
  "what the driver can no longer reach",
  "unpersist frees the space",
  "is not kept when a cached descendant",
  "beyond the memory budget",
  "says so when its data is lost",
  "shares its typed arrays between threads",
  "typed arrays lie in shared memory",
  "> maxResultSize >",
  "has defaultParallelism partitions if that was set",
  "disposes of it at the end",
  "RDDs of two contexts",
  "is built once for each worker",
  "Hadoop formats under a local master",
  // It needs most of 40 tasks to end within 1.5 seconds.
  "otherwise gives bounds that hold the truth",
  // Another suite mocks that module, and here they share their mocks.
  "a project module that fails to load",
];

const SAMPLES = join(import.meta.dirname, "../../samples");
const folder = useFolder();
const uiPort = await freePort();
const sc = new rddc.Context({
  master: "local-cluster[2,1,1024]",
  maxResultSize: "50m",
  spark: {
    ...QUICK_SETTINGS,
    "spark.ui.enabled": "true",
    "spark.ui.port": String(uiPort),
    "spark.scheduler.minRegisteredResourcesRatio": "1",
    "spark.cores.max": "2",
    "spark.hadoop.fs.viewfs.mounttable.test.link./data": `file://${folder}`,
  },
});
const stop = sc.stop.bind(sc);
sc.stop = async () => {};
afterAll(stop);

async function outputOfSample(name: string): Promise<string[]> {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  vi.resetModules();
  await import(join(SAMPLES, name));
  const lines = log.mock.calls.map((parts) => format(...parts));
  log.mockRestore();
  return lines;
}

// All code is loaded before the first job on Spark, so that it is bundled once.
vi.stubEnv("RDDC_MASTER", "local[2]");
process.argv.length = 2;
const onThreads = new Map<string, string[]>();
for (const name of readdirSync(SAMPLES)) if (name.endsWith(".ts")) onThreads.set(name, await outputOfSample(name));

vi.doMock("rddc", () => ({
  ...rddc,
  Context: new Proxy(rddc.Context, {
    construct(Context, [options = {}]) {
      const isPlain = Object.keys(options).every((name) => name === "master" || name === "maxAttempts");
      return isPlain ? sc : new Context(options);
    },
  }),
}));
vi.resetModules();

describe("executors", () => testExecutors(sc, `http://127.0.0.1:${uiPort}`));
describe("Hadoop's formats", () => testHadoopFormats(sc));

describe.each(API_SUITES)("%s", async (name) => {
  beforeEach(({ task, skip }) => skip(THREADS_ONLY.some((part) => task.fullName.includes(part))));
  await import(join(import.meta.dirname, `../api/${name}.test.ts`));
});

// After the suites, one of which needs a context with no folder for checkpoints.
describe("a Hadoop URI", () => testFileSystem(sc, "viewfs://test/data"));

test("random pipelines agree with the reference", async () => {
  for (const pipeline of fc.sample(pipelines, { seed: 8, numRuns: Number(process.env.RDDC_TEST_RUNS ?? 10) })) {
    expect(await runPipeline(sc, pipeline)).toEqual(await expectedOf(pipeline));
  }
});

test.for([...onThreads])("the sample %s prints what it does on threads", async ([name, expected]) => {
  const jobs = vi.spyOn((sc as any).engine, "nextJobId");
  const lines = await outputOfSample(name);
  expect(jobs).toHaveBeenCalled();
  jobs.mockRestore();
  if (name === "pi.ts") expect(lines).toEqual([expect.stringMatching(/^π is about 3\.1[34]/)]);
  else expect(lines).toEqual(expected);
});
