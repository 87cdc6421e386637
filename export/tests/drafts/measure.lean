/- Exported by equicert from the certificate
   d40f652bcae0aa7c3dd4d9885bec0359381c38ae6f916bc83c3bfa2425ecbbce. -/
set_option autoImplicit false
set_option linter.unusedVariables false
set_option maxHeartbeats 0
set_option maxRecDepth 100000

namespace non_negative_d40f652b

theorem measure_ind (P : Int → Prop)
    (step : ∀ (n : Int),
      (∀ (m : Int), decide (0 ≤ m) = true → decide (m < n) = true → P m) → P n) :
    ∀ (n : Int), P n := by
  have bounded : ∀ (k : Nat) (n : Int), n < (k : Int) → P n := by
    intro k
    induction k with
    | zero =>
      intro n bound
      refine step n ?_
      intro m low less
      have low := of_decide_eq_true low
      have less := of_decide_eq_true less
      refine False.elim ?_
      omega
    | succ k IH =>
      intro n bound
      refine step n ?_
      intro m low less
      have less := of_decide_eq_true less
      exact IH m (by omega)
  intro n
  exact bounded (Int.toNat n + 1) n (by omega)

theorem bool_cases : ∀ (a : Bool) (P : Prop), (a = true → P) → (a = false → P) → P := by
  intro a P H H1
  cases a with
  | true =>
    exact H rfl
  | false =>
    exact H1 rfl

theorem zero (f : Int → Int → Int)
    (stop : ∀ (m n : Int), decide (m ≤ (0 : Int)) = true → f m n = (0 : Int))
    (outer : ∀ (m n : Int), decide (n ≤ (0 : Int)) = true → f m n = f (m - (1 : Int)) (9 : Int))
    (inner : ∀ (m n : Int), decide (n ≤ (0 : Int)) = false → f m n = f m (n - (1 : Int)))
    : ∀ (m n : Int), f m n = (0 : Int) := by
  suffices general : (∀ (n1 n2 m n : Int), m = n1 → n = n2 → f m n = (0 : Int)) by
    exact (fun (m : Int) => fun (n : Int) => general m n m n rfl rfl)
  refine measure_ind (fun (n1 : Int) => ∀ (n2 m n : Int), m = n1 → n = n2 → f m n = (0 : Int)) ?_
  · intro n1 smaller
    refine measure_ind (fun (n2 : Int) => ∀ (m n : Int), m = n1 → n = n2 → f m n = (0 : Int)) ?_
    · intro n2 smaller1
      intro m n E E1
      have IH :
          (∀ (m1 n3 : Int),
            decide ((0 : Int) ≤ m1) = true → decide (m1 < m) = true → f m1 n3 = (0 : Int)) := by
        intro m1 n3 low less
        exact smaller m1 low
            (Eq.trans (congrArg (fun (z : Int) => decide (m1 < z)) (Eq.symm E) :) less) n3 m1 n3
            rfl rfl
      have IH1 :
          (∀ (m1 n3 : Int),
            m1 = m →
            decide ((0 : Int) ≤ n3) = true → decide (n3 < n) = true → f m1 n3 = (0 : Int)) := by
        intro m1 n3 H low less
        exact smaller1 n3 low
            (Eq.trans (congrArg (fun (z : Int) => decide (n3 < z)) (Eq.symm E1) :) less) m1 n3
            (Eq.trans H E) rfl
      refine bool_cases (decide (m ≤ (0 : Int))) _ ?_ ?_
      · intro H
        exact stop m n H
      · intro H
        refine bool_cases (decide (n ≤ (0 : Int))) _ ?_ ?_
        · intro H1
          refine Eq.trans (b := f (m - (1 : Int)) (9 : Int)) (outer m n H1) ?_
          have H2 : decide ((0 : Int) ≤ m - (1 : Int)) = true := by
            have H := of_decide_eq_false H
            refine decide_eq_true ?_
            omega
          have H3 : decide (m - (1 : Int) < m) = true := by
            refine decide_eq_true ?_
            omega
          exact IH (m - (1 : Int)) (9 : Int) H2 H3
        · intro H1
          refine Eq.trans (b := f m (n - (1 : Int))) (inner m n H1) ?_
          have H2 : decide ((0 : Int) ≤ n - (1 : Int)) = true := by
            have H1 := of_decide_eq_false H1
            refine decide_eq_true ?_
            omega
          have H3 : decide (n - (1 : Int) < n) = true := by
            refine decide_eq_true ?_
            omega
          exact IH1 m (n - (1 : Int)) rfl H2 H3

theorem non_negative (f : Int → Int → Int)
    (stop : ∀ (m n : Int), decide (m ≤ (0 : Int)) = true → f m n = (0 : Int))
    (outer : ∀ (m n : Int), decide (n ≤ (0 : Int)) = true → f m n = f (m - (1 : Int)) (9 : Int))
    (inner : ∀ (m n : Int), decide (n ≤ (0 : Int)) = false → f m n = f m (n - (1 : Int)))
    : ∀ (m : Int), decide ((0 : Int) ≤ m) = true → decide ((0 : Int) ≤ m + f m m) = true := by
  suffices general :
      (∀ (n m : Int),
        (2 : Int) * m = n →
        decide ((0 : Int) ≤ m) = true → decide ((0 : Int) ≤ m + f m m) = true) by
    exact (fun (m : Int) => general ((2 : Int) * m) m rfl)
  refine measure_ind
      (fun (n : Int) =>
        ∀ (m : Int),
          (2 : Int) * m = n →
          decide ((0 : Int) ≤ m) = true → decide ((0 : Int) ≤ m + f m m) = true) ?_
  · intro n smaller
    intro m E H
    have IH :
        (∀ (m1 : Int),
          decide ((0 : Int) ≤ (2 : Int) * m1) = true →
          decide ((2 : Int) * m1 < (2 : Int) * m) = true →
          decide ((0 : Int) ≤ m1) = true → decide ((0 : Int) ≤ m1 + f m1 m1) = true) := by
      intro m1 low less
      exact smaller ((2 : Int) * m1) low
          (Eq.trans (congrArg (fun (z : Int) => decide ((2 : Int) * m1 < z)) (Eq.symm E) :) less)
          m1 rfl
    have H1 : f m m = (0 : Int) := by
      exact zero f stop outer inner m m
    have H := of_decide_eq_true H
    refine decide_eq_true ?_
    omega

#print axioms non_negative

end non_negative_d40f652b
