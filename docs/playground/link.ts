import { type Setup, STRATEGIES, THEORIES } from "./protocol.js";

/** The part of a link after `#`. It never reaches a server. Old links must keep opening. */
export function toFragment({ script, theories, strategy }: Setup): string {
  return new URLSearchParams({ strategy, theories: theories.join(","), script }).toString();
}

export function fromFragment(fragment: string): Setup | undefined {
  const fields = new URLSearchParams(fragment.replace(/^#/, ""));
  const script = fields.get("script");
  if (script === null) return undefined;
  const names = fields.get("theories")?.split(",");
  return {
    script,
    theories: Object.keys(THEORIES).filter((name) => names?.includes(name) ?? true),
    strategy: STRATEGIES.find((name) => name === fields.get("strategy")) ?? STRATEGIES[0],
  };
}
