// One project with every kind of import, which must give the same answers however it is run.
import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { CLI, REPOSITORY, makeFolder, node, outputOf, rddc, runJob, start, writeFiles } from "./support/run.js";

const manifest = (fields: object): string => JSON.stringify({ version: "1.0.0", ...fields });

const FILES = {
  "package.json": manifest({ name: "app", imports: { "#offset": "./src/lib/offset.ts" } }),
  "tsconfig.json": JSON.stringify({ files: [], references: [{ path: "./tsconfig.app.json" }] }),
  "tsconfig.app.json": JSON.stringify({
    compilerOptions: { target: "es2020", module: "commonjs", lib: ["es2022"], paths: { "@/*": ["./src/lib/*"] } },
    include: ["src"],
  }),
  "src/ambient.d.ts": ["sloppy", "addon", "on-driver", "conditions/extra", "absent"]
    .map((name) => `declare module "${name}";`)
    .join("\n"),
  "src/lib/offset.ts": "export const offset = 100;",
  "src/lib/shared.ts": `console.log("shared runs"); export function label(n: number) { return "n" + n; }`,
  "src/lib/late.ts": `import { label } from "./shared"; export const late = label(await Promise.resolve(9));`,
  "src/lib/place.ts": "export const place = [import.meta.url, import.meta.dirname, __filename];",
  "src/lib/old.cjs": "exports.negate = (n) => -n;",
  "src/table.json": '{ "size": 3 }',
  "packages/units/package.json": manifest({ name: "units", exports: "./index.ts" }),
  "packages/units/index.ts": `console.log("units runs"); export let scale = 1; export const setScale = (n: number) => { scale = n; };
    export const scaled = (n: number) => n * scale;`,
  "node_modules/conditions/package.json": manifest({
    name: "conditions",
    type: "module",
    exports: { "./extra": { module: "./wrong.js", node: { import: "./right.js" }, default: "./wrong.js" } },
  }),
  "node_modules/conditions/right.js": "export const which = () => 'right';",
  "node_modules/conditions/wrong.js": "export const which = () => 'wrong';",
  "node_modules/sloppy/package.json": manifest({ name: "sloppy" }),
  "node_modules/sloppy/index.js": `const { basename } = require("path");
    try { require("not-installed"); } catch { exports.optional = "missing"; }
    exports.never = () => require("not-installed-either");
    Object.assign(exports, { base: (path) => basename(path) + require("./data.json").suffix + typeof __dirname });`,
  "node_modules/sloppy/data.json": '{ "suffix": "!" }',
  "node_modules/addon/package.json": manifest({ name: "addon", gypfile: true }),
  "node_modules/addon/index.js": `exports.read = () => require("fs").readFileSync(__dirname + "/binary", "utf8");`,
  "node_modules/addon/binary": "native",
  "node_modules/on-driver/package.json": manifest({ name: "on-driver", type: "module", main: "index.js" }),
  "node_modules/on-driver/index.js": `console.log("on-driver runs"); export const show = JSON.stringify;`,
  "src/job.ts": `#!/usr/bin/env node
import { Context } from "rddc";
import { label } from "@/shared";
import { offset } from "#offset";
import { scaled, setScale } from "units";
import { which } from "conditions/extra";
import { base, optional } from "sloppy";
import { read } from "addon";
import { show } from "on-driver";
import { chunk } from "lodash";
import sum from "lodash/sum";
import { negate } from "./lib/old.cjs";
import { place } from "./lib/place.js";
import table from "./table.json" with { type: "json" };

await using sc = new Context({ master: "local[2]" });
const { late } = await import("./lib/late");
const absent = await import("absent").catch((error) => error.code);
setScale(5);
const rows = await sc.parallelize([2], 1).mapAsync(async (n) => [
  label(n + offset), scaled(n), which(), base("/a/b"), optional, read(), chunk([1, 2, 3], n), sum([n, table.size]),
  negate(n), late, (await import("sloppy")).base("c"), (await import("node:os")).EOL,
]).collect();
console.log(show({ rows, absent, name: label.name, place, self: import.meta.filename === process.argv[1] }));
if (process.argv[2] === "fail") await sc.range(1).foreach(() => { throw new Error("in a task"); });
`,
};

const ROWS = [["n102", 10, "right", "b!string", "missing", "native", [[1, 2], [3]], 5, -2, "n9", "c!string", "\n"]];

function expectAnswers(stdout: string, sourceFolder: string): void {
  const lines = stdout.trimEnd().split("\n");
  const file = join(sourceFolder, "lib/place.ts");
  expect(JSON.parse(lines.pop()!)).toEqual({
    rows: ROWS,
    absent: "ERR_MODULE_NOT_FOUND",
    name: "label",
    place: [pathToFileURL(file).href, join(sourceFolder, "lib"), file],
    self: true,
  });
  expect(lines.sort()).toEqual(["on-driver runs", "shared runs", "units runs"]);
}

