import type { Registry } from "./resolve.js";

/** A small invented registry. */
export const registry: Registry = {
  charts: {
    1: { canvas: [1, 1] },
    2: { canvas: [2, 3], colours: [1, 2] },
    3: { canvas: [3, 3], colours: [2, 2] },
  },
  maps: { 1: { tiles: [1, 1] }, 2: { tiles: [1, 2], colours: [1, 2] } },
  tiles: { 1: { canvas: [1, 2] }, 2: { canvas: [2, 2] } },
  canvas: { 1: {}, 2: {}, 3: {} },
  colours: { 1: {}, 2: {} },
  fonts: { 1: {} },
};
