import { readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { failure, newFile, newFolder, newResources, read, readCutEverywhere, save, SEED } from "./support.js";

const TEXT = { format: "text" } as const;

function linesOf(text) {
  const lines = text.split(/\r\n|\r|\n/);
  return lines.at(-1) === "" ? lines.slice(0, -1) : lines;
}

const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(text.replace(/^\ufeff/, "\ufeff\ufeff")),
  "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
};

describe("textFile", () => {
  // In UTF-16, U+0A0D and U+0D0A have the bytes of line ends.
  const texts = fc.string({ unit: fc.constantFrom(..."ab é€😀\n\n\r\r\u0a0d\u0d0a\ufeff"), maxLength: 16 });

  it.each(Object.entries(ENCODINGS))("reads %s alike at every split offset", async (_, encode) => {
    const property = fc.asyncProperty(texts, async (text) => {
      const path = newFile(encode(text));
      expect(await read(path, TEXT)).toEqual(linesOf(text));
      expect(await readCutEverywhere(path, TEXT)).toEqual(linesOf(text));
    });
    await fc.assert(property, { seed: SEED, numRuns: 35 });
  });

  it("keeps a line end or a character whole at the edge of a chunk", async () => {
    for (let shift = 0; shift < 9; shift++) {
      const text = `${"x".repeat(2 ** 18 - shift)}\r\n😀\r\rtail`;
      for (const encode of [ENCODINGS["UTF-8"], ENCODINGS["UTF-16LE"]]) {
        expect(await read(newFile(encode(text)), TEXT)).toEqual(linesOf(text));
      }
    }
  });

  it.each([
    ["windows-1252", [0x80, 0xe9, 10, 0x93], ["€é", "“"]],
    ["shift_jis", [0x93, 0xfa, 13, 10, 0x96, 0x7b], ["日", "本"]],
    ["iso-2022-jp", [0x1b, 0x24, 0x42, 0x46, 0x7c, 0x1b, 0x28, 0x42, 10, 0x61], ["日", "a"]],
    ["utf-16be", [0, 0x61, 0, 10, 0, 0x62], ["a", "b"]],
  ])("reads %s by its label", async (encoding, bytes, lines) => {
    expect(await readCutEverywhere(newFile(Buffer.from(bytes)), { ...TEXT, encoding })).toEqual(lines);
  });

  it.each(["utf16le", "utf16be"])("recognises %s without a mark", async (name) => {
    const bytes = Buffer.from("name;Zoë\r\n2;x", "utf16le");
    expect(await read(newFile(name === "utf16le" ? bytes : bytes.swap16()), TEXT)).toEqual(["name;Zoë", "2;x"]);
  });

  it("warns of invalid UTF-8, naming the file and the option", async () => {
    const resources = newResources();
    const path = newFile(Buffer.from("caf\xe9\nok", "latin1"));
    expect(await read(path, TEXT, { resources })).toEqual(["caf\ufffd", "ok"]);
    expect(resources.warnings).toHaveLength(1);
    expect(resources.warnings[0]).toSatisfy(failure("invalid-utf8", path, "encoding"));
  });

  it.each([
    ["PK\x03\x04\x14\0", "workbook"],
    ["\xfd7zXZ\0\0", "xz"],
    ["PAR1\x15\x04", "parquetFile"],
    [`${"a.txt".padEnd(257, "\0")}ustar  \0`, "tar"],
  ])("refuses a file that is not text, compressed or not (%#)", async (start, advice) => {
    const bytes = Buffer.from(start, "latin1");
    for (const path of [newFile(bytes), newFile(gzipSync(bytes))]) {
      for (const format of ["text", "csv", "json"])
        await expect(read(path, { format })).rejects.toSatisfy(failure("unsupported-file", path, advice));
    }
  });

  it("reads text that starts as another format does", async () => {
    for (const line of ["PK", "PAR1", "SEQ,ID", `${"m".repeat(257)}ustard`])
      expect(await read(newFile(line), TEXT)).toEqual([line]);
  });

  it("refuses UTF-32, and a line past the limit", async () => {
    const wide = newFile(Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]));
    await expect(read(wide, TEXT)).rejects.toSatisfy(failure("unsupported-file", "UTF-32"));
    const sparse = newFile("first\n");
    truncateSync(sparse, 2 ** 28 + 2 ** 20);
    await expect(read(sparse, TEXT)).rejects.toSatisfy(failure("line-too-long", `${sparse}, line 2`));
  });
});

describe("whole files", () => {
  const folder = newFolder({ a: "\ufeffone\r\ntwo", "b.gz": gzipSync("three"), c: "" });

  it("gives text with its line ends, decoded and decompressed", async () => {
    expect(await read(folder, { format: "whole-text" }, { minPartitions: 9 })).toEqual([
      [join(folder, "a"), "one\r\ntwo"],
      [join(folder, "b.gz"), "three"],
      [join(folder, "c"), ""],
    ]);
  });

  it("gives bytes as they are", async () => {
    const files = ["a", "b.gz", "c"].map((name) => join(folder, name));
    expect(await read(folder, { format: "binary" })).toStrictEqual(
      files.map((path) => [path, new Uint8Array(readFileSync(path))]),
    );
  });

  it.each(["whole-text", "binary"])("refuses a file too large to be one %s element", async (format) => {
    const sparse = newFile("");
    truncateSync(sparse, 2 ** 30 + 1);
    await expect(read(sparse, { format })).rejects.toSatisfy(failure("file-too-large", sparse));
  });
});

describe("saveAsTextFile", () => {
  it("writes strings as they are, objects as JSON and the rest as String does", async () => {
    const { parts } = await save([["a b", ["k", 1n], { a: new Set([1]) }, 1.5, null, undefined, 2n]], TEXT);
    expect(readFileSync(parts[0], "utf8")).toBe('a b\n["k",1]\n{"a":[1]}\n1.5\nnull\nundefined\n2\n');
  });

  it("warns that a lone surrogate is lost", async () => {
    const resources = newResources();
    await save([["\ud800"]], TEXT, { resources });
    expect(resources.warnings).toMatchObject([{ code: "lone-surrogate" }]);
  });
});
