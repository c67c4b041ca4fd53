import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { failureOf, upTo, useContext, useFolder } from "./helpers.js";

const { sc } = useContext({ maxAttempts: 1 });
const folder = useFolder();

function isAlive(processId: number) {
  try {
    return process.kill(processId, 0) && !readFileSync(`/proc/${processId}/stat`, "utf8").includes(") Z");
  } catch {
    return false;
  }
}

describe("mapAsync", () => {
  test("keeps order, with just so many calls in flight", async () => {
    const flight = sc.perExecutor(() => ({ now: 0 }));
    const results = await sc
      .range(0, 60, 1, 1)
      .mapAsync(
        async (x) => {
          const inFlight = ++flight.value.now;
          await sleep((x * 7) % 5);
          flight.value.now--;
          return [x, inFlight];
        },
        { concurrency: 4 },
      )
      .collect();
    expect(results.map(([x]) => x)).toEqual(upTo(60));
    expect(Math.max(...results.map(([, inFlight]) => inFlight))).toBe(4);
  });

  test("goes on behind a slow call", async () => {
    const gate = sc.perExecutor(() => ({ open: false }));
    const results = sc.range(0, 10, 1, 1).mapAsync(
      async (x) => {
        if (x === 9) gate.value.open = true;
        while (x === 0 && !gate.value.open) await sleep(1);
        return x;
      },
      { concurrency: 2 },
    );
    expect(await results.collect()).toEqual(upTo(10));
  });

  test("fails with the rejection, and stops early under take", async () => {
    const endless = sc.range(0, 1e12, 1, 1);
    const failing = endless.mapAsync(async (x) => (x === 40 ? Promise.reject(new Error("no 40")) : x));
    expect(await failureOf(() => failing.count())).toContain("no 40");
    expect(await endless.mapAsync(async (x) => -x - 1).take(2)).toEqual([-1, -2]);
  });
});

test("sources and partition functions may be async", async () => {
  const pages = sc.source([1, 2], async function* (page) {
    for (const line of [0, 1]) yield await sleep(1, page * 10 + line);
  });
  expect(await pages.glom().collect()).toEqual([
    [10, 11],
    [20, 21],
  ]);
  const sizes = pages.mapPartitions(async (xs) => await sleep(1, [[...xs].length]));
  expect(await sizes.zip(sizes.mapAsync(async (x) => -x)).first()).toEqual([2, -2]);
  expect(await sc.source([], () => [1]).count()).toBe(0);
});

test("foreach and foreachPartition await what they are given", async () => {
  const total = sc.accumulator(0);
  await sc.range(4).foreach(async (x) => total.add(await sleep(1, x)));
  await sc.range(4).foreachPartition(async (xs) => total.add(await sleep(1, [...xs].length)));
  expect(total.value).toBe(10);
});

describe("pipe", () => {
  const one = sc.parallelize(["x"], 1);

  test("streams more than a pipe holds, both ways, beside a noisy stderr", async () => {
    const piped = sc.range(0, 100_000, 1, 2).pipe(["sh", "-c", "head -c 300000 /dev/zero >&2; cat"]);
    expect(await piped.map(Number).sum()).toBe((99_999 * 100_000) / 2);
  });

  test("starts a process for each partition, empty ones too", async () => {
    expect(await sc.parallelize([1], 3).pipe("wc -l").map(Number).collect()).toEqual([0, 0, 1]);
  });

  test("splits its command without a shell", async () => {
    const words = await one.pipe(String.raw`printf %s\\n 'a  b' "c \"d\""e '' $HOME;* f\ g`).collect();
    expect(words).toEqual(["a  b", 'c "d"e', "", "$HOME;*", "f g"]);
  });

  test("takes an environment, a header and a format", async () => {
    const piped = sc.parallelize([{ id: 1 }], 1);
    const options = { env: { GREETING: "héllo" }, header: () => ["id"], format: (x: { id: number }) => `#${x.id}` };
    expect(await piped.pipe(["sh", "-c", "echo $GREETING; cat"], options).collect()).toEqual(["héllo", "id", "#1"]);
    expect(await piped.pipe("cat").collect()).toEqual(['{"id":1}']);
  });

  test("ends lines at LF, CRLF and CR, even between writes", async () => {
    const script = String.raw`printf 'a\r'; sleep 0.05; printf '\nb\rc\n\n\303'; sleep 0.05; printf '\251'`;
    expect(await one.pipe(["sh", "-c", script]).collect()).toEqual(["a", "b", "c", "", "é"]);
  });

  test("reports the exit code and stderr, unless told not to", async () => {
    const failing = ["sh", "-c", "echo out; echo broken >&2; exit 3"];
    expect(await failureOf(() => one.pipe(failing).count())).toMatch(/^pipe-failed: .*exit code 3.*broken/s);
    expect(await one.pipe(failing, { checkCode: false }).collect()).toEqual(["out"]);
    expect(await failureOf(() => one.pipe("no-such-program").count())).toMatch(/no-such-program.* not be started/);
  });

  test("accepts a child that stops reading", async () => {
    expect(await sc.range(0, 1e12, 1, 1).pipe("head -n 2").collect()).toEqual(["0", "1"]);
  });

  test("reports a failure upstream", async () => {
    const broken = one.map((): string => JSON.parse("{"));
    expect(await failureOf(() => broken.pipe("cat").count())).toMatch(/JSON/);
  });

  test("leaves no child after take", async () => {
    const child = Number(await one.pipe(["sh", "-c", "echo $$; exec sleep 60"]).first());
    await expect.poll(() => isAlive(child)).toBe(false);
  });

  test("leaves no child after cancel", async () => {
    const file = join(folder, "child");
    const action = one.pipe(["sh", "-c", 'echo $$ > "$0.new"; mv "$0.new" "$0"; exec sleep 60', file]).count();
    await expect.poll(() => existsSync(file), { timeout: 20_000 }).toBe(true);
    action.cancel();
    expect(await failureOf(() => action)).toMatch(/^cancelled/);
    await expect.poll(() => isAlive(Number(readFileSync(file, "utf8")))).toBe(false);
  });
});
