// What only a whole job shows: what its executor holds and loads, where its stacks point, and other builds' files.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { makeFolder, node, outputOf, rddc } from "./support/run.js";

const noisyPackage = (name: string) => ({
  [`node_modules/${name}/package.json`]: `{ "name": "${name}", "type": "module", "exports": "./index.js" }`,
  [`node_modules/${name}/index.js`]: `
    import { isMainThread } from "node:worker_threads";
    console.log("${name} on the " + (isMainThread ? "driver" : "worker"));
    export const twice = (n) => n * 2;`,
});

test("a compiled job's workers get only what tasks need, and its objects outlive it", async () => {
  const cwd = makeFolder({
    ...noisyPackage("for-driver"),
    ...noisyPackage("for-tasks"),
    "point.ts": `
      export interface Located { x: number }
      export class Point { constructor(readonly x: number) {} show() { return "x=" + this.x; } }`,
    "index.ts": `export { Located, Point } from "./point.js";`,
    "write.ts": `import { Context } from "rddc";
      import * as report from "for-driver";
      import { twice } from "for-tasks";
      import { Point } from "./index.js";
      enum Size { Large = 3 }
      function check(n: number): number {
        if (n >= Size.Large) throw new Error("too large");
        return n;
      }
      export const neverSent = (n: number) => report.twice(n);
      function summarise(counts: number[]) { console.log("DRIVER ONLY", counts.map((n) => "NOR THIS " + n)); }
      const sc = new Context({ master: "local[1]", maxAttempts: 1 });
      await sc.parallelize([1, 2]).map((n) => new Point(twice(n))).saveAsObjectFile("points");
      await sc.parallelize([3]).map(check).count().catch((error) => console.log(error.cause.stack.split("\\n")[1]));
      summarise([neverSent(1)]);`,
    "read.ts": `
      import { Context } from "rddc";
      import type { Point as Element } from "./point.js";
      const sc = new Context({ master: "local[1]" });
      // The tasks that copy them have not heard of the class.
      await sc.objectFile("points").map((point) => [0, point]).groupByKey(1).flatMap(([, all]) => all).saveAsObjectFile("copy");
      const { Point } = await import("./point.js");
      const points = sc.objectFile<Element>("copy");
      console.log(await points.map((point) => point.show()).collect(), (await points.first()) instanceof Point);`,
  });
  outputOf(await rddc(["compile", "--no-typecheck", "write.ts", "-o", "out"], { cwd }));
  const printed = outputOf(await node(["out/driver.mjs"], { cwd }));
  expect(printed.match(/for-\w+ on the worker/g)).toEqual(["for-tasks on the worker"]);
  expect(printed).toMatch(/at .*check .*write\.ts:7:36/);

  const halves = readdirSync(join(cwd, "out")).filter((name) => /^executor.*\.mjs$/.test(name));
  const code = halves.map((name) => readFileSync(join(cwd, "out", name), "utf8")).join("");
  expect(code).toContain("too large");
  expect(code).not.toMatch(/DRIVER ONLY|NOR THIS/);

  expect(outputOf(await rddc(["run", "--no-typecheck", "read.ts"], { cwd }))).toBe("[ 'x=2', 'x=4' ] true\n");
});

test("a CommonJS job runs its modules in Node's order, on the driver alone", async () => {
  const cwd = makeFolder(
    {
      "job.cjs": `#!/usr/bin/env node
        "use strict";
        const { Context } = require("rddc");
        const { padStart, unary } = require("lodash");
        process.env.FACTOR = "3";
        const { scale } = require("./scale.cjs");
        const { suffix } = require("./names.json");
        if (process.argv[2] === "other") require("./never.cjs");
        if (require.main === module) {
          const scaled = scale(new Context({ master: "local[1]" }).parallelize([1, 2]));
          scaled.map(unary(String)).map((n) => padStart(n, 2, "0") + suffix + process.argv[2]).collect().then(console.log);
        }`,
      "scale.cjs": `
        console.log("loaded");
        const factor = Number(process.env.FACTOR);
        module.exports = { scale: (rdd) => rdd.map((n) => module.exports.times(n)), times: (n) => n * factor };`,
      "never.cjs": `console.log("never");`,
      "names.json": `{ "suffix": "/" }`,
    },
    ["lodash"],
  );
  expect(outputOf(await rddc(["run", "job.cjs", "x"], { cwd }))).toBe("loaded\n[ '03/x', '06/x' ]\n");
});

test("a package's own collections, getters, symbols and dates reach a task", async () => {
  const cwd = makeFolder({
    "node_modules/kit/package.json": '{ "name": "kit", "type": "module", "main": "index.js", "types": "index.d.ts" }',
    "node_modules/kit/index.js": `
      class Members { #items; constructor(items) { this.#items = items; } has(n) { return this.#items.includes(n); } }
      export const Set = (items) => new Members(items);
      export class Folded extends Map { get(key) { return super.get(key.toLowerCase()); } }
      class Styles { get loud() { return (text) => text.toUpperCase(); } }
      export const style = new Styles();
      class Moment { at = { ticks: Math.random() }; valueOf() { return this.at.ticks; } }
      export const KIND = Symbol("kind");
      export const kindOf = (thing) => thing[KIND];
      export const now = () => new Moment();`,
    "node_modules/kit/index.d.ts": `
      export interface Set<T> { has(item: T): boolean }
      export function Set<T>(items: T[]): Set<T>;
      export class Folded extends Map<string, string> {}
      export const style: { readonly loud: (text: string) => string };
      export const KIND: unique symbol;
      export function kindOf(thing: object): string;
      export function now(): { valueOf(): number };`,
    "job.ts": `
      import { Context } from "rddc";
      import { Folded, KIND, kindOf, now, Set, style } from "kit";
      const wanted = Set(["A"]);
      const words = new Folded([["a", "apple"]]);
      const start = now();
      const marked = { [KIND]: "fruit" };
      const letters = new Context({ master: "local[1]" }).parallelize(["A", "B"]).filter((each) => wanted.has(each));
      console.log(await letters.map((each) => words.get(each)! + " " + kindOf(marked)).map(style.loud).collect());
      console.log((await letters.map(() => start.valueOf()).first()) === start.valueOf());`,
  });
  expect(outputOf(await rddc(["run", "job.ts"], { cwd }))).toBe("[ 'APPLE FRUIT' ]\ntrue\n");
});

test("a module may have both imports and export =", async () => {
  const cwd = makeFolder({
    "scale.ts": `
      import { basename } from "node:path";
      function scale(n: number) { return n * 10 + basename("/a/m"); }
      namespace scale { export const unit = "m"; }
      export = scale;`,
    "job.ts": `
      import { Context } from "rddc";
      import required = require("./scale");
      import imported, { unit } from "./scale";
      const numbers = new Context({ master: "local[1]" }).parallelize([1]);
      console.log(await numbers.map((n) => [required(n), imported(n + 1), unit]).first());`,
  });
  expect(outputOf(await rddc(["run", "job.ts"], { cwd }))).toBe("[ '10m', '20m', 'm' ]\n");
});
