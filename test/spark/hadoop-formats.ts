import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "rddc";
import { expect, test } from "vitest";
import { failureOf, upTo, useFolder } from "../api/helpers.js";

const IO = "org.apache.hadoop.io";
const NEW_API = "org.apache.hadoop.mapreduce.lib";
const OLD_API = "org.apache.hadoop.mapred";

export function testHadoopFormats(sc: Context): void {
  const folder = useFolder();
  const classes = (key: string, value: string) => ({ keyClass: `${IO}.${key}`, valueClass: `${IO}.${value}` });
  const from = (name: string) => ({ "mapreduce.input.fileinputformat.inputdir": join(folder, name) });
  const to = (name: string) => ({ "mapreduce.output.fileoutputformat.outputdir": join(folder, name) });

  test.for([
    [`${NEW_API}.input`, `${NEW_API}.output`],
    [OLD_API, OLD_API],
  ])("text goes through %s", async ([inputs, outputs]) => {
    const lines = upTo(100_000).map((x) => `é${String(x).padStart(7, "0")}`);
    writeFileSync(join(folder, "lines"), `${lines.join("\n")}\n`);
    const input = { inputFormat: `${inputs}.TextInputFormat`, ...classes("LongWritable", "Text"), conf: from("lines") };
    const read = sc.hadoopRDD<bigint, string>(input);
    expect(await read.collect()).toEqual(lines.map((line, at) => [BigInt(10 * at), line]));

    const seen = sc.longAccumulator();
    const kept = read.filter(([offset]) => (seen.add(1), offset < 20n)).coalesce(1);
    await kept.saveAsHadoopDataset({ ...input, outputFormat: `${outputs}.TextOutputFormat`, conf: to(outputs) });
    const part = join(folder, outputs, outputs === OLD_API ? "part-00000" : "part-r-00000");
    expect([readFileSync(part, "utf8"), seen.value]).toEqual(["0\té0000000\n10\té0000001\n", 100_000]);
  });

  test("Writables are converted as sequenceFile converts them", async () => {
    const entries = [
      ["text", "é"],
      [1.5, true],
      [2n ** 62n, Uint8Array.of(1, 2)],
      ["none", null],
    ] as const;
    const pairs = [[-7, new Map<unknown, unknown>(entries)]] as const;
    const types = classes("IntWritable", "MapWritable");
    const outputFormat = `${NEW_API}.output.SequenceFileOutputFormat`;
    await sc.parallelize(pairs, 2).saveAsHadoopDataset({ outputFormat, ...types, conf: to("maps") });
    const inputFormat = `${NEW_API}.input.SequenceFileInputFormat`;
    expect(await sc.hadoopRDD({ inputFormat, ...types, conf: from("maps") }).collect()).toEqual(pairs);
    expect(await sc.sequenceFile(join(folder, "maps")).collect()).toEqual(pairs);
  });

  test("a class that is missing, or does not fit, is named", async () => {
    const types = classes("IntWritable", "Text");
    const save = (key: unknown, name: string) =>
      sc
        .parallelize([[key, "a"] as const], 1)
        .saveAsHadoopDataset({ outputFormat: `${NEW_API}.output.TextOutputFormat`, ...types, conf: to(name) });
    expect(await failureOf(() => save(1.5, "half"))).toMatch(/^spark-job-failed: .*Cannot save 1.5 as .*IntWritable/s);
    expect(await failureOf(() => save(new Date(), "date"))).toMatch(/^unwritable-value/);
    const missing = sc.hadoopRDD({ inputFormat: "no.Such", ...types });
    expect(await failureOf(() => missing.count())).toMatch(/^read-failed: .*no\.Such.*spark\.jars/);
    expect(await failureOf(() => sc.hadoopRDD(types as any))).toMatch(/^invalid-argument: .*inputFormat/);
    expect(await failureOf(() => sc.textFile("nosuch://place/file").count())).toMatch(/^read-failed: .*connector/);
  });
}
