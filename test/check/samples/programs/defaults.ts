import { Context } from "rddc";

const DEFAULTS = { currency: "EUR", tags: [] as string[], limits: { max: 1 } };
type Order = typeof DEFAULTS;
function deepCopy<T>(value: T): T {
  if (Array.isArray(value)) return value.map(deepCopy) as T;
  if (value && typeof value === "object") {
    return Object.fromEntries(Object.entries(value).map(([k, v]) => [k, deepCopy(v)])) as T;
  }
  return value;
}
function cloneByLoop(value: any): any {
  if (typeof value !== "object" || value === null) return value;
  const out: any = {};
  for (const key in value) out[key] = cloneByLoop(value[key]);
  return out;
}
const fresh = (): Order => ({ ...DEFAULTS, tags: [], limits: { ...DEFAULTS.limits } });
const orders = new Context().jsonFile<Partial<Order>>("in");
await orders.foreach((raw) => {
  const a = deepCopy(DEFAULTS);
  a.tags.push("a");
  const b = cloneByLoop(DEFAULTS);
  b.limits.max++;
  const c = fresh();
  c.tags.push("c");
  c.limits.max = 2;
  const d: Order = JSON.parse(JSON.stringify(DEFAULTS));
  d.tags.push("d");
  const e = Object.assign(raw, DEFAULTS);
  e.currency = "USD";
  const f = { ...DEFAULTS, ...raw };
  f.currency = "GBP";
  f.tags.push("f"); // ! driver-mutation
  Object.assign(DEFAULTS, raw); // ! driver-mutation
});
console.log(DEFAULTS);
