(* Order, and recursion that is not structural. *)
Inductive List = nil | cons Int List;
Let app a b = match a with | nil -> b | cons h t -> cons h (app t b) end;
Let len l = match l with | nil -> 0 | cons h t -> 1 + len t end;
Let sum l = match l with | nil -> 0 | cons h t -> h + sum t end;
Let place x l = match l with
  | nil -> cons x nil
  | cons h t -> if h <= x then cons x l else cons h (place x t) end;
Let rank l = match l with | nil -> nil | cons h t -> place h (rank t) end;
Let down l = match l with | cons h (cons g u) -> g <= h && down (cons g u) | _ -> true end;
Let below p l = match l with | nil -> nil | cons h t -> if h < p then cons h (below p t) else below p t end;
Let others p l = match l with | nil -> nil | cons h t -> if h < p then others p t else cons h (others p t) end;
Let quick l = match l with | nil -> nil | cons h t -> app (quick (others h t)) (cons h (quick (below h t))) end;
Let lows l = match l with | nil -> nil | cons h t -> cons h (lows (below h t)) end;
Let steps l = match l with | nil -> 0 | cons h t -> 1 + steps (others h t) end;
Let trim p l = match l with | nil -> nil | cons h t -> if h < p then l else trim p t end;
Let best l = match l with | nil -> 0 | cons h t -> h end;

Theorem rank_sum : forall a b. sum (rank (app a b)) = sum b + sum a;
Theorem rank_down : forall a b. down (rank (app a b));
Theorem rank_twice : forall a. down (rank a) => rank (rank a) = rank a;
Theorem rank_of_place : forall x a. down a => rank (place x a) = place x a;
Theorem below_down : forall p a. down a => down (trim p a);
Theorem trim_is_below : forall p a. down a => trim p a = below p a;
Theorem best_twice : forall a. down (rank a) => best (rank (rank a)) = best (rank a);
Theorem place_commutes : forall x y a. place x (place y a) = place y (place x a);
Theorem quick_sum : forall a. sum (quick a) = sum a;
Theorem lows_shorter : forall a. len (lows a) <= len a;
Theorem steps_bounded : forall a. steps a <= len a;
Theorem wrong_trim : forall p a. trim p a = below p a;
Theorem wrong_lows : forall a. len (lows a) <= 3;
