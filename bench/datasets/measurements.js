// 50 million lines of "station;temperature", for 400 stations whose names have 4 to 23 letters, some not ASCII.
import { Random, writeLines } from "../harness/datasets.js";

export default function (path, scale) {
  const random = new Random(1);
  const stations = Array.from({ length: 400 }, () => {
    const words = Array.from({ length: random.uniform() < 0.2 ? 2 : 1 }, () => random.word(2 + random.below(4)));
    const name = words.map((word) => word[0].toUpperCase() + word.slice(1)).join(" ");
    return { name: random.uniform() < 0.1 ? name.replace("e", "é") : name, mean: 30 * random.uniform() - 2 };
  });
  writeLines(path, 50e6 * scale, () => {
    const { name, mean } = random.pick(stations);
    const tenths = Math.round(10 * (mean + 10 * random.normal()));
    return `${name};${tenths < 0 ? "-" : ""}${Math.floor(Math.abs(tenths) / 10)}.${Math.abs(tenths) % 10}`;
  });
}
