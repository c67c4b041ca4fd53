import { readFileSync } from "node:fs";
import { join } from "node:path";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { EFFECTS } from "../compiler/explain/methods.js";
import { makeFolder, outputOf, rddc, REPOSITORY } from "./support/run.js";

const page = (name: string) => readFileSync(join(REPOSITORY, "docs", name), "utf8");
const blockOf = (text: string, language: string) =>
  new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\`$`, "m").exec(text)![1];

test("docs/architecture.md shows the loop that explain prints, and that a worker runs", async () => {
  const text = page("architecture.md");
  const cwd = makeFolder({ "job.ts": blockOf(text, "ts fragment"), "sales.txt": "north;12.5;ok\n" });
  const loop = blockOf(text, "js").trimEnd();
  const explained = outputOf(await rddc(["explain", "--code", "job.ts"], { cwd }));
  expect(explained.replace(/^ {4}/gm, "")).toContain(loop);
  const { stderr } = await rddc(["run", "--master", "local[1]", "job.ts"], { cwd, env: { NODE_DEBUG: "rddc" } });
  expect(stderr).toContain(loop);
});

test("docs/optimiser.md shows what explain prints", async () => {
  const text = page("optimiser.md");
  const cwd = makeFolder({ "job.ts": blockOf(text, "ts fragment") });
  expect(outputOf(await rddc(["explain", "job.ts"], { cwd }))).toContain(blockOf(text, "text"));
});

test("explain knows every operation of the API", async () => {
  const { Context, RDD } = await import("../dist/index.js");
  const declared = ["rdd", "context"].flatMap((folder) => {
    const files = globSync(`dist/types/dsl/${folder}/*.d.ts`, { cwd: REPOSITORY, absolute: true });
    return files.flatMap((file) =>
      [...readFileSync(file, "utf8").matchAll(/^ {4}(\w+)[<(][^;]*?\): (?:RDD<|Action<|this;)/gm)].map(
        ([, name]) => name,
      ),
    );
  });
  expect([...EFFECTS.keys()].filter((method) => !(method in RDD.prototype || method in Context.prototype))).toEqual([]);
  expect(declared.length).toBeGreaterThan(80);
  expect(declared.filter((method) => !EFFECTS.has(method))).toEqual([]);
});
