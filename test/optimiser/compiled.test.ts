// The same random closures as in random.test.ts, but through the whole compiler and on workers.
import { inspect } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { makeFolder, outputOf, rddc, runJob, writeFiles } from "../support/run.js";
import { CAPTURES, ClosureWriter, type Pipeline } from "./closures.js";
import { runOnArrays } from "./harness.js";
import { lines } from "./inputs.js";

const seed = Number(process.env.RDDC_TEST_SEED ?? 1);
const FORMAT = { depth: null, maxArrayLength: null, breakLength: Infinity };

function chainOf({ steps, sink }: Pipeline) {
  const merge = sink.method === "aggregateByKey" || sink.method === "combineByKey" ? ["(a) => a"] : [];
  const last = sink.method === "collect" ? "" : `.${sink.method}(${[...sink.args, ...merge]})`;
  const calls = steps.map(({ method, fn }) => `.${method}(${fn})`).join("");
  return `${calls}${last}${sink.method === "reduce" ? ".then((total) => [total])" : ".collect()"}`;
}

test("compiled jobs over files with invalid UTF-8 agree with arrays, with and without the optimiser", async () => {
  const cwd = makeFolder();
  const cases = fc
    .sample(fc.tuple(fc.noBias(fc.infiniteStream(fc.nat())), lines), { seed, numRuns: 150 })
    .map(([stream, text]) => ({ pipeline: new ClosureWriter(() => stream.next().value).pipeline("string"), text }))
    // The checker rightly refuses some of what a random closure does to captures and in reducers.
    .filter(({ pipeline }) => !/\blog\(|weights\.map|config\.\w+ \+?= /.test(JSON.stringify(pipeline)))
    .map(({ pipeline, text }, index) => {
      // Every third "b" becomes a byte that is not UTF-8.
      const bytes = Buffer.from(`a|1\n${text.join("\r\n")}\n`).map((byte, at) =>
        byte === 0x62 && at % 3 === 0 ? 0xe9 : byte,
      );
      writeFiles(cwd, { [`${index}.txt`]: bytes });
      const { result, error } = runOnArrays(pipeline, bytes.toString().split(/\r?\n/).slice(0, -1));
      const isEmptyReduce = pipeline.sink.method === "reduce" && result?.length === 0;
      return { chain: chainOf(pipeline), expected: isEmptyReduce ? "empty-rdd" : (error ?? inspect(result, FORMAT)) };
    });
  const job = `
    import { inspect } from "node:util";
    import { Context } from "rddc";
    ${CAPTURES}
    const sc = new Context({ master: "local[2]", maxAttempts: 1 });
    const show = (action) => action.then(
      (result) => inspect(result, ${inspect(FORMAT)}),
      ({ code, cause }) => (code === "task-failed" ? cause.name + ": " + cause.message : code),
    );
    const outcomes = [];
    ${cases.map(({ chain }, index) => `outcomes.push(await show(sc.textFile("${index}.txt", 1)${chain}));`).join("\n")}
    console.log(JSON.stringify(outcomes));`;
  writeFiles(cwd, { "job.mjs": job });
  for (const flags of [[], ["--no-optimize"]]) {
    const outcomes = JSON.parse(outputOf(await rddc(["run", "--no-typecheck", ...flags, "job.mjs"], { cwd })));
    expect(cases.map(({ chain }, index) => ({ chain, expected: outcomes[index] }))).toEqual(cases);
  }
});

test("an error beside inlined code has its own line in the stack", async () => {
  const { stdout } = await runJob(
    `import { Context } from "rddc";
     interface Row { name: string; size: number }
     const toBig = BigInt;
     const sc = new Context({ maxAttempts: 1 });
     const lines = sc.textFile("rows.txt");
     const guarded = lines.map((line) => {
       const fields = line.split("|");
       return fields[2].trim();
     });
     const called = lines.map((line): Row => {
       const [name, size] = line.split("|");
       return { name, size: Number(toBig(size)) };
     });
     const direct = lines.map(JSON.parse as (text: string) => unknown);
     for (const rdd of [guarded, called, direct]) {
       await rdd.collect().catch((error) => console.log(/job\\.ts:\\d+/.exec(error.cause.stack)?.[0]));
     }`,
    { files: { "rows.txt": "a|1|x\nb|x\n" } },
  );
  expect(stdout).toBe("job.ts:8\njob.ts:12\njob.ts:14\n");
});
