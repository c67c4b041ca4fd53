// Files through whole compiled programs.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { CLI, makeFolder, start, writeFiles } from "../support/run.js";

const node = (args, cwd) => start(process.execPath, args, { cwd });

async function output(args, cwd) {
  const { code, stdout, stderr } = await node(args, cwd).outcome;
  expect(code, stderr).toBe(0);
  return { value: stdout && JSON.parse(stdout), stderr };
}

it("reads and writes every format and compression from a bundle with no node_modules", async () => {
  const folder = makeFolder({
    "job.ts": `
      import { Context } from "rddc";
      const sc = new Context({ master: "local[2]" });
      const numbers = sc.range(0, 1000, 1, 3);
      const rows = numbers.map((n) => ({ n }));
      const sums = [];
      for (const compression of ["gzip", "bzip2", "snappy", "zstd"] as const) {
        const at = (format: string) => format + "-" + compression;
        await numbers.saveAsTextFile(at("text"), { compression });
        await rows.saveAsJsonFile(at("json"), { compression });
        await rows.saveAsCsvFile(at("csv"), { compression });
        await rows.saveAsObjectFile(at("object"), { compression });
        await rows.saveAsParquetFile(at("parquet"), compression === "bzip2" ? {} : { compression });
        await numbers.keyBy(String).saveAsSequenceFile(at("sequence"), { compression });
        const tables = sc.union<{ n: number }>([
          sc.jsonFile(at("json")),
          sc.csvFile(at("csv"), { schema: { n: "number" } }),
          sc.objectFile(at("object")),
          sc.parquetFile(at("parquet")),
        ]);
        const plain = sc.textFile(at("text")).map(Number).union(sc.sequenceFile<string, number>(at("sequence")).values());
        sums.push(await tables.map((row) => row.n).union(plain).sum());
      }
      console.log(JSON.stringify(sums));`,
  });
  const compiled = await node([CLI, "compile", "--no-typecheck", "job.ts", "-o", "built"], folder).outcome;
  expect(compiled.code, compiled.stderr).toBe(0);
  expect((await output(["built/driver.mjs"], folder)).value).toEqual(Array(4).fill(6 * 499_500));
});

it("fuses CSV with its steps, and checks the cells that they do not use", async () => {
  const folder = makeFolder({
    "sales.csv": [
      "city,2024,day,paid,id,note",
      "Köln,1.5,2024-01-31,true,1,",
      '"Bonn","1,000.25",2024-02-29,TRUE,9007199254740993,"say ""hi"""',
      "Köln,7,2023-02-29,true,3,no such day",
      "Köln,2,2024-03-01T10:00:00Z,false,4,late",
      "Bonn,,2023-12-31,yes,5,early",
    ].join("\r\n"),
    "job.ts": `
      import { Context } from "rddc";
      const sc = new Context({ master: "local[1]" });
      const schema = { city: "string", 2024: "number?", day: "date", paid: "boolean", id: "bigint", note: "string?" } as const;
      const sales = sc.csvFile("sales.csv", { schema, onMalformed: "skip", minPartitions: 3 });
      const start = new Date("2024-01-01");
      console.log(JSON.stringify([
        await sales.map((sale) => [sale.city, sale[2024] ?? 100]).reduceByKey((a, b) => a + b).sortByKey().collect(),
        await sales.filter((sale) => sale.paid && sale.day >= start).map((sale) => [String(sale.id + 1n), sale.note]).collect(),
        await sales.map((sale) => { sale.day.setUTCDate(2); return sale; }).map((sale) => sale.day.getUTCDate()).sum(),
        Object.keys(await sales.cache().first()),
        await sc.csvFile("sales.csv", { schema }).count().catch((error) => /line 4: "2023-02-29"/.test(error.message)),
      ]));`,
  });
  for (const flags of [[], ["--no-optimize"]]) {
    const { value, stderr } = await output([CLI, "run", "--no-typecheck", ...flags, "job.ts"], folder);
    expect(value).toEqual([
      [
        ["Bonn", 1100.25],
        ["Köln", 3.5],
      ],
      [
        ["2", null],
        ["9007199254740994", 'say "hi"'],
      ],
      8,
      ["2024", "city", "day", "paid", "id", "note"],
      true,
    ]);
    expect(stderr).toMatch(/sales\.csv were skipped.*1/);
  }
});

it("keeps the old output through a killed save, whose remains the next one removes", async () => {
  const program = (body: string) => `
    import { Context } from "rddc";
    class Point {
      constructor(readonly x: number) {}
      ${body}
    }
    const sc = new Context({ master: "local[1]" });`;
  const folder = makeFolder({
    "job.ts": `${program("")}
      await sc.parallelize([new Point(21)], 1).saveAsObjectFile("data/out");
      const stall = async (n: number) => { console.log("stalled"); await new Promise((wake) => setTimeout(wake, 60_000)); return n; };
      await sc.range(0, 1).mapAsync(stall).saveAsObjectFile("data/out", { overwrite: true });`,
  });
  const killed = node([CLI, "run", "--no-typecheck", "job.ts"], folder);
  await killed.printed(/stalled/);
  killed.child.kill("SIGKILL");
  await killed.outcome;
  expect(readdirSync(join(folder, "data"))).toHaveLength(2);

  writeFiles(folder, {
    "job.ts": `// A later build.${program("twice() { return 2 * this.x; }")}
      const points = sc.objectFile<Point>("data/out");
      const refusal = await points.saveAsObjectFile("data/out", { overwrite: true }).catch((error) => error.code);
      console.log(JSON.stringify([await points.map((point) => point.twice()).collect(), refusal]));`,
  });
  expect((await output([CLI, "run", "--no-typecheck", "job.ts"], folder)).value).toEqual([[42], "overwrites-input"]);
  expect(readdirSync(join(folder, "data"))).toEqual(["out"]);
  expect(existsSync(join(folder, "data/out/_SUCCESS"))).toBe(true);
});
