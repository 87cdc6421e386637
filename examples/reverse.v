From Coq Require Import List.
Import ListNotations.

Fixpoint total (l : list nat) : nat :=
  match l with [] => 0 | x :: rest => x + total rest end.

Theorem total_rev : forall l, total (rev l) = total l.
Admitted.
