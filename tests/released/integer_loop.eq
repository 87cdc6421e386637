Let total n = if n <= 0 then 0 else n + total (n - 1);
Let loop n acc = if n <= 0 then acc else loop (n - 1) (acc + n);
Theorem by_loop : forall n. loop n 0 = total n;
