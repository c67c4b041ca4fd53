import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { deflateSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compressAll, decompressAll, loadCodec } from "../../runtime/io/compression/index.js";
import {
  failure,
  FIXTURES,
  newFile,
  noisyLines,
  outcomeOf,
  read,
  readCutAt,
  readCutEverywhere,
  save,
  SEED,
} from "./support.js";

const TEXT = { format: "text" } as const;
const EXTENSIONS = { gzip: ".gz", bzip2: ".bz2", snappy: ".snappy", zstd: ".zst" };
const manyLines = noisyLines(32_000);

describe.each(Object.entries(EXTENSIONS))("%s", (compression, extension) => {
  const saved = async (lines) => (await save([lines], { ...TEXT, compression })).parts[0];

  it("gives back any bytes", async () => {
    const codec = await loadCodec(compression);
    const runs = fc.array(fc.tuple(fc.uint8Array({ maxLength: 3 }), fc.oneof(fc.nat(6), fc.nat(600))), {
      maxLength: 6,
    });
    const property = fc.property(runs, (pieces) => {
      const bytes = Buffer.concat(pieces.flatMap(([piece, count]) => Array(count).fill(piece)));
      expect(decompressAll(codec, compressAll(codec, bytes)).equals(bytes)).toBe(true);
    });
    fc.assert(property, { seed: SEED, numRuns: 50 });
  });

  it("round-trips many blocks, and none", async () => {
    const { target, parts } = await save([manyLines, []], { ...TEXT, compression });
    expect(parts.map((part) => basename(part))).toEqual([`part-00000${extension}`, `part-00001${extension}`]);
    expect((await read(target, TEXT, { minPartitions: 3 })).join()).toBe(manyLines.join());
  });

  it("reads files that were joined end to end, at every split offset", async () => {
    const members = [await saved(["a", "b"]), await saved([]), await saved(["c"])].map((path) => readFileSync(path));
    expect(await readCutEverywhere(newFile(Buffer.concat(members), `joined${extension}`), TEXT)).toEqual([
      "a",
      "b",
      "c",
    ]);
  });

  it("refuses a file cut anywhere", async () => {
    const bytes = readFileSync(await saved(noisyLines(3)));
    for (let length = 0; length < bytes.length; length++) {
      const path = newFile(bytes.subarray(0, length), `cut${extension}`);
      await expect(read(path, TEXT, { minPartitions: 2 })).rejects.toSatisfy(failure("damaged-file", path));
    }
  });

  it("ends in a clear error, if in any, when a bit is flipped", async () => {
    const lines = noisyLines(4);
    const bytes = readFileSync(await saved(lines));
    for (let at = 0; at < bytes.length; at++) {
      const path = newFile(bytes.with(at, bytes[at] ^ (1 << (at % 8))), `flipped${extension}`);
      const { value, error } = await outcomeOf(read(path, TEXT));
      if (error) expect(error).toSatisfy(failure("damaged-file", path));
      // As Hadoop writes them, the other two have no checksums.
      else if (compression === "gzip" || compression === "bzip2") expect(value).toEqual(lines);
    }
  });

  const hasTool = compression !== "snappy" && !spawnSync(compression, ["--version"], { input: "" }).error;
  it.runIf(hasTool)("agrees with the command of that name", async () => {
    const text = `${manyLines.join("\n")}\n${"ab".repeat(5000)}${"z".repeat(5000)}\n`;
    const run = (flags, input) => execFileSync(compression, flags, { input, maxBuffer: 2 ** 26 });
    expect(run(["-dc"], readFileSync(await saved([text.slice(0, -1)]))).toString()).toBe(text);
    const theirs = run(["-1", "-c"], text);
    // Its name does not say that it is compressed, so it is split as if it were not.
    expect(`${(await read(newFile(theirs), TEXT, { minPartitions: 5 })).join("\n")}\n`).toBe(text);
    const damaged = newFile(theirs.with(theirs.length >> 1, theirs[theirs.length >> 1] ^ 1));
    await expect(read(damaged, TEXT)).rejects.toSatisfy(failure("damaged-file"));
  });
});

it("splits bzip2 by blocks, wherever they cut the lines", async () => {
  const codec = await loadCodec("bzip2");
  const blocks = fc.array(fc.string({ unit: fc.constantFrom(..."ab\n\r"), maxLength: 5 }), {
    minLength: 1,
    maxLength: 5,
  });
  const property = fc.asyncProperty(
    blocks,
    fc.uniqueArray(fc.integer({ min: 1, max: 200 })),
    async (texts, offsets) => {
      const path = newFile(Buffer.concat(texts.map((text) => compressAll(codec, Buffer.from(text)))), "blocks.bz2");
      const expected = await read(newFile(texts.join("")), TEXT);
      expect(
        await readCutAt(
          path,
          TEXT,
          offsets.sort((a, b) => a - b),
        ),
      ).toEqual(expected);
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: 30 });
});

it("reads Hadoop's default codec, and compressed UTF-16", async () => {
  expect(await read(newFile(deflateSync("a\nb\n"), "part.deflate"), TEXT)).toEqual(["a", "b"]);
  expect(await read(newFile(gzipSync(Buffer.from("\ufeffé\r\nb", "utf16le")), "a.gz"), TEXT)).toEqual(["é", "b"]);
});

it.each(["gz", "bz2", "snappy", "deflate"])("reads the .%s that Spark wrote", async (ending) => {
  const lines = Array.from({ length: 100 }, (_, index) => `line ${index} é`);
  expect(await read(join(FIXTURES, `spark/lines.${ending}`), TEXT, { minPartitions: 3 })).toEqual(lines);
});
