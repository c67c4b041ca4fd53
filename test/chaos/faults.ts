// Faults that tasks bring on themselves and each other. Which task does what follows from the seed.
import * as fs from "node:fs";
import { crc32 } from "node:zlib";
import { taskContext, type RDD } from "rddc";
import { scratchFiles } from "../support/audited.js";

export interface Weather {
  seed: number;
  localDir: string;
  /** Each fault that happens adds its name to this file. */
  log: string;
}

/** Later attempts are left in peace, so that every job can finish. */
const DISTURBED_ATTEMPTS = 3;

export function roll(sides: number, ...facts: unknown[]): number {
  // A CRC alone is linear, which would tie the rolls of neighbouring tasks together.
  return (Math.imul(crc32(facts.join()), 0x9e3779b1) >>> 8) % sides;
}

function damage({ localDir, log }: Weather, name: string, pick: number, harm: (file: string) => void): void {
  try {
    const files = scratchFiles(localDir).sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
    // The newest files are the likeliest to be read.
    harm(files.at(-1 - (pick % Math.min(files.length, 12)))!);
    fs.appendFileSync(log, `${name}\n`);
  } catch {
    // There is no file, or its owner has just deleted it.
  }
}

function flipByte(file: string, pick: number): void {
  const descriptor = fs.openSync(file, "r+");
  try {
    const bytes = fs.readFileSync(descriptor);
    const at = pick % bytes.length;
    fs.writeSync(descriptor, Uint8Array.of(bytes[at] ^ 0x10), 0, 1, at);
  } finally {
    fs.closeSync(descriptor);
  }
}

function strike(weather: Weather, site: number): void {
  const { partitionId, attempt } = taskContext();
  if (attempt >= DISTURBED_ATTEMPTS) return;
  const facts = [weather.seed, site, partitionId, attempt];
  const [fate, pick] = [roll(400, "fate", ...facts), roll(100_000, "pick", ...facts)];
  if (fate < 1) {
    fs.appendFileSync(weather.log, "worker death\n");
    process.exit(pick % 2);
  } else if (fate < 25) {
    fs.appendFileSync(weather.log, "task failure\n");
    throw new Error("Struck by chaos.");
  } else if (fate < 33) damage(weather, "deleted file", pick, fs.unlinkSync);
  else if (fate < 41) damage(weather, "corrupted file", pick, (file) => flipByte(file, pick));
  else if (fate < 45) damage(weather, "truncated file", pick, (file) => fs.truncateSync(file, pick % 64));
}

/** Each call adds a place where faults strike: inside the fused loop, or after a partition's last element. */
export function disturber(weather: Weather) {
  let sites = 0;
  return <T>(rdd: RDD<T>): RDD<T> => {
    const site = sites++;
    if (roll(2, weather.seed, site) === 0) {
      const struckAt = roll(3, weather.seed, site);
      const state = { rows: 0 };
      // rddc-ignore task-local-state
      return rdd.filter(() => (state.rows++ === struckAt && strike(weather, site), true));
    }
    return rdd.mapPartitions(function* (elements) {
      yield* elements;
      strike(weather, site);
    }, true) as RDD<T>;
  };
}
