// Sorts 10 million lines by their numeric first field, and writes them out.
export default { group: "shuffle", inputs: ["records.csv"], writes: true };
