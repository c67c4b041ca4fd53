// A million lines of a label, 0 or 1, and ten coordinates, around eight centres.
import { Random, writeLines } from "../harness/datasets.js";

export default function (path, scale) {
  const random = new Random(5);
  const centres = Array.from({ length: 8 }, () => Array.from({ length: 10 }, () => 1.5 * random.normal()));
  writeLines(path, 1e6 * scale, () => {
    const centre = random.below(centres.length);
    return [centre % 2, ...centres[centre].map((x) => (x + random.normal()).toFixed(4))].join(",");
  });
}
