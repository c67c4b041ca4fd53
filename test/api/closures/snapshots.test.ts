// Where workers differ from arrays by design: captures are copied at the call, and each task has its own.
import fc from "fast-check";
import { afterAll, expect, test, vi } from "vitest";
import { Context } from "rddc";
import { z } from "zod";
import { unreachable } from "./fails-to-load.js";

const mocked = vi.hoisted(() => ({ value: () => 7 }));
vi.mock("./fails-to-load.js", () => ({ unreachable: mocked.value() }));

const sc = new Context({ master: "local[1]", maxAttempts: 1 });
afterAll(() => sc.stop());

const one = sc.parallelize([1], 1);
const threeTasks = sc.parallelize([1, 2, 3], 3);

test("each transformation sees the values of its own moment", async () => {
  let factor = 2;
  const offsets = [10];
  const apply = (n: number) => n * factor + offsets.length;
  const first = one.map(apply);
  factor = 100;
  offsets.push(20);
  const second = first.map(apply);
  factor = 0;
  expect([await first.collect(), await second.collect()]).toEqual([[3], [302]]);
});

test("a module that Vitest mocks is captured as it is mocked", async () => {
  expect(await one.map((n) => n + unreachable).collect()).toEqual([8]);
});

test("a class that changed between two transformations is still one class", async () => {
  class Price {
    static rate = 2;
    constructor(readonly amount: number) {}
  }
  const prices = one.map((n) => new Price(n * Price.rate));
  Price.rate = 5;
  const seen = prices.map((price) => [price instanceof Price, price.amount * Price.rate, price]);
  expect(await seen.collect()).toStrictEqual([[true, 10, new Price(2)]]);
});

test("a task's changes never reach the next task, or the driver", async () => {
  let count = 0;
  const list: number[] = [];
  class Counter {
    static #hidden = 0;
    static next() {
      // rddc-ignore task-local-state
      return ++Counter.#hidden;
    }
  }
  class Open {
    static total = 0;
  }
  const calls = Object.assign(() => {}, { total: 0 });
  // rddc-ignore driver-mutation
  const change = () => [++count, list.push(1), Counter.next(), ++Open.total, ++calls.total];
  expect(await threeTasks.map(() => change()).collect()).toEqual(Array(3).fill([1, 1, 1, 1, 1]));
  // rddc-ignore driver-mutation
  const changeStatic = () => ++Open.total;
  expect(await threeTasks.map(() => changeStatic()).collect()).toEqual([1, 1, 1]);
  expect([count, list, Open.total, calls.total]).toEqual([0, [], 0, 0]);
});

test("a library's object is built once for each worker, and again if a task has changed it", async () => {
  const sizes = ["small", "large"];
  const built = z.object({ size: z.enum(sizes), build: z.number().default(Math.random()) });
  const builds = await threeTasks.map(() => built.parse({ size: sizes[0] }).build).collect();
  expect(new Set(builds).size).toBe(1);

  // rddc-ignore driver-mutation
  const grown = threeTasks.map(() => [sizes.push("huge"), built.safeParse({ size: "huge" }).success]);
  expect(await grown.collect()).toEqual(Array(3).fill([3, false]));

  const registry = z.registry<{ id: string }>();
  const added = threeTasks.map((n) => registry.add(z.string(), { id: String(n) })._idmap.size);
  expect(await added.collect()).toEqual([1, 1, 1]);
});

test("the closures of a stage share a variable, and an object", async () => {
  let last = 0;
  const box = { value: 0 };
  // rddc-ignore task-local-state
  const note = (n: number) => (box.value = last = n);
  const seen = threeTasks.map((n) => note(n)).map(() => [last, box.value]);
  expect((await seen.collect()).flat()).toEqual([1, 1, 2, 2, 3, 3]);
});

