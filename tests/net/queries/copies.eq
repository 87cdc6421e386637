(* Many occurrences of one variable, under functions that a hypothesis does not fit. *)
Inductive List = nil | cons Int List;
Let app a b = match a with | nil -> b | cons h t -> cons h (app t b) end;
Let rev l = match l with | nil -> nil | cons h t -> app (rev t) (cons h nil) end;
Let palin l = match l with | nil -> nil | cons h t -> cons h (app (palin t) (cons h nil)) end;
Let records i l = match l with | nil -> nil | cons h t -> if i < h then cons h (records h t) else records i t end;

Theorem palin_inside : forall b. app (app b b) (app (rev b) b) = app b (app (palin b) b);
Theorem records_repeated : forall a b i. records i (records i (app b (app b a))) = records i (app (app b a) a);
