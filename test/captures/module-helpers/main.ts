import type { Context } from "rddc";
import shout, { initials as short } from "./text.js";

export default (sc: Context) =>
  sc
    .parallelize(["red fox", "Blue Whale", "owl"], 2)
    .map(short)
    .map((text) => shout(text));
