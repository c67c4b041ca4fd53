import type { Context } from "rddc";
import { promisify } from "node:util";
import { gunzipSync, gzip } from "node:zlib";

const compress = promisify(gzip);
const decoder = new TextDecoder();

export default (sc: Context) =>
  sc
    .parallelize(["red fox", "Blue Whale", "owl"], 2)
    .mapAsync(async (word) => decoder.decode(gunzipSync(await compress(word))));
