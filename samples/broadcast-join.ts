// Joins a large table with a small one and shuffles neither: each worker is sent the small one, once.
import { Context } from "rddc";

const [folder = `${import.meta.dirname}/data`] = process.argv.slice(2);

const sc = new Context();
const stations = sc.csvFile(`${folder}/stations.csv`, { schema: { station: "string", region: "string" } });
const readings = sc.csvFile(`${folder}/readings.csv`, { schema: { station: "string", rain: "number" } });

const regions = sc.broadcast(await stations.map(({ station, region }) => [station, region]).collectAsMap());

const rainByRegion = readings
  .map(({ station, rain }) => [regions.value.get(station) ?? "unknown", rain])
  .reduceByKey((a, b) => a + b)
  .sortByKey();

for await (const [region, rain] of rainByRegion) console.log(`${region}: ${rain} mm`);
