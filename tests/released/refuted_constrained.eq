Let total n = if n <= 0 then 0 else n + total (n - 1);
Theorem linear : forall n. 0 <= n => total n <= 2 * n;
