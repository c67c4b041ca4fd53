import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { defineConfig } from "vitest/config";

process.env.RDDC_CACHE_DIR ??= resolve(import.meta.dirname, ".cache");

// Tests that import only source files can run before a build.
const built = resolve(import.meta.dirname, "dist/vite.js");
const plugins = existsSync(built) ? [(await import(pathToFileURL(built).href)).default()] : [];

export default defineConfig({
  test: {
    maxWorkers: availableParallelism(),
    testTimeout: 120_000,
    hookTimeout: 240_000,
    server: { deps: { external: [/\/dist\/[^/]+\.js$/] } },
    projects: [
      { extends: true, test: { name: "parts", include: ["test/**/*.test.ts"], exclude: ["test/api/**"] } },
      // These use the built package as a user's tests would, and are compiled by its own plugin.
      { extends: true, plugins, test: { name: "api", include: ["test/api/**/*.test.ts"] } },
    ],
  },
});
