import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  failure,
  FIXTURES,
  hasSharedData,
  newFile,
  noisyLines,
  outcomeOf,
  read,
  readCutAt,
  readCutEverywhere,
  save,
  SEED,
  SHARED_DATA,
} from "./support.js";

const SEQUENCE = { format: "sequence" } as const;
const bytesOf = (text) => new Uint8Array(Buffer.from(text));

describe.runIf(hasSharedData)("files from other projects (skipped without ../shared/data)", () => {
  const filesIn = (name) =>
    readdirSync(join(SHARED_DATA, "sequencefile", name)).map((file) => join(SHARED_DATA, "sequencefile", name, file));

  it("reads every codec, by record and by block", async () => {
    const people = [
      ["Alice", "Practice"],
      ["Bob", "Hope"],
    ].map((pair) => pair.map(bytesOf));
    for (const path of filesIn("colinmarc"))
      expect(await read(path, SEQUENCE, { minPartitions: 9 }), path).toStrictEqual(people);
    const letters = Array.from({ length: 26 }, (_, index) => [BigInt(index), `\0${String.fromCharCode(65 + index)}`]);
    for (const path of filesIn("xorlev").filter((name) => /abc_|metadata/.test(name))) {
      expect(await read(path, SEQUENCE, { minPartitions: 9 }), path).toEqual(letters);
    }
  });

  it.each(["simple.seq", "complex.seq"])(
    "splits %s at its markers, and gives an unknown class as bytes",
    async (name) => {
      const path = join(SHARED_DATA, "sequencefile/xorlev", name);
      const pairs = await read(path, SEQUENCE);
      expect(pairs).toHaveLength(1000);
      expect(pairs[0][1]).toBeInstanceOf(Uint8Array);
      expect(JSON.stringify((await read(path, SEQUENCE, { minPartitions: 101 })).map(String))).toBe(
        JSON.stringify(pairs.map(String)),
      );
    },
  );
});

describe("files from Spark", () => {
  it.each(["plain", "gz", "bz2", "snappy", "deflate"])("reads %s pairs", async (name) => {
    const pairs = Array.from({ length: 100 }, (_, index) => [index, `value ${index} é`]);
    expect(await read(join(FIXTURES, `spark/pairs-${name}.seq`), SEQUENCE, { minPartitions: 4 })).toEqual(pairs);
  });

  it("reads a MapWritable of every kind, at every split offset", async () => {
    const entries = {
      double: 0.5,
      long: 2n ** 40n,
      flag: true,
      bytes: Uint8Array.of(1),
      none: null,
      map: new Map([[1, "a"]]),
    };
    expect(await readCutEverywhere(join(FIXTURES, "spark/writables.seq"), SEQUENCE)).toEqual([
      ["key", new Map(Object.entries(entries))],
    ]);
  });
});

describe("saveAsSequenceFile", () => {
  const scalars = [
    fc.string({ unit: "grapheme", maxLength: 70, size: "max" }),
    fc.double(),
    fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
    fc.boolean(),
    fc.uint8Array(),
    fc.constant(null),
  ];
  const kinds = fc.constantFrom(
    ...scalars,
    fc.array(fc.tuple(fc.string(), fc.oneof(...scalars))).map((entries) => new Map(entries)),
  );
  const pairLists = fc.tuple(kinds, kinds).chain(([keys, values]) => fc.array(fc.tuple(keys, values)));

  it("round-trips every Writable", async () => {
    const compressions = fc.constantFrom(undefined, "gzip", "bzip2", "snappy", "zstd");
    const property = fc.asyncProperty(pairLists, compressions, async (pairs, compression) => {
      const { target } = await save([pairs], { ...SEQUENCE, compression });
      expect(await read(target, SEQUENCE, { minPartitions: 3 })).toStrictEqual(pairs);
    });
    await fc.assert(property, { seed: SEED, numRuns: 35 });
  });

  it.each([undefined, "snappy"])("splits at every offset around a marker, with compression %s", async (compression) => {
    const pairs = Array.from({ length: 30 }, (_, index) => [index, "x".repeat(90_000 + index)]);
    const [path] = (await save([pairs], { ...SEQUENCE, compression })).parts;
    const marker = readFileSync(path).lastIndexOf(Buffer.from([255, 255, 255, 255]), statSync(path).size / 2);
    expect(marker).toBeGreaterThan(1000);
    const offsets = Array.from({ length: 30 }, (_, index) => marker - 5 + index);
    expect(await readCutAt(path, SEQUENCE, offsets)).toEqual(pairs);
  });

  it.each([
    [
      [
        ["a", 1],
        ["b", "2"],
      ],
      "DoubleWritable",
    ],
    [[["a", {}]], "saveAsObjectFile"],
    [[["a", 2n ** 63n]], "64-bit"],
    [["ab"], "pairs"],
  ])("refuses what it cannot hold (%#)", async (elements, part) => {
    await expect(save([elements], SEQUENCE)).rejects.toSatisfy(failure("unwritable-value", part));
  });

  it.each([undefined, "gzip"])("gives a clear error for a damaged file, with compression %s", async (compression) => {
    const pairs = noisyLines(2).map((line, index) => [BigInt(index), line]);
    const bytes = readFileSync((await save([pairs], { ...SEQUENCE, compression })).parts[0]);
    let unnoticedCuts = 0;
    for (let at = 0; at < bytes.length; at++) {
      const cut = await outcomeOf(read(newFile(bytes.subarray(0, at)), SEQUENCE, { minPartitions: 3 }));
      if (cut.error) expect(cut.error.code).toBe("damaged-file");
      else unnoticedCuts++;
      const { error } = await outcomeOf(read(newFile(bytes.with(at, bytes[at] ^ 0x88)), SEQUENCE));
      if (error) expect(["damaged-file", "unsupported-file"]).toContain(error.code);
    }
    // The format has no end mark, so a cut between two records, or two blocks, leaves a valid file.
    expect(unnoticedCuts).toBe(compression ? 1 : 2);
  });
});
