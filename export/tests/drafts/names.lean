/- Exported by equicert from the certificate
   cb298c423c6c89ecc44afdaf9d8ac3e03c14ab6dc45f9ce1e6d7df5d05492ac6. -/
set_option autoImplicit false
set_option linter.unusedVariables false
set_option maxHeartbeats 0
set_option maxRecDepth 100000

namespace a_b2_cb298c42

inductive Z_ind : Type where
  | I : Z_ind
  | match1 : Int → Z_ind

inductive Z : Type where
  | true1 : Z
  | plus_plus : Z_ind → Z → Z

def H : Int := (1 : Int)

def u03bb (x : Int) : Int := x

def x1st (a_b3 : Int) : Int := H * u03bb a_b3

def a_b (fun1 : Z) : Int :=
  match fun1 with
  | Z.true1 => (0 : Int)
  | Z.plus_plus S left => (1 : Int) + a_b left
termination_by structural fun1

def a_b1 (fun1 : Z) : Int :=
  match fun1 with
  | Z.true1 => (0 : Int)
  | Z.plus_plus S left => a_b1 left + (1 : Int)
termination_by structural fun1

/- Origin: *) '(*) λ. -/
theorem Z1 : ∀ (until1 z : Int) (fun1 : Z), z + a_b fun1 = z + a_b1 fun1 := by
  intro until1 z fun1
  refine @Z.rec (fun (fun1 : Z) => ∀ (z until1 : Int), z + a_b fun1 = z + a_b1 fun1) ?_ ?_ fun1 z
    until1
  · intro z until1
    exact rfl
  · intro S IH IH1
    intro z until1
    show z + ((1 : Int) + a_b IH) = z + (a_b1 IH + (1 : Int))
    refine Eq.trans (b := z + (1 : Int) + a_b IH) (by omega) ?_
    refine Eq.trans (b := z + (1 : Int) + a_b1 IH) (IH1 (z + (1 : Int)) (0 : Int)) ?_
    omega

theorem a_b2 : ∀ (fun1 : Z), x1st (2 : Int) + a_b fun1 = (2 : Int) + a_b1 fun1 := by
  intro fun1
  refine Eq.trans (b := (2 : Int) + a_b fun1) ?_ (Z1 (0 : Int) (2 : Int) fun1)
  exact rfl

#print axioms a_b2

end a_b2_cb298c42
