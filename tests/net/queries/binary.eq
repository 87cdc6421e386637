(* Positive binary numbers, the lowest digit first. *)
Inductive Bin = one | even Bin | odd Bin;
Let inc b = match b with | one -> even one | even c -> odd c | odd c -> even (inc c) end;
Let add a b = match a with
  | one -> inc b
  | even c -> match b with | one -> odd c | even d -> even (add c d) | odd d -> odd (add c d) end
  | odd c -> match b with | one -> even (inc c) | even d -> odd (add c d) | odd d -> even (inc (add c d)) end end;
Let mul a b = match a with | one -> b | even c -> even (mul c b) | odd c -> add b (even (mul c b)) end;
Let value b = match b with | one -> 1 | even c -> 2 * value c | odd c -> 2 * value c + 1 end;
Let digits b = match b with | one -> 1 | even c -> 1 + digits c | odd c -> 1 + digits c end;
Let ones b = match b with | one -> 1 | even c -> ones c | odd c -> 1 + ones c end;

Theorem add_self : forall a. add a (inc a) = odd a;
Theorem add_value : forall a b. value (add (inc a) b) = value b + value a + 1;
Theorem add_exchange : forall a b c. add (add a b) (inc c) = add (inc b) (add c a);
Theorem next_square : forall a. mul (inc a) (inc a) = add (mul a a) (odd a);
Theorem mul_inc : forall a b. mul a (inc b) = add (mul b a) a;
Theorem ones_inc : forall a. ones (inc a) <= digits a;
Theorem wrong_digits : forall a b. digits (mul a b) < digits a + digits b;
