import type { Context } from "rddc";

let locale = "de-DE";
function formatterFor(digits: number, language: string) {
  return new Intl.NumberFormat(language, { minimumFractionDigits: digits });
}
const formatter = formatterFor(2, locale);
locale = "en-US";

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map((n) => formatter.format(n) + locale);
