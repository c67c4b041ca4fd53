import type { Context } from "rddc";
import _ from "lodash";

export default (sc: Context) =>
  sc
    .parallelize(["red fox", "Blue Whale", "owl"], 2)
    .map(_.camelCase)
    .map((word) => _.chunk([...word], 4).map((part) => part.join("")));
