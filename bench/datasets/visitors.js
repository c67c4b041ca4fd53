// 10 million lines of one key each, such as "user-1x8fk2q". About 63% of them are distinct.
import { permute, Random, writeLines } from "../harness/datasets.js";

export default function (path, scale) {
  const random = new Random(3);
  const count = 10e6 * scale;
  writeLines(path, count, () => `user-${permute(random.below(count)).toString(36)}`);
}
