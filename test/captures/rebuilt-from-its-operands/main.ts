import type { Context } from "rddc";
import _ from "lodash";
import { z } from "zod";

const args = ["length", "0"];
const read = _.property(args.shift()!);
let next = 1;
const schemas = [z.number().min(next++), z.number().min(next++)];
const state = { limit: 0 };
for (state.limit of [3, 4]) schemas.push(z.number().min(state.limit));
const options: Intl.DateTimeFormatOptions = { timeZone: "UTC", hour: "numeric" };
const inLondon = new Intl.DateTimeFormat("en", options);
options.timeZone = "Asia/Tokyo";
const drawn = z.number().default(Math.random());
const fallback = drawn.parse(undefined);
const shuffled = _.shuffle(_.range(20)).map(_.constant);
const order = shuffled.map((give) => give()).join();
const table = new Map<number, string>();
const lookUp = _.partial((names: Map<number, string>, key: number) => names.get(key), table);
table.set(1, "one");

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .map((n) => [
      read("word"),
      schemas.map((schema) => schema.safeParse(n).success),
      inLondon.format(0),
      drawn.parse(undefined) === fallback,
      lookUp(n),
      shuffled.map((give) => give()).join() === order,
    ]);
