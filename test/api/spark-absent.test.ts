// What goes wrong before Spark starts. None of it needs Spark or Java.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Context } from "rddc";
import { afterEach, expect, test, vi } from "vitest";
import { freePort } from "../spark/support.js";
import { failureOf, useFolder } from "./helpers.js";

const folder = useFolder();
afterEach(() => void vi.unstubAllEnvs());

function home(name: string, program: string, script = "") {
  mkdirSync(join(folder, name, "bin"), { recursive: true });
  writeFileSync(join(folder, name, "bin", program), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return join(folder, name);
}

async function failureWith(variables: Record<string, string>, master = "local-cluster[1,1,1024]") {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
  const sc = new Context({ master });
  return failureOf(() => sc.textFile("viewfs://test/data").count()).finally(() => sc.stop());
}

const JAVA_HOME = home("java", "java");
const SPARK_HOME = home("spark", "spark-submit");

test("no Spark", async () => {
  expect(await failureWith({ SPARK_HOME: "", PATH: folder })).toMatch(/^spark-not-found: .*not on the PATH/);
  expect(await failureWith({ SPARK_HOME: folder })).toMatch(/^spark-not-found: .*has no bin\/spark-submit/);
});

test("no Java, or none that can compile", async () => {
  expect(await failureWith({ SPARK_HOME, JAVA_HOME: "", PATH: folder })).toMatch(/^java-not-found: .*PATH/);
  const onJre = home(
    "jre",
    "spark-submit",
    "echo 'Error: Failed to load class com.sun.tools.javac.Main.' >&2; exit 101",
  );
  expect(await failureWith({ SPARK_HOME: onJre, JAVA_HOME })).toMatch(/^java-not-found: .*without a compiler/);
});

test("an unreachable master", async () => {
  const master = `spark://127.0.0.1:${await freePort()}`;
  expect(await failureWith({ SPARK_HOME, JAVA_HOME }, master)).toMatch(/^master-unreachable: .*ECONNREFUSED/);
  expect(await failureWith({}, "spark://127.0.0.1")).toMatch(/^master-unreachable: .*no port/);
});

test("a spark-submit that fails is quoted", async () => {
  const broken = home("broken", "spark-submit", "echo 'bad spark-env.sh' >&2; exit 1");
  expect(await failureWith({ SPARK_HOME: broken, JAVA_HOME })).toMatch(/^spark-failed: .*bad spark-env.sh/s);
});

test("a Hadoop URI needs a context on Spark that is still running", async () => {
  await new Context({ master: "yarn" }).stop();
  expect(await failureWith({}, "local")).toMatch(/^remote-path/);
});
