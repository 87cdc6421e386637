(* Recursion on integer measures. A step is unrolled as often as the measures allow. *)
Module Recursion.
Section Solution.
Context {A : Type} {B : A -> Type}.

Definition measures (T : Type) := list (T -> Z).

Fixpoint unroll (F : (forall a, B a) -> forall a, B a) p g a : B a :=
  match p with
  | xH => F g a
  | xO q => unroll F q (unroll F q g) a
  | xI q => F (unroll F q (unroll F q g)) a
  end.

Fixpoint solve (ms : measures A) F g a : B a :=
  match ms with
  | nil => F g a
  | cons m rest => unroll (solve rest F) (Z.to_pos (m a + 2)) g a
  end.

Fixpoint less (ms : measures A) b a : bool :=
  match ms with
  | nil => false
  | cons m nil => (0 <=? m a) && (m b <? m a)
  | cons m rest => (0 <=? m a) && (m b <? m a) || (m b <=? m a) && less rest b a
  end%bool.

Variables (domain : A -> bool) (ms : measures A) (F : (forall a, B a) -> forall a, B a).
Definition below b a := (domain b && less ms b a)%bool = true.

Definition descends :=
  forall g h a, domain a = true -> (forall b, below b a -> g b = h b) -> F g a = F h a.

Inductive value a (x : B a) : Prop :=
  step g : x = F g a -> (forall b, below b a -> value b (g b)) -> value a x.

Lemma unroll_ind (I : Z -> _ -> Prop) G :
  (forall k g, I k g -> I (k + 1) (G g)) -> forall p k g, I k g -> I (k + Zpos p) (unroll G p g).
Proof.
  intros H. induction p as [p IH | p IH |]; intros k g Hg; [| | exact (H k g Hg)].
  - replace (k + Zpos p~1) with (k + Zpos p + Zpos p + 1) by lia.
    exact (H _ _ (IH _ _ (IH _ _ Hg))).
  - replace (k + Zpos p~0) with (k + Zpos p + Zpos p) by lia. exact (IH _ _ (IH _ _ Hg)).
Qed.

Lemma solve_value rest : forall (P Q : A -> Prop) g,
  (forall a b, below b a -> (P a -> P b) /\ (Q a -> P b \/ Q b /\ less rest b a = true)) ->
  (forall a, P a -> value a (g a)) -> forall a, P a \/ Q a -> value a (solve rest F g a).
Proof.
  induction rest as [| m rest IH]; intros P Q g down known a Ha.
  - apply (step _ _ g eq_refl). intros b Hb. apply known.
    destruct (down a b Hb) as [HP HQ], Ha as [Ha | Ha]; [tauto |].
    destruct (HQ Ha) as [| [_ E]]; [assumption | discriminate E].
  - pose (R k a := P a \/ Q a /\ Z.max 0 (m a + 1) < k).
    apply (unroll_ind (fun k g => forall a, R k a -> value a (g a))) with (k := 0); unfold R.
    + intros k h Hh c Hc. apply (IH (R k) (R (k + 1)) h); [| exact Hh | right; exact Hc].
      intros x y Hy. destruct (down x y Hy) as [HP HQ]. unfold R.
      assert (L : less (cons m rest) y x = true ->
        0 <= m x /\ m y < m x \/ m y <= m x /\ less rest y x = true).
      { clear. cbn [less]. generalize (less rest y x). destruct rest; lia. }
      clear - HP HQ L. split; (intros [Hx | [Hx bound]]; [tauto |]);
        (destruct (HQ Hx) as [| [Qy E]]; [tauto |]); destruct (L E) as [| []].
      1-2: right. 3: left; right. 4: right; split; [right | assumption].
      all: split; [assumption | lia].
    + intros c [Hc | [_ Hc]]; [auto | lia].
    + destruct Ha; [left | right; split]; trivial. lia.
Qed.

Lemma value_step a x : descends -> value a x -> domain a = true ->
  forall h, (forall b, below b a -> value b (h b)) -> x = F h a.
Proof.
  intros D. induction 1 as [a x g -> _ IH]. intros Ha h Hh. apply (D g h a Ha). intros b Hb.
  destruct (Hh b Hb) as [k -> Hk]. exact (IH b Hb (proj1 (andb_prop _ _ Hb)) k Hk).
Qed.

Lemma unfolds : descends ->
  forall g a, domain a = true -> solve ms F g a = F (solve ms F g) a.
Proof.
  intros D g. assert (V : forall a, value a (solve ms F g a)).
  { intros a. apply (solve_value ms (fun _ => False) (fun _ => True)); try tauto.
    intros x y Hy. apply andb_prop in Hy. tauto. }
  intros a Ha. apply value_step; auto.
Qed.
End Solution.
Arguments unfolds {A B domain ms F}.
End Recursion.
