import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { failure, FIXTURES, newFile, newResources, noisyLines, read, readCutEverywhere, save } from "./support.js";

const OBJECT = { format: "object" } as const;

/** Each call makes the class anew, as a later build of a program does. */
function build() {
  class Point {
    x = 1;
  }
  const entry = { name: "Point", prototype: Point.prototype };
  const classes = {
    byPrototype: (p) => (p === entry.prototype ? entry : undefined),
    byName: (name) => (name === "Point" ? entry : undefined),
  };
  const cycle = { name: "loop" };
  cycle.self = cycle;
  const values = [
    ...[undefined, null, NaN, -0, 2n ** 100n, "\ufeff\ud800", JSON.parse('{"__proto__":1}'), new Date(1), /a/giu],
    ...[
      new URL("https://example.com/a"),
      new Map([[[1], new Set([2])]]),
      Float32Array.of(1.5),
      Buffer.from("b"),
      cycle,
      new Point(),
    ],
  ];
  return { values, resources: newResources(classes) };
}

describe("object files", () => {
  it.each([undefined, "gzip", "bzip2", "snappy", "zstd"])(
    "keep every value, with compression %s",
    async (compression) => {
      const [first, later] = [build(), build()];
      const { target } = await save([first.values, []], { ...OBJECT, compression }, first);
      expect(await read(target, OBJECT, { ...later, minPartitions: 5 })).toStrictEqual(later.values);
    },
  );

  it("read version 1 of the format, at every split offset", async () => {
    const { values, resources } = build();
    expect(await readCutEverywhere(join(FIXTURES, "objects-v1"), OBJECT, resources)).toStrictEqual(values);
  });

  it("split at frames, and notice one that is lost", async () => {
    const lines = noisyLines(30_000);
    const { parts } = await save([lines], OBJECT);
    expect((await read(parts[0], OBJECT, { minPartitions: 7 })).join()).toBe(lines.join());
    const bytes = readFileSync(parts[0]);
    const shortened = Buffer.concat([bytes.subarray(0, 9), bytes.subarray(9 + 16 + bytes.readUInt32BE(9))]);
    await expect(read(newFile(shortened), OBJECT)).rejects.toSatisfy(failure("damaged-file"));
  });

  it("refuse a file that is cut or changed anywhere", async () => {
    const bytes = readFileSync((await save([["a", { b: 1 }]], OBJECT)).parts[0]);
    for (let at = 0; at < bytes.length; at++) {
      await expect(read(newFile(bytes.subarray(0, at)), OBJECT, { minPartitions: 3 })).rejects.toSatisfy(
        failure("damaged-file"),
      );
      const changed = read(newFile(bytes.with(at, bytes[at] ^ 2)), OBJECT, { minPartitions: 3 });
      await expect(changed).rejects.toSatisfy(failure(at < 8 ? "unsupported-file" : "damaged-file"));
    }
  });
});
