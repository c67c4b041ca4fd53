export * from "./tools.js";
export * as tools from "./tools.js";
export { default as Parser } from "./parser.js";
export { basename } from "node:path";
