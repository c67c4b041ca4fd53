import { benchmark } from "../../peers/rddc.js";

await benchmark((sc, records, output) =>
  sc
    .textFile(records)
    .sortBy((line) => Number(line.split(",")[0]))
    .saveAsTextFile(output),
);
