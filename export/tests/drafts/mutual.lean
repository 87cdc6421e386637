/- Exported by equicert from the certificate
   448f2eb40121bcb74759987d31b8aa87d86610641039b57ef02d5d9984fd0cf5. -/
set_option autoImplicit false
set_option linter.unusedVariables false
set_option maxHeartbeats 0
set_option maxRecDepth 100000

namespace outer_id_448f2eb4

theorem int_eqb_refl (a : Int) : decide (a = a) = true := decide_eq_true (Eq.refl a)

theorem int_eqb_sound (a b : Int) (h : decide (a = b) = true) : a = b := of_decide_eq_true h

theorem andb_intro (a b : Bool) (ha : a = true) (hb : b = true) : (a && b) = true := by
  cases a with
  | false =>
    cases ha
  | true =>
    exact hb

theorem andb_left (a b : Bool) (h : (a && b) = true) : a = true := by
  cases a with
  | false =>
    exact h
  | true =>
    exact rfl

theorem andb_right (a b : Bool) (h : (a && b) = true) : b = true := by
  cases a with
  | false =>
    cases h
  | true =>
    exact h

inductive Unit : Type where
  | unit : Unit

mutual
inductive Tree (A : Type) : Type where
  | leaf : Unit → Tree A
  | node : A → Int → Bool → Forest A → Tree A
inductive Extra (A : Type) : Type where
  | extra : Tree A → Extra A → Extra A
  | none : Extra A
inductive Forest (A : Type) : Type where
  | empty : Forest A
  | more : Tree A → Forest A → Forest A
end

mutual
def copy (A : Type) (t : Tree A) : Tree A :=
  match t with
  | Tree.leaf u => @Tree.leaf A u
  | Tree.node a i b f => @Tree.node A a i b (copies A f)
termination_by structural t
/- Synthesized by the prover. -/
def copies (A : Type) (f : Forest A) : Forest A :=
  match f with
  | Forest.empty => @Forest.empty A
  | Forest.more t r => @Forest.more A (copy A t) (copies A r)
termination_by structural f
end

def outer (A : Type) (t : Tree A) : Tree A :=
  match t with
  | Tree.leaf u => t
  | Tree.node a i b f => @Tree.node A a i b (copies A f)

def Unit_eqb (a b : Unit) : Bool :=
  match a with
  | Unit.unit =>
      (match b with
      | Unit.unit => true)

def bool_eqb (a b : Bool) : Bool :=
  match a with
  | true =>
      (match b with
      | true => true
      | _ => false)
  | false =>
      (match b with
      | false => true
      | _ => false)

mutual
def Tree_eqb (A : Type) (A_eqb : A → A → Bool) (a b : Tree A) : Bool :=
  match a with
  | Tree.leaf x =>
      (match b with
      | Tree.leaf y => Unit_eqb x y
      | _ => false)
  | Tree.node x x1 x2 x3 =>
      (match b with
      | Tree.node y y1 y2 y3 =>
          (A_eqb x y && (decide (x1 = y1) && (bool_eqb x2 y2 && Forest_eqb A A_eqb x3 y3)))
      | _ => false)
termination_by structural a
def Forest_eqb (A : Type) (A_eqb : A → A → Bool) (a b : Forest A) : Bool :=
  match a with
  | Forest.empty =>
      (match b with
      | Forest.empty => true
      | _ => false)
  | Forest.more x x1 =>
      (match b with
      | Forest.more y y1 => (Tree_eqb A A_eqb x y && Forest_eqb A A_eqb x1 y1)
      | _ => false)
termination_by structural a
end

def Extra_eqb (A : Type) (A_eqb : A → A → Bool) (a b : Extra A) : Bool :=
  match a with
  | Extra.extra x x1 =>
      (match b with
      | Extra.extra y y1 => (Tree_eqb A A_eqb x y && Extra_eqb A A_eqb x1 y1)
      | _ => false)
  | Extra.none =>
      (match b with
      | Extra.none => true
      | _ => false)
termination_by structural a

