import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { failure, newFile, newResources, read, readCutEverywhere, save, SEED } from "./support.js";

const JSON_FILE = { format: "json" } as const;
const SKIP = { format: "json", onMalformed: "skip" } as const;
const valueLists = fc.array(fc.jsonValue({ maxDepth: 2, stringUnit: fc.constantFrom(...'a"\\,[]{}\né') }), {
  maxLength: 4,
});
const viaJson = (value) => JSON.parse(JSON.stringify(value));

describe("jsonFile", () => {
  it("reads back what was saved, at every split offset", async () => {
    const property = fc.asyncProperty(valueLists, async (values) => {
      const { parts } = await save([values], JSON_FILE);
      expect(await readCutEverywhere(parts[0], JSON_FILE)).toEqual(viaJson(values));
    });
    await fc.assert(property, { seed: SEED, numRuns: 25, examples: [[[["a", 1]]]] });
  });

  it("gives the items of one array, however it is laid out", async () => {
    const property = fc.asyncProperty(valueLists, fc.nat(2), async (values, indent) => {
      const path = newFile(` ${JSON.stringify(values, null, indent)}\r\n`);
      expect(await read(path, JSON_FILE, { minPartitions: 5 })).toEqual(viaJson(values));
    });
    await fc.assert(property, { seed: SEED, numRuns: 100 });
  });

  it("streams an array of many chunks", async () => {
    const values = Array.from({ length: 30_000 }, (_, id) => ({ id, text: id === 7 ? "x".repeat(600_000) : '\\",]' }));
    expect(await read(newFile(JSON.stringify(values) + " ".repeat(600_000)), JSON_FILE)).toEqual(values);
  });

  it.each([
    ["[1,2]\n\n[3]", [[1, 2], [3]]],
    ["[[1,2]\n,[3]]", [[1, 2], [3]]],
    ["[[1,2]\n]", [[1, 2]]],
    ["[1,2]\n", [1, 2]],
    ['\ufeff{"a":1}\r\n \r\n{"a":2}', [{ a: 1 }, { a: 2 }]],
    ["", []],
    ['[{"a":[1]\n}]', [{ a: [1] }]],
    ['\ufeff{"a":1}\n\ufeff{"a":2}', [{ a: 1 }, { a: 2 }]],
    ['{\n "a": [\n  {"b": "}"}\n ]\n}\n', [{ a: [{ b: "}" }] }]],
    ['{"a": 1,\r\n "b": 2}{\r\n}', [{ a: 1, b: 2 }, {}]],
  ])("reads %j", async (text, values) => {
    expect(await readCutEverywhere(newFile(text), JSON_FILE)).toEqual(values);
  });

  it.each([
    ['{"é":1}\r\n\r\n{"a":\r\n{"é":2}\r\n', 3],
    ['[\n{"é":1},\n{"a":},\n{"é":2}]', 3],
    ['[INFO] starting\n{"é":1}\n{"é":2}', 1],
    ['{\n{"é":1}\n{"é":2}', 1],
    ['{\n"é":1}\n{\n"a":}\n{\n"é":2}', 3],
  ])("names the line of a malformed record in %j, or counts it", async (text, line) => {
    const path = newFile(text);
    const atLine = failure("malformed-record", `${path}, line ${line}:`, "onMalformed");
    await expect(read(path, JSON_FILE)).rejects.toSatisfy(atLine);
    await expect(readCutEverywhere(path, JSON_FILE)).rejects.toSatisfy(atLine);
    const resources = newResources();
    expect(await readCutEverywhere(path, SKIP, resources)).toEqual([{ é: 1 }, { é: 2 }]);
    expect(resources.warnings).toMatchObject([{ code: "skipped-records", count: 1 }]);
  });

  it("streams indented objects of many chunks, and refuses one that is cut short", async () => {
    const values = Array.from({ length: 20_000 }, (_, id) => ({ id, text: '\\"}{é', inner: { id } }));
    const text = values.map((value) => JSON.stringify(value, null, 2)).join("\n");
    expect(await read(newFile(text), JSON_FILE, { minPartitions: 3 })).toEqual(values);
    await expect(read(newFile(text.slice(0, -1)), SKIP)).rejects.toSatisfy(failure("damaged-file", "line 139994"));
  });

  it("refuses an array that is cut short or followed by more, even when skipping", async () => {
    const text = '[{"a":"]"},\n[2], 3]';
    for (const damaged of [...Array.from(text.slice(1), (_, index) => text.slice(0, index + 1)), `${text} 4`]) {
      await expect(read(newFile(damaged), SKIP)).rejects.toSatisfy(failure("damaged-file"));
    }
  });
});

describe("saveAsJsonFile", () => {
  it("keeps what JSON.stringify would refuse or empty", async () => {
    const value = { big: 2n ** 70n, set: new Set([1]), named: new Map([["a", new Date(0)]]), pairs: new Map([[1, 2]]) };
    const { parts } = await save([[value, Buffer.from([1, 2]), undefined, "text"]], JSON_FILE);
    expect(readFileSync(parts[0], "utf8").split("\n")).toEqual([
      '{"big":1180591620717411303424,"set":[1],"named":{"a":"1970-01-01T00:00:00.000Z"},"pairs":[[1,2]]}',
      ...["[1,2]", "null", '"text"', ""],
    ]);
  });

  it("refuses a cycle", async () => {
    const cycle = {};
    cycle.left = cycle.right = cycle;
    await expect(save([[cycle]], JSON_FILE)).rejects.toSatisfy(failure("unwritable-value", "refers to itself"));
  });
});
