Inductive List = nil | cons Int List;
Let len l = match l with | nil -> 0 | cons h t -> 1 + len t end;
Let below p l = match l with
  | nil -> nil
  | cons h t -> if h < p then cons h (below p t) else below p t end;
Let lows l = match l with | nil -> nil | cons h t -> cons h (lows (below h t)) end;
Theorem shorter : forall l. len (lows l) <= len l;
