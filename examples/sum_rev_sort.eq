(* Reversing a list and sorting it both keep its sum. No lemma is given: the prover finds them. *)

Inductive List = nil | cons Int List;

Let sum xs = match xs with | nil -> 0 | cons x rest -> x + sum rest end;

Let push_back y xs =
  match xs with
  | nil -> cons y nil
  | cons x rest -> cons x (push_back y rest)
  end;

Let rev xs = match xs with | nil -> nil | cons x rest -> push_back x (rev rest) end;

Let insert y xs =
  match xs with
  | nil -> cons y nil
  | cons x rest -> if y <= x then cons y xs else cons x (insert y rest)
  end;

Let sort xs = match xs with | nil -> nil | cons x rest -> insert x (sort rest) end;

Theorem sum_rev_sort : forall xs. sum (rev xs) = sum (sort xs);
