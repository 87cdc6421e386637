(* Two facts of Peano addition. In the first, the sides recurse on different variables. *)

Inductive Nat = zero | succ Nat;

Let add m n = match m with | zero -> n | succ k -> succ (add k n) end;

Theorem commutes : forall m n. add m n = add n m;
Theorem associates : forall k m n. add (add k m) n = add k (add m n);