describe("a project", () => {
  const cwd = join(makeFolder(), "my project (é)");
  writeFiles(cwd, FILES);
  mkdirSync(join(cwd, "node_modules/@types"));
  symlinkSync(join(cwd, "packages/units"), join(cwd, "node_modules/units"));
  for (const name of ["lodash", "@types/lodash"]) {
    symlinkSync(join(REPOSITORY, "node_modules", name), join(cwd, "node_modules", name));
  }

  test("rddc run", async () => {
    expectAnswers(outputOf(await rddc(["run", "src/job.ts"], { cwd })), join(cwd, "src"));
  });

  test("node --import rddc/register", async () => {
    const args = ["--import", join(REPOSITORY, "dist/register.js"), "src/job.ts", "fail"];
    const { code, stdout, stderr } = await node(args, { cwd });
    expect(stderr).toMatch(/Error: in a task\n +at .*src\/job\.ts:25:/);
    // The driver's own positions are mapped too.
    expect(stderr).toMatch(/ at [^\n]*src\/job\.ts:25:\d+\) failed/);
    expectAnswers(stdout, join(cwd, "src"));
    expect(code).toBe(1);
  });

  test("rddc compile, with the output copied elsewhere", async () => {
    const compiled = await rddc(["compile", "--no-typecheck", "src/job.ts", "-o", "out"], { cwd });
    expect(compiled).toMatchObject({ code: 0, stderr: expect.stringMatching(/native addons.*: addon\.\n/) });
    const elsewhere = makeFolder();
    cpSync(join(cwd, "out"), elsewhere, { recursive: true });
    cpSync(join(cwd, "node_modules/addon"), join(elsewhere, "node_modules/addon"), { recursive: true });
    const { code, stdout, stderr } = await node([join(elsewhere, "driver.mjs"), "fail"]);
    expect(stderr).toMatch(/src\/job\.ts:25:\d+[^]*Error: in a task\n +at .*src\/job\.ts:25:/);
    expect(stderr).not.toMatch(/\.mjs:/);
    expectAnswers(stdout, elsewhere);
    expect(code).toBe(1);

    const shipped: string[] = JSON.parse(readFileSync(join(elsewhere, "executor-files.json"), "utf8"));
    expect(shipped).toContain("executor.mjs");
    expect(shipped.filter((name) => name.startsWith("driver"))).toEqual([]);
  });
});

test("compile --watch recovers from an error, and removes only its own old files", async () => {
  const cwd = makeFolder({
    "job.mjs": `import { word } from "./first.mjs"; console.log(word);`,
    "out/notes.txt": "mine",
  });
  const args = [CLI, "compile", "--watch", "--no-typecheck", "job.mjs", "-o", "out"];
  const watcher = start(process.execPath, args, { cwd });
  await watcher.printed(/import-not-found[^]*Watching/);
  writeFiles(cwd, { "first.mjs": `export const word = "one";` });
  await watcher.printed(/Wrote[^]*Watching/);
  expect(outputOf(await node(["out/driver.mjs"], { cwd }))).toBe("one\n");
  expect(existsSync(join(cwd, "out/driver.first.mjs"))).toBe(true);

  writeFiles(cwd, { "job.mjs": `console.log("two");` });
  rmSync(join(cwd, "first.mjs"));
  await watcher.printed(/Wrote[^]*Wrote[^]*Watching/);
  watcher.child.kill();
  expect(outputOf(await node(["out/driver.mjs"], { cwd }))).toBe("two\n");
  expect(readdirSync(join(cwd, "out")).filter((name) => /first|notes/.test(name))).toEqual(["notes.txt"]);
});

test("a job that runs from its sources can have a self-contained executor bundled", async () => {
  const job = `import { Context } from "rddc";
    import { executorBundle } from "rddc/internal";
    import { chunk } from "lodash";
    new Context().range(3).map((n) => chunk([n], 1)).cache();
    console.log(JSON.stringify(await executorBundle()));`;
  const bundle = JSON.parse(outputOf(await runJob(job, { flags: ["--no-typecheck"], packages: ["lodash"] })));
  const elsewhere = makeFolder();
  for (const name of bundle.files) cpSync(join(bundle.folder, name), join(elsewhere, name));
  const probe = `await import("./${bundle.entry}");
    const { libraries } = await import("./executor.job.mjs");
    console.log(JSON.stringify((await libraries[0]())([1, 2], 1)));`;
  expect(outputOf(await node(["--input-type=module", "-e", probe], { cwd: elsewhere }))).toBe("[[1],[2]]\n");
});

test("a CommonJS job", async () => {
  const job = `const { Context } = require("rddc");
    const { sum } = require("lodash");
    const { triple } = require("./triple.js");
    async function main() {
      console.log(await new Context().range(4).map((n) => sum([triple(n), 1])).collect());
    }
    if (require.main === module) main();`;
  const cwd = makeFolder({ "job.js": job, "triple.js": "exports.triple = (n) => 3 * n;" }, ["lodash"]);
  expect(outputOf(await rddc(["run", "job.js"], { cwd }))).toBe("[ 1, 4, 7, 10 ]\n");
});
