import type { Context } from "rddc";

const tools = { maths: Math, json: JSON, bytes: Buffer, Type: Map };
const use = ({ maths, json, bytes, Type }: typeof tools, n: number) => [
  maths.abs(-n),
  json.stringify([n]),
  bytes.of(n).toString("hex"),
  new Type([[n, n]]),
];

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map((n) => use(tools, n));
