// How a job's process prints, ends and tidies up. One program, compiled once, plays every part.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test, vi } from "vitest";
import { makeFolder, outputOf, rddc, start } from "./support/run.js";

const PROGRAM = String.raw`
import { Context, taskContext } from "rddc";

const [scenario] = process.argv.slice(2);
const sc = new Context({ master: "local[2]", localDir: "scratch", maxAttempts: 2 });
const one = sc.range(0, 1, 1, 1);
const onDisk = sc.range(0, 100_000, 1, 2).map((x) => x / 3).persist("DISK_ONLY");

function fillHeap(): number {
  const held = [];
  for (;;) held.push(new Array(1000).fill(held.length));
}

async function spinWithChild() {
  await onDisk.count();
  await one.pipe(["sh", "-c", "echo $$ > child; echo up; exec sleep 100"]).foreach(() => {
    console.log("spinning");
    for (;;);
  });
}

const scenarios = {
  async logs() {
    await one.foreach(() => {
      for (let i = 0; i < 5000; i++) console.log(i);
      process.stdout.write(Buffer.from("bytes\n"));
      console.error("on stderr");
    });
    // Exiting at once would drop whatever a slow reader has not yet taken, as in any Node program.
    process.stdout.write("resolved\n", () => process.exit(0));
  },
  async dispose() {
    const state = sc.perExecutor(() => setInterval(() => {}, 1000), async () => {
      await new Promise((done) => setTimeout(done, 20));
      console.log("disposed");
    });
    await onDisk.count();
    await one.foreach(() => void state.value);
    if (process.argv[3] === "stop") await sc.stop();
    console.log("end");
  },
  async heap() {
    console.log(await one.map(() => (taskContext().attempt === 0 ? fillHeap() : 7)).collect());
    console.log(await one.map(fillHeap).collect().catch((error) => error.code));
  },
  spin: spinWithChild,
  async handled() {
    process.once("SIGINT", () => sc.cancelAllJobs());
    console.log(await spinWithChild().catch((error) => error.code), await onDisk.count());
  },
  async busy() {
    await one.count();
    console.log("spinning");
    for (;;);
  },
  async store() {
    console.log(await onDisk.count().catch((error) => error.code), await one.count());
  },
};
await scenarios[scenario]();
`;

let driver: string;
beforeAll(async () => {
  const cwd = makeFolder({ "job.ts": PROGRAM });
  outputOf(await rddc(["compile", "--no-typecheck", "job.ts", "-o", "out"], { cwd }));
  driver = join(cwd, "out/driver.mjs");
});

function play(args: string[], { flags = [] as string[], cwd = makeFolder({ "scratch/.keep": "" }) } = {}) {
  const left = () => readdirSync(join(cwd, "scratch")).filter((name) => name !== ".keep");
  return { ...start(process.execPath, [...flags, driver, ...args], { cwd }), cwd, left };
}

const childOf = (cwd: string) => Number(readFileSync(join(cwd, "child"), "utf8"));
const isSleeping = (pid: number) =>
  existsSync(`/proc/${pid}`) && readFileSync(`/proc/${pid}/cmdline`, "utf8").includes("sleep");

test("a task's logs come whole and in order, before its action resolves", async () => {
  const { stdout, stderr } = await play(["logs"]).outcome;
  expect(stdout).toBe([...Array(5000).keys(), "bytes", "resolved", ""].join("\n"));
  expect(stderr).toBe("on stderr\n");
});

test.each([
  ["stop", "disposed\nend\n"],
  ["no stop", "end\ndisposed\n"],
])("with %s, perExecutor values are disposed of and the process ends clean", async (how, expected) => {
  const { outcome, left } = play(["dispose", how]);
  expect([outputOf(await outcome), left()]).toEqual([expected, []]);
});

test("a worker that runs out of heap is replaced", async () => {
  const { outcome } = play(["heap"], { flags: ["--max-old-space-size=64"] });
  expect(outputOf(await outcome)).toBe("[ 7 ]\nworker-out-of-memory\n");
});

test.each(["SIGINT", "SIGTERM"] as const)("%s ends children and removes scratch files", async (signal) => {
  const { child, printed, outcome, left, cwd } = play(["spin"]);
  await printed(/spinning/);
  expect(left()).toHaveLength(1);
  child.kill(signal);
  expect([(await outcome).signal, left()]).toEqual([signal, []]);
  await vi.waitUntil(() => !isSleeping(childOf(cwd)), 20_000);
});

test("the program's own signal handler is left in charge", async () => {
  const { child, printed, outcome, left } = play(["handled"]);
  await printed(/spinning/);
  child.kill("SIGINT");
  expect([outputOf(await outcome), left()]).toEqual(["spinning\ncancelled 100000\n", []]);
});

test("Ctrl-C still stops a busy driver that has nothing to tidy", async () => {
  const { child, printed, outcome } = play(["busy"]);
  await printed(/spinning/);
  child.kill("SIGINT");
  expect((await outcome).signal).toBe("SIGINT");
});

test("the next run sweeps the scratch files of a killed one, but not of a live one", async () => {
  const { child, printed, outcome, left, cwd } = play(["spin"]);
  await printed(/spinning/);
  await play(["store"], { cwd }).outcome;
  child.kill("SIGKILL");
  process.kill(childOf(cwd), "SIGKILL");
  await outcome;
  expect(left()).toHaveLength(1);
  await play(["store"], { cwd }).outcome;
  expect(left()).toEqual([]);
});

test("a disk that takes no more is a clear error, and the context goes on", async () => {
  const cwd = makeFolder();
  // A limit on the size of files stands in for a full disk.
  const { outcome } = start("sh", ["-c", 'ulimit -f 100; exec "$0" "$1" store', process.execPath, driver], { cwd });
  expect([outputOf(await outcome), readdirSync(join(cwd, "scratch"))]).toEqual(["disk-full 1\n", []]);
});

test("a localDir that cannot be made is a clear error", async () => {
  const { outcome } = play(["store"], { cwd: makeFolder({ scratch: "a file" }) });
  expect(outputOf(await outcome)).toBe("scratch-unwritable 1\n");
});
