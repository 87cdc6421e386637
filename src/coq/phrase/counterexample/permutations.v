(* Inversion does not decide Permutation. This takes a common element out of both lists. *)
Ltac equicert_position x list :=
  lazymatch list with
  | Datatypes.cons x _ => constr:(Datatypes.O)
  | Datatypes.cons _ ?rest => let n := equicert_position x rest in constr:(Datatypes.S n)
  end.

Ltac equicert_permute ::=
  match goal with
  | |- Permutation.Permutation (Datatypes.cons ?x ?l) ?m =>
    let n := equicert_position x m in
    apply (@Permutation.Permutation_cons_app _ l
      (List.firstn n m) (List.skipn (Datatypes.S n) m) x)
  | H : Permutation.Permutation (Datatypes.cons ?x ?l) ?m |- _ =>
    let n := equicert_position x m in
    apply (@Permutation.Permutation_cons_app_inv _ l
      (List.firstn n m) (List.skipn (Datatypes.S n) m) x) in H
  | H : Permutation.Permutation (Datatypes.cons ?x ?l) ?m |- _ =>
    pose proof (@Permutation.Permutation_in _ _ _ x H (Logic.or_introl Logic.eq_refl)); clear H
  | H : Permutation.Permutation Datatypes.nil _ |- _ => apply Permutation.Permutation_nil in H
  end.
