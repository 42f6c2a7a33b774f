import { writeFileSync } from "node:fs";
import { ganttChart } from "./gantt.js";
import { schedule } from "./schedule.js";
import { workshop } from "./workshop.js";

const file = process.argv[2] ?? "schedule.svg";
const plan = schedule(workshop);
writeFileSync(file, ganttChart(plan));
console.log(
  `Done in ${plan.makespan} hours${plan.isOptimal ? ", which is optimal" : ""}. The chart is in ${file}.`,
);
