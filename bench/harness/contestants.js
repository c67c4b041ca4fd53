// How each program in a workload's folder is built and started.
import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { globSync } from "tinyglobby";
import { BENCH, DATA, ROOT } from "./places.js";
import { digestOf, installPythonPackage, makeOnce, runTool } from "./tools.js";

export const THREADS = 2;
/** "tenth" is rddc on a tenth of the input, and "styles" is every rddc program of a workload after the first. */
export const PEERS = ["rddc", "styles", "tenth", "no-optimize", "duckdb", "node", "java", "pyspark"];

const PEER_SOURCES = join(BENCH, "peers");

/** Ample memory, the fast serialiser and collector, and nothing compressed or checksummed for a network. */
const SPARK_SETTINGS = {
  "spark.master": `local[${THREADS}]`,
  "spark.app.name": "rddc-bench",
  "spark.default.parallelism": THREADS,
  "spark.driver.host": "127.0.0.1",
  "spark.driver.memory": "6g",
  "spark.driver.extraJavaOptions": "-XX:+UseParallelGC",
  "spark.python.worker.memory": "4g",
  "spark.serializer": "org.apache.spark.serializer.KryoSerializer",
  "spark.kryo.referenceTracking": false,
  "spark.shuffle.compress": false,
  "spark.shuffle.checksum.enabled": false,
  "spark.ui.enabled": false,
  "spark.ui.showConsoleProgress": false,
};
/** Executors that are processes of their own, with a core each. */
export const CLUSTER = `local-cluster[${THREADS},1,3072]`;
const CLUSTER_SETTINGS = {
  ...SPARK_SETTINGS,
  "spark.master": CLUSTER,
  "spark.driver.memory": "1g",
  "spark.executor.memory": "3g",
  "spark.executor.extraJavaOptions": "-XX:+UseParallelGC",
  "spark.cores.max": THREADS,
  "spark.scheduler.minRegisteredResourcesRatio": 1,
};

function sparkArgs({ cluster }) {
  const settings = Object.entries(cluster ? CLUSTER_SETTINGS : SPARK_SETTINGS);
  return settings.flatMap(([name, value]) => ["--conf", `${name}=${value}`]);
}

async function installSpark() {
  const bin = await installPythonPackage("pyspark");
  const [home] = globSync("../lib/python*/site-packages/pyspark", {
    cwd: bin,
    onlyDirectories: true,
    absolute: true,
    expandDirectories: false,
  });
  const python = join(bin, "python");
  return { home, python, env: { SPARK_HOME: home, SPARK_LOCAL_IP: "127.0.0.1", PYSPARK_PYTHON: python } };
}

/** Compiles a program, unless neither it nor rddc has changed. Returns the path of its driver. */
export async function compileRddc(source, flags = []) {
  const patterns = ["dist/*.js", "bench/peers/*.{js,ts}", "bench/workloads/**/*.{js,ts}"];
  const digest = digestOf([source, ...globSync(patterns, { cwd: ROOT, absolute: true }).sort()]);
  const name = [basename(dirname(source)), basename(source, ".ts"), ...flags, digest].join("_");
  const folder = await makeOnce(join(DATA, "compiled", name), (draft) =>
    runTool(process.execPath, [join(ROOT, "dist/cli.js"), "compile", source, "-o", draft, "--no-typecheck", ...flags]),
  );
  return join(folder, "driver.mjs");
}

async function rddc(source, flags, env, { cluster }) {
  const command = [process.execPath, await compileRddc(source, flags)];
  if (!cluster) return { command, env: { RDDC_MASTER: `local[${THREADS}]`, ...env } };
  const RDDC_SPARK = JSON.stringify(CLUSTER_SETTINGS, (name, value) => (name ? String(value) : value));
  return { command, env: { ...(await installSpark()).env, RDDC_MASTER: CLUSTER, RDDC_SPARK, ...env } };
}

async function java(source, options) {
  const { home, env } = await installSpark();
  const sources = [source, join(PEER_SOURCES, "Peer.java")];
  const folder = await makeOnce(join(DATA, "compiled", `java_${digestOf(sources)}`), async (draft) => {
    mkdirSync(join(draft, "classes"), { recursive: true });
    await runTool("javac", ["-proc:none", "-cp", join(home, "jars", "*"), "-d", "classes", ...sources], { cwd: draft });
    await runTool("jar", ["cf", "peer.jar", "-C", "classes", "."], { cwd: draft });
  });
  return {
    command: [join(home, "bin/spark-submit"), ...sparkArgs(options), "--class", "Peer", join(folder, "peer.jar")],
    env,
  };
}

async function pyspark(source, options) {
  const { python, env } = await installSpark();
  const submit = [...sparkArgs(options), "pyspark-shell"].join(" ");
  return { command: [python, "-B", source], env: { ...env, PYTHONPATH: PEER_SOURCES, PYSPARK_SUBMIT_ARGS: submit } };
}

const OTHER_PROGRAMS = {
  duckdb: {
    file: "duckdb.sql",
    prepare: (source) => ({
      command: [process.execPath, join(PEER_SOURCES, "duckdb.js")],
      env: { BENCH_QUERY: source, BENCH_THREADS: String(THREADS) },
    }),
  },
  node: {
    file: "node.js",
    prepare: (source) => ({ command: [process.execPath, "--max-old-space-size=8192", source] }),
  },
  java: { file: "Spark.java", prepare: java },
  pyspark: { file: "spark.py", prepare: pyspark },
};

/**
 * The chosen peers' programs for a workload. Each has a `name`, a `peer`, and `prepare()`, which installs and compiles
 * what it needs and gives `{ command, env }`.
 */
export function contestantsOf({ folder, env, variants = {} }, options) {
  const [first, ...styles] = readdirSync(folder)
    .filter((file) => /^rddc.*\.ts$/.test(file))
    .sort((a, b) => Number(b === "rddc-indexing.ts") - Number(a === "rddc-indexing.ts"));
  const ours = (name, peer, file, flags = [], moreEnv = {}) => ({
    name,
    peer,
    prepare: () => rddc(join(folder, file), flags, { ...env, ...moreEnv }, options),
  });
  const contestants = [
    ours("rddc", "rddc", first),
    ...styles.map((file) => ours(basename(file, ".ts"), "styles", file)),
    ...Object.entries(variants).map(([name, moreEnv]) => ours(name, "rddc", first, [], moreEnv)),
    ours("tenth", "tenth", first),
    ours("no-optimize", "no-optimize", first, ["--no-optimize"]),
    ...Object.entries(OTHER_PROGRAMS)
      .filter(([, { file }]) => existsSync(join(folder, file)))
      .map(([name, { file, prepare }]) => ({ name, peer: name, prepare: () => prepare(join(folder, file), options) })),
  ];
  return contestants.filter(({ peer }) => options.peers.includes(peer));
}
