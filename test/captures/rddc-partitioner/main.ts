import { Partitioner, type Context } from "rddc";

const offset = 1;
class ByRemainder extends Partitioner<number> {
  constructor(readonly numPartitions: number) {
    super();
  }
  getPartition(key: number) {
    return (key + offset) % this.numPartitions;
  }
}

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .keyBy((n) => n)
    .partitionBy(new ByRemainder(3))
    .keys()
    .glom();
