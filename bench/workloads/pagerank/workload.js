// Reads and caches 2 million links, then runs ten iterations of PageRank.
export default { group: "iterative", inputs: ["links.txt"] };
