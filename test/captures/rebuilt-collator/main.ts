import type { Context } from "rddc";

const { compare } = new Intl.Collator("en");

export default async function (sc: Context) {
  return [
    await sc.parallelize(["red fox", "Blue Whale", "owl"], 2).takeOrdered(3, compare),
    await sc.parallelize(["red fox", "Blue Whale", "owl"], 2).max(new Intl.Collator("en").compare),
  ];
}
