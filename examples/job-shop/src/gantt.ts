import type { Schedule } from "./schedule.js";

const LEFT = 80;
const TOP = 10;
const WIDTH = 800;
const ROW = 36;

function label(x: number, y: number, anchor: string, text: string): string {
  const escaped = text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<text x="${x.toFixed(1)}" y="${y}" text-anchor="${anchor}">${escaped}</text>`;
}

/** A schedule as an SVG image, with a row for each machine and a colour for each job. */
export function ganttChart({ bookings, makespan }: Schedule): string {
  const machines = [...new Set(bookings.map(({ machine }) => machine))];
  const jobs = [...new Set(bookings.map(({ job }) => job))];
  const scale = WIDTH / Math.max(makespan, 1);
  const bottom = TOP + ROW * machines.length;
  const parts = machines.map((machine, row) => label(LEFT - 8, TOP + ROW * row + 22, "end", machine));

  for (let time = 0; time <= makespan; time += Math.max(1, Math.ceil(makespan / 20))) {
    const x = LEFT + scale * time;
    parts.push(
      `<path d="M${x.toFixed(1)} ${TOP}V${bottom}" stroke="#ddd"/>`,
      label(x, bottom + 16, "middle", `${time}`),
    );
  }
  for (const { job, machine, start, duration } of bookings) {
    const x = LEFT + scale * start;
    const y = TOP + ROW * machines.indexOf(machine);
    const hue = Math.round((360 * jobs.indexOf(job)) / jobs.length);
    const box = `x="${x.toFixed(1)}" y="${y + 4}" width="${(scale * duration).toFixed(1)}" height="${ROW - 8}"`;
    parts.push(
      `<rect ${box} rx="3" fill="hsl(${hue},65%,80%)" stroke="white"/>`,
      label(x + (scale * duration) / 2, y + 22, "middle", job),
    );
  }
  const size = `viewBox="0 0 ${LEFT + WIDTH + 20} ${bottom + 26}"`;
  const style = "font: 12px sans-serif; background: white";
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} style="${style}">\n<title>Schedule</title>\n${parts.join("\n")}\n</svg>\n`;
}
