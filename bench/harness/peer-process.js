// Every contestant is a process that stays up. For each run it is sent a line of tab-separated paths, and it answers
// with a line "rows <JSON>". So one clock times all of them, between the same two points.
import { spawn } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createInterface } from "node:readline";

const ANSWER = "rows ";
const STOP_MILLISECONDS = 20_000;

export class PeerProcess {
  #child;
  #lines;
  #exited;
  #log = "";

  constructor({ command: [program, ...args], env }) {
    this.#child = spawn(program, args, { env: { ...process.env, ...env } });
    this.#exited = new Promise((resolve) => this.#child.on("close", resolve));
    const note = (text) => (this.#log = `${this.#log}${text}`.slice(-4000));
    this.#child.on("error", note);
    this.#child.stdin.on("error", note);
    this.#child.stderr.on("data", note);
    this.#lines = createInterface({ input: this.#child.stdout })[Symbol.asyncIterator]();
  }

  async run(paths) {
    this.#child.stdin.write(`${paths.join("\t")}\n`);
    for (let line; !(line = await this.#lines.next()).done;) {
      if (line.value.startsWith(ANSWER)) return JSON.parse(line.value.slice(ANSWER.length));
    }
    throw new Error(`It exited with code ${await this.#exited}:\n${this.#log}`);
  }

  /** The highest resident size so far of the process and of each living descendant, added up. Linux only. */
  peakBytes() {
    return existsSync("/proc/self/status") ? peakBytesOf(this.#child.pid) : undefined;
  }

  async stop() {
    this.#child.stdin.end();
    const timer = setTimeout(() => this.#child.kill("SIGKILL"), STOP_MILLISECONDS);
    await this.#exited;
    clearTimeout(timer);
  }
}

function peakBytesOf(root) {
  const processes = readdirSync("/proc")
    .filter((name) => /^\d+$/.test(name))
    .flatMap(statusOf);
  const total = (pid) =>
    processes.reduce(
      (sum, entry) => sum + (entry.pid === pid ? entry.peak : entry.parent === pid ? total(entry.pid) : 0),
      0,
    );
  return total(root);
}

function statusOf(pid) {
  try {
    const status = readFileSync(`/proc/${pid}/status`, "utf8");
    const field = (name) => Number(new RegExp(`^${name}:\\s*(\\d+)`, "m").exec(status)?.[1] ?? 0);
    return [{ pid: Number(pid), parent: field("PPid"), peak: 1024 * field("VmHWM") }];
  } catch {
    // It ended while the list was being read.
    return [];
  }
}
