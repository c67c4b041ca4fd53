// What cannot travel fails with a code, a path and a line. The compiler would catch most of these first, so the values
// hide behind `any`.
import { createHash } from "node:crypto";
import { EventEmitter } from "node:events";
import { createServer } from "node:net";
import { Readable } from "node:stream";
import _ from "lodash";
import { afterAll, describe, expect, test } from "vitest";
import { Context } from "rddc";
import { z } from "zod";

const sc = new Context({ master: "local[1]", maxAttempts: 1 });
afterAll(() => sc.stop());

const numbers = sc.parallelize([1, 2, 3], 1);
const hide = (value: unknown): any => value;

function failure(code: string, message: RegExp) {
  return expect.objectContaining({ code, message: expect.stringMatching(message) });
}

describe("at the transformation", () => {
  test("a resource is named by its variable, path and line", () => {
    const app = hide({ pools: [{ server: createServer() }] });
    expect(() => numbers.map((n) => app.pools[n])).toThrow(
      failure(
        "unserializable-capture",
        /^map at .*errors\.test\.ts:25:\d+: app\.pools\[0\]\.server is a Server.*perExecutor/,
      ),
    );
  });

  test("a helper's capture names the helper", () => {
    const pending = hide(Promise.resolve());
    const wait = () => pending;
    expect(() => numbers.filter(() => wait())).toThrow(
      failure("unserializable-capture", /pending \(which wait uses\) is a Promise/),
    );
  });

  test.each([
    ["WeakMap", new WeakMap()],
    ["iterator", [1].values()],
    ["generator", (function* () {})()],
    ["hash", createHash("md5")],
    ["abort controller", new AbortController()],
    ["web stream", new ReadableStream()],
    ["stream of the project's own class", new (class extends Readable {})()],
    ["standard output", process.stdout],
  ])("a %s is refused, and never made again", (_name, made) => {
    const value = hide(made);
    expect(() => numbers.map(() => value)).toThrow(failure("unserializable-capture", /: value /));
  });

  test("a variable that is not yet initialised is an error", () => {
    const addLater = (n: number) => n + later;
    expect(() => numbers.map(addLater)).toThrow(failure("unserializable-capture", /later is not initialised yet/));
    const later = 1;
  });

  test("#private state points to registerClass", () => {
    class Account {
      #balance = 1;
      balance() {
        return this.#balance;
      }
    }
    const bank = hide({ accounts: [new Account()] });
    expect(() => numbers.map((n) => bank.accounts[n].balance())).toThrow(
      failure("unserializable-capture", /bank\.accounts\[0\] is an instance of Account.*registerClass/),
    );
  });

  test("a library's object that the driver configured points to perExecutor", () => {
    const registry = z.registry<{ title: string }>();
    const titleOf = () => hide(registry).get(z.string());
    registry.add(z.string(), { title: "text" });
    expect(() => numbers.map(titleOf)).toThrow(
      failure("unserializable-capture", /registry .*changed it on line \d+.*perExecutor/),
    );
  });

  test("so does one that it configured under another name", () => {
    const registry = z.registry<{ title: string }>();
    const titleOf = () => hide(registry).get(z.string());
    const fill = (target: typeof registry) => ["text"].forEach((title) => target.add(z.string(), { title }));
    fill(registry);
    expect(() => numbers.map(titleOf)).toThrow(failure("unserializable-capture", /registry .*changed it on line/));
  });

  test("so does one that it configured as a member, under a condition, or by a call whose result is used", () => {
    const meta = { title: "text" };
    const holder = { member: z.registry() };
    holder.member.add(z.string(), meta);
    const optional = z.registry();
    optional?.add(z.string(), meta);
    const deep = { member: z.registry() };
    deep?.member?.add(z.string(), meta);
    let chained = z.registry();
    const key = z.string();
    chained = chained.add(key, { id: "key" });
    const changed = failure("unserializable-capture", /comes from a library, and the driver changed it on line/);
    expect(() => numbers.map(() => holder.member.has(key))).toThrow(changed);
    expect(() => numbers.map(() => optional.has(key))).toThrow(changed);
    expect(() => numbers.map(() => deep.member.has(key))).toThrow(changed);
    expect(() => numbers.map(() => chained.has(key))).toThrow(changed);
  });

  test("data that changed after a library made a function from it is named", () => {
    const wanted = { size: 1 };
    const matches = _.matches(wanted);
    wanted.size = 2;
    expect(() => numbers.filter((size) => matches({ size }))).toThrow(
      failure("unserializable-capture", /wanted has changed since a library made a function from it/),
    );
  });

  test("a function that was not compiled says how to compile", () => {
    expect(() => numbers.map(hide(new Function("n", "return n")))).toThrow(failure("uncompiled-closure", /rddc run/));
  });

  test("an RDD is refused", () => {
    const other = hide(numbers);
    expect(() => numbers.map(() => other.count())).toThrow(failure("nested-rdd", /other/));
  });
});

describe("in the task that uses it", () => {
  test("what a method of a class lacks", async () => {
    const server = hide(createServer());
    class Row {
      static port = () => 80;
      address() {
        return server.address();
      }
    }
    expect(await numbers.map(() => Row.port()).collect()).toEqual([80, 80, 80]);
    await expect(numbers.map(() => new Row().address()).collect()).rejects.toThrow(
      /server \(which Row uses\) is a Server/,
    );
  });

  test("a Context in a field", async () => {
    const job = hide({ sc, run: (self: any) => self.sc.range(1) });
    await expect(numbers.map(() => job.run(job)).collect()).rejects.toMatchObject({
      cause: failure("nested-rdd", /job\.sc/),
    });
  });

  test("an instance with #private state that a task returns", async () => {
    class Token {
      #secret = 1;
      reveal() {
        return this.#secret;
      }
    }
    await expect(numbers.map(() => new Token()).collect()).rejects.toThrow(/Token.*registerClass/);
  });

  test("a library's value that does not come out the same again", async () => {
    const drawn = Reflect.apply(() => Object(Math.random()), undefined, []);
    await expect(numbers.map(() => drawn).collect()).rejects.toThrow(/drawn .*another value/);
  });

  test("nor does one in a list", async () => {
    const drawn = [1].map(() => Object(Math.random()));
    await expect(numbers.map(() => drawn[0]).collect()).rejects.toThrow(/drawn\[0\] .*another value/);
  });

  test("an event whose listener is the driver's", async () => {
    class Job extends EventEmitter {}
    const job = new Job();
    job.on("row", () => undefined);
    await expect(numbers.map(() => job.emit("row")).collect()).rejects.toThrow(/row is a listener on the driver/);
  });

  test("a project module that fails to load", async () => {
    await expect(numbers.mapAsync(() => import("./fails-to-load.js")).collect()).rejects.toThrow(/not today/);
  });
});
