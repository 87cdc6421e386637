(* Optimized programs against their specifications. *)
Inductive List = nil | cons Int List;
Inductive Script = stop | put Int Script | get Script;
Inductive Expr = lit Int | arg | neg Expr | both Expr Expr;
Inductive Stats = stats Int Int;
Inductive Runs = done | run Int Int Runs;
Let app a b = match a with | nil -> b | cons h t -> cons h (app t b) end;
Let snoc x l = match l with | nil -> cons x nil | cons h t -> cons h (snoc x t) end;
Let rev l = match l with | nil -> nil | cons h t -> snoc h (rev t) end;
Let sum l = match l with | nil -> 0 | cons h t -> h + sum t end;
Let len l = match l with | nil -> 0 | cons h t -> 1 + len t end;
Let slow s q = match s with
  | stop -> nil
  | put x r -> slow r (snoc x q)
  | get r -> match q with | nil -> slow r nil | cons h t -> cons h (slow r t) end end;
Let fast s front back = match s with
  | stop -> nil
  | put x r -> fast r front (cons x back)
  | get r -> match front with
    | cons h t -> cons h (fast r t back)
    | nil -> match rev back with | nil -> fast r nil nil | cons h t -> cons h (fast r t nil) end end end;
Let eval x e = match e with | lit n -> n | arg -> x | neg a -> 0 - eval x a | both a b -> eval x a + eval x b end;
Let push flip e = match e with
  | lit n -> lit (if flip then 0 - n else n)
  | arg -> if flip then neg arg else arg
  | neg a -> push (!flip) a
  | both a b -> both (push flip a) (push flip b) end;
Let slope e = match e with | lit n -> 0 | arg -> 1 | neg a -> 0 - slope a | both a b -> slope a + slope b end;
Let scan l s = match l, s with | nil, _ -> s | cons h t, stats n k -> scan t (stats (n + 1) (k + h)) end;
Let decimal l = match l with | nil -> 0 | cons h t -> h + 10 * decimal t end;
Let parse l acc = match l with | nil -> acc | cons h t -> parse t (10 * acc + h) end;
Let balances b l = match l with | nil -> nil | cons h t -> cons (b + h) (balances (b + h) t) end;
Let interest l = match l with | nil -> 0 | cons h t -> h * len l + interest t end;
Let extend x r = match r with | done -> run x 1 done | run y n s -> if x = y then run y (n + 1) s else run x 1 r end;
Let pack l = match l with | nil -> done | cons h t -> extend h (pack t) end;
Let packed_sum r = match r with | done -> 0 | run x n s -> x * n + packed_sum s end;

Theorem two_list_queue : forall s q. fast s (app q nil) nil = slow s q;
Theorem pushed_negation : forall x e. eval x (push false e) = eval x e;
Theorem linear_form : forall x e. eval x e = slope e * x + eval 0 e;
Theorem pushed_slope : forall e. slope (push true e) + slope e = 0;
Theorem one_pass : forall l. scan l (stats 0 0) = stats (len l) (sum l);
Theorem parse_digits : forall l. parse l 0 = decimal (rev l);
Theorem parse_reversed : forall l. parse (rev l) 0 = decimal l;
Theorem interest_at_once : forall l. sum (balances 0 l) = interest l;
Theorem sum_of_runs : forall l. packed_sum (pack (rev l)) = sum l;
Theorem wrong_queue : forall s a b. fast s a b = slow s (app a b);
Theorem wrong_parse : forall l. parse l 0 = decimal l;
