// Object files and checkpoints hold blocks, so the bytes in the fixture must open for ever. Add to it; never rewrite it.
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { decodeValues } from "../../runtime/columns/block.js";
import { RddcError } from "../../runtime/errors.js";
import { ValueMap } from "../../runtime/keys/value-map.js";
import { fingerprint } from "../support/values.js";
import { codec, Counter, Point, Secret } from "./classes.js";

const withoutStack = (error: Error) => (delete error.stack, error);
const shared = { a: 1 };

const VERSION_1: Record<string, unknown[]> = {
  columns: [
    { n: -0, b: true, s: "é", tuple: [1, "a"], list: [], optional: null, vacant: null, packed: new Set() },
    { n: 1.5, b: false, s: "", tuple: [2, "b"], list: [1, 2], optional: 3, vacant: undefined, packed: 1 },
  ],
  wrapped: [new Point([new Date(5), -7n], Float64Array.of(1, 2))],
  primitives: [new Set([undefined, null, -3, -33, NaN, -(2n ** 70n), "\ud800", Symbol.for("s"), Symbol.iterator])],
  references: [[shared, { a: -0 }, shared]],
  builtIns: [
    [new Map([[1, new Date(1)]]), new ValueMap([[[1], 2]]), /a/gu, new URL("https://example.com/"), new Array(2)],
    [Buffer.from("ab"), Int16Array.of(-1), withoutStack(new TypeError("t")), withoutStack(new RddcError("c", "m"))],
  ],
  classes: [[new Counter().set("a", 2), new Secret(1), Object.assign(Object.create(null), { a: 1 })]],
};

it.each(Object.entries(VERSION_1))("opens version 1 blocks of %s", (name, expected) => {
  const stored = JSON.parse(readFileSync(new URL("../fixtures/blocks-v1.json", import.meta.url), "utf8"));
  const blocks = stored[name].map((text: string) => Buffer.from(text, "base64"));
  expect(fingerprint(decodeValues(blocks, codec))).toBe(fingerprint(expected));
});
