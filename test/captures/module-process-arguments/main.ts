import type { Context } from "rddc";
import process, { argv } from "node:process";

const onDriver = argv.join();

export default (sc: Context) =>
  sc.parallelize([1, 2, 3, 4], 2).map(() => [argv.join() === onDriver, process.argv.join() === onDriver]);
