import type { Context } from "rddc";
import { createHash } from "node:crypto";
import * as os from "node:os";
import path, { extname } from "node:path";

export default (sc: Context) =>
  sc
    .parallelize(["a/b.txt", "c.json"])
    .map(path.normalize)
    .map(extname)
    .map((text) =>
      createHash("md5")
        .update(text + os.EOL)
        .digest("hex"),
    );
