import { chmodSync, mkdirSync, readFileSync, readdirSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { CLI, REPOSITORY, makeFolder, node, outputOf, rddc, start, writeFiles } from "./support/run.js";

/** A small standard library keeps each compilation short. */
const TSCONFIG = JSON.stringify({ compilerOptions: { strict: true, lib: ["es2022"], types: [] } });

const JOB = `import { Context } from "rddc";
import { factor } from "./factor";

const sc = new Context();
const numbers = sc.range(0, 4, 1, 2);
numbers.map((n) => n);
const [mode, ...rest] = process.argv.slice(2);
if (mode === "sum") console.log(await numbers.map((n) => n * factor).sum());
if (mode === "echo") {
  const variables = Object.entries(process.env).filter(([name]) => /^RDDC_(?!CACHE)/.test(name));
  console.log(JSON.stringify({ rest, variables: Object.fromEntries(variables), script: process.argv[1] }));
}
if (mode === "exit") process.exitCode = 7;
if (mode === "wait") setInterval(() => console.log("waiting"), 20);
if (mode === "throw") throw Object.assign(new RangeError("on the driver"), { detail: 42 });
if (mode === "fail") await numbers.foreach(() => { throw new TypeError("in a task"); });
if (mode === "handle") {
  process.on("uncaughtException", (error) => console.log("handled", error.message));
  setTimeout(() => { throw new Error("late"); });
}
`;

/** Prints the URL of each module that the process loads. */
const SPY = `import { register } from "node:module";
register("data:text/javascript," + encodeURIComponent(
  'import { writeSync } from "node:fs"; export function load(url, _, next) { writeSync(2, url + "\\\\n"); return next(url); }'));`;

describe("usage", () => {
  test("--version and --help", async () => {
    const { version } = JSON.parse(readFileSync(join(REPOSITORY, "package.json"), "utf8"));
    expect(outputOf(await rddc(["--version"]))).toBe(`${version}\n`);
    for (const command of [[], ["run"], ["compile"], ["check"]]) {
      expect(outputOf(await rddc([...command, "--help"]))).toMatch(/^Usage: rddc[^]*Examples:\n {2}rddc /);
    }
  });

  test.for([
    [["run", "--memroy", "1g", "job.ts"], 2, "Did you mean --memory?"],
    [["complie"], 2, "Did you mean compile?"],
    [["run", "--conf", "nothing", "job.ts"], 2, "key=value"],
    [["compile", "job.ts"], 2, "--out"],
    [["run", "absent.ts"], 1, "error[source-not-found]: absent.ts does not exist"],
    [["run", "."], 1, "error[not-a-source-file]"],
  ] as const)("%j", async ([args, code, message]) => {
    expect(await rddc(args, { cwd: makeFolder() })).toMatchObject({
      code,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });
});

describe("run", () => {
  const cwd = makeFolder({
    "tsconfig.json": TSCONFIG,
    "job.ts": JOB,
    "factor.js": "export const factor = 10;",
    "spy.mjs": SPY,
  });
  const cache = makeFolder();
  const options = { cwd, env: { RDDC_CACHE_DIR: cache } };
  const run = (...args: string[]) => rddc(["run", ...args], options);

  beforeAll(async () => {
    const concurrent = await Promise.all([run("job.ts", "sum"), run("job.ts", "sum")]);
    expect(concurrent.map(outputOf)).toEqual(["60\n", "60\n"]);
  });

  test("a cached run loads no compiler, and still warns", async () => {
    utimesSync(join(cwd, "job.ts"), 1, 1);
    const before = readdirSync(cache, { recursive: true });
    const { stdout, stderr } = await node(["--import", "./spy.mjs", CLI, "run", "job.ts", "sum"], options);
    expect(stdout).toBe("60\n");
    expect(stderr).toContain("job.ts:6:1: warning[unused-transformation]");
    expect(stderr).toContain("/dist/index.js");
    expect(stderr).not.toMatch(/ts-morph|rollup|build-process/);
    expect(readdirSync(cache, { recursive: true })).toEqual(before);
  });

  test("flags become variables, and what follows the job is the job's", async () => {
    const flags = ["--master", "local[1]", "--no-progress", "--conf", "a=b=c", "--conf", "d=", "--max-attempts=2"];
    expect(JSON.parse(outputOf(await run(...flags, "job.ts", "echo", "--memory", "--help", "--")))).toEqual({
      rest: ["--memory", "--help", "--"],
      script: join(cwd, "job.ts"),
      variables: {
        RDDC_MASTER: "local[1]",
        RDDC_PROGRESS: "0",
        RDDC_SPARK: '{"a":"b=c","d":""}',
        RDDC_MAX_ATTEMPTS: "2",
      },
    });
  });

  test.for([
    [["--ui"], "true"],
    [["--ui", "0"], "0"],
    [["--ui=0"], "0"],
  ] as const)("%j does not swallow the job", async ([flags, value]) => {
    expect(JSON.parse(outputOf(await run(...flags, "job.ts", "echo"))).variables).toEqual({ RDDC_UI: value });
  });

  test("exit codes and signals pass through", async () => {
    expect((await run("job.ts", "exit")).code).toBe(7);
    const waiting = start(process.execPath, [CLI, "run", "job.ts", "wait"], options);
    await waiting.printed(/waiting/);
    waiting.child.kill("SIGTERM");
    expect((await waiting.outcome).signal).toBe("SIGTERM");
  });

  test("an uncaught error is shown once, in the user's source", async () => {
    const thrown = await run("job.ts", "throw");
    expect(thrown.code).toBe(1);
    expect(thrown.stderr).toMatch(/\nRangeError: on the driver\n {4}at .*job\.ts:15:\d+\)? \{\n {2}detail: 42\n\}\n$/);

    const failed = await run("job.ts", "fail");
    expect(failed.code).toBe(1);
    expect(failed.stderr).toMatch(/TaskError \[task-failed\][^]*Caused by: TypeError: in a task\n {4}at .*job\.ts:16:/);
    expect(failed.stderr).not.toMatch(/\.m?js:|node:internal/);
  });

  test("the job's own handler of uncaught errors has the last word", async () => {
    expect(outputOf(await run("job.ts", "handle"))).toBe("handled late\n");
  });

  test("colour follows FORCE_COLOR and NO_COLOR", async () => {
    const colored = async (env: object) =>
      (await rddc(["run", "job.ts"], { cwd, env: { ...options.env, ...env } })).stderr.includes("\x1b[");
    expect(await colored({})).toBe(false);
    expect(await colored({ FORCE_COLOR: "1", NO_COLOR: undefined })).toBe(true);
    expect(await colored({ FORCE_COLOR: "1", NO_COLOR: "1" })).toBe(false);
  });

  test("the cache is private, and one that is not is refused", async () => {
    const [name] = readdirSync(cache);
    expect(statSync(join(cache, name)).mode & 0o777).toBe(0o700);
    const shared = makeFolder();
    mkdirSync(join(shared, name));
    chmodSync(join(shared, name), 0o777);
    const { code, stderr } = await rddc(["run", "job.ts"], { cwd, env: { RDDC_CACHE_DIR: shared } });
    expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringContaining("error[cache-unusable]") });
  });

  test("the cache notices an edited import, a new file that takes its place, and its removal", async () => {
    writeFiles(cwd, { "factor.js": "export const factor = 20;" });
    expect(outputOf(await run("job.ts", "sum"))).toBe("120\n");
    writeFiles(cwd, { "factor.ts": "export const factor: string = 30;" });
    expect(await run("job.ts", "sum")).toMatchObject({
      code: 1,
      stdout: "",
      stderr: expect.stringContaining("factor.ts:1:14: error[TS2322]"),
    });
    expect(outputOf(await run("--no-typecheck", "--no-optimize", "job.ts", "sum"))).toBe("180\n");
    for (const name of ["factor.ts", "factor.js"]) rmSync(join(cwd, name));
    const missing = await run("--no-typecheck", "--no-optimize", "job.ts", "sum");
    expect(missing).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('[import-not-found]: Cannot find "./factor"'),
    });
  });
});

describe("check", () => {
  const cwd = makeFolder({
    "tsconfig.json": TSCONFIG,
    "job.ts": `import { Context } from "rddc";\nlet n = 0;\nawait new Context().range(3).foreach(() => n++);\nconsole.log(n);`,
    "lib/typed.ts": "export const s: string = 1;",
  });

  test("the whole project, as JSON", async () => {
    const { code, stdout } = await rddc(["check", "--format", "json"], { cwd });
    expect(code).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject([
      { code: "TS2322", severity: "error", file: "lib/typed.ts", line: 1, column: 14 },
      { code: "driver-mutation", severity: "error", file: "job.ts", line: 3 },
    ]);
  });

  test("a syntax error is the only thing said, even without type checking", async () => {
    writeFiles(cwd, { "lib/broken.ts": "const x = (1;\n" });
    const { code, stdout } = await rddc(["check", "--no-typecheck", "lib"], { cwd });
    expect(code).toBe(1);
    expect(stdout).toMatch(/^lib\/broken\.ts:1:13: error\[TS1005\][^]*\n1 error\n$/);
  });
});
