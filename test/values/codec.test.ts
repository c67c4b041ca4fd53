import { types } from "node:util";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { packThrown, unpackThrown } from "../../runtime/codec/failure.js";
import { createValueCodec, NO_CLASSES } from "../../runtime/codec/value-codec.js";
import { RddcError, TaskError } from "../../runtime/errors.js";
import { ValueMap } from "../../runtime/keys/value-map.js";
import { fingerprint } from "../support/values.js";
import { codec, Counter, Deferred, Overdrawn, Point, Secret, Stack, Tags, value } from "./classes.js";

const travel = <T>(sent: T) => codec.unpack(codec.pack(sent, "v")) as T;
const classless = createValueCodec(NO_CLASSES);

function thrownBy(body: () => unknown): any {
  try {
    body();
  } catch (error) {
    return error;
  }
  throw new Error("Nothing was thrown");
}

describe("a packed value", () => {
  it("arrives unchanged", () => {
    const property = fc.property(value, (sent) => void expect(fingerprint(travel(sent))).toBe(fingerprint(sent)));
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });

  it.each(
    Object.entries({
      "a long string that starts with U+FEFF": `\ufeff${"x".repeat(200)}`,
      "an own __proto__": JSON.parse('{"__proto__": {"admin": true}}'),
      "an object with toJSON's name": { toJSON: 1 },
      "a regex match": "2024-05".match(/(?<year>\d+)-(\d+)/d),
      "a regex in mid-search": Object.assign(/a/g, { lastIndex: 3 }),
      "a huge sparse array": Object.assign([], { 4_000_000_000: 1 }),
      "a hole beside a named property": Object.assign(new Array(1), { name: "x" }),
      "hidden and symbol-keyed properties": Object.defineProperty({ [Symbol.for("s")]: 1 }, "hidden", { value: 2 }),
      "shared symbols": [Symbol.for("a"), Symbol.iterator],
      "an error with a cause and fields": Object.assign(new TypeError("t", { cause: [1] }), { status: 404 }),
      "an AggregateError": new AggregateError([new URIError("u")], "all"),
      "a TaskError": new TaskError("task-failed", "m", { stageId: 1, partitionId: 2, cause: new RddcError("c", "m") }),
      "subclasses of built-in types": [new Overdrawn("o"), new Counter().set("a", 2), new Tags("ab"), Stack.of(1, 2)],
      "a Date with a property": Object.assign(new Date(-5), { zone: "UTC" }),
    }),
  )("keeps %s", (_name, sent) => {
    expect(fingerprint(travel(sent))).toBe(fingerprint(sent));
  });

  it("keeps boxed values, binary data and search parameters", () => {
    const boxes = [Object(-0), Object("ab"), Object(false), Object(1n)];
    const binary = [new DataView(Uint8Array.of(1, 2, 3).buffer, 1), Uint8Array.of(4).buffer, new Int16Array(0)];
    expect(travel([boxes, binary])).toStrictEqual([boxes, binary]);
    expect(travel(Object.assign(Float32Array.of(1), { rows: 1 })).rows).toBe(1);
    expect(travel(new URLSearchParams("a=1&a=2")).getAll("a")).toEqual(["1", "2"]);
  });

  it("keeps errors native, Node's own included", () => {
    const arrived = travel(thrownBy(() => Buffer.alloc(-1)));
    expect([types.isNativeError(arrived), arrived instanceof RangeError]).toEqual([true, true]);
    expect(arrived.code).toBe("ERR_OUT_OF_RANGE");
  });

  it("keeps cycles through every kind of container", () => {
    const root = new Point([], new Map());
    (root.x as unknown[]).push(root, new Set([root]));
    (root.y as Map<unknown, unknown>).set(root, { root });
    expect(fingerprint(travel(root))).toBe(fingerprint(root));
  });

  it("keeps overlapping views on one buffer, and leaves the rest of a buffer behind", () => {
    const floats = new Float64Array(4);
    const [bytes, arrived] = travel([new Uint8Array(floats.buffer, 7, 9), floats.subarray(1, 2)]);
    arrived[0] = -0;
    expect(bytes.at(-1)).toBe(0x80);
    expect(travel(Buffer.from("pooled")).buffer.byteLength).toBe(6);
  });

  it("shares no memory with its bytes", () => {
    const bytes = new Uint8Array(codec.pack(Buffer.from("abc"), "v"));
    const arrived = codec.unpack(bytes);
    bytes.fill(0);
    expect(String(arrived)).toBe("abc");
  });

  it("may be nested to any depth", () => {
    let list: any = null;
    for (let i = 0; i < 30_000; i++) list = new Point(i, [list]);
    let length = 0;
    for (let link = travel(list); link; link = link.y[0]) length++;
    expect(length).toBe(30_000);
  });

  it("uses a registered class's codec, once for each instance", () => {
    const secret = new Secret(new Secret(7n));
    const [first, second] = travel([secret, secret]);
    expect((first.reveal() as Secret).reveal()).toBe(7n);
    expect(second).toBe(first);
  });

  it("still finds keys by value if it is an action's Map", () => {
    expect(travel(new ValueMap([[["a", 1], 2]])).get(["a", 1])).toBe(2);
  });

  it("lets an extension carry functions and accessors", () => {
    const aside: unknown[] = [];
    const paths: string[] = [];
    const extended = createValueCodec(NO_CLASSES, {
      replace: (part, path) => (typeof part === "function" ? (paths.push(path()), aside.push(part) - 1) : undefined),
      revive: (index) => aside[index],
    });
    const sent = {
      steps: [Math.abs],
      get first() {
        return this.steps[0];
      },
    };
    const arrived = extended.unpack(extended.pack(sent, "v")) as typeof sent;
    arrived.steps.unshift(Math.sign);
    expect([arrived.first, arrived.steps[1], paths]).toEqual([Math.sign, Math.abs, ["v.steps[0]", "v.first"]]);
  });
});

