(* Functions that count positions from the end. After a reversal, a recursion for them must change
   its other argument, so it has to be lifted. *)
Inductive List = nil | cons Int List;
Let len l = match l with | nil -> 0 | cons h t -> 1 + len t end;
Let snoc x l = match l with | nil -> cons x nil | cons h t -> cons h (snoc x t) end;
Let rev l = match l with | nil -> nil | cons h t -> snoc h (rev t) end;
Let mirror l = match l with | nil -> nil | cons h t -> snoc (0 - h) (mirror t) end;
Let above i l = match l with | nil -> true | cons h t -> i + len t <= h && above i t end;
Let under i l = match l with | nil -> true | cons h t -> i + len t + h <= 0 && under i t end;
Let hits i l = match l with | nil -> 0 | cons h t -> (if i + len t <= h then 1 else 0) + hits i t end;
Let credit i l = match l with | nil -> 0 | cons h t -> (i + len t) * h + credit i t end;
Let debit i l = match l with | nil -> 0 | cons h t -> debit i t - (i + len t) * h end;

Theorem mirrored_test : forall i a. above i (rev a) = under i (mirror a);
Theorem mirrored_sum : forall i a. credit i (rev a) = debit i (mirror a);
Theorem all_hit : forall i a. above i (rev a) => hits i (rev a) = len a;
