import { benchmark } from "../../peers/rddc.js";

await benchmark(async (sc, visitors) => [[await sc.textFile(visitors).distinct().count()]]);
