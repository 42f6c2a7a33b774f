import { BacktrackableList, BacktrackableMap, BacktrackableValue, Trail } from "@modulo-smt/plugin-api";
import { expect, test } from "vitest";

test("containers return to their state at the level that the trail goes back to", () => {
  const trail = new Trail();
  const value = new BacktrackableValue(trail, 0);
  const list = new BacktrackableList(trail);
  const map = new BacktrackableMap(trail);
  const snapshot = () => [value.get(), [...list.items], [...map.entries]];
  const snapshots = [];
  for (let level = 0; level < 4; level++) {
    value.set(-1);
    value.set(level);
    list.push(level);
    map.set("same", level === 1 ? undefined : level);
    map.set(level, "new");
    snapshots.push(snapshot());
    trail.openLevel();
  }
  for (const level of [3, 1, 0]) {
    trail.backtrack(level);
    expect(trail.level).toBe(level);
    expect(snapshot()).toEqual(snapshots[level]);
  }
});