theorem copies_id (A : Type)
    : ∀ (j : Int) (f : Forest A), decide (j ≤ (0 : Int)) = true → copies A f = f := by
  intro j f
  refine @Forest.rec A (fun (f : Tree A) => ∀ (c : Bool), copy A f = f) (fun (_ : Extra A) => True)
    (fun (f : Forest A) => ∀ (j : Int), decide (j ≤ (0 : Int)) = true → copies A f = f) ?_ ?_ ?_ ?_
    ?_ ?_ f j
  · intro u
    intro c
    exact rfl
  · intro a i b r IH
    intro c
    show @Tree.node A a i b (copies A r) = @Tree.node A a i b r
    exact (congrArg (fun (z : Forest A) => @Tree.node A a i b z) (IH (0 : Int) rfl) :)
  · intros
    exact True.intro
  · intros
    exact True.intro
  · intro j H
    exact rfl
  · intro s r IH IH1
    intro j H
    have H1 : decide (j < (1 : Int)) = true := by
      have H := of_decide_eq_true H
      refine decide_eq_true ?_
      omega
    show @Forest.more A (copy A s) (copies A r) = @Forest.more A s r
    refine Eq.trans (b := @Forest.more A s (copies A r))
      (congrArg (fun (z : Tree A) => @Forest.more A z (copies A r)) (IH true) :) ?_
    exact (congrArg (fun (z : Forest A) => @Forest.more A s z) (IH1 j H) :)

theorem Unit_eqb_sound : ∀ (a : Unit), ∀ (b : Unit), Unit_eqb a b = true → a = b := by
  intro a
  refine @Unit.rec (fun (a : Unit) => ∀ (b : Unit), Unit_eqb a b = true → a = b) ?_ a
  · intro b H
    cases b with
    | unit =>
      exact rfl

theorem bool_eqb_sound : ∀ (a : Bool), ∀ (b : Bool), bool_eqb a b = true → a = b := by
  intro a
  refine @Bool.rec (fun (a : Bool) => ∀ (b : Bool), bool_eqb a b = true → a = b) ?_ ?_ a
  · intro b H
    cases b with
    | true =>
      cases H
    | false =>
      exact rfl
  · intro b H
    cases b with
    | true =>
      exact rfl
    | false =>
      cases H

theorem Tree_eqb_sound (A : Type) (A_eqb : A → A → Bool)
    (A_eqb_sound : ∀ (a : A), ∀ (b : A), A_eqb a b = true → a = b)
    : ∀ (a : Tree A), ∀ (b : Tree A), Tree_eqb A A_eqb a b = true → a = b := by
  intro a
  refine @Tree.rec A (fun (a : Tree A) => ∀ (b : Tree A), Tree_eqb A A_eqb a b = true → a = b)
    (fun (_ : Extra A) => True)
    (fun (a : Forest A) => ∀ (b : Forest A), Forest_eqb A A_eqb a b = true → a = b) ?_ ?_ ?_ ?_ ?_
    ?_ a
  · intro x
    intro b H
    cases b with
    | leaf y =>
      exact (congrArg (fun (z : Unit) => @Tree.leaf A z) (Unit_eqb_sound x y H) :)
    | node y y1 y2 y3 =>
      cases H
  · intro x x1 x2 x3 IH
    intro b H
    cases b with
    | leaf y =>
      cases H
    | node y y1 y2 y3 =>
      exact Eq.trans
          (congrArg (fun (z : A) => @Tree.node A z x1 x2 x3)
            (A_eqb_sound x y
              (andb_left (A_eqb x y)
                (decide (x1 = y1) && (bool_eqb x2 y2 && Forest_eqb A A_eqb x3 y3)) H)) :)
          (Eq.trans
            (congrArg (fun (z : Int) => @Tree.node A y z x2 x3)
              (int_eqb_sound x1 y1
                (andb_left (decide (x1 = y1)) (bool_eqb x2 y2 && Forest_eqb A A_eqb x3 y3)
                  (andb_right (A_eqb x y)
                    (decide (x1 = y1) && (bool_eqb x2 y2 && Forest_eqb A A_eqb x3 y3)) H))) :)
            (Eq.trans
              (congrArg (fun (z : Bool) => @Tree.node A y y1 z x3)
                (bool_eqb_sound x2 y2
                  (andb_left (bool_eqb x2 y2) (Forest_eqb A A_eqb x3 y3)
                    (andb_right (decide (x1 = y1)) (bool_eqb x2 y2 && Forest_eqb A A_eqb x3 y3)
                      (andb_right (A_eqb x y)
                        (decide (x1 = y1) && (bool_eqb x2 y2 && Forest_eqb A A_eqb x3 y3)) H)))) :)
              (congrArg (fun (z : Forest A) => @Tree.node A y y1 y2 z)
                (IH y3
                  (andb_right (bool_eqb x2 y2) (Forest_eqb A A_eqb x3 y3)
                    (andb_right (decide (x1 = y1)) (bool_eqb x2 y2 && Forest_eqb A A_eqb x3 y3)
                      (andb_right (A_eqb x y)
                        (decide (x1 = y1) && (bool_eqb x2 y2 && Forest_eqb A A_eqb x3 y3))
                        H)))) :)))
  · intros
    exact True.intro
  · intros
    exact True.intro
  · intro b H
    cases b with
    | empty =>
      exact rfl
    | more y y1 =>
      cases H
  · intro x x1 IH IH1
    intro b H
    cases b with
    | empty =>
      cases H
    | more y y1 =>
      exact Eq.trans
          (congrArg (fun (z : Tree A) => @Forest.more A z x1)
            (IH y (andb_left (Tree_eqb A A_eqb x y) (Forest_eqb A A_eqb x1 y1) H)) :)
          (congrArg (fun (z : Forest A) => @Forest.more A y z)
            (IH1 y1 (andb_right (Tree_eqb A A_eqb x y) (Forest_eqb A A_eqb x1 y1) H)) :)

