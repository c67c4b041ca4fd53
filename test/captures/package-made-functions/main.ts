import type { Context } from "rddc";
import _ from "lodash";

const suffix = "!";
const exclaim = _.memoize((word: string) => word + suffix);
const tidy = _.flow(_.toLower, _.upperFirst);

export default (sc: Context) =>
  sc.parallelize(["red fox", "Blue Whale", "owl"], 2).map(exclaim).map(tidy).map(_.property<string, number>("length"));
