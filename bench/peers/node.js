import { once } from "node:events";
import { createReadStream } from "node:fs";
import { createInterface } from "node:readline";

export { serve as benchmark } from "./serve.js";

/** readline at its fastest: by event, since `for await` costs a promise a line. */
export async function eachLine(path, visit) {
  await once(createInterface({ input: createReadStream(path), crlfDelay: Infinity }).on("line", visit), "close");
}
