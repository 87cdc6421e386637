(* Adding up a tree in place agrees with listing its labels first, in either direction. *)

Inductive List = nil | cons Int List;
Inductive Tree = leaf | node Tree Int Tree;

Let sum xs = match xs with | nil -> 0 | cons x rest -> x + sum rest end;
Let append xs ys = match xs with | nil -> ys | cons x rest -> cons x (append rest ys) end;

Let total t = match t with | leaf -> 0 | node l x r -> total l + x + total r end;
Let labels t = match t with | leaf -> nil | node l x r -> append (labels l) (cons x (labels r)) end;
Let mirror t = match t with | leaf -> leaf | node l x r -> node (mirror r) x (mirror l) end;

Theorem in_place : forall t. total t = sum (labels t);
Theorem mirrored : forall t. total t = sum (labels (mirror t));
