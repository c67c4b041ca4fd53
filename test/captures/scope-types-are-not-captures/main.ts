import type { Context } from "rddc";

const connection = Promise.resolve({ id: 1 });

export default (sc: Context) =>
  sc
    .parallelize([1, 2, 3, 4], 2)
    .map((id): Awaited<typeof connection> => ({ id }) satisfies Awaited<typeof connection>);
