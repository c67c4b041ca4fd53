// Installs what the tests on Spark need, lints the bridge, and runs them. With --long, runs the longer suite instead.
// Where SPARK_HOME is set, that Spark is used. Other arguments go to Vitest.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const PYSPARK = "pyspark==4.0.5";
const S3_SERVER = ["moto[s3]==5.1.14", "flask==3.1.2", "flask-cors==6.0.1"];
const PYTHON = resolve(".venv/bin/python");
const BRIDGE = "runtime/spark/bridge";
const JARS = resolve(".cache/hadoop-jars");

function run(command, args) {
  execFileSync(command, args, { stdio: "inherit" });
}

function install(...requirements) {
  if (!existsSync(PYTHON)) run("python3", ["-m", "venv", ".venv"]);
  run(PYTHON, ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", ...requirements]);
}

function installSpark() {
  install(PYSPARK);
  const locate = "import sysconfig; print(sysconfig.get_path('purelib'))";
  return join(execFileSync(PYTHON, ["-c", locate], { encoding: "utf8" }).trim(), "pyspark");
}

function lintBridge(sparkHome) {
  const classes = mkdtempSync(join(tmpdir(), "rddc-lint-"));
  const sources = readdirSync(BRIDGE).flatMap((name) => (name.endsWith(".java") ? join(BRIDGE, name) : []));
  // The two lints that are off are about Spark's own jars.
  const checks = ["-Xlint:all,-path,-classfile", "-Werror", "-proc:none"];
  try {
    run("javac", [...checks, "-cp", join(sparkHome, "jars/*"), "-d", classes, ...sources]);
  } finally {
    rmSync(classes, { recursive: true });
  }
}

const isLong = process.argv.includes("--long");
const env = { ...process.env, SPARK_HOME: process.env.SPARK_HOME || installSpark(), SPARK_LOCAL_IP: "127.0.0.1" };
if (isLong) {
  install(...S3_SERVER);
  const copy = ["dependency:copy-dependencies", `-DoutputDirectory=${JARS}`];
  if (!existsSync(JARS)) run("mvn", ["--quiet", "--batch-mode", "--file", "test/spark/long/pom.xml", ...copy]);
} else lintBridge(env.SPARK_HOME);

const vitest = ["node_modules/vitest/vitest.mjs", "run", "--config", "test/spark/vitest.config.ts"];
const rest = process.argv.slice(2).filter((argument) => argument !== "--long");
const project = ["--project", isLong ? "long" : "cluster"];
process.exitCode = spawnSync(process.execPath, [...vitest, ...project, ...rest], { stdio: "inherit", env }).status ?? 1;
