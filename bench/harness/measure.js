// Runs one workload: its contestants take turns, a round at a time, so that a slow spell of the machine hits them all.
import { mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Bench } from "tinybench";
import { difference, rowsOfOutput } from "./agreement.js";
import { contestantsOf } from "./contestants.js";
import { dataset } from "./datasets.js";
import { PeerProcess } from "./peer-process.js";
import { DATA } from "./places.js";
import { say } from "./tools.js";

/** Makes all that the workload needs, so that nothing is built while anything is timed. */
export async function prepare(workload, options) {
  const { scale } = options;
  const inputsAt = async (size) => {
    const paths = [];
    for (const name of workload.inputs) paths.push(await dataset(name, size));
    return paths;
  };
  const full = await inputsAt(scale);
  const tenth = await inputsAt(Number((scale / 10).toPrecision(12)));
  const contestants = [];
  for (const { name, peer, prepare } of workload.measure ? [] : contestantsOf(workload, options)) {
    contestants.push({ name, peer, inputs: peer === "tenth" ? tenth : full, launch: await prepare() });
  }
  return { inputs: full, warmUpInputs: tenth, contestants };
}

/** For each contestant: `{ name, peer, milliseconds, peakBytes, failure }`. */
export async function measure(workload, { contestants, warmUpInputs }, { rounds, patience }) {
  const scratch = mkdtempSync(join(DATA, "output-"));
  const runners = contestants.map((contestant) => new Runner(contestant, workload.writes && scratch));
  try {
    await Promise.all(runners.map((runner) => runner.warmUp(warmUpInputs)));
    for (let round = 1; round <= rounds; round++) {
      say(`${workload.name}: round ${round}`);
      const bench = new Bench({ iterations: 1, time: 0, warmup: false });
      for (const runner of runners.filter((runner) => runner.wantsRound(patience))) {
        bench.add(runner.name, () => runner.run(), { async: true, afterEach: () => runner.settle() });
      }
      for (const { name, result } of await bench.run()) runners.find((runner) => runner.name === name).record(result);
    }
  } finally {
    await Promise.all(runners.map((runner) => runner.process.stop()));
    rmSync(scratch, { recursive: true, force: true });
  }
  checkAgreement(runners);
  return runners.map(({ name, peer, milliseconds, peakBytes, failure }) => ({
    name,
    peer,
    milliseconds,
    peakBytes,
    failure,
  }));
}

/** Every answer is held against the last contestant's first, since that is an outside peer's if any ran. */
function checkAgreement(runners) {
  const answered = runners.filter(({ peer, answers }) => peer !== "tenth" && answers.length > 0);
  const reference = answered.at(-1);
  for (const runner of answered) {
    const found = runner.answers.map((rows) => difference(rows, reference.answers[0])).find(Boolean);
    if (found) runner.failure ??= `It disagrees with ${reference.name}: ${found}`;
  }
}

class Runner {
  milliseconds = [];
  answers = [];
  peakBytes;
  failure;

  constructor({ name, peer, inputs, launch }, scratch) {
    this.name = name;
    this.peer = peer;
    this.inputs = inputs;
    this.output = scratch ? join(scratch, name) : undefined;
    this.process = new PeerProcess(launch);
  }

  async warmUp(inputs) {
    await this.run(inputs).catch((error) => (this.failure = error.message));
    this.#removeOutput();
  }

  /** `patience` is in seconds. It applies to the slow peers, whose ratios are far from any target's edge. */
  wantsRound(patience) {
    const spent = this.milliseconds.reduce((sum, time) => sum + time, 0);
    const slow = ["no-optimize", "node", "java", "pyspark"].includes(this.peer);
    return !this.failure && !(slow && spent > 1000 * patience);
  }

  async run(inputs = this.inputs) {
    this.rows = await this.process.run(this.output ? [...inputs, this.output] : inputs);
  }

  /** What follows a run, outside its time. */
  async settle() {
    this.peakBytes = this.process.peakBytes();
    this.answers.push(this.output ? await rowsOfOutput(this.output) : this.rows);
    this.#removeOutput();
  }

  record(result) {
    if (result.error) this.failure = result.error.message;
    else this.milliseconds.push(result.latency.mean);
  }

  #removeOutput() {
    if (this.output) rmSync(this.output, { recursive: true, force: true });
  }
}
