import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { ESLint, type Linter } from "eslint";
import plugin from "rddc/eslint";
import tseslint from "typescript-eslint";
import { describe, expect, test } from "vitest";
import { ENTRIES } from "../../compiler/diagnostics/catalogue.js";
import { ImportScanner } from "../../compiler/eslint/imports.js";
import { makeFolder, writeFiles } from "../support/run.js";
import { SAMPLES } from "./samples.js";

const SET_UP = `import { Context } from "rddc";\nconst sc = new Context();\n`;
const wrongExamples = ENTRIES.map(([code]) => [`${code}.ts`, readFileSync(join(SAMPLES, code, "wrong.ts"), "utf8")]);
const folder = makeFolder(
  {
    "tsconfig.json": JSON.stringify({ compilerOptions: { strict: true, paths: { "@app/*": ["./*"] } } }),
    "context.ts": `import { Context } from "rddc";\nexport const sc = new Context();`,
    "plain.ts": `import { join } from "node:path";\nimport _ from "lodash";\nexport const a = join(_.trim(""));`,
    "each.ts": `import type { RDD } from "rddc";\nexport const fill = (rdd: RDD<number>, xs: number[]) => rdd.foreach((x) => xs.push(x));`,
    "caller.ts": `import { fill } from "./each";\nimport { sc } from "./context";\nconst xs = [0];\nawait fill(sc.range(3), xs);\nconsole.log(xs);`,
    ...Object.fromEntries(wrongExamples),
  },
  ["rddc", "lodash"],
);
const eslint = new ESLint({
  cwd: folder,
  overrideConfigFile: true,
  overrideConfig: [{ files: ["**/*.ts"], languageOptions: { parser: tseslint.parser } }, plugin.configs.recommended],
});

async function lint(text: string, filePath = "unsaved.ts") {
  return (await eslint.lintText(text, { filePath }))[0].messages;
}

const rulesOf = (messages: Linter.LintMessage[]) => messages.map(({ ruleId, line }) => `${line} ${ruleId}`);

test("a generic helper is judged by its callers, even when it is linted first", async () => {
  const [{ messages }] = await eslint.lintFiles("each.ts");
  expect(rulesOf(messages)).toEqual(["2 rddc/driver-mutation"]);
});

test.for(ENTRIES)("rddc/%s reports its wrong example, and links to its section", async ([code, { severity }]) => {
  const [{ messages }] = await eslint.lintFiles(`${code}.ts`);
  expect(messages).toMatchObject([{ ruleId: `rddc/${code}`, severity: severity === "error" ? 2 : 1 }]);
  const url = new URL(plugin.rules[code].meta!.docs!.url!);
  expect(readFileSync(fileURLToPath(url), "utf8")).toContain(`\n## ${url.hash.slice(1)}\n`);
});

test("unsaved text counts, and only for its own file", async () => {
  expect(await lint(`${SET_UP}await sc.range(3).count();`, "unawaited-action.ts")).toEqual([]);
  expect(await lint("export const sc = { range: (n: number) => ({ count: () => n }) };", "context.ts")).toEqual([]);
  expect(await lint(`${SET_UP}export const other = sc;`, "context.ts")).toEqual([]);
  const messages = await lint(`import { sc } from "@app/context";\n  sc.range(3).count();`);
  expect(messages).toMatchObject([{ ruleId: "rddc/unawaited-action", line: 2, column: 3, endColumn: 22 }]);
});

test("a change in an imported file is seen, and its fault is shown at the operation", async () => {
  const job = `${SET_UP}import { note, notes } from "./notes.js";\nawait sc.range(3).foreach(note);\nconsole.log(notes);`;
  const helper = (body: string) => ({
    "notes.ts": `export const notes = [0];\nexport const note = (x: number) => ${body};`,
  });
  writeFiles(folder, helper("notes.concat(x)"));
  expect(await lint(job)).toEqual([]);
  writeFiles(folder, helper("notes.push(x)"));
  expect(await lint(job)).toMatchObject([
    { line: 4, column: 19, message: expect.stringMatching(/^notes\.ts:2:36: .*`notes`/) },
  ]);
});

describe("suggestions", () => {
  const pairs = `const pairs = sc.range(9).keyBy((x) => x % 2);\n`;
  test.for([
    [
      "let n = 0;\nawait sc.range(9).foreach((x) => { n++; n += x * 2; });\nconsole.log(n, { n });",
      'const n = sc.accumulator(0, "n");\nawait sc.range(9).foreach((x) => { n.add(1); n.add(x * 2); });\nconsole.log(n.value, { n: n.value });',
    ],
    [
      `${pairs}await pairs.groupByKey(3).mapValues((xs) => xs.reduce((s, x) => s + x, 0)).collect();`,
      `${pairs}await pairs.reduceByKey((a, b) => a + b, 3).collect();`,
    ],
    [
      `${pairs}await pairs.groupByKey().map(([k, xs]) => [k, xs.length]).collect();`,
      `${pairs}await pairs.mapValues(() => 1).reduceByKey((a, b) => a + b).collect();`,
    ],
    ["sc.range(9).count();", "await sc.range(9).count();"],
    ["await sc.range(9).map(async (x) => x).count();", "await sc.range(9).mapAsync(async (x) => x).count();"],
    [
      "const xs = [1], shared = sc.broadcast(xs);\nawait sc.range(9).map((x) => xs[x]).count();",
      "const xs = [1], shared = sc.broadcast(xs);\nawait sc.range(9).map((x) => shared.value[x]).count();",
    ],
  ])("%s", async ([before, after]) => {
    const text = SET_UP + before;
    const { range, text: replacement } = (await lint(text))[0].suggestions![0].fix;
    expect(text.slice(0, range[0]) + replacement + text.slice(range[1])).toBe(SET_UP + after);
  });

  test.for([
    "let n = 0;\nawait sc.range(9).map(() => n++).count();\nconsole.log(n);",
    "let n = 0;\nawait sc.range(9).foreach((x) => { n = Math.max(n, x); });\nconsole.log(n);",
    `${pairs}await pairs.groupByKey().mapValues((xs) => xs.reduce((s, x) => s + x, 10)).collect();`,
  ])("none where it would change the meaning: %s", async (text) => {
    expect((await lint(SET_UP + text)).map((message) => message.suggestions)).toEqual([undefined]);
  });
});

test("the compiler is needed only for files whose imports may lead to rddc", () => {
  const scanner = new ImportScanner();
  const mayReach = (specifier: string) =>
    scanner.mayReachRddc(join(folder, "new.ts"), `import * as x from "${specifier}";`);
  expect(["./plain.js", "./missing", "lodash/fp", "fs", "rddc/vite"].filter(mayReach)).toEqual([]);
  expect(["rddc", "./caller", "./context.js", "@app/context"].filter((each) => !mayReach(each))).toEqual([]);
});