theorem Extra_eqb_sound (A : Type) (A_eqb : A → A → Bool)
    (A_eqb_sound : ∀ (a : A), ∀ (b : A), A_eqb a b = true → a = b)
    : ∀ (a : Extra A), ∀ (b : Extra A), Extra_eqb A A_eqb a b = true → a = b := by
  intro a
  refine @Extra.rec A (fun (_ : Tree A) => True)
    (fun (a : Extra A) => ∀ (b : Extra A), Extra_eqb A A_eqb a b = true → a = b)
    (fun (_ : Forest A) => True) ?_ ?_ ?_ ?_ ?_ ?_ a
  · intros
    exact True.intro
  · intros
    exact True.intro
  · intro x x1 IH IH1
    intro b H
    cases b with
    | extra y y1 =>
      exact Eq.trans
          (congrArg (fun (z : Tree A) => @Extra.extra A z x1)
            (Tree_eqb_sound A A_eqb A_eqb_sound x y
              (andb_left (Tree_eqb A A_eqb x y) (Extra_eqb A A_eqb x1 y1) H)) :)
          (congrArg (fun (z : Extra A) => @Extra.extra A y z)
            (IH1 y1 (andb_right (Tree_eqb A A_eqb x y) (Extra_eqb A A_eqb x1 y1) H)) :)
    | none =>
      cases H
  · intro b H
    cases b with
    | extra y y1 =>
      cases H
    | none =>
      exact rfl
  · intros
    exact True.intro
  · intros
    exact True.intro

theorem same (A : Type) (A_eqb : A → A → Bool)
    (A_eqb_sound : ∀ (a : A), ∀ (b : A), A_eqb a b = true → a = b)
    : ∀ (e d : Extra A), Extra_eqb A A_eqb e d = true → d = e := by
  intro e d H
  exact Eq.symm (Extra_eqb_sound A A_eqb A_eqb_sound e d H)

theorem unit_only : ∀ (u : Unit), u = Unit.unit := by
  intro u
  refine @Unit.rec (fun (u : Unit) => u = Unit.unit) ?_ u
  · exact rfl

theorem Unit_eqb_refl : ∀ (a : Unit), Unit_eqb a a = true := by
  intro a
  refine @Unit.rec (fun (a : Unit) => Unit_eqb a a = true) ?_ a
  · exact rfl

theorem bool_eqb_refl : ∀ (a : Bool), bool_eqb a a = true := by
  intro a
  refine @Bool.rec (fun (a : Bool) => bool_eqb a a = true) ?_ ?_ a
  · exact rfl
  · exact rfl

theorem Tree_eqb_refl (A : Type) (A_eqb : A → A → Bool) (A_eqb_refl : ∀ (a : A), A_eqb a a = true)
    : ∀ (a : Tree A), Tree_eqb A A_eqb a a = true := by
  intro a
  refine @Tree.rec A (fun (a : Tree A) => Tree_eqb A A_eqb a a = true) (fun (_ : Extra A) => True)
    (fun (a : Forest A) => Forest_eqb A A_eqb a a = true) ?_ ?_ ?_ ?_ ?_ ?_ a
  · intro x
    exact Unit_eqb_refl x
  · intro x x1 x2 x3 IH
    exact andb_intro (A_eqb x x) (decide (x1 = x1) && (bool_eqb x2 x2 && Forest_eqb A A_eqb x3 x3))
        (A_eqb_refl x)
        (andb_intro (decide (x1 = x1)) (bool_eqb x2 x2 && Forest_eqb A A_eqb x3 x3)
          (int_eqb_refl x1)
          (andb_intro (bool_eqb x2 x2) (Forest_eqb A A_eqb x3 x3) (bool_eqb_refl x2) IH))
  · intros
    exact True.intro
  · intros
    exact True.intro
  · exact rfl
  · intro x x1 IH IH1
    exact andb_intro (Tree_eqb A A_eqb x x) (Forest_eqb A A_eqb x1 x1) IH IH1

