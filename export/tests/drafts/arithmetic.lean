/- Exported by equicert from the certificate
   5ee69b515e190f6d24eb7bf3de6ef4970cc319bd95e442be0617bb750ebb0c9c. -/
set_option autoImplicit false
set_option linter.unusedVariables false
set_option maxHeartbeats 0
set_option maxRecDepth 100000

namespace all_5ee69b51

theorem int_eqb_sound (a b : Int) (h : decide (a = b) = true) : a = b := of_decide_eq_true h

def quotient (a b : Int) : Int := a / b

def remainder (a b : Int) : Int := a % b

theorem quotient_remainder (a b : Int) (h : decide (b = 0) = false) :
    a = b * quotient a b + remainder a b := by
  show a = b * (a / b) + a % b
  have definition := Int.emod_def a b
  omega

theorem remainder_low (a b : Int) (h : decide (b = 0) = false) :
    decide (0 ≤ remainder a b) = true := by
  refine decide_eq_true ?_
  exact Int.emod_nonneg a (of_decide_eq_false h)

theorem remainder_high (a b : Int) (h : decide (b = 0) = false) :
    decide (remainder a b < (bif decide (b < 0) then -b else b)) = true := by
  have h := of_decide_eq_false h
  refine decide_eq_true ?_
  cases sign : decide (b < 0) with
  | false =>
    have sign := of_decide_eq_false sign
    exact @Int.emod_lt_of_pos a b (by omega)
  | true =>
    have sign := of_decide_eq_true sign
    have bound := @Int.emod_lt_of_pos a (-b) (by omega)
    have same := Int.emod_neg a b
    show a % b < -b
    omega

theorem product_sign (a b : Int) (ha : decide (0 ≤ a) = true) (hb : decide (0 ≤ b) = true) :
    decide (0 ≤ a * b) = true :=
  decide_eq_true (Int.mul_nonneg (of_decide_eq_true ha) (of_decide_eq_true hb))

def ediv (div_by_zero : Int → Int) (a b : Int) : Int :=
  bif decide (b = (0 : Int)) then div_by_zero a else quotient a b

def emod (mod_by_zero : Int → Int) (a b : Int) : Int :=
  bif decide (b = (0 : Int)) then mod_by_zero a else remainder a b

theorem rounding
    : ∀ (x y : Int),
      decide ((1 : Int) ≤ (2 : Int) * x) = true →
      decide ((3 : Int) * (x - y) < (3 : Int)) = true → decide ((1 : Int) ≤ y) = true := by
  intro x y H H1
  have rounded : (0 : Int) ≤ (-1 : Int) * y → (0 : Int) ≤ (-1 : Int) + x := by
    have H := of_decide_eq_true H
    have H1 := of_decide_eq_true H1
    omega
  have rounded1 : (0 : Int) ≤ (-1 : Int) * y → (0 : Int) ≤ (-1 : Int) * x + y := by
    have H := of_decide_eq_true H
    have H1 := of_decide_eq_true H1
    omega
  have H := of_decide_eq_true H
  have H1 := of_decide_eq_true H1
  refine decide_eq_true ?_
  omega

theorem parity
    : ∀ (x y : Int) (b : Bool), (2 : Int) * x = (2 : Int) * y + (1 : Int) → b = true := by
  intro x y b H
  refine False.elim ?_
  have rounded : (0 : Int) ≤ (-1 : Int) + x + (-1 : Int) * y := by
    omega
  have rounded1 : (0 : Int) ≤ (-1 : Int) * x + y := by
    omega
  omega

theorem squeeze
    : ∀ (x y : Int) (b : Bool),
      decide ((bif b then x else y) ≤ x * y) = true →
      decide ((bif b then x else y) < y * x) = false → x * y = (bif b then x else y) := by
  intro x y b H H1
  cases b with
  | true =>
    suffices general :
        (∀ (a : Int), decide (a ≤ x * y) = true → decide (a < y * x) = false → x * y = a) by
      exact general (bif true then x else y) H H1
    intro a H2 H3
    have expanded : x * y = x * y := by grind
    have expanded1 : y * x = x * y := by grind
    have H2 := of_decide_eq_true H2
    have H3 := of_decide_eq_false H3
    omega
  | false =>
    suffices general :
        (∀ (a : Int), decide (a ≤ x * y) = true → decide (a < y * x) = false → x * y = a) by
      exact general (bif false then x else y) H H1
    intro a H2 H3
    have expanded : x * y = x * y := by grind
    have expanded1 : y * x = x * y := by grind
    have H2 := of_decide_eq_true H2
    have H3 := of_decide_eq_false H3
    omega

theorem inside (f : Int → Int)
    : ∀ (x : Int) (b : Bool),
      f ((bif b then x else (-1 : Int)) - (-x)) = f (x + (bif b then x else (-1 : Int))) := by
  intro x b
  refine Eq.trans (b := f ((bif b then x else (-1 : Int)) + x)) ?_
    (by
      have E : (bif b then x else (-1 : Int)) + x = x + (bif b then x else (-1 : Int)) := by
        suffices general : (∀ (a : Int), a + x = x + a) by
          exact general (bif b then x else (-1 : Int))
        intro a
        omega
      exact (congrArg (fun (z : Int) => f z) E :))
  have E : (bif b then x else (-1 : Int)) - (-x) = (bif b then x else (-1 : Int)) + x := by
    suffices general : (∀ (a : Int), a - (-x) = a + x) by
      exact general (bif b then x else (-1 : Int))
    intro a
    omega
  exact (congrArg (fun (z : Int) => f z) E :)

