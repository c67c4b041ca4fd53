import type { Context } from "rddc";

export default (sc: Context) =>
  sc.parallelize(["1", "", "2.5"]).filter(Boolean).map(Number).map(Math.sqrt).map(String).map(JSON.parse);
