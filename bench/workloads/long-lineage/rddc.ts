import { Context, type RDD } from "rddc";

const sc = new Context();

function chain(length: number, extend: (rdd: RDD<number>) => RDD<number>): Promise<number> {
  let rdd = sc.parallelize([0], 1);
  for (let i = 0; i < length; i++) rdd = extend(rdd);
  return rdd.sum();
}

/** Each gives `size`. */
const SHAPES: Record<string, (size: number) => Promise<number>> = {
  maps: (size) => chain(size, (rdd) => rdd.map((x) => x + 1)),
  unions: (size) => chain(size, (rdd) => rdd.union(sc.parallelize([1], 1))),
  partitions: (size) =>
    sc
      .range(0, size, 1, size)
      .map((x) => [x, 1])
      .reduceByKey((a, b) => a + b, size)
      .values()
      .sum(),
};

async function seconds(shape: string, size: number): Promise<number> {
  const start = performance.now();
  const result = await SHAPES[shape](size);
  if (result !== size) throw new Error(`${size} ${shape} gave ${result}.`);
  return (performance.now() - start) / 1000;
}

const size = Number(process.env.BENCH_SIZE);
const times = [];
for (const shape of Object.keys(SHAPES)) {
  await seconds(shape, size / 10);
  times.push({ shape, tenth: await seconds(shape, size / 10), full: await seconds(shape, size) });
}
console.log(JSON.stringify(times));
