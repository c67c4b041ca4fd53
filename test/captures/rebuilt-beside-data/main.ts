import type { Context } from "rddc";
import { z } from "zod";

const loadSettings = () => ({ run: Math.random(), schema: z.number().min(3) });
const settings = loadSettings();
const run = settings.run;
const query = new URLSearchParams("a=1");
query.set("b", "2");

export default (sc: Context) =>
  sc.parallelize([1, 2, 3, 4], 2).map((n) => [settings.run === run, settings.schema.safeParse(n).success, `${query}`]);
