/- Exported by equicert from the certificate
   eb0879376dbdcabaebf7299a5a39fb1e594c8717483c6abbbbb9c12dceb9a62e. -/
set_option autoImplicit false
set_option linter.unusedVariables false
set_option maxHeartbeats 0
set_option maxRecDepth 100000

namespace sum_rev_eb087937

inductive List : Type where
  | nil : List
  | cons : Int → List → List

def snoc (x : Int) (l : List) : List :=
  match l with
  | List.nil => List.cons x List.nil
  | List.cons h t => List.cons h (snoc x t)
termination_by structural l

def rev (l : List) : List :=
  match l with
  | List.nil => List.nil
  | List.cons h t => snoc h (rev t)
termination_by structural l

def sum (l : List) : Int :=
  match l with
  | List.nil => (0 : Int)
  | List.cons h t => h + sum t
termination_by structural l

/- Found by generalization, from: the cons case of sum_rev. -/
theorem sum_snoc : ∀ (h : Int) (r : List), sum (snoc h r) = h + sum r := by
  intro h r
  refine @List.rec (fun (r : List) => sum (snoc h r) = h + sum r) ?_ ?_ r
  · exact rfl
  · intro a t IH
    show a + sum (snoc h t) = h + (a + sum t)
    refine Eq.trans (b := a + (h + sum t)) (congrArg (fun (z : Int) => a + z) IH :) ?_
    omega

theorem sum_rev : ∀ (xs : List), sum (rev xs) = sum xs := by
  intro xs
  refine @List.rec (fun (xs : List) => sum (rev xs) = sum xs) ?_ ?_ xs
  · exact rfl
  · intro h t IH
    show sum (snoc h (rev t)) = h + sum t
    refine Eq.trans (b := h + sum (rev t)) ?_ (congrArg (fun (z : Int) => h + z) IH :)
    exact sum_snoc h (rev t)

#print axioms sum_rev

end sum_rev_eb087937
