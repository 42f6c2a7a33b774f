export type { EqualityGraph, GraphExtension } from "./extension.js";
