import type { Context } from "rddc";
import { addDays } from "date-fns/addDays";
import { format } from "date-fns/format";
import { de } from "date-fns/locale/de";

const options = { locale: de };
const start = new Date(2024, 1, 27);

export default (sc: Context) =>
  sc.parallelize([1, 2, 3, 4], 2).map((n) => format(addDays(start, n), "EEEE d MMMM", options));
