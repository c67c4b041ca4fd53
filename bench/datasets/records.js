// 10 million lines of "id,name,amount". The ids are in no order, and all differ, so there is one sorted order.
import { permute, Random, writeLines } from "../harness/datasets.js";

export default function (path, scale) {
  const random = new Random(2);
  writeLines(path, 10e6 * scale, (row) => `${permute(row)},${random.word(2 + random.below(5))},${random.below(1e5)}`);
}
