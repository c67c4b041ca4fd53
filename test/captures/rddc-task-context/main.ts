import * as rddc from "rddc";
import { taskContext, type Context } from "rddc";

export default (sc: Context) =>
  sc.parallelize([1, 2, 3, 4], 2).map(() => taskContext().partitionId + rddc.taskContext().attempt);
