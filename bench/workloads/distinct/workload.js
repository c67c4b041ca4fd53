// Counts the distinct keys among 10 million.
export default { group: "shuffle", inputs: ["visitors.txt"] };
