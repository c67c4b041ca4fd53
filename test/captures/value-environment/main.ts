import type { Context } from "rddc";

const setting =
  (environment = process.env) =>
  (name: string) =>
    environment[name];

export default (sc: Context) => {
  process.env.SAMPLE_REGION = "south";
  return sc.parallelize(["SAMPLE_REGION", "SAMPLE_UNSET"], 2).map(setting());
};
