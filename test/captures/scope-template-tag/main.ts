import type { Context } from "rddc";

const upper = (parts: TemplateStringsArray, value: number) => parts.join(String(value)).toUpperCase();
const unit = "m";

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map((n) => upper`${n} metres` + `/${unit}`);
