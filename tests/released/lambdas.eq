Inductive List a = nil | cons a (List a);
Let map f l = match l with | nil -> nil | cons h t -> cons (f h) (map f t) end;
Let tally p l = match l with | nil -> 0 | cons h t -> (if p h then 1 else 0) + tally p t end;
Theorem fused : forall f k l. tally (fun y -> k < y) (map f l) = tally (fun x -> k < f x) l;
