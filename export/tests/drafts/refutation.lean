/- Exported by equicert from the certificate
   4e21a6c451092734ab6c4cb3e018a938e98c0940c0632bf3bc4c5eacb8fe106f. -/
set_option autoImplicit false
set_option linter.unusedVariables false
set_option maxHeartbeats 0
set_option maxRecDepth 100000

namespace map_id_4e21a6c4

inductive A : Type where
  | a0 : A
  | a1 : A

inductive List : Type where
  | nil : List
  | cons : A → List → List

def A_eqb (a b : A) : Bool :=
  match a with
  | A.a0 =>
      (match b with
      | A.a0 => true
      | _ => false)
  | A.a1 =>
      (match b with
      | A.a1 => true
      | _ => false)

def List_eqb (a b : List) : Bool :=
  match a with
  | List.nil =>
      (match b with
      | List.nil => true
      | _ => false)
  | List.cons x x1 =>
      (match b with
      | List.cons y y1 => (A_eqb x y && List_eqb x1 y1)
      | _ => false)
termination_by structural a

def map (f : A → A) (l : List) : List :=
  match l with
  | List.nil => List.nil
  | List.cons h t => List.cons (f h) (map f t)
termination_by structural l

/- Unknown in the query, and chosen for the counterexample. -/
def pick (b : Bool) (h : A) : A := bif b then A.a1 else h

theorem map_id
    : ¬ (∀ (f : A → A) (l : List), List_eqb l List.nil = false → List_eqb (map f l) l = true) := by
  intro claim
  have H :
      List_eqb (List.cons A.a0 List.nil) List.nil = false →
      List_eqb (map (pick true) (List.cons A.a0 List.nil)) (List.cons A.a0 List.nil) = true := by
    exact claim (pick true) (List.cons A.a0 List.nil)
  suffices absurd : true = false by
    cases absurd
  exact Eq.symm (H rfl)

#print axioms map_id

end map_id_4e21a6c4
