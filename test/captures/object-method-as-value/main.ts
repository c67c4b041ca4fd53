import type { Context } from "rddc";

const parsers = {
  "first word"(text: string) {
    return text.split(" ")[0];
  },
  length: (text: string) => text.length,
};

export default (sc: Context) =>
  sc.parallelize(["red fox", "Blue Whale", "owl"], 2).map(parsers["first word"]).map(parsers.length);
