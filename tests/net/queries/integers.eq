(* Loops over the integers. Each function is constrained, as none recurses on a datatype. *)
Let total n = if n <= 0 then 0 else n + total (n - 1);
Let total_loop n acc = if n <= 0 then acc else total_loop (n - 1) (acc + n);
Let oblongs n = if n <= 0 then 0 else n * (n + 1) + oblongs (n - 1);
Let threes n = if n <= 0 then 1 else 3 * threes (n - 1);
Let threes_loop n acc = if n <= 0 then acc else threes_loop (n - 1) (3 * acc);
Let series n = if n <= 0 then 0 else threes (n - 1) + series (n - 1);
Let span lo hi = if hi <= lo then 0 else 1 + span (lo + 1) hi;
Let climb i n acc = if n <= i then acc else climb (i + 1) n (acc + 5);
Let repeat n x = if n <= 0 then 0 else x + repeat (n - 1) x;
Let flicker n = if n <= 0 then 0 else 1 - flicker (n - 1);
Let halvings n = if n <= 1 then 0 else 1 + halvings (n / 2);
Let pell n = if n <= 0 then 0 else if n = 1 then 1 else 2 * pell (n - 1) + pell (n - 2);

Theorem total_by_loop : forall n. total_loop n 0 = total n;
Theorem oblongs_closed : forall n. 0 <= n => 3 * oblongs n = n * (n + 1) * (n + 2);
Theorem threes_by_loop : forall n. threes_loop n 1 = threes n;
Theorem threes_grow : forall n. 2 * n < threes n;
Theorem series_closed : forall n. 2 * series n + 1 = threes n;
Theorem span_closed : forall lo hi. lo <= hi => span lo hi = hi - lo;
Theorem climb_closed : forall n. 0 <= n => climb 0 n 0 = 5 * n;
Theorem repeat_spreads : forall n x y. repeat n (x - y) = repeat n x - repeat n y;
Theorem flicker_parity : forall n. 0 <= n => flicker n = n % 2;
Theorem halvings_few : forall n. 1 <= n => halvings n < n;
Theorem pell_natural : forall n. 0 <= pell n;
Theorem wrong_total : forall n. 2 * total n = n * (n + 1);
Theorem wrong_pell : forall n. 0 <= n => pell n <= n * n * n;
