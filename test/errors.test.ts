import { readFileSync } from "node:fs";
import { join } from "node:path";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { REPOSITORY } from "./support/run.js";

const read = (file: string) => readFileSync(join(REPOSITORY, file), "utf8");
const source = globSync("{compiler,dsl,runtime}/**/*.{ts,java}", { cwd: REPOSITORY }).map(read).join("\n");
const documented = (read("docs/errors.md").match(/^\| `[^|]*/gm) ?? []).flatMap((cell) =>
  cell.match(/(?<=`)[a-z][a-z\d-]+/g),
);

test("every error code that is raised is in docs/errors.md", () => {
  const raised = [...source.matchAll(/(?:new (?:Rddc|Task)Error|\bfault)\(\s*"([a-z\d-]+)"/g)].map(([, code]) => code);
  expect(raised.length).toBeGreaterThan(0);
  expect([...new Set(raised)].filter((code) => !documented.includes(code))).toEqual([]);
});

test("every code in docs/errors.md is in the source", () => {
  expect(documented.filter((code) => !source.includes(`"${code}"`))).toEqual([]);
});
