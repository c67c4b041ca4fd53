import type { Context } from "rddc";

const fallback = 9;
const field = "size";

export default (sc: Context) =>
  sc.parallelize<{ size?: number }>([{ size: 1 }, {}]).map(({ [field]: size = fallback }) => size);
