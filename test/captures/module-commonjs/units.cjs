const path = require("node:path");
const { isMainThread } = require("node:worker_threads");
const round = require("./round.cjs");

const place = isMainThread ? "driver" : "worker";
let unit = "m";

exports.configure = (name) => {
  unit = name;
};
exports.show = (n) => path.posix.join(place, round(n / 3) + unit, exports.suffix);
exports.tidy = (text) => require("node:path").posix.normalize(text) + require("./round.cjs")(0.26);
exports.suffix = "total";
