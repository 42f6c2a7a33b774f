import { and } from "@modulo-smt/solver";
import type { Action, State, System } from "./check.js";

const VARIABLES = ["balance", "amount", "lock", "web", "shop"] as const;
type Name = (typeof VARIABLES)[number];

// Where each of the two clients, `web` and `shop`, is in its program.
const IDLE = 0;
const APPROVED = 1;

function actionsOf(client: "web" | "shop", state: State<Name>, usesLock: boolean): Action<Name>[] {
  const { balance, amount, lock } = state;
  return [
    {
      name: `${client} checks the balance`,
      when: and(state[client].eq(IDLE), balance.ge(amount), !usesLock || lock.eq(0)),
      set: { [client]: APPROVED, lock: usesLock ? 1 : 0 },
    },
    {
      name: `${client} withdraws`,
      when: state[client].eq(APPROVED),
      set: { [client]: IDLE, lock: 0, balance: balance.sub(amount) },
    },
  ];
}

/** Two clients withdraw the same amount again and again from an account, which must never be overdrawn. */
export function account(usesLock: boolean): System<Name> {
  return {
    variables: VARIABLES,
    initial: ({ balance, amount, lock, web, shop }) =>
      and(balance.ge(100), amount.between(1, 60), lock.eq(0), web.eq(IDLE), shop.eq(IDLE)),
    actions: (state) => [...actionsOf("web", state, usesLock), ...actionsOf("shop", state, usesLock)],
    invariant: ({ balance }) => balance.ge(0),
  };
}