theorem Forest_eqb_refl (A : Type) (A_eqb : A → A → Bool)
    (A_eqb_refl : ∀ (a : A), A_eqb a a = true)
    : ∀ (a : Forest A), Forest_eqb A A_eqb a a = true := by
  intro a
  refine @Forest.rec A (fun (a : Tree A) => Tree_eqb A A_eqb a a = true)
    (fun (_ : Extra A) => True) (fun (a : Forest A) => Forest_eqb A A_eqb a a = true) ?_ ?_ ?_ ?_
    ?_ ?_ a
  · intro x
    exact Unit_eqb_refl x
  · intro x x1 x2 x3 IH
    exact andb_intro (A_eqb x x) (decide (x1 = x1) && (bool_eqb x2 x2 && Forest_eqb A A_eqb x3 x3))
        (A_eqb_refl x)
        (andb_intro (decide (x1 = x1)) (bool_eqb x2 x2 && Forest_eqb A A_eqb x3 x3)
          (int_eqb_refl x1)
          (andb_intro (bool_eqb x2 x2) (Forest_eqb A A_eqb x3 x3) (bool_eqb_refl x2) IH))
  · intros
    exact True.intro
  · intros
    exact True.intro
  · exact rfl
  · intro x x1 IH IH1
    exact andb_intro (Tree_eqb A A_eqb x x) (Forest_eqb A A_eqb x1 x1) IH IH1

theorem outer_id (A : Type) (A_eqb : A → A → Bool) (A_eqb_refl : ∀ (a : A), A_eqb a a = true)
    : ∀ (t : Tree A), Tree_eqb A A_eqb (outer A t) t = true := by
  intro t
  refine @Tree.rec A (fun (t : Tree A) => Tree_eqb A A_eqb (outer A t) t = true)
    (fun (_ : Extra A) => True) (fun (_ : Forest A) => True) ?_ ?_ ?_ ?_ ?_ ?_ t
  · intro u
    have H : @Extra.none A = @Extra.none A := by exact rfl
    have H1 : outer A (@Tree.leaf A u) = @Tree.leaf A u := by
      refine Eq.trans (b := @Tree.leaf A Unit.unit) ?_
        (congrArg (fun (z : Unit) => @Tree.leaf A z) (Eq.symm (unit_only u)) :)
      exact (congrArg (fun (z : Unit) => outer A (@Tree.leaf A z)) (unit_only u) :)
    exact Eq.trans (congrArg (fun (z : Tree A) => Tree_eqb A A_eqb z (@Tree.leaf A u)) H1 :)
        (Tree_eqb_refl A A_eqb A_eqb_refl (@Tree.leaf A u))
  · intro a i b f IH
    show (A_eqb a a && (decide (i = i) && (bool_eqb b b && Forest_eqb A A_eqb (copies A f) f))) =
      true
    refine Eq.trans
      (b := (true && (decide (i = i) && (bool_eqb b b && Forest_eqb A A_eqb (copies A f) f))))
      (congrArg
        (fun (z : Bool) =>
          (z && (decide (i = i) && (bool_eqb b b && Forest_eqb A A_eqb (copies A f) f))))
        (A_eqb_refl a) :) ?_
    refine Eq.trans (b := (true && (true && (bool_eqb b b && Forest_eqb A A_eqb (copies A f) f))))
      (congrArg
        (fun (z : Bool) => (true && (z && (bool_eqb b b && Forest_eqb A A_eqb (copies A f) f))))
        (int_eqb_refl i) :) ?_
    refine Eq.trans (b := Forest_eqb A A_eqb (copies A f) f)
      (congrArg (fun (z : Bool) => (true && (true && (z && Forest_eqb A A_eqb (copies A f) f))))
        (bool_eqb_refl b) :) ?_
    exact Eq.trans
        (congrArg (fun (z : Forest A) => Forest_eqb A A_eqb z f) (copies_id A (-1 : Int) f rfl) :)
        (Forest_eqb_refl A A_eqb A_eqb_refl f)
  · intros
    exact True.intro
  · intros
    exact True.intro
  · intros
    exact True.intro
  · intros
    exact True.intro

#print axioms outer_id

end outer_id_448f2eb4
