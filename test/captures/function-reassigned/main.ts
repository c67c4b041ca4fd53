import type { Context } from "rddc";

let greet = (word: string) => `hello ${word}`;
const original = greet;
greet = (word) => original(word).toUpperCase();

export default (sc: Context) => sc.parallelize(["red fox", "Blue Whale", "owl"], 2).map((word) => greet(word));
