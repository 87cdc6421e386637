/- Recursion on integer measures. A step is unrolled as often as the measures allow. -/
namespace Recursion
variable {A : Type} {B : A → Type}

abbrev measures (T : Type) : Type := List (T → Int)

def unroll (F : (∀ a, B a) → ∀ a, B a) (g : ∀ a, B a) (n : Nat) (a : A) : B a :=
  match n with
  | 0 => g a
  | k + 1 => F (fun b => unroll F g k b) a
termination_by structural n

def solve (ms : List (A → Int)) (F : (∀ a, B a) → ∀ a, B a) (g : ∀ a, B a) (a : A) : B a :=
  match ms with
  | [] => F g a
  | m :: rest => unroll (fun h b => solve rest F h b) g (Int.toNat (m a + 1) + 1) a
termination_by structural ms

def less (ms : List (A → Int)) (b a : A) : Bool :=
  match ms with
  | [] => false
  | m :: rest =>
    bif List.isEmpty rest then decide (0 ≤ m a) && decide (m b < m a)
    else (decide (0 ≤ m a) && decide (m b < m a)) || (decide (m b ≤ m a) && less rest b a)
termination_by structural ms

def descends (domain : A → Bool) (ms : List (A → Int)) (F : (∀ a, B a) → ∀ a, B a) : Prop :=
  ∀ (g h : ∀ a, B a) (a : A), domain a = true →
    (∀ b, (domain b && less ms b a) = true → g b = h b) → F g a = F h a

inductive Value (R : A → A → Prop) (F : (∀ a, B a) → ∀ a, B a) : (a : A) → B a → Prop where
  | step (a : A) (x : B a) (g : ∀ a, B a) :
    x = F g a → (∀ b, R b a → Value R F b (g b)) → Value R F a x

theorem both {p q : Bool} (h : (p && q) = true) : p = true ∧ q = true :=
  Eq.mp (Bool.and_eq_true p q) h

theorem less_cons {m : A → Int} {rest : List (A → Int)} {b a : A}
    (h : less (m :: rest) b a = true) :
    (0 ≤ m a ∧ m b < m a) ∨ (m b ≤ m a ∧ less rest b a = true) := by
  cases rest with
  | nil =>
    have k : (decide (0 ≤ m a) && decide (m b < m a)) = true := h
    exact Or.inl ⟨of_decide_eq_true (both k).1, of_decide_eq_true (both k).2⟩
  | cons n more =>
    have k : ((decide (0 ≤ m a) && decide (m b < m a)) ||
      (decide (m b ≤ m a) && less (n :: more) b a)) = true := h
    cases Eq.mp (Bool.or_eq_true _ _) k with
    | inl k => exact Or.inl ⟨of_decide_eq_true (both k).1, of_decide_eq_true (both k).2⟩
    | inr k => exact Or.inr ⟨of_decide_eq_true (both k).1, (both k).2⟩

