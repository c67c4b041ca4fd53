import type { Context } from "rddc";

const arrow = () => 1;
function declared(_a: number, _b: number) {}
const object = { method() {}, property: () => {}, ["com" + "puted"]: () => {} };
let assigned: () => void;
assigned = function () {};
const named = [arrow, declared, ...Object.values(object), assigned, declared.bind(null, 1)];
const describe = () => named.map((fn) => `${fn.name}/${fn.length}`);

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .map(describe)
    .union(sc.parallelize([describe()]));
