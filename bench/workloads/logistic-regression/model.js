/**
 * Adds one example's share to the gradient, in place.
 * @param {number[]} gradient
 * @param {{ label: number, features: number[] }} example
 * @param {number[]} weights
 */
export function addGradient(gradient, { label, features }, weights) {
  let margin = 0;
  for (let i = 0; i < features.length; i++) margin += weights[i] * features[i];
  const error = 1 / (1 + Math.exp(-margin)) - label;
  for (let i = 0; i < features.length; i++) gradient[i] += error * features[i];
  return gradient;
}

/** @param {string} line */
export function parseExample(line) {
  const [label, ...features] = line.split(",").map(Number);
  return { label, features };
}
