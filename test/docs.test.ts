// Every ```ts block in the docs is a whole program. A ```text block after it, introduced by "Output:", is what it prints.
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { REPOSITORY, makeFolder, outputOf, rddc } from "./support/run.js";

interface Example {
  place: string;
  code: string;
  output?: string;
}

const EXAMPLE = /^```ts\n([^]*?)^```\n(?:\s*Output:\s*^```text\n([^]*?)^```$)?/gm;
const LINK = /\]\((?![a-z]+:)([^)#\s]*)(?:#([^)\s]+))?\)/g;

const pages = ["README.md", ...readdirSync(join(REPOSITORY, "docs")).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith(".md") && existsSync(join(REPOSITORY, page)),
);

function read(page: string): string {
  return readFileSync(join(REPOSITORY, page), "utf8");
}

function examplesIn(page: string): Example[] {
  const text = read(page);
  return [...text.matchAll(EXAMPLE)].map(({ 1: code, 2: output, index }) => ({
    place: `${page}:${text.slice(0, index).split("\n").length}`,
    code,
    output,
  }));
}

function anchorsIn(page: string): string[] {
  return [...read(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

describe("examples", () => {
  const examples = pages.flatMap(examplesIn).map((example) => ({
    ...example,
    file: `${example.place.replace(/\W/g, "-")}.ts`,
  }));
  let folder: string;

  beforeAll(() => {
    const sources = examples.map(({ file, code }) => [file, `${code}export {};\n`]);
    // One job that can become any of them, so that they are compiled once.
    const choices = examples.map(({ file }) => `if (process.env.EXAMPLE === "${file}") await import("./${file}");`);
    const files = { ...Object.fromEntries(sources), "any.ts": `${choices.join("\n")}\nexport {};` };
    folder = makeFolder(files, ["rddc", "zod", "lodash", "@types/lodash", "date-fns"]);
  });

  test("type-check, and get no diagnostic", async () => {
    expect(await rddc(["check"], { cwd: folder })).toMatchObject({ code: 0, stdout: "", stderr: "" });
  });

  test.for(examples)("$place runs", async ({ file, output }) => {
    const options = { cwd: makeFolder(), env: { EXAMPLE: file } };
    const printed = outputOf(await rddc(["run", "--no-typecheck", join(folder, "any.ts")], options));
    if (output !== undefined) expect(printed).toBe(output);
  });
});

test.for(pages)("the links in %s lead somewhere", (page) => {
  const prose = read(page).replace(/^```[^]*?^```$|`[^`\n]*`/gm, "");
  const broken = [...prose.matchAll(LINK)].filter(([, path, anchor]) => {
    const target = path === "" ? page : join(dirname(page), path);
    return !existsSync(join(REPOSITORY, target)) || (anchor !== undefined && !anchorsIn(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
