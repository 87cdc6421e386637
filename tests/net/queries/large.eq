(* Goals that are too large to generalize or to cut into fragments, which leaves exploration. *)
Inductive List = nil | cons Int List;
Let app a b = match a with | nil -> b | cons h t -> cons h (app t b) end;
Let pour l acc = match l with | nil -> acc | cons h t -> pour t (cons h acc) end;
Let gains l = match l with | nil -> nil | cons h t -> if 0 < h then cons h (gains t) else gains t end;
Let losses l = match l with | nil -> nil | cons h t -> if 0 < h then losses t else cons h (losses t) end;
Let mix a b = match a, b with | nil, _ -> b | _, nil -> a | cons h t, cons g u -> cons (h + g) (mix t u) end;

Theorem nothing_appended : forall a b. Let p = gains (losses (pour a b)) in Let q = app (app p p) (app p p) in Let r = app (app q q) (app q q) in Let s = app (app r r) (app r r) in app s s = nil;
Theorem nothing_mixed : forall a b. Let p = losses (gains (pour a b)) in Let q = mix (mix p p) (mix p p) in Let r = mix (mix q q) (mix q q) in Let s = mix (mix r r) (mix r r) in mix s s = nil;