theorem solve_value (R : A → A → Prop) (F : (∀ a, B a) → ∀ a, B a) (ms : List (A → Int)) :
    ∀ (P Q : A → Prop) (g : ∀ a, B a), (∀ a b, R b a → P a → P b) →
      (∀ a b, R b a → Q a → P b ∨ (Q b ∧ less ms b a = true)) →
      (∀ a, P a → Value R F a (g a)) → ∀ a, P a ∨ Q a → Value R F a (solve ms F g a) := by
  induction ms with
  | nil =>
    intro P Q g closed down known a ha
    refine Value.step a _ g rfl (fun b hb => known b ?_)
    refine Or.elim ha (closed a b hb) (fun qa => Or.elim (down a b hb qa) id (fun h => ?_))
    have clash : false = true := h.2
    cases clash
  | cons m rest IH =>
    intro P Q g closed down known
    have bounded : ∀ (k : Nat) (a : A), P a ∨ (Q a ∧ Int.toNat (m a + 1) < k) →
        Value R F a (unroll (fun h b => solve rest F h b) g k a) := by
      intro k
      induction k with
      | zero =>
        intro a ha
        exact known a (Or.elim ha id (fun h => absurd h.2 (Nat.not_lt_zero _)))
      | succ k earlier =>
        intro a ha
        refine IH (fun a => P a ∨ (Q a ∧ Int.toNat (m a + 1) < k))
          (fun a => Q a ∧ Int.toNat (m a + 1) < k + 1)
          (fun b => unroll (fun h b => solve rest F h b) g k b) ?_ ?_ earlier a
          (Or.elim ha (fun h => Or.inl (Or.inl h)) Or.inr)
        · intro x y hy hx
          refine Or.elim hx (fun px => Or.inl (closed x y hy px)) (fun qx => ?_)
          refine Or.elim (down x y hy qx.1) Or.inl (fun qy => Or.inr ⟨qy.1, ?_⟩)
          have bound : Int.toNat (m x + 1) < k := qx.2
          have weak : m y ≤ m x :=
            Or.elim (less_cons qy.2) (fun h => Int.le_of_lt h.2) (fun h => h.1)
          omega
        · intro x y hy qx
          have bound : Int.toNat (m x + 1) < k + 1 := qx.2
          refine Or.elim (down x y hy qx.1) (fun py => Or.inl (Or.inl py)) (fun qy => ?_)
          cases less_cons qy.2 with
          | inl h =>
            have lower : Int.toNat (m y + 1) < k := by omega
            exact Or.inl (Or.inr ⟨qy.1, lower⟩)
          | inr h =>
            have weak : m y ≤ m x := h.1
            have tied : Int.toNat (m y + 1) < k + 1 := by omega
            exact Or.inr ⟨⟨qy.1, tied⟩, h.2⟩
    intro a ha
    exact bounded (Int.toNat (m a + 1) + 1) a
      (Or.elim ha Or.inl (fun h => Or.inr ⟨h, Nat.lt_succ_self _⟩))

theorem value_inv {R : A → A → Prop} {F : (∀ a, B a) → ∀ a, B a} {a : A} {x : B a}
    (v : Value R F a x) : ∃ g : (∀ a, B a), x = F g a ∧ ∀ b, R b a → Value R F b (g b) := by
  induction v with
  | step a x g same smaller _ => exact ⟨g, same, smaller⟩

theorem value_step {domain : A → Bool} {ms : List (A → Int)} {F : (∀ a, B a) → ∀ a, B a}
    {R : A → A → Prop} (D : descends domain ms F)
    (isR : ∀ b a, (domain b && less ms b a) = true → R b a) {a : A} {x : B a} (v : Value R F a x) :
    ∀ (h : ∀ a, B a), domain a = true → (∀ b, R b a → Value R F b (h b)) → x = F h a := by
  induction v with
  | step a x g same _ IH =>
    intro h inside smaller
    refine Eq.trans same (D g h a inside (fun b hb => ?_))
    refine Exists.elim (value_inv (smaller b (isR b a hb))) (fun k hk => ?_)
    exact Eq.trans (IH b (isR b a hb) k (both hb).1 hk.2) (Eq.symm hk.1)

theorem unfolds {domain : A → Bool} {ms : List (A → Int)} {F : (∀ a, B a) → ∀ a, B a}
    (D : descends domain ms F) (g : ∀ a, B a) (a : A) (inside : domain a = true) :
    solve ms F g a = F (solve ms F g) a :=
  have all : ∀ c, Value (fun y x => less ms y x = true) F c (solve ms F g c) := fun c =>
    solve_value (fun y x => less ms y x = true) F ms (fun _ => False) (fun _ => True) g
      (fun _ _ _ h => h) (fun _ _ h _ => Or.inr ⟨True.intro, h⟩) (fun _ h => False.elim h) c
      (Or.inr True.intro)
  value_step (R := fun y x => less ms y x = true) D (fun _ _ h => (both h).2) (all a)
    (solve ms F g) inside (fun b _ => all b)

end Recursion
