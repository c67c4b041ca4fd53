// Finds each station's longest dry spell. The shuffle puts a station's days in order, so no task has to hold them.
import { Context, HashPartitioner, Partitioner } from "rddc";

type Key = [station: string, day: Date];

class ByStation extends Partitioner<Key> {
  readonly numPartitions = 4;
  private readonly hash = new HashPartitioner(this.numPartitions);

  getPartition([station]: Key): number {
    return this.hash.getPartition(station);
  }
}

/** For each reading, how many dry days in a row have led up to it. */
function* drySpells(readings: Iterable<[Key, number]>): Iterable<[string, number]> {
  let [previous, days] = ["", 0];
  for (const [[station], rain] of readings) {
    if (station !== previous) [previous, days] = [station, 0];
    days = rain === 0 ? days + 1 : 0;
    yield [station, days];
  }
}

const [path = `${import.meta.dirname}/data/readings.csv`] = process.argv.slice(2);

const sc = new Context();
const longest = sc
  .csvFile(path, { schema: { station: "string", day: "date", rain: "number" } })
  .map(({ station, day, rain }) => [[station, day], rain])
  .repartitionAndSortWithinPartitions(new ByStation())
  .mapPartitions(drySpells)
  .reduceByKey(Math.max)
  .sortByKey();

for await (const [station, days] of longest) console.log(`${station}: ${days} dry days in a row`);
