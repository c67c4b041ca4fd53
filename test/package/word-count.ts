import { Context } from "rddc";
import { format } from "date-fns";
import { upperFirst } from "lodash";
import { z } from "zod";

const Word = z.string().min(1);

await using sc = new Context({ master: "local[2]" });
const counts = await sc
  .textFile(process.argv[2])
  .flatMap((line) => line.split(" "))
  .filter((word) => Word.safeParse(word).success)
  .map((word) => [upperFirst(word), 1])
  .reduceByKey((a, b) => a + b)
  .map(([word, count]) => `${word} ${format(new Date(2001, count - 1), "MMM")}`)
  .collect();
console.log(counts.sort().join());
