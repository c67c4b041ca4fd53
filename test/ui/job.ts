// The program that the tests of progress, the UI and reports run. Its first argument picks a scene.
import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { Context, taskContext, type RddcError } from "rddc";

const MARKUP = `</script><!--<script><img src=x onerror="document.title='run'">`;

/** The test makes the file when it has seen what it was waiting for. */
async function gate(name: string): Promise<void> {
  while (!existsSync(name)) await sleep(10);
}

async function pipeline(sc: Context): Promise<void> {
  const evens = sc.accumulator(0, `evens ${MARKUP}`);
  const weights = sc.broadcast(new Float64Array(1024).fill(1));
  const settings = { password: ["hun", "ter2"].join(""), unused: 1 };
  const table = Array.from({ length: 3000 }, (_, index) => `entry ${index}`);
  const lookUp = (index: number): string => table[index];
  const numbers = sc.range(0, 1000, 1, 4).setName(MARKUP).cache();
  await numbers.count();
  await numbers
    .filter((n) => n % 250 >= n / 250 && settings.password !== ")")
    .map((n): [number, number] => {
      const { partitionId, attempt } = taskContext();
      if (partitionId === 2 && attempt === 0) throw new Error(`flaky ${MARKUP}`);
      if (n % 2 === 0) evens.add(1);
      return [n % 10, weights.value[n] * lookUp(n).length];
    })
    .reduceByKey((a, b) => a + b, 2)
    .collect();
}

function gated(sc: Context): Promise<number> {
  return sc
    .range(0, 4000, 1, 4)
    .mapPartitions(async (numbers) => {
      const { partitionId } = taskContext();
      if (partitionId === 2) {
        await gate("speak");
        console.log("task out");
        console.error("task err");
      }
      if (partitionId >= 2) await gate("finish");
      return numbers;
    })
    .setName("slow")
    .count();
}

const scenes: Record<string, (sc: Context) => Promise<unknown>> = {
  natural: pipeline,
  async stop(sc) {
    await pipeline(sc);
    console.log(existsSync("out/report.html"));
    await sc.stop();
    console.log(existsSync("out/report.html"));
  },
  async fail(sc) {
    await sc.range(0, 4, 1, 1).foreach(() => {
      throw new Error(`broken ${MARKUP}`);
    });
  },
  async print(sc) {
    process.stdout.write("one\ntwo\nthree\nfour\nhalf ");
    const counting = gated(sc);
    await gate("continue");
    console.log("a line");
    console.log(await counting);
  },
  async serve(sc) {
    console.log(await sc.uiUrl);
    await gate("start");
    await gated(sc);
    await gate("end");
  },
  async refuse(sc) {
    const describe = (error: RddcError): string => `${error.code}: ${error.message}`;
    console.log(await sc.uiUrl.catch(describe));
    console.log(await sc.range(0, 1).count().catch(describe));
    await sc.stop();
  },
  async twoContexts(sc) {
    const { write } = process.stdout;
    const other = new Context({ master: "local[1]" });
    await Promise.all([gated(sc), gated(other)]);
    await Promise.all([sc.stop(), other.stop()]);
    console.log(process.stdout.write === write);
  },
};

if (process.env.TERMINAL) Object.assign(process.stderr, { isTTY: true, ...JSON.parse(process.env.TERMINAL) });
await scenes[process.argv[2]](new Context({ master: "local[2]", appName: MARKUP }));
