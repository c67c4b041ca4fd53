import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { join, resolve } from "node:path";
import { BRIEF_JVM, freePort } from "../support.js";

const REPOSITORY = resolve(import.meta.dirname, "../../..");
const SPARK_HOME = process.env.SPARK_HOME!;
export const HADOOP_JARS = join(REPOSITORY, ".cache/hadoop-jars");

export class Servers {
  readonly #children: ChildProcess[] = [];

  constructor(private readonly folder: string) {}

  async standalone(): Promise<string> {
    const master = `spark://127.0.0.1:${await freePort()}`;
    const start = (name: string, args: string[], ready: RegExp) =>
      this.#start(
        join(SPARK_HOME, "bin/spark-class"),
        [`org.apache.spark.deploy.${name}`, "--host", "127.0.0.1", "--webui-port", "0", ...args],
        ready,
      );
    await start("master.Master", ["--port", new URL(master).port], /New state: ALIVE/);
    const worker = (name: string) => ["--cores", "1", "--memory", "1g", "--work-dir", join(this.folder, name), master];
    await Promise.all(["one", "two"].map((name) => start("worker.Worker", worker(name), /Successfully registered/)));
    return master;
  }

  async s3(bucket: string): Promise<string> {
    const port = String(await freePort());
    await this.#start(join(REPOSITORY, ".venv/bin/moto_server"), ["-H", "127.0.0.1", "-p", port], /Running on/);
    const { ok } = await fetch(`http://127.0.0.1:${port}/${bucket}`, { method: "PUT" });
    if (!ok) throw new Error(`The S3 server did not make ${bucket}.`);
    return `http://127.0.0.1:${port}`;
  }

  async hdfs(): Promise<string> {
    const port = String(await freePort());
    const classPath = `${SPARK_HOME}/jars/*:${HADOOP_JARS}/*`;
    const program = [join(import.meta.dirname, "Hdfs.java"), join(this.folder, "hdfs"), port];
    await this.#start("java", [...BRIEF_JVM.split(" "), "-cp", classPath, ...program], /HDFS is up/);
    return `hdfs://127.0.0.1:${port}`;
  }

  async stop(): Promise<void> {
    for (const child of this.#children.reverse()) if (child.kill()) await once(child, "exit");
  }

  #start(command: string, args: string[], ready: RegExp): Promise<void> {
    const SPARK_DAEMON_JAVA_OPTS = `${BRIEF_JVM} -Dspark.master.rest.enabled=false`;
    const child = spawn(command, args, { cwd: this.folder, env: { ...process.env, SPARK_DAEMON_JAVA_OPTS } });
    this.#children.push(child);
    let output = "";
    return new Promise((done, fail) => {
      const watch = (text: Buffer) => ready.test((output = (output + text).slice(-20_000))) && done();
      child.stdout.on("data", watch);
      child.stderr.on("data", watch);
      child.on("error", fail).on("exit", () => fail(new Error(`${command} ended:\n${output}`)));
    });
  }
}
