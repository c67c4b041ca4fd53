import type { Context } from "rddc";
import _ from "lodash";

export default (sc: Context) => {
  [2, 3].forEach((factor) => _.mixin({ [`times${factor}`]: (n: number) => n * factor }));
  // This changes its argument, which need not be able to travel.
  _.set({ pending: Promise.resolve() }, "done", true);
  return sc.parallelize([1, 2, 3, 4], 2).map((n) => [_.invoke(_, "times2", n), _.invoke(_, "times3", n)]);
};
