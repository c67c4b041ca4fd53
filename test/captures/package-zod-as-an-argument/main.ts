import type { Context, RDD } from "rddc";
import { z } from "zod";

const Small = z.number().max(2);
const valid = <T>(rdd: RDD<T>, schema: z.ZodType) => rdd.filter((item) => schema.safeParse(item).success);

export default (sc: Context) => valid(sc.parallelize([1, 2, 3, 4], 2), Small);
