// The GNU Collaborative International Dictionary of English, from Debian's dict-gcide, three times over: 120 MB.
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { DATA } from "../harness/places.js";
import { makeOnce, runTool } from "../harness/tools.js";

const INSTALLED = "/usr/share/dictd/gcide.dict.dz";

async function fetchDictionary() {
  if (existsSync(INSTALLED)) return INSTALLED;
  const unpacked = await makeOnce(join(DATA, "dict-gcide"), async (folder) => {
    mkdirSync(folder);
    await runTool("apt-get", ["download", "dict-gcide"], { cwd: folder }).catch((cause) => {
      throw new Error(`Could not download dict-gcide. Run "apt-get update" first, or provide ${INSTALLED}.`, { cause });
    });
    await runTool("dpkg-deb", ["--extract", readdirSync(folder)[0], "."], { cwd: folder });
  });
  return join(unpacked, INSTALLED);
}

export default async function (path, scale) {
  // A few of its bytes are not UTF-8, which DuckDB refuses.
  const text = gunzipSync(readFileSync(await fetchDictionary())).toString("latin1");
  for (let copies = 3 * scale; copies > 0; copies--) {
    appendFileSync(path, text.slice(0, text.lastIndexOf("\n", copies * text.length) + 1));
  }
}
