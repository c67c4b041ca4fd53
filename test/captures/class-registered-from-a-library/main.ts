import type { Context } from "rddc";
import { BlockList } from "node:net";

export default async function (sc: Context) {
  const listOf = (rules: readonly string[]) => {
    const list = new BlockList();
    for (const rule of rules) list.addAddress(rule.split(" ").at(-1)!);
    return list;
  };
  sc.registerClass(BlockList, { encode: (list) => [...list.rules], decode: listOf });
  return sc
    .parallelize([1, 2, 3, 4], 2)
    .map((n) => [n, listOf([`192.0.2.${n}`])])
    .sortByKey()
    .map(([, list]) => list.check("192.0.2.3"));
}
