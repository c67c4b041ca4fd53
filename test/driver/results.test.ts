import { expect, test } from "vitest";
import { createValueCodec, NO_CLASSES } from "../../runtime/codec/value-codec.js";
import { encodeValues } from "../../runtime/columns/block.js";
import { decodeMap, decodeResults } from "../../runtime/driver/results.js";

const origin = { method: "countByValue", site: "job.ts:1:1" };
const pairs = Array.from({ length: 1024 }, (_, key) => [key, 1]);
const blocks = encodeValues(pairs, createValueCodec(NO_CLASSES), "element");
const repeated = (times: number) => Array.from({ length: times }, () => blocks).flat();

test("more rows than a Map or an array holds are refused before they are decoded", () => {
  expect(decodeMap(blocks, origin).size).toBe(1024);
  expect(() => decodeMap(repeated(2 ** 14 + 1), origin)).toThrow(/countByValue at job.ts:1:1 .* 16777216 keys/);
  expect(() => decodeResults(repeated(100_000), origin)).toThrow(/100000000 elements/);
});
