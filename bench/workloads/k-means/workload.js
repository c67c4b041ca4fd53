// Reads and caches a million points in ten dimensions, then moves eight centres ten times.
export default { group: "iterative", inputs: ["points.csv"] };
