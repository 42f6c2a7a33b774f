import { expect, test } from "vitest";
import { registry } from "../src/registry.js";
import { resolve } from "../src/resolve.js";

test("it takes the newest versions that fit together, and nothing else", () => {
  expect(resolve(registry, { charts: [1, 3], maps: [2, 2] })).toEqual({
    versions: { charts: 2, maps: 2, canvas: 2, colours: 2, tiles: 2 },
  });
});

test("a conflict cites only the facts that cause it", () => {
  expect(resolve(registry, { charts: [3, 3], maps: [2, 2], fonts: [1, 1] })).toEqual({
    conflict: [
      "the project needs charts 3",
      "the project needs maps 2",
      "charts 3 needs canvas 3",
      "maps 2 needs tiles 1 to 2",
      "tiles 2 needs canvas 2",
      "tiles 1 needs canvas 1 to 2",
    ],
  });
});

test("a missing version is named", () => {
  expect(resolve(registry, { fonts: [2, 2] })).toEqual({
    conflict: ["the project needs fonts 2, which is not published"],
  });
});
