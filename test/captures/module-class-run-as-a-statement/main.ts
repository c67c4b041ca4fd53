import type { Context } from "rddc";
import * as jobs from "./jobs.js";
import { Job, results } from "./jobs.js";

export default async function (sc: Context) {
  await new Job(2).run(sc);
  await new jobs.Job(3).run(sc);
  results.reverse();
  return results;
}
