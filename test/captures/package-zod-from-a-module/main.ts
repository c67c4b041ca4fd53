import type { Context } from "rddc";
import { schemas, Tree } from "./schemas.js";

schemas.text.parse("checked on the driver first");

export default (sc: Context) =>
  sc
    .parallelize(["red fox", "Blue Whale", "owl"], 2)
    .map(schemas.text.parse)
    .map((name) => Tree.parse({ name, children: [{ name, children: [], extra: 1 }] }));
