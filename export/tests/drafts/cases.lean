/- Exported by equicert from the certificate
   a691bc25f6781c318451d363176ce145377ac5168ee8e633addf3128ab81ddab. -/
set_option autoImplicit false
set_option linter.unusedVariables false
set_option maxHeartbeats 0
set_option maxRecDepth 100000

namespace all_a691bc25

inductive Nat : Type where
  | O : Nat
  | S : Nat → Nat

def f (p : Nat → Bool) (g : Nat → Nat) (n m : Nat) : Nat :=
  bif p m
  then (match n with
    | Nat.O => m
    | Nat.S k =>
        (match g n with
        | Nat.O => f p g k n
        | Nat.S j =>
            (match k with
            | Nat.O => j
            | Nat.S n1 => f p g n1 j)))
  else n
termination_by structural n

def add (n m : Nat) : Nat :=
  match n with
  | Nat.O => m
  | Nat.S k => add k (Nat.S m)
termination_by structural n

inductive Pair : Type where
  | pair : Nat → Bool → Pair

set_option smartUnfolding false in
theorem f_unfold (p : Nat → Bool) (g : Nat → Nat)
    : ∀ (n m : Nat),
      f p g n m =
      (bif p m
      then (match (generalizing := false) n with
        | Nat.O => m
        | Nat.S k =>
            (match (generalizing := false) g n with
            | Nat.O => f p g k n
            | Nat.S j =>
                (match (generalizing := false) k with
                | Nat.O => j
                | Nat.S n1 => f p g n1 j)))
      else n) := by
  intro n m
  exact f.eq_def p g n m

set_option smartUnfolding false in
theorem f_eq5 (p : Nat → Bool) (g : Nat → Nat) : ∀ (n m : Nat), p m = false → f p g n m = n := by
  intro n m H
  exact Eq.trans (f_unfold p g n m)
      (congrArg
        (fun (z : Bool) =>
          bif z
          then (match (generalizing := false) n with
            | Nat.O => m
            | Nat.S k =>
                (match (generalizing := false) g n with
                | Nat.O => f p g k n
                | Nat.S j =>
                    (match (generalizing := false) k with
                    | Nat.O => j
                    | Nat.S n1 => f p g n1 j)))
          else n) H :)

set_option smartUnfolding false in
theorem stuck (p : Nat → Bool) (g : Nat → Nat) : ∀ (n m : Nat), p m = false → f p g n m = n := by
  intro n m H
  exact f_eq5 p g n m H

set_option smartUnfolding false in
theorem f_eq4 (p : Nat → Bool) (g : Nat → Nat)
    : ∀ (m j n : Nat),
      p m = true → g (Nat.S (Nat.S n)) = Nat.S j → f p g (Nat.S (Nat.S n)) m = f p g n j := by
  intro m j n H H1
  exact Eq.trans (f.eq_def p g (Nat.S (Nat.S n)) m)
      (Eq.trans
        (congrArg
          (fun (z : Bool) =>
            bif z
            then (match (generalizing := false) Nat.S (Nat.S n) with
              | Nat.O => m
              | Nat.S k =>
                  (match (generalizing := false) g (Nat.S (Nat.S n)) with
                  | Nat.O => f p g k (Nat.S (Nat.S n))
                  | Nat.S j1 =>
                      (match (generalizing := false) k with
                      | Nat.O => j1
                      | Nat.S n1 => f p g n1 j1)))
            else Nat.S (Nat.S n)) H :)
        (congrArg
          (fun (z : Nat) =>
            match (generalizing := false) z with
            | Nat.O => f p g (Nat.S n) (Nat.S (Nat.S n))
            | Nat.S j1 =>
                (match (generalizing := false) Nat.S n with
                | Nat.O => j1
                | Nat.S n1 => f p g n1 j1)) H1 :))

set_option smartUnfolding false in
theorem deep (p : Nat → Bool) (g : Nat → Nat) (p_zero : p Nat.O = true)
    : ∀ (n j : Nat),
      g (Nat.S (Nat.S n)) = Nat.S j → f p g (Nat.S (Nat.S n)) Nat.O = f p g n j := by
  intro n j H
  have H1 : g (Nat.S (Nat.S n)) = Nat.S j := by
    have H1 : g (Nat.S (Nat.S n)) = Nat.S j := by
      exact H
    exact H1
  exact f_eq4 p g Nat.O j n p_zero H1

