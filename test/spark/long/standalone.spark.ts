// A standalone Master with two Workers, an S3 server and an HDFS, all on loopback.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Context, taskContext } from "rddc";
import { afterAll, describe, expect, test } from "vitest";
import { upTo, useFolder } from "../../api/helpers.js";
import { QUICK_SETTINGS, testFileSystem } from "../support.js";
import { testAgainstPySpark } from "./oracle.js";
import { HADOOP_JARS, Servers } from "./servers.js";

const folder = useFolder();
const servers = new Servers(folder);
const [master, s3, hdfs] = await Promise.all([servers.standalone(), servers.s3("bucket"), servers.hdfs()]).catch(
  async (error) => {
    await servers.stop();
    throw error;
  },
);
const connector = ["hadoop-aws-3.4.1.jar", "bundle-2.24.6.jar"].map((name) => join(HADOOP_JARS, name)).join(":");
const sc = new Context({
  master,
  spark: {
    ...QUICK_SETTINGS,
    "spark.driver.extraClassPath": connector,
    "spark.executor.extraClassPath": connector,
    "spark.cores.max": "2",
    "spark.scheduler.minRegisteredResourcesRatio": "1",
    "spark.shuffle.io.maxRetries": "0",
    // Or a dead executor's files would still be read, as all of this is on one machine.
    "spark.shuffle.readHostLocalDisk": "false",
    // All is given, so that the SDK looks nowhere else for a host, a region or credentials.
    "spark.hadoop.fs.s3a.endpoint": s3,
    "spark.hadoop.fs.s3a.endpoint.region": "us-east-1",
    "spark.hadoop.fs.s3a.path.style.access": "true",
    "spark.hadoop.fs.s3a.connection.ssl.enabled": "false",
    "spark.hadoop.fs.s3a.aws.credentials.provider": "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
    "spark.hadoop.fs.s3a.access.key": "dummy",
    "spark.hadoop.fs.s3a.secret.key": "dummy",
    "spark.hadoop.dfs.replication": "1",
  },
});
afterAll(() => sc.stop().finally(() => servers.stop()));

describe("s3a", () => testFileSystem(sc, "s3a://bucket/data"));
describe("hdfs", () => testFileSystem(sc, `${hdfs}/data`));
describe("PySpark", () => testAgainstPySpark(sc, folder));

test("a stock OutputFormat and InputFormat work on HDFS", async () => {
  const library = "org.apache.hadoop.mapreduce.lib";
  const options = {
    keyClass: "org.apache.hadoop.io.Text",
    valueClass: "org.apache.hadoop.io.IntWritable",
    conf: {
      "mapreduce.output.fileoutputformat.outputdir": `${hdfs}/pairs`,
      "mapreduce.input.fileinputformat.inputdir": `${hdfs}/pairs`,
    },
  };
  const pairs = sc.range(0, 1000, 1, 3).keyBy(String);
  await pairs.saveAsHadoopDataset({ ...options, outputFormat: `${library}.output.SequenceFileOutputFormat` });
  const read = sc.hadoopRDD<string, number>({ ...options, inputFormat: `${library}.input.SequenceFileInputFormat` });
  expect(await read.collectAsMap()).toEqual(await pairs.collectAsMap());
});

test.for(["executor", "Node process"])(
  "killing one %s mid-shuffle leaves results and accumulators right",
  async (victim) => {
    const mark = join(folder, victim);
    const [mapped, reduced] = [sc.longAccumulator(), sc.longAccumulator()];
    const starts = join(folder, `${victim} starts`);
    const action = sc
      .range(0, 80_000, 1, 8)
      .map((x) => {
        if (x % 10_000 === 0) writeFileSync(starts, "x", { flag: "a" });
        mapped.add(1);
        return [x % 1000, x];
      })
      .cache()
      .reduceByKey((a, b) => a + b, 8)
      .map((pair) => {
        reduced.add(1);
        if (taskContext().partitionId === 3 && !existsSync(mark)) {
          writeFileSync(mark, String(victim === "executor" ? process.ppid : process.pid));
          for (;;);
        }
        return pair;
      })
      .repartition(3)
      .collectAsMap();
    await expect.poll(() => existsSync(mark) && readFileSync(mark, "utf8"), { timeout: 120_000 }).toMatch(/^\d+$/);
    process.kill(Number(readFileSync(mark, "utf8")), "SIGKILL");
    expect(await action).toEqual(new Map(upTo(1000).map((key) => [key, 80 * key + 3_160_000])));
    expect([mapped.value, reduced.value]).toEqual([80_000, 1000]);
    // Only an executor takes shuffle output and cached blocks with it.
    expect(readFileSync(starts, "utf8").length > 8).toBe(victim === "executor");
  },
);
