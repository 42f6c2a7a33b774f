import type { TheoryPlugin } from "@modulo-smt/plugin-api";
import type { Theory } from "@modulo-smt/terms";
import { AssemblyError, missingTheory, theoryName } from "../assembly.js";
import type { Core } from "./core.js";
import { Link } from "./link.js";

/** Sets of theories are int32 masks. */
const MAX_LINKS = 30;

/** Something that a theory could not take. */
export interface Refusal {
  /** The plugin that refused, unless there was none to ask. */
  readonly plugin: TheoryPlugin | undefined;
  readonly reason: string;
}

/** The theory solvers of one search. Each is made when its theory is first met. */
export class Roster {
  /** In order of creation, so a base comes before its extensions. */
  readonly links: Link[] = [];
  readonly refusals: Refusal[] = [];
  private readonly core: Core;
  private readonly byTheory = new Map<string, Link | undefined>();

  constructor(core: Core) {
    this.core = core;
  }

  pluginFor(theory: Pick<Theory, "name">): TheoryPlugin | undefined {
    return this.core.settings.plugins.find((plugin) => theoryName(plugin) === theory.name);
  }

  linkFor(theory: Theory): Link | undefined {
    let link = this.byTheory.get(theory.name);
    if (link !== undefined || this.byTheory.has(theory.name)) return link;
    const plugin = this.pluginFor(theory);
    if (plugin === undefined) this.refuse(undefined, missingTheory(theory));
    else {
      const base = plugin.base && this.linkFor(plugin.base.signature.theory);
      if (this.links.length === MAX_LINKS)
        throw new AssemblyError(`A problem may use at most ${MAX_LINKS} theories`);
      link = new Link(this.core, plugin, base?.root);
    }
    this.byTheory.set(theory.name, link);
    return link;
  }

  refuse(plugin: TheoryPlugin | undefined, reason: string): void {
    if (!this.refusals.some((refusal) => refusal.plugin === plugin)) this.refusals.push({ plugin, reason });
  }

  /** How many solvers take the atoms of these theories. An extension shares its base's. */
  countSolvers(theories: ReadonlySet<string>): number {
    const roots = new Set<string>();
    for (const name of theories) {
      let plugin = this.pluginFor({ name });
      while (plugin?.base !== undefined) plugin = plugin.base;
      if (plugin !== undefined) roots.add(theoryName(plugin));
    }
    return roots.size;
  }
}
