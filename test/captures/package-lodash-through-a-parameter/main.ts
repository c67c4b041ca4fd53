import type { Context } from "rddc";
import _ from "lodash";
import kebabCase from "lodash/kebabCase.js";

const applyAll = (steps: ((text: string) => string)[]) => (text: string) => steps.map((step) => step(text));

export default (sc: Context) =>
  sc.parallelize(["red fox", "Blue Whale", "owl"], 2).map(applyAll([_.snakeCase, kebabCase, _.upperFirst]));