set_option smartUnfolding false in
theorem add_eq2 : ∀ (m k : Nat), add (Nat.S k) m = add k (Nat.S m) := by
  intro m k
  exact rfl

set_option smartUnfolding false in
theorem add_S : ∀ (m n : Nat), add n (Nat.S m) = Nat.S (add n m) := by
  intro m n
  refine @Nat.rec (fun (n : Nat) => ∀ (m : Nat), add n (Nat.S m) = Nat.S (add n m)) ?_ ?_ n m
  · intro m
    exact rfl
  · intro k IH
    intro m
    refine Eq.trans (b := add k (Nat.S (Nat.S m))) (add_eq2 (Nat.S m) k) ?_
    refine Eq.trans (b := Nat.S (add k (Nat.S m))) (IH (Nat.S m)) ?_
    exact rfl

set_option smartUnfolding false in
theorem add_zero : ∀ (n m : Nat), add n m = Nat.O → m = Nat.O := by
  intro n m
  refine @Nat.rec (fun (n : Nat) => ∀ (m : Nat), add n m = Nat.O → m = Nat.O) ?_ ?_ n m
  · intro m H
    exact H
  · intro k IH
    intro m H
    have H1 : Nat.S m = Nat.O := by
      exact IH (Nat.S m) H
    cases H1

set_option smartUnfolding false in
theorem fields
    : ∀ (q : Pair) (n m : Nat),
      q = Pair.pair (Nat.S n) true → q = Pair.pair (Nat.S m) true → n = m := by
  intro q n m H H1
  cases q with
  | pair k b =>
    have H2 : k = Nat.S n := by
      exact (congrArg
          (fun (z : Pair) =>
            match (generalizing := false) z with
            | Pair.pair x x1 => x) H :)
    have H3 : b = true := by
      exact (congrArg
          (fun (z : Pair) =>
            match (generalizing := false) z with
            | Pair.pair x x1 => x1) H :)
    have H4 : k = Nat.S m := by
      exact (congrArg
          (fun (z : Pair) =>
            match (generalizing := false) z with
            | Pair.pair x x1 => x) H1 :)
    have H5 : b = true := by
      exact (congrArg
          (fun (z : Pair) =>
            match (generalizing := false) z with
            | Pair.pair x x1 => x1) H1 :)
    cases k with
    | O =>
      cases H2
    | S n1 =>
      have H6 : n1 = n := by
        exact (congrArg
            (fun (z : Nat) =>
              match (generalizing := false) z with
              | Nat.S x => x
              | _ => n1) H2 :)
      have H7 : n1 = m := by
        exact (congrArg
            (fun (z : Nat) =>
              match (generalizing := false) z with
              | Nat.S x => x
              | _ => n1) H4 :)
      refine Eq.trans (b := n1) (Eq.symm H6) ?_
      exact H7

set_option smartUnfolding false in
theorem either (p : Nat → Bool) : ∀ (n : Nat), (p n || Bool.not (p n)) = true := by
  intro n
  suffices general : (∀ (b : Bool), (b || Bool.not b) = true) by
    exact general (p n)
  intro b
  cases b with
  | true =>
    exact rfl
  | false =>
    exact rfl

set_option smartUnfolding false in
theorem bool_cases : ∀ (a : Bool) (P : Prop), (a = true → P) → (a = false → P) → P := by
  intro a P H H1
  cases a with
  | true =>
    exact H rfl
  | false =>
    exact H1 rfl

set_option smartUnfolding false in
theorem all (p : Nat → Bool) (g : Nat → Nat)
    : ∀ (n m : Nat), (bif p m then n else f p g n m) = n := by
  intro n m
  have H : (p n || Bool.not (p n)) = true := by
    exact either p n
  refine bool_cases (p m) _ ?_ ?_
  · intro H1
    exact (congrArg (fun (z : Bool) => bif z then n else f p g n m) H1 :)
  · intro H1
    refine Eq.trans (b := bif p m then n else n)
      (congrArg (fun (z : Nat) => bif p m then n else z) (stuck p g n m H1) :) ?_
    exact (congrArg (fun (z : Bool) => bif z then n else n) H1 :)

#print axioms all

end all_a691bc25
