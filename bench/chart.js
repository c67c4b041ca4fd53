// Draws the results of `npm run bench -- --json FILE` as docs/performance.svg: node bench/chart.js FILE
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./harness/places.js";
import { median } from "./harness/report.js";

const SERIES = [
  { name: "rddc", label: "rddc", colour: "#2563eb" },
  { name: "duckdb", label: "DuckDB", colour: "#d9a400" },
  { name: "java", label: "Spark, Java", colour: "#e2662c" },
  { name: "node", label: "Plain Node", colour: "#8b949e" },
];
const [WIDTH, LEFT, RIGHT, TOP, BAR, GAP] = [760, 150, 60, 56, 13, 14];

const { results } = JSON.parse(readFileSync(process.argv[2], "utf8"));
const parts = SERIES.map(({ label, colour }, index) => {
  const x = LEFT + 120 * index;
  return `<rect x="${x}" y="30" width="11" height="11" fill="${colour}"/><text x="${x + 16}" y="40">${label}</text>`;
});
let y = TOP;
for (const { workload, timings } of results) {
  const bars = SERIES.flatMap((series) => {
    const timing = timings.find(({ name, failure }) => name === series.name && !failure);
    return timing ? [{ ...series, seconds: median(timing.milliseconds) / 1000 }] : [];
  });
  if (bars.length < 2) continue;
  const longest = Math.max(...bars.map(({ seconds }) => seconds));
  parts.push(`<text x="${LEFT - 10}" y="${y + (BAR * bars.length) / 2 + 4}" text-anchor="end">${workload}</text>`);
  for (const { colour, seconds } of bars) {
    const width = Math.round(((WIDTH - LEFT - RIGHT) * seconds) / longest);
    parts.push(`<rect x="${LEFT}" y="${y}" width="${width}" height="${BAR - 2}" rx="2" fill="${colour}"/>`);
    parts.push(`<text x="${LEFT + width + 5}" y="${y + BAR - 3}" font-size="11">${seconds.toFixed(1)} s</text>`);
    y += BAR;
  }
  y += GAP;
}
const svg = [
  `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y}" font-family="sans-serif" font-size="13" fill="#1f2328">`,
  `<rect width="100%" height="100%" fill="#fff"/>`,
  `<text x="${LEFT}" y="18" font-weight="bold">Median time; shorter is better. Each workload has its own scale.</text>`,
  ...parts,
  "</svg>",
];
writeFileSync(join(ROOT, "docs/performance.svg"), `${svg.join("\n")}\n`);
