import { expect, test } from "vitest";
import { ganttChart } from "../src/gantt.js";
import { schedule } from "../src/schedule.js";
import { workshop } from "../src/workshop.js";

test("the workshop's schedule is valid and shortest", () => {
  const { bookings, makespan, isOptimal } = schedule(workshop, 60_000);
  expect([makespan, isOptimal]).toEqual([22, true]);
  for (const [index, booking] of bookings.entries()) {
    const end = booking.start + booking.duration;
    expect(booking.start >= 0 && end <= makespan).toBe(true);
    for (const later of bookings.slice(index + 1)) {
      if (later.job === booking.job) expect(later.start).toBeGreaterThanOrEqual(end);
      if (later.machine === booking.machine) {
        expect(later.start >= end || later.start + later.duration <= booking.start).toBe(true);
      }
    }
  }
});

test("the chart has a bar for each step, and keeps names as text", () => {
  const cut = { machine: "saw", duration: 2 };
  const chart = ganttChart(schedule({ "<b>": [cut, cut], plain: [cut] }));
  expect(chart.match(/<rect /g)).toHaveLength(3);
  expect(chart).toContain(">&lt;b></text>");
});
