(* A count in integers, which a lemma must bound by a premise. *)
Inductive List = nil | cons Int List;
Let app a b = match a with | nil -> b | cons h t -> cons h (app t b) end;
Let len xs = match xs with | nil -> 0 | cons h t -> 1 + len t end;
Let take n xs = match xs with | nil -> nil | cons h t -> if n <= 0 then nil else cons h (take (n - 1) t) end;
Let rev xs = match xs with | nil -> nil | cons h t -> app (rev t) (cons h nil) end;
Theorem take_whole : forall xs. take (len xs) (rev xs) = rev xs;
