import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { join } from "node:path";
import type { Context } from "rddc";
import { expect, test } from "vitest";

/** These JVMs live too briefly for the optimising compiler to pay, and they share few cores. */
export const BRIEF_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";
export const QUICK_SETTINGS = {
  "spark.driver.extraJavaOptions": BRIEF_JVM,
  "spark.executor.extraJavaOptions": BRIEF_JVM,
  "spark.driver.host": "127.0.0.1",
  "spark.locality.wait": "0",
  "spark.ui.enabled": "false",
};

/** A port on loopback where nothing listens. */
export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

export function isRunning(pid: number): boolean {
  try {
    return !/\) Z /.test(readFileSync(join("/proc", String(pid), "stat"), "latin1"));
  } catch {
    return false;
  }
}

/** Defines the tests that any Hadoop file system must pass. `base` is the URI of a folder that is theirs. */
export function testFileSystem(sc: Context, base: string): void {
  const rows = Array.from({ length: 50 }, (_, id) => ({ id, name: `é ${id}` }));

  test("text is split, globbed, listed, and overwritten only on request", async () => {
    const path = `${base}/text`;
    const lines = sc.range(0, 600_000, 1, 2).map((x) => `line number ${x}`);
    await lines.saveAsTextFile(path);
    const numbers = (paths: string, parts?: number) => sc.textFile(paths, parts).map((line) => Number(line.slice(12)));
    expect(await numbers(`${path}/`, 5).stats()).toMatchObject({ count: 600_000, sum: 179_999_700_000 });
    expect(await numbers(`${path}/part-*1`).first()).toBe(300_000);
    expect(await numbers(`${path}/part-00001,${path}/part-00000`).count()).toBe(600_000);
    await expect(lines.saveAsTextFile(path)).rejects.toMatchObject({ code: "output-exists" });
    const ontoItself = sc.textFile(path).saveAsTextFile(path, { overwrite: true });
    await expect(ontoItself).rejects.toMatchObject({ code: "overwrites-input" });
    await sc.parallelize(["new"], 1).saveAsTextFile(path, { overwrite: true, compression: "gzip" });
    expect(await sc.wholeTextFiles(path).collect()).toEqual([[`${path}/part-00000.gz`, "new\n"]]);
    expect(
      await sc
        .binaryFiles(path)
        .map(([, bytes]) => bytes[0])
        .collect(),
    ).toEqual([0x1f]);
  });

  test("every other format comes back as it was saved", async () => {
    const data = sc.parallelize(rows, 2);
    const pairs = data.map(({ id, name }) => [name, id]);
    await Promise.all([
      data.saveAsJsonFile(`${base}/json`),
      data.saveAsCsvFile(`${base}/csv`),
      data.saveAsObjectFile(`${base}/object`),
      // An empty part is written again by the driver, once the others have told their type.
      data.union(sc.parallelize([], 1)).saveAsParquetFile(`${base}/parquet`),
      pairs.saveAsSequenceFile(`${base}/sequence`),
    ]);
    expect(await sc.jsonFile(`${base}/json`).collect()).toEqual(rows);
    expect(await sc.csvFile(`${base}/csv`, { schema: { id: "number", name: "string" } }).collect()).toEqual(rows);
    expect(await sc.objectFile(`${base}/object`).collect()).toEqual(rows);
    expect(await sc.parquetFile(`${base}/parquet`).collect()).toEqual(rows);
    expect(await sc.sequenceFile(`${base}/sequence`).collect()).toEqual(await pairs.collect());
  });

  test("a checkpoint is written there", async () => {
    sc.setCheckpointDir(`${base}/checkpoints`);
    const data = sc.parallelize(rows, 3).checkpoint();
    expect(await data.collect()).toEqual(rows);
    expect(data.getCheckpointFile()).toContain(`${base}/checkpoints/`);
    expect(await sc.objectFile(data.getCheckpointFile()!).collect()).toEqual(rows);
  });

  test("a missing path is an error, and a failed save leaves nothing", async () => {
    const failing = sc.range(0, 2, 1, 1).map((x) => BigInt(x / 2));
    await expect(failing.saveAsTextFile(`${base}/failed/out`)).rejects.toMatchObject({ code: "task-failed" });
    for (const path of ["failed/out", "failed/*", "failed/.rddc*"]) {
      await expect(sc.textFile(`${base}/${path}`).count()).rejects.toMatchObject({ code: "path-not-found" });
    }
  });
}
