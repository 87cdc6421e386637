Let halvings n = if n <= 1 then 0 else 1 + halvings (n / 2);
Theorem few : forall n. 1 <= n => halvings n < n;
