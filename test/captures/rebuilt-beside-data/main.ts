import type { Context } from "rddc";
import { z } from "zod";

const loadSettings = () => ({ run: Math.random(), schema: z.number().min(3) });
const settings = loadSettings();
const run = settings.run;
const open = () => ({ drawn: [Math.random()], decoder: new TextDecoder() });
const opened = open();
const [drawn] = opened.drawn;
let limit = 1;
const above = z.number().refine((n) => n > limit);
limit = 2;
const query = new URLSearchParams("a=1");
query.set("b", "2");

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .map((n) => [
      settings.run === run,
      settings.schema.safeParse(n).success,
      `${query}`,
      opened.drawn[0] === drawn,
      opened.decoder.encoding,
      above.safeParse(n).success,
    ]);
