import { cpSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import * as esbuild from "esbuild";
import rddcEsbuild from "rddc/esbuild";
import rddcRollup from "rddc/rollup";
import rddcVite from "rddc/vite";
import rddcWebpack from "rddc/webpack";
import * as rollup from "rollup";
import * as vite from "vite";
import { describe, expect, test } from "vitest";
import webpack from "webpack";
import { REPOSITORY, makeFolder, node, outputOf, writeFiles } from "./support/run.js";

const step = (size: number): string => `export class Step {
  constructor(readonly size: number = ${size}) {}
  from(n: number): number { return n + this.size; }
}`;

const cwd = makeFolder(
  {
    "package.json": '{ "type": "module" }',
    "tsconfig.json": JSON.stringify({ compilerOptions: { lib: ["es2022"], types: [], paths: { "~/*": ["./lib/*"] } } }),
    "lib/step.ts": step(10),
    "names.json": '{ "prefix": "/n" }',
    "job.ts": `import { basename } from "node:path";
import { Context } from "rddc";
import { Step } from "~/step.js";
import names from "./names.json";
async function main(): Promise<void> {
  await using sc = new Context({ master: "local[1]", maxAttempts: 1 });
  const step = new Step();
  const numbers = sc.range(0, 3);
  numbers.filter(Boolean);
  console.log(await numbers.map((n) => basename(names.prefix + step.from(n))).collect());
  const failure = await numbers.foreach(() => { throw new Error("in a task"); }).catch((error) => error);
  console.log(/job\\.ts:\\d+/.exec(failure.message)?.[0], /job\\.ts:\\d+/.exec(failure.cause.stack)?.[0]);
}
Object.assign(globalThis, { main }); // Webpack loses the map of a function that it inlines.
void main();
`,
    "wrong.ts": `import { Context } from "rddc";
let n = 0;
void new Context().range(3).foreach(() => n++).then(() => console.log(n));
`,
  },
  ["rddc"],
);
process.chdir(cwd);

const printed = (first: number): string => `[ 'n${first}', 'n${first + 1}', 'n${first + 2}' ]\njob.ts:11 job.ts:11\n`;

/** What a build said, once it has ended. */
type Report = (messages: { errors: string; warnings: string }) => void;
/** Starts watching `entry`, and gives a way to stop. */
type Watch = (entry: string, out: string, report: Report) => Promise<() => Promise<unknown>>;

function followRollup(watcher: Pick<rollup.RollupWatcher, "on" | "close">, warnings: string[], report: Report) {
  watcher.on("event", (event) => {
    if (event.code === "ERROR") report({ errors: event.error.message, warnings: "" });
    if (event.code === "BUNDLE_END") report({ errors: "", warnings: warnings.splice(0).join() });
  });
  return () => watcher.close();
}

const BUNDLERS: Record<string, { script: string; selfContained: boolean; watch: Watch }> = {
  rollup: {
    script: "job.js",
    selfContained: false,
    async watch(input, dir, report) {
      const warnings: string[] = [];
      const onwarn = ({ message }: rollup.RollupLog) => void warnings.push(message);
      const watcher = rollup.watch({ input, output: { dir, sourcemap: true }, plugins: [rddcRollup()], onwarn });
      return followRollup(watcher, warnings, report);
    },
  },
  vite: {
    script: "job.js",
    selfContained: true,
    async watch(ssr, outDir, report) {
      const warnings: string[] = [];
      const watcher = await vite.build({
        root: cwd,
        logLevel: "warn",
        customLogger: { ...vite.createLogger("silent"), warn: (message) => void warnings.push(message) },
        build: { ssr, outDir, sourcemap: true, minify: true, watch: {} },
        ssr: { noExternal: true },
        plugins: [rddcVite()],
      });
      return followRollup(watcher as unknown as rollup.RollupWatcher, warnings, report);
    },
  },
  esbuild: {
    script: "job.js",
    selfContained: true,
    async watch(entry, outdir, report) {
      const texts = (messages: esbuild.Message[]) =>
        messages.map(({ location, text }) => `${location?.file}:${location?.line}: ${text}`).join();
      const reporter: esbuild.Plugin = {
        name: "report",
        setup: (build) => build.onEnd((end) => report({ errors: texts(end.errors), warnings: texts(end.warnings) })),
      };
      const context = await esbuild.context({
        ...{ absWorkingDir: cwd, entryPoints: [entry], outdir, logLevel: "silent" },
        ...{ bundle: true, platform: "node", format: "esm", minify: true, sourcemap: true },
        plugins: [rddcEsbuild(), reporter],
      });
      await context.watch();
      return () => context.dispose();
    },
  },
  webpack: {
    script: "main.cjs",
    selfContained: false,
    async watch(entry, path, report) {
      const compiler = webpack({
        ...{ context: cwd, entry, mode: "production", target: "node", devtool: "source-map" },
        output: { path, filename: "[name].cjs" },
        // Minifying the whole runtime would take most of this file's time.
        externals: { rddc: "commonjs rddc", "rddc/internal": "commonjs rddc/internal" },
        plugins: [rddcWebpack()],
      });
      const watching = compiler.watch({}, (_, stats) => {
        const { errors, warnings } = stats!.compilation;
        report({ errors: errors.join(), warnings: warnings.join() });
      });
      return () => new Promise((closed) => watching!.close(closed));
    },
  },
};

async function watching(watch: Watch, entry: string, out: string) {
  const builds: Parameters<Report>[0][] = [];
  const stop = await watch(join(cwd, entry), join(cwd, out), (messages) => builds.push(messages));
  await expect.poll(() => builds.length, { timeout: 100_000 }).toBeGreaterThan(0);
  return { builds, stop };
}

describe.for(Object.entries(BUNDLERS))("%s", ([name, { script, selfContained, watch }]) => {
  test("builds a job that runs, with source maps, and builds it again after an edit", async () => {
    writeFiles(cwd, { "lib/step.ts": step(10) });
    const { builds, stop } = await watching(watch, "job.ts", name);
    const run = async () => (await node([join(cwd, name, script)])).stdout;
    try {
      expect(builds[0]).toEqual({ errors: "", warnings: expect.stringMatching(/job\.ts:9.*unused-transformation/) });
      expect(outputOf(await node([join(cwd, name, script)]))).toBe(printed(10));
      const before = builds.length;
      writeFiles(cwd, { "lib/step.ts": step(20) });
      await expect.poll(() => builds.length, { timeout: 100_000 }).toBeGreaterThan(before);
      await expect.poll(run, { timeout: 30_000, interval: 1000 }).toBe(printed(20));
    } finally {
      await stop();
    }
    const executor = readdirSync(join(cwd, name)).find((each) => each.startsWith("rddc-executor-"))!;
    expect(readdirSync(join(cwd, name, executor))).toContain("executor.job.mjs");
    if (!selfContained) return;
    const elsewhere = makeFolder({ "package.json": '{ "type": "module" }' });
    cpSync(join(cwd, name), elsewhere, { recursive: true });
    expect(outputOf(await node([join(elsewhere, script)]))).toBe(printed(20));
    rmSync(join(elsewhere, executor), { recursive: true });
    expect((await node([join(elsewhere, script)])).stderr).toContain(`Cannot find the folder ${executor}`);
  });

  test("fails on a diagnostic", async () => {
    const { builds, stop } = await watching(watch, "wrong.ts", `${name}-wrong`);
    await stop();
    expect(builds[0].errors).toMatch(/wrong\.ts:3.*driver-mutation/);
  });
});

test("Vite and Rollup keep named imports of a CommonJS package that they leave external", async () => {
  const root = makeFolder(
    {
      "package.json": '{ "type": "module" }',
      "job.ts": `import _, { sum, chunk as pieces } from "lodash";
        import { Context } from "rddc";
        const sums = await new Context({ master: "local[1]" }).parallelize(pieces([1, 2, 3], 2)).map(sum).collect();
        console.log(_.join(sums));`,
    },
    ["rddc", "lodash"],
  );
  await vite.build({ root, logLevel: "silent", build: { ssr: "job.ts", outDir: "vite" }, plugins: [rddcVite()] });
  const bundle = await rollup.rollup({ input: join(root, "job.ts"), logLevel: "silent", plugins: [rddcRollup()] });
  await bundle.write({ dir: join(root, "rollup") });
  for (const folder of ["vite", "rollup"]) expect(outputOf(await node([join(root, folder, "job.js")]))).toBe("3,3\n");
});

test("Vitest runs a user's tests", async () => {
  writeFiles(cwd, {
    "vitest.config.js": 'import rddc from "rddc/vite"; export default { plugins: [rddc()], test: { globals: true } };',
    "clock.ts": "export const now = () => Date.now();",
    "job.test.ts": `import { Context } from "rddc";
import { now } from "./clock";

vi.mock("./clock", () => ({ now: () => 7 }));

interface Unused {
  onlyHereToMoveTheLines: true;
}

test("a pipeline", async () => {
  await using sc = new Context({ master: "local[1]", maxAttempts: 1 });
  const time = now();
  expect(await sc.range(2).map((n) => n + time).collect()).toEqual([7, 8]);
  await expect(sc.range(1).foreach(() => { throw new Error("no"); })).rejects.toThrow("job.test.ts:14:");
});
`,
  });
  const vitest = join(REPOSITORY, "node_modules/vitest/vitest.mjs");
  expect(outputOf(await node([vitest, "run"], { cwd, env: { NO_COLOR: "1" } }))).toMatch(/Tests +1 passed/);
});
