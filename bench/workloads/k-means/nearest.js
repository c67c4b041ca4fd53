/**
 * The index of the centre that is nearest to the point.
 * @param {number[]} point
 * @param {number[][]} centres
 */
export function nearest(point, centres) {
  let best = 0;
  let least = Infinity;
  for (let index = 0; index < centres.length; index++) {
    const centre = centres[index];
    let distance = 0;
    for (let i = 0; i < point.length; i++) distance += (point[i] - centre[i]) ** 2;
    if (distance < least) {
      best = index;
      least = distance;
    }
  }
  return best;
}
