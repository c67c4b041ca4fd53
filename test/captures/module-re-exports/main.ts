import type { Context } from "rddc";
import { basename, Parser, tools, trim } from "./index.js";

export default (sc: Context) =>
  sc
    .parallelize([" a/b ", "c"])
    .map(trim)
    .map(basename)
    .map((text) => tools.trim(` ${new Parser().parse(text)}`));
