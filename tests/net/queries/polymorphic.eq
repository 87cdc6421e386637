(* Polymorphic and higher-order functions. *)
Inductive List a = nil | cons a (List a);
Inductive Option a = none | some a;
Inductive Pair a b = pair a b;
Let app a b = match a with | nil -> b | cons h t -> cons h (app t b) end;
Let rev l = match l with | nil -> nil | cons h t -> app (rev t) (cons h nil) end;
Let map f l = match l with | nil -> nil | cons h t -> cons (f h) (map f t) end;
Let keep p l = match l with | nil -> nil | cons h t -> if p h then cons h (keep p t) else keep p t end;
Let tally p l = match l with | nil -> 0 | cons h t -> (if p h then 1 else 0) + tally p t end;
Let len l = match l with | nil -> 0 | cons h t -> 1 + len t end;
Let fold f z l = match l with | nil -> z | cons h t -> fold f (f z h) t end;
Let find p l = match l with | nil -> none | cons h t -> if p h then some h else find p t end;
Let first l = match l with | nil -> none | cons h t -> some h end;
Let between x l = match l with | nil -> nil | cons h t -> cons h (cons x (between x t)) end;
Let join l = match l with | nil -> nil | cons h t -> app h (join t) end;
Let sift p l = match l with
  | nil -> pair nil nil
  | cons h t -> match sift p t with | pair y n -> if p h then pair (cons h y) n else pair y (cons h n) end end;
Let rejoin q = match q with | pair y n -> app y n end;
Let row x l = map (fun y -> pair x y) l;
Let grid a b = match a with | nil -> nil | cons h t -> app (row h b) (grid t b) end;

Theorem tally_rev : forall p l. tally p (rev l) = len (keep p l);
Theorem tally_map : forall p f l. tally p (map f l) = tally (fun x -> p (f x)) l;
Theorem tally_opposite : forall p l. tally p l + tally (fun x -> !(p x)) (rev l) = len l;
Theorem find_first : forall p a b. find p (app a b) = first (app (keep p a) (keep p b));
Theorem fold_counts : forall l. fold (fun n x -> n + 1) 0 l = len l;
Theorem fold_reverses : forall l. fold (fun r x -> cons x r) nil l = rev l;
Theorem between_map : forall f x l. map f (rev (between x l)) = rev (between (f x) (map f l));
Theorem between_rev : forall x l. app (rev (between x l)) (cons x nil) = cons x (between x (rev l));
Theorem join_tally : forall p l. tally p (join (rev l)) = tally p (join l);
Theorem sift_len : forall p l. len (rejoin (sift p l)) = len l;
Theorem grid_len : forall a b. len (grid a b) = len a * len b;
Theorem wrong_find : forall p l. find p (rev l) = find p l;
Theorem wrong_fold : forall f (z : Int) l. fold f z (rev l) = fold f z l;
