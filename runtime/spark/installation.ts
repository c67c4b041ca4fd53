// Finds Spark and Java, and compiles the bridge against them.
import { execFile } from "node:child_process";
import { createHash, randomUUID } from "node:crypto";
import fs from "node:fs";
import { delimiter, join, relative } from "node:path";
import { promisify } from "node:util";
import { RddcError } from "../errors.js";
import { cacheRoot } from "../plan/cache-root.js";
import { SOURCES } from "./bridge/sources.js";
import { zip } from "./zip.js";

const COMPILER = "com.sun.tools.javac.Main";
const JAVA_VERSION = "17";
const BRIEF_RUN = "-XX:TieredStopAtLevel=1";

export interface Installation {
  readonly submit: string;
  readonly java: string;
}

export function findInstallation(master: string): Installation {
  const submit = findProgram("spark-submit", "SPARK_HOME");
  if (submit === undefined) {
    const advice = 'Install Spark 4 (pip install pyspark will do), or set the master to "local[*]".';
    const problem = `The master "${master}" needs Apache Spark, but ${absence("spark-submit", "SPARK_HOME")}.`;
    throw new RddcError("spark-not-found", `${problem} ${advice}`);
  }
  const java = findProgram("java", "JAVA_HOME");
  if (java === undefined) throw javaNotFound(absence("java", "JAVA_HOME"));
  return { submit, java };
}

/** Writes the bridge's jar in `folder`. It is compiled once for each installation. */
export async function writeBridgeJar(installation: Installation, folder: string, signal: AbortSignal): Promise<string> {
  const programs = Object.values(installation).map((path) => [fs.realpathSync(path), fs.statSync(path).ctimeMs]);
  const key = createHash("sha256").update(JSON.stringify([SOURCES, programs]));
  const jar = join(folder, "rddc-bridge.jar");
  const cached = join(cacheRoot(), `bridge-${key.digest("hex").slice(0, 32)}.jar`);
  if (!fs.existsSync(cached)) {
    const draft = `${cached}.tmp-${randomUUID()}`;
    fs.writeFileSync(draft, await compile(installation, folder, signal));
    fs.renameSync(draft, cached);
  }
  // Executors fetch it for as long as the context lasts, and the cache may be cleared meanwhile.
  fs.copyFileSync(cached, jar);
  return jar;
}

/** spark-submit runs the compiler, as only it knows where Spark's jars are. */
async function compile({ submit, java }: Installation, folder: string, signal: AbortSignal): Promise<Buffer> {
  const classes = join(folder, "classes");
  const sources = Object.entries(SOURCES).map(([name, source]) => {
    const path = join(folder, `${name}.java`);
    fs.writeFileSync(path, source);
    return path;
  });
  const launch = [
    "--master",
    "local",
    "--deploy-mode",
    "client",
    "--driver-java-options",
    BRIEF_RUN,
    "--class",
    COMPILER,
    "spark-internal",
  ];
  const flags = ["-proc:none", "-nowarn", "-source", JAVA_VERSION, "-target", JAVA_VERSION, "-d", classes];
  try {
    await promisify(execFile)(submit, [...launch, ...flags, ...sources], { signal });
  } catch (error) {
    signal.throwIfAborted();
    const { stdout, stderr } = error as { stdout?: string; stderr?: string };
    const output = `${stdout}${stderr}`.trim();
    if (output.includes(`load class ${COMPILER}`)) throw javaNotFound(`${java} comes without a compiler`);
    if (/UnsupportedClassVersion|invalid (source|target) release/.test(output))
      throw javaNotFound(`${java} is too old`);
    const problem = `Cannot compile the bridge to Spark with ${submit}. Check that it runs, and that it is Spark 4.`;
    throw new RddcError("spark-failed", `${problem}\n${output.slice(0, 2000)}`);
  }
  const files = fs.readdirSync(join(classes, "rddc")).map((name) => join(classes, "rddc", name));
  return zip(new Map(files.map((file) => [relative(classes, file), fs.readFileSync(file)])));
}

/** As Spark's own scripts do: under the home, if that is set, and else on the PATH. */
function findProgram(name: string, homeVariable: string): string | undefined {
  const home = process.env[homeVariable];
  const folders = home ? [join(home, "bin")] : (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, name)).find((path) => fs.existsSync(path) && fs.statSync(path).isFile());
}

function absence(name: string, homeVariable: string): string {
  const home = process.env[homeVariable];
  return home
    ? `${homeVariable} (${home}) has no bin/${name}`
    : `${name} is not on the PATH, nor is ${homeVariable} set`;
}

function javaNotFound(problem: string): RddcError {
  return new RddcError(
    "java-not-found",
    `Spark needs Java, but ${problem}. Install a JDK, 17 or 21, and set JAVA_HOME.`,
  );
}
