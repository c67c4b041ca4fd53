module.exports = function (n) {
  return Math.round(n * 10) / 10;
};
