const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

function pigeons(holes: number): string {
  const all = range(holes + 1);
  const name = (pigeon: number, hole: number): string => `p${pigeon}h${hole}`;
  return [
    `; ${holes + 1} pigeons do not fit into ${holes} holes, and clause learning needs ages to see it.`,
    "; Watch the counters, then press Stop.",
    ...all.map((pigeon) =>
      range(holes)
        .map((hole) => `(declare-const ${name(pigeon, hole)} Bool)`)
        .join(" "),
    ),
    ...all.map(
      (pigeon) =>
        `(assert (or ${range(holes)
          .map((hole) => name(pigeon, hole))
          .join(" ")}))`,
    ),
    ...range(holes).map((hole) =>
      all
        .flatMap((first) =>
          range(first).map((second) => `(assert (not (and ${name(first, hole)} ${name(second, hole)})))`),
        )
        .join(" "),
    ),
    "(check-sat)",
  ].join("\n");
}

export const EXAMPLES: Record<string, string> = {
  "Functions and integers": `; Neither theory can solve this alone: arithmetic knows
; that x is 1, 2 or 3, and equality knows what f does.
(declare-const x Int)
(declare-const y Int)
(declare-fun f (Int) Int)

(assert (<= 1 x 3))
(assert (<= x y 3))
(assert (distinct (f x) (f 1)))
(assert (> (f y) (+ (f x) 4)))
(assert (or (= (f 3) 10) (< (f 2) 0)))
(assert (>= (f x) 0))

(check-sat)
`,
  "Shortest schedule": `; Three jobs each visit the saw and then the lathe.
(declare-const saw1 Int) (declare-const lathe1 Int)
(declare-const saw2 Int) (declare-const lathe2 Int)
(declare-const saw3 Int) (declare-const lathe3 Int)
(declare-const end Int)

(define-fun apart ((a Int) (m Int) (b Int) (n Int)) Bool
  (or (<= (+ a m) b) (<= (+ b n) a)))

(assert (and (<= 0 saw1) (<= (+ saw1 2) lathe1) (<= (+ lathe1 1) end)))
(assert (and (<= 0 saw2) (<= (+ saw2 3) lathe2) (<= (+ lathe2 1) end)))
(assert (and (<= 0 saw3) (<= (+ saw3 2) lathe3) (<= (+ lathe3 3) end)))

(assert (and (apart saw1 2 saw2 3) (apart saw1 2 saw3 2) (apart saw2 3 saw3 2)))
(assert (and (apart lathe1 1 lathe2 1) (apart lathe1 1 lathe3 3) (apart lathe2 1 lathe3 3)))

(minimize end)
(check-sat)
(get-objectives)
`,
  "Why a policy fails": `; The core names the rules that contradict each other.
(set-option :produce-unsat-cores true)
(declare-datatype Role ((guest) (member) (admin)))
(declare-const role Role)
(declare-const quota Int)
(declare-const canUpload Bool)

(assert (! (=> canUpload (not (= role guest))) :named guests-only-read))
(assert (! (=> (= role member) (<= quota 100)) :named member-quota))
(assert (! (not (= role admin)) :named no-new-admins))
(assert (! (>= quota 0) :named sane-quota))
(assert (! (and canUpload (= quota 250)) :named request))

(check-sat)
(get-unsat-core)
`,
  "Overflow in binary search": `; Can (low + high) / 2 fall below low?
(declare-const low (_ BitVec 32))
(declare-const high (_ BitVec 32))
(declare-const middle (_ BitVec 32))

(assert (and (bvsle #x00000000 low) (bvsle low high)))
(assert (= middle (bvsdiv (bvadd low high) #x00000002)))
(assert (bvslt middle low))

(check-sat)
`,
  "Swapping array cells": `; Swapping two cells twice changes nothing: there is no counterexample.
(declare-const memory (Array Int Int))
(declare-const i Int)
(declare-const j Int)

(define-fun swap ((a (Array Int Int))) (Array Int Int)
  (store (store a i (select a j)) j (select a i)))

(assert (distinct (swap (swap memory)) memory))
(check-sat)
`,
  "A hard problem": pigeons(12),
};
