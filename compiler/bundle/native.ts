import { packageOf } from "../project/packages.js";

/** Packages through which others find their binaries. */
const ADDON_LOADER = /^(bindings|nan|node-addon-api|node-gyp-build.*|prebuild-install|(@mapbox\/)?node-pre-gyp)$/;
/** Prebuilt binaries come as one optional dependency for each platform. */
const PLATFORM_PACKAGE = /\b(linux|darwin|win32)-(x64|arm64)\b/;

/** The name of the package that `file` is in, if that package is a native addon. */
export function nativePackageOf(file: string): string | undefined {
  const manifest = packageOf(file, true)?.manifest;
  if (file.endsWith(".node")) return manifest?.name ?? file;
  if (!manifest || !file.includes("node_modules")) return undefined;
  const isNative =
    manifest.gypfile ||
    manifest.napi !== undefined ||
    Object.keys(manifest.dependencies ?? {}).some((name) => ADDON_LOADER.test(name)) ||
    Object.keys(manifest.optionalDependencies ?? {}).some((name) => PLATFORM_PACKAGE.test(name));
  return isNative ? manifest.name : undefined;
}