test("the closures of a stage share an object that one of them reaches inside another", async () => {
  const [ann, bob, cy] = [{ name: "Ann" }, { name: "Bob" }, { name: "Cy" }];
  const staff = [ann, bob];
  const teams = { byRole: new Map([["cook", cy]]), onCall: new Set([bob]) };
  const innerFirst = one.map(() => ann).map((person) => staff.indexOf(person));
  const outerFirst = one.map(() => teams.byRole.get("cook")).map((person) => person === cy);
  const siblings = threeTasks.map((n) => staff[n % 2]).map((person) => teams.onCall.has(person));
  expect(await innerFirst.collect()).toEqual([0]);
  expect(await outerFirst.collect()).toEqual([true]);
  expect(await siblings.collect()).toEqual([true, false, true]);
});

test("a part of an earlier capture travels alone once the rest has changed", async () => {
  const limits = [1];
  const settings: Record<string, unknown> = { limits };
  const before = one.map(() => Object.values(settings));
  settings.pending = Promise.resolve();
  limits.push(2);
  expect(await before.map((values) => [values, limits]).collect()).toEqual([[[[1]], [1, 2]]]);
});

test("a loop that keeps a part of each round's capture sees every round's values", async () => {
  let rounds: { round: number }[] = [];
  const totals = Array.from({ length: 60 }, (_, round) => {
    rounds = [...rounds, { round }];
    return one.map(() => rounds.reduce((sum, each) => sum + each.round, 0));
  });
  expect(await sc.union(totals).collect()).toEqual(totals.map((_, round) => (round * (round + 1)) / 2));
});

test("a large capture gets one warning, and is one object in a task", async () => {
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  const table = Array.from({ length: 300_000 }, (_, i) => i + 0.5);
  const same = one.map(() => table).map((seen) => seen === table);
  const warnings = warn.mock.calls.map(([message]) => message);
  warn.mockRestore();
  expect(warnings).toEqual([expect.stringMatching(/table takes \d\.\d MB.*broadcast/)]);
  expect(await same.collect()).toEqual([true]);
});

test("a broadcast's typed arrays lie in shared memory", async () => {
  const weights = sc.broadcast({ bytes: Buffer.from("abc"), numbers: Float64Array.of(1, 2).subarray(1) });
  const seen = one.map(() => [weights.value.numbers.buffer instanceof SharedArrayBuffer, weights.value]);
  expect(await seen.collect()).toEqual([[true, weights.value]]);
});

test("any graph of objects and functions keeps its shape", async () => {
  interface Vertex {
    next: Vertex[];
  }
  class Instance {
    constructor(public next: Vertex[]) {}
  }
  const makers: ((next: Vertex[]) => Vertex)[] = [
    (next) => ({ next }),
    (next) => new Instance(next),
    (next) => Object.assign(() => {}, { next }),
    (next) => ({
      get next() {
        return next;
      },
    }),
    (next) => ({ [Symbol()]: 0, next }),
  ];
  const shapeOf = (roots: Vertex[]) => {
    const found = [...new Set(roots)];
    const numberOf = (vertex: Vertex) => (found.includes(vertex) ? found.indexOf(vertex) : found.push(vertex) - 1);
    const shape = [];
    for (const vertex of found) shape.push([typeof vertex, vertex instanceof Instance, vertex.next.map(numberOf)]);
    return [roots.map(numberOf), shape];
  };
  const vertex = fc.record({ kind: fc.nat(makers.length - 1), edges: fc.array(fc.nat(), { maxLength: 3 }) });
  await fc.assert(
    fc.asyncProperty(fc.array(vertex, { minLength: 3, maxLength: 9 }), async (plan) => {
      const vertices = plan.map(({ kind }) => makers[kind]([]));
      plan.forEach(({ edges }, index) => vertices[index].next.push(...edges.map((to) => vertices[to % plan.length])));
      const [a, b, c] = vertices;
      expect(await one.map(() => shapeOf([a, b, c])).collect()).toEqual([shapeOf([a, b, c])]);
      // The earlier snapshots stay alive, and the later ones refer into them.
      const earlier = [one.map(() => shapeOf([c])), one.map(() => shapeOf([b, a]))];
      const shapes = [shapeOf([c]), shapeOf([b, a])];
      vertices.at(-1)!.next.push(b);
      const later = one.map(() => shapeOf([c, a, b]));
      expect(await sc.union([...earlier, later]).collect()).toEqual([...shapes, shapeOf([c, a, b])]);
    }),
    { seed: 1, numRuns: 150 },
  );
});
