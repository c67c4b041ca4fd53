import { appendFileSync, rmSync, symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { listSplits } from "../../runtime/io/index.js";
import { failure, newFile, newFolder, read, readSplits } from "./support.js";

const TEXT = { format: "text" } as const;

describe("paths", () => {
  const names = [
    "b.txt",
    "a.txt",
    "c.log",
    "_SUCCESS",
    ".hidden",
    "sub/d.txt",
    "_tmp/e.txt",
    "my données/x, y [1] (2).txt",
  ];
  const folder = newFolder(Object.fromEntries(names.map((name) => [name, name])));
  const odd = names.at(-1);

  it.each([
    ["a folder", folder, ["a.txt", "b.txt", "c.log", odd, "sub/d.txt"]],
    ["a pattern", `${folder}/*.txt`, ["a.txt", "b.txt"]],
    ["a pattern that matches folders", `${folder}/[_s]*`, ["sub/d.txt"]],
    ["a deep pattern", `${folder}/**`, ["a.txt", "b.txt", "c.log", odd, "sub/d.txt"]],
    ["braces", `${folder}/{b,a}.txt`, ["a.txt", "b.txt"]],
    ["parentheses in a pattern", `${folder}/*/*(2).txt`, [odd]],
    ["commas", `${folder}/c.log,${folder}/{a,b}.txt`, ["c.log", "a.txt", "b.txt"]],
    ["a list", [`${folder}/b.txt`, `${folder}/a.txt`, `${folder}/b.txt`], ["b.txt", "a.txt", "b.txt"]],
    ["a name that looks like a pattern", join(folder, odd), [odd]],
    ["a hidden file by its name", join(folder, "_SUCCESS"), ["_SUCCESS"]],
    ["a relative path", relative(".", `${folder}/?.log`), ["c.log"]],
    ["a URI", pathToFileURL(join(folder, odd)).href, [odd]],
    ["an unescaped URI with a pattern", `file:${folder}/my données/?*`, [odd]],
  ])("reads %s", async (_, paths, expected) => {
    expect(await read(paths, TEXT)).toEqual(expected);
  });

  it("reads a folder that links to itself once", async () => {
    const looped = newFolder({ a: "a" });
    symlinkSync(looped, join(looped, "again"));
    expect(await read(looped, TEXT)).toEqual(["a"]);
  });

  it.each([
    [`${folder}/missing`, "path-not-found", "does not exist"],
    [`${folder}/*.csv`, "path-not-found", "No file matches"],
    [`${folder}/a.txt,${folder}/z.txt`, "path-not-found", "z.txt"],
    ["s3a://bucket/key", "remote-path", "Spark master"],
    ["", "invalid-path", "empty"],
    [",", "invalid-path", "empty"],
  ])("refuses %j", async (path, code, part) => {
    await expect(read(path, TEXT)).rejects.toSatisfy(failure(code, part));
  });

  it.each([
    [{ format: "text", encoding: "klingon" }, "encoding"],
    [{ format: "json", onMalformed: "ignore" }, "onMalformed"],
    [{ format: "csv", schema: { a: "int" } }, "schema.a"],
    [{ format: "csv", delimiter: '"' }, "delimiter"],
    [{ format: "csv", header: ["a", "a"] }, "header"],
    [{ format: "csv", skipRows: -1 }, "skipRows"],
  ])("refuses the options %j", async (spec, option) => {
    await expect(read(folder, spec)).rejects.toSatisfy(failure("invalid-option", option));
  });
});

describe("splits", () => {
  const count = async (path, hints) => (await listSplits(path, TEXT, { parallelism: 4, ...hints })).splits.length;
  const small = newFolder(
    Object.fromEntries(Array.from({ length: 300 }, (_, index) => [`f${index + 100}`, `${index}`])),
  );

  it("lets small files share tasks, in order", async () => {
    expect(await count(small, {})).toBe(4);
    expect(await read(small, TEXT, { minPartitions: 7 })).toEqual(
      Array.from({ length: 300 }, (_, index) => `${index}`),
    );
  });

  it("makes at least minPartitions where the data allows", async () => {
    const uneven = newFolder({ "a.gz": Buffer.alloc(100_000), "b.gz": "x", "c.gz": "x" });
    expect(await count(newFile("x\n".repeat(50)), { minPartitions: 17 })).toBe(17);
    expect(await count(small, { minPartitions: 17 })).toBe(17);
    expect(await count(uneven, { minPartitions: 3 })).toBe(3);
    expect(await count(uneven, { minPartitions: 9 })).toBe(3);
  });

  it("reads a file as it is when the task runs", async () => {
    const path = newFile("a\nb\n");
    const { splits } = await listSplits(path, TEXT, { minPartitions: 2, parallelism: 1 });
    appendFileSync(path, "c\n");
    expect(await readSplits(TEXT, splits)).toEqual(["a", "b", "c"]);
    rmSync(path);
    await expect(readSplits(TEXT, splits)).rejects.toSatisfy(failure("path-not-found", path));
  });
});
