import type { Context } from "rddc";
import { z } from "zod";

const blank = () => z.registry<{ title: string }>();
const key = z.string();
function filled() {
  const made = blank();
  made.add(key, { title: "text" });
  return made;
}
const registry = filled();

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map(() => registry.get(key)?.title);
