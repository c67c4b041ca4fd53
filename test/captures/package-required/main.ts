import type { Context } from "rddc";
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const _ = require("lodash");
const { basename } = require("node:path");

export default (sc: Context) =>
  sc.parallelize(["red fox", "Blue Whale", "owl"], 2).map((word) => basename(`/${_.kebabCase(word)}`));
