// Each folder of samples/ belongs to one code. Exactly the lines that end in `// reported` get a diagnostic.
import { dirname, join } from "node:path";
import { globSync } from "tinyglobby";
import { describe, expect, test } from "vitest";
import { checkFiles } from "../../compiler/check/index.js";
import { ENTRIES } from "../../compiler/diagnostics/catalogue.js";
import { formatDiagnostics, formatDiagnosticsAsJson } from "../../compiler/diagnostics/format.js";
import type { Diagnostic } from "../../compiler/diagnostics/types.js";
import { check } from "../../compiler/pipeline.js";
import { UserProject } from "../../compiler/project/project.js";
import { makeFolder, REPOSITORY } from "../support/run.js";
import { renderPage } from "./page.js";
import { marked, sampleFiles, SAMPLES } from "./samples.js";

const project = new UserProject(join(SAMPLES, "setup.ts"));
const shipped = globSync("samples/**/*.ts", { cwd: REPOSITORY, absolute: true });
const all = check(project, project.load([...sampleFiles(), ...shipped]), true);

const placeOf = ({ span }: Diagnostic) => `${span?.file}:${span?.line}`;
const under = (path: string) => all.filter(({ span }) => span?.file.startsWith(path));
const textAt = ({ span }: Pick<Diagnostic, "span">) => span?.source.slice(span.start, span.end);

describe.for(ENTRIES)("%s", ([code, { severity }]) => {
  test("is reported on the marked lines, and nothing else is", () => {
    const found = under(join(SAMPLES, code, "/")).map((each) => `${placeOf(each)} ${each.severity} ${each.code}`);
    expect(found.sort()).toEqual(
      marked(code, "reported")
        .map((place) => `${place} ${severity} ${code}`)
        .sort(),
    );
  });

  test("has a wrong example, and at least as many near misses as mistakes", () => {
    expect(under(join(SAMPLES, code, "wrong.ts"))).toHaveLength(1);
    expect(marked(code, "fine").length).toBeGreaterThanOrEqual(marked(code, "reported").length);
  });
});

test("whole programs get the diagnostics that they are marked with", () => {
  const expected = sampleFiles("programs").flatMap((file) =>
    project
      .load([file])[0]
      .getFullText()
      .split("\n")
      .flatMap((line, index) =>
        (/\/\/ ! (.*)$/.exec(line)?.[1].split(" ") ?? []).map((code) => `${file}:${index + 1} ${code}`),
      ),
  );
  const found = under(join(SAMPLES, "programs")).map((each) => `${placeOf(each)} ${each.code}`);
  expect(found.sort()).toEqual(expected.sort());
});

test("the package's samples get no diagnostic", () => {
  expect(shipped).not.toEqual([]);
  expect(formatDiagnostics(under(join(REPOSITORY, "samples")))).toBe("");
});

test("a helper that changes its parameter is blamed on its caller, with notes on the rest", () => {
  const found = all.find((each) => textAt(each) === "appendTwice(list, x)")!;
  expect(found.notes.map((note) => [textAt(note), note.message])).toEqual([
    ["list.push(item)", "The write is here."],
    ["list", "`list` is declared here, on the driver."],
    ["foreach", "`foreach` sends it to the workers."],
    ["list", "The driver reads it here."],
  ]);
});

test("JSON counts lines and columns from 1", () => {
  const file = join(SAMPLES, "driver-mutation/wrong.ts");
  expect(JSON.parse(formatDiagnosticsAsJson(under(file), { cwd: dirname(file) }))).toEqual([
    {
      code: "driver-mutation",
      severity: "error",
      message: expect.stringContaining("`blank`"),
      file: "wrong.ts",
      line: 6,
      column: 20,
    },
  ]);
});

test("docs/diagnostics.md is up to date", async () => {
  const file = join(SAMPLES, "driver-mutation/wrong.ts");
  const printed = formatDiagnostics(under(file), { cwd: dirname(file) })
    .replaceAll(" // reported", "")
    .replaceAll("wrong.ts", "job.ts");
  await expect(await renderPage(printed)).toMatchFileSnapshot(join(REPOSITORY, "docs/diagnostics.md"));
});

test("a write is found at the end of a chain of helpers that is deeper than the stack", () => {
  const depth = 2000;
  const helpers = Array.from(
    { length: depth },
    (_, n) => `function f${n + 1}(xs: number[]): number { f${n}(xs); return f${n}(xs); }`,
  );
  const job = `
    import { Context } from "rddc";
    function f0(xs: number[]): number { return xs.push(1); }
    ${helpers.join("\n")}
    const list: number[] = [];
    await new Context().range(3).foreach(() => f${depth}(list));
    console.log(list);`;
  const file = join(makeFolder({ "job.ts": job }), "job.ts");
  expect(checkFiles(project.load([file])).map((each) => [each.code, textAt(each)])).toEqual([
    ["driver-mutation", `f${depth}(list)`],
  ]);
});