describe("a value that cannot travel", () => {
  const loop: unknown[] = [];
  loop.push(new Secret(loop));

  it.each([
    [{ a: [0, () => 1] }, /^v\.a\[1\] .* function/],
    [{ "two words": Promise.resolve() }, /^v\["two words"\] .* promise/],
    [new Map([["k", new WeakMap()]]), /^v\.get\("k"\) .* WeakMap/],
    [new Map([[Symbol("s"), 1]]), /^v\.keys\(\)\[0\] .* Symbol\(s\)/],
    [{ [Symbol("s")]: 1 }, /^v\[Symbol\(s\)\] /],
    [new Set([1, [].values()]), /^v\.values\(\)\[1\] .* iterator/],
    [new Point(new Intl.Collator(), 0), /^v\.x .* Collator.* registerClass/],
    [[new Deferred(() => {})], /^v\[0\] .* promise/],
    [[new Proxy({}, {})], /^v\[0\] .* Proxy/],
    [[Object.create({ inherited: 1 })], /^v\[0\] .* inherits/],
    [{ secret: loop[0] }, /^v\.secret \(encoded\)\[0\] .* cycle/],
  ])("is refused with its path (%#)", (sent, message) => {
    const error = thrownBy(() => codec.pack(sent, "v"));
    expect(error.code).toBe("unserializable-value");
    expect(error.message).toMatch(message);
  });

  it("has a long path shortened", () => {
    let list: unknown = () => 1;
    for (let i = 0; i < 50_000; i++) list = { next: list };
    expect(thrownBy(() => codec.pack(list, "v")).message).toMatch(/^v(\.next){12}…\(49976 more\)…(\.next){12} /);
  });
});

describe("reading", () => {
  it("names a class that the reader lacks", () => {
    const error = thrownBy(() => classless.unpack(codec.pack(new Point(1, 2), "v")));
    expect([error.code, error.message]).toEqual(["unknown-class", expect.stringContaining("Point")]);
  });

  it("refuses every truncation, and fails on damage only with its own errors", () => {
    const property = fc.property(value, fc.nat(), fc.nat(255), (sent, place, byte) => {
      const bytes = new Uint8Array(codec.pack(sent, "v"));
      expect(thrownBy(() => codec.unpack(bytes, 0, place % bytes.length)).code).toBe("corrupt-value");
      bytes[place % bytes.length] = byte;
      try {
        codec.unpack(bytes);
      } catch (error) {
        expect(error).toBeInstanceOf(RddcError);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 3000 });
  });
});

describe("what a task throws", () => {
  const rethrown = (thrown: unknown, reader = codec): any => unpackThrown(reader, packThrown(codec, thrown));

  it("arrives whole when it can", () => {
    for (const thrown of [undefined, "text", new Overdrawn("o"), new RddcError("some-code", "m")]) {
      expect(fingerprint(rethrown(thrown))).toBe(fingerprint(thrown));
    }
  });

  it("loses only the parts that cannot travel", () => {
    const error: any = Object.assign(new Overdrawn("o"), { retry() {}, request: { url: "u", socket: new WeakSet() } });
    error.request.error = error;
    const arrived = rethrown(error);
    expect(arrived).toBeInstanceOf(Overdrawn);
    expect([arrived.stack, Object.keys(arrived)]).toEqual([error.stack, ["balance", "request"]]);
    expect(arrived.request).toEqual({ url: "u", error: arrived });
  });

  it("keeps its name, message and fields when its class is unknown", () => {
    const timeout = rethrown(new DOMException("slow", "TimeoutError"));
    expect([timeout instanceof Error, timeout.name, timeout.message]).toEqual([true, "TimeoutError", "slow"]);
    const overdrawn = rethrown(new Overdrawn("o"), classless);
    expect([overdrawn instanceof RangeError, overdrawn.message, overdrawn.balance]).toEqual([true, "o", -1]);
  });

  it("is described if nothing of it travels", () => {
    expect(rethrown(Symbol("s"))).toBe("Symbol(s)");
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    expect(rethrown(proxy).message).toMatch(/cannot be read/);
  });
});
