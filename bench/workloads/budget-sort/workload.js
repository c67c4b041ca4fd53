import { budgetWorkload } from "../budget.js";

export default budgetWorkload(import.meta.dirname);
