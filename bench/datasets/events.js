// 2 million JSON Lines, of the kind that a web shop logs.
import { Random, writeLines } from "../harness/datasets.js";

const TYPES = ["view", "view", "search", "cart", "purchase", "purchase"];
const COUNTRIES = "AR AU BR CA DE EG ES FR GB ID IN IT JP KE KR MX NG PL SE US".split(" ");

export default function (path, scale) {
  const random = new Random(6);
  writeLines(path, 2e6 * scale, (id) =>
    JSON.stringify({
      id,
      time: new Date(Date.UTC(2025, 0) + 1500 * id).toISOString(),
      type: random.pick(TYPES),
      user: { name: random.word(4), country: random.pick(COUNTRIES) },
      price: random.below(20000) / 100,
      quantity: 1 + random.below(5),
      tags: Array.from({ length: random.below(4) }, () => random.word(3)),
    }),
  );
}
