import { compare } from "./machine.js";
import { addTwice, forwarded, inRegisters } from "./programs.js";

console.log("Reusing the stored value:", compare(addTwice, forwarded));
console.log("Keeping both in registers:", compare(addTwice, inRegisters));
console.log("The same, if sum and step differ:", compare(addTwice, inRegisters, [["sum", "step"]]));
