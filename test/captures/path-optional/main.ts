import type { Context } from "rddc";

const options: { window?: { size: number }; format?: (n: number) => string; label: string | null } = { label: null };

export default (sc: Context) =>
  sc.parallelize([1, 2, 3, 4], 2).map((n) => [options.window?.size, options.format?.(n), options.label?.length]);
