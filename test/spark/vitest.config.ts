// For `npm run test:spark`. These files are not named *.test.ts, as `npm test` needs no Spark.
import { resolve } from "node:path";
import rddc from "rddc/vite";
import { defineConfig } from "vitest/config";

const root = resolve(import.meta.dirname, "../..");
process.env.RDDC_CACHE_DIR ??= resolve(root, ".cache");

function project(name: string, folder: string) {
  const test = {
    name,
    include: [`${folder}/*.spark.ts`],
    testTimeout: 240_000,
    hookTimeout: 480_000,
    server: { deps: { external: [/\/dist\/[^/]+\.js$/] } },
  };
  return { root, plugins: [rddc()], test };
}

export default defineConfig({
  root,
  // One cluster at a time.
  test: { fileParallelism: false, projects: [project("cluster", "test/spark"), project("long", "test/spark/long")] },
});
