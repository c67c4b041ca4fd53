import type { Context } from "rddc";

let path: typeof import("node:path/posix") | undefined;

export default async (sc: Context) => {
  const [zlib, { escape }] = await Promise.all([import("node:zlib"), import("node:querystring")]);
  path ??= await import("node:path/posix");
  return sc
    .parallelize(["a/red fox", "b/owl"], 2)
    .map((name) => escape(path!.basename(zlib.inflateSync(zlib.deflateSync(name)).toString())));
};