theorem ediv_emod (div_by_zero : Int → Int) (mod_by_zero : Int → Int)
    : ∀ (a b : Int),
      decide (b = (0 : Int)) = false → a = b * ediv div_by_zero a b + emod mod_by_zero a b := by
  intro a b H
  exact Eq.trans (quotient_remainder a b H)
      (Eq.symm
        (congrArg
          (fun (z : Bool) =>
            b * (bif z then div_by_zero a else quotient a b) +
            (bif z then mod_by_zero a else remainder a b)) H :))

theorem emod_low (mod_by_zero : Int → Int)
    : ∀ (a b : Int),
      decide (b = (0 : Int)) = false → decide ((0 : Int) ≤ emod mod_by_zero a b) = true := by
  intro a b H
  exact Eq.trans
      (congrArg
        (fun (z : Bool) => decide ((0 : Int) ≤ (bif z then mod_by_zero a else remainder a b))) H :)
      (remainder_low a b H)

theorem division (div_by_zero : Int → Int) (mod_by_zero : Int → Int)
    : ∀ (x y : Int),
      decide (y = (0 : Int)) = false → decide (y * ediv div_by_zero x y ≤ x) = true := by
  intro x y H
  have H1 : x = y * ediv div_by_zero x y + emod mod_by_zero x y := by
    exact ediv_emod div_by_zero mod_by_zero x y H
  have H2 : decide ((0 : Int) ≤ emod mod_by_zero x y) = true := by
    exact emod_low mod_by_zero x y H
  have expanded : y * ediv div_by_zero x y = y * ediv div_by_zero x y := by grind
  have H2 := of_decide_eq_true H2
  refine decide_eq_true ?_
  omega

theorem emod_high (mod_by_zero : Int → Int)
    : ∀ (a b : Int),
      decide (b = (0 : Int)) = false →
      decide (emod mod_by_zero a b < (bif decide (b < (0 : Int)) then (-b) else b)) = true := by
  intro a b H
  exact Eq.trans
      (congrArg
        (fun (z : Bool) =>
          decide ((bif z then mod_by_zero a else remainder a b) <
            (bif decide (b < (0 : Int)) then (-b) else b))) H :) (remainder_high a b H)

theorem bool_cases : ∀ (a : Bool) (P : Prop), (a = true → P) → (a = false → P) → P := by
  intro a P H H1
  cases a with
  | true =>
    exact H rfl
  | false =>
    exact H1 rfl

theorem all (k : Int) (k_positive : decide ((0 : Int) < k) = true) (f : Int → Int)
    (div_by_zero : Int → Int) (mod_by_zero : Int → Int)
    : ∀ (x y : Int), decide (x = (1 : Int)) = true → decide ((0 : Int) ≤ x * k) = true := by
  intro x y H
  have H1 :
      ediv div_by_zero (-7 : Int) (-2 : Int) + emod mod_by_zero (-7 : Int) (-2 : Int) =
      (-(ediv div_by_zero (-9 : Int) (2 : Int))) := by exact rfl
  have H2 : x = (1 : Int) := by
    exact int_eqb_sound x (1 : Int) H
  have H3 :
      decide (emod mod_by_zero x (-3 : Int) <
        (bif decide ((-3 : Int) < (0 : Int)) then (-(-3 : Int)) else (-3 : Int))) = true := by
    exact emod_high mod_by_zero x (-3 : Int) rfl
  have H4 : decide ((2 : Int) * ediv div_by_zero x (2 : Int) ≤ x) = true := by
    exact division div_by_zero mod_by_zero x (2 : Int) rfl
  have H5 : decide ((1 : Int) ≤ (1 : Int)) = true := by
    exact rounding (1 : Int) (1 : Int) rfl rfl
  have H6 : (1 : Int) * (1 : Int) = (bif true then (1 : Int) else (1 : Int)) := by
    exact squeeze (1 : Int) (1 : Int) true rfl rfl
  have H7 :
      f ((bif true then x else (-1 : Int)) - (-x)) =
      f (x + (bif true then x else (-1 : Int))) := by
    exact inside f x true
  have H8 : decide ((0 : Int) < k) = true := by
    exact k_positive
  refine bool_cases (decide ((2 : Int) * x = (2 : Int) * y + (1 : Int))) _ ?_ ?_
  · intro H9
    have H10 : (2 : Int) * x = (2 : Int) * y + (1 : Int) := by
      have H9 := of_decide_eq_true H9
      omega
    exact parity x y (decide ((0 : Int) ≤ x * k)) H10
  · intro H9
    have H10 : decide ((0 : Int) ≤ x) = true := by
      have H := of_decide_eq_true H
      refine decide_eq_true ?_
      omega
    have H11 : decide ((0 : Int) ≤ k) = true := by
      have H8 := of_decide_eq_true H8
      refine decide_eq_true ?_
      omega
    exact product_sign x k H10 H11

#print axioms all

end all_5ee69b51
