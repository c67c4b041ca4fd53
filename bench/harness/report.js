// Turns timings into checks against the targets, and prints both.
import { CLUSTER, THREADS } from "./contestants.js";

const MAX_STYLE_SPREAD = 1.25;
const MAX_TENFOLD_TIME = 12;
/** A scan's memory counts as flat if ten times the input takes no more than this. */
const MAX_TENFOLD_SCAN_MEMORY = 2;

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** A check is `{ name, value, limit }`: it is met if `value <= limit`, and only informs if it has no limit. */
export function checksOf(workload, timings) {
  const sound = timings
    .filter(({ failure }) => !failure)
    .map((entry) => ({ ...entry, median: median(entry.milliseconds) }));
  const byName = Object.fromEntries(sound.map((entry) => [entry.name, entry]));
  const { rddc, tenth } = byName;
  if (!rddc) return [];
  const checks = sound
    .filter(({ name, peer }) => name !== "rddc" && peer !== "styles" && peer !== "tenth")
    .map(({ name, median }) => ({
      name: `rddc / ${name}`,
      value: rddc.median / median,
      limit: workload.targets[name],
    }));
  const styles = [rddc, ...sound.filter(({ peer }) => peer === "styles")].map(({ median }) => median);
  if (styles.length > 1) {
    checks.push({
      name: "slowest style / fastest",
      value: Math.max(...styles) / Math.min(...styles),
      limit: MAX_STYLE_SPREAD,
    });
  }
  if (tenth)
    checks.push({ name: "time for 10× the input", value: rddc.median / tenth.median, limit: MAX_TENFOLD_TIME });
  if (tenth?.peakBytes && workload.scan) {
    checks.push({
      name: "memory for 10× the input",
      value: rddc.peakBytes / tenth.peakBytes,
      limit: MAX_TENFOLD_SCAN_MEMORY,
    });
  }
  return [...checks, ...(workload.checks?.(byName) ?? [])];
}

export function describeMethod({ scale, rounds, patience, cluster }) {
  const place = cluster ? CLUSTER : `${THREADS} threads (plain Node on one)`;
  return [
    `Scale ${scale}, on ${place}; medians of ${rounds} interleaved rounds.`,
    `Plain Node, Spark and --no-optimize take no further round once they have had ${patience} s; see "runs".`,
    "Each program is compiled, started and run once on a tenth of the input beforehand. A run is timed from the request",
    "to the answer, and includes planning, reading and parsing the files, and writing any output.",
    "Memory is the peak resident size of a program's processes, added up.",
  ].join("\n");
}

function table(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]));
  return rows.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd()).join("\n");
}

const isMissed = ({ value, limit }) => value > limit;
const figure = (value) => String(Number(value.toPrecision(3)));

export function describeResult({ workload, timings, checks }) {
  const seconds = (milliseconds) => (milliseconds / 1000).toFixed(3);
  const timingRows = timings
    .filter(({ milliseconds }) => milliseconds.length > 0)
    .map(({ name, milliseconds, peakBytes }) => [
      name,
      seconds(median(milliseconds)),
      `${seconds(Math.min(...milliseconds))}–${seconds(Math.max(...milliseconds))}`,
      String(milliseconds.length),
      peakBytes ? (peakBytes / 1e6).toFixed(0) : "",
    ]);
  const checkRows = checks.map((check) => [
    check.name,
    figure(check.value),
    ...(check.limit === undefined ? ["", ""] : [`≤ ${figure(check.limit)}`, isMissed(check) ? "MISSED" : "met"]),
  ]);
  return [
    workload,
    timingRows.length > 0 && table([["", "median s", "range", "runs", "peak MB"], ...timingRows]),
    checkRows.length > 0 && table(checkRows),
    ...timings.map(({ name, failure }) => failure && `  ${name} FAILED. ${failure}`),
  ]
    .filter(Boolean)
    .join("\n");
}

/** One line for each workload that has peers, with rddc's time over theirs. */
export function describeSummary(results) {
  const peers = ["duckdb", "node", "java", "pyspark", "no-optimize"];
  const rows = results.map(({ workload, checks }) => [
    workload,
    ...peers.map((peer) => {
      const check = checks.find(({ name }) => name === `rddc / ${peer}`);
      return check ? `${figure(check.value)}${isMissed(check) ? " !" : "  "}` : "";
    }),
  ]);
  const compared = rows.filter((row) => row.slice(1).some(Boolean));
  const targets = results.flatMap(({ checks }) => checks).filter(({ limit }) => limit !== undefined);
  const tally = `${targets.filter((check) => !isMissed(check)).length} of ${targets.length} targets met.`;
  if (compared.length === 0) return tally;
  return `rddc's time over each peer's (! marks a missed target)\n${table([["", ...peers], ...compared])}\n${tally}`;
}
