// Reads and caches a million labelled points in ten dimensions, then takes ten steps of gradient descent.
export default { group: "iterative", inputs: ["points.csv"] };
