import type { Context } from "rddc";
import _ from "lodash";
import { setDefaultOptions } from "date-fns/setDefaultOptions";
import { startOfWeek } from "date-fns/startOfWeek";

const monday = 1;
setDefaultOptions({ weekStartsOn: monday });
_.templateSettings.interpolate = /{{(.+?)}}/g;

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .map((n) => _.template("day {{day}}")({ day: startOfWeek(new Date(2024, 0, n + 5)).getDate() }));
