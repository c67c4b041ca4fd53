// The least, mean and greatest temperature of each station, over 50 million lines.
export default { group: "text", inputs: ["measurements.txt"], scan: true };
