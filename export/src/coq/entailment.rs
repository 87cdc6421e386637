//! The lemmas of a proof about quantifiers that uses no axiom. Only Coq's scripts have them.

use super::library::{Entry, Imports};
use crate::logic::Entailment;

pub fn entry(entailment: Entailment) -> Entry {
    let (name, source) = match entailment {
        Entailment::Product => ("Datatypes.prod", ""),
        Entailment::Pair => ("Datatypes.pair", ""),
        Entailment::First => ("Datatypes.fst", ""),
        Entailment::Second => ("Datatypes.snd", ""),
        Entailment::Found => ("ex_intro", ""),
        Entailment::AnyGoal => ("any_goal", ANY_GOAL),
        Entailment::Entails => ("entails", ENTAILS),
        Entailment::Implied => ("entails_if", IMPLIED),
        Entailment::Then => ("entails_trans", THEN),
        Entailment::Contrapose => ("entails_contra", CONTRAPOSE),
        Entailment::DecideForall => ("decide_forall", DECIDE_FORALL),
        Entailment::DecideExists => ("decide_exists", DECIDE_EXISTS),
        Entailment::EncodeNot => ("encode_not", ENCODE_NOT),
        Entailment::EncodeAnd => ("encode_and", ENCODE_AND),
        Entailment::EncodeOr => ("encode_or", ENCODE_OR),
        Entailment::EncodeImplies => ("encode_implies", ENCODE_IMPLIES),
        Entailment::EncodeIff => ("encode_iff", ENCODE_IFF),
        Entailment::EncodeExists => ("encode_exists", ENCODE_EXISTS),
        Entailment::DecodeAnd => ("decode_and", DECODE_AND),
        Entailment::DecodeOr => ("decode_or", DECODE_OR),
        Entailment::DecodeImplies => ("decode_implies", DECODE_IMPLIES),
        Entailment::Denied => ("given_denied", DENIED),
        Entailment::ModusPonens => ("given_premise", MODUS_PONENS),
        Entailment::LeftToRight => ("given_left", LEFT_TO_RIGHT),
        Entailment::RightToLeft => ("given_right", RIGHT_TO_LEFT),
        Entailment::SameForall => ("same_forall", SAME_FORALL),
        Entailment::SameExists => ("same_exists", SAME_EXISTS),
        Entailment::NoneFound => ("none_found", NONE_FOUND),
        Entailment::UnlessFound => ("unless_found", UNLESS_FOUND),
    };
    Entry { name, imports: Imports::Nothing, source }
}

const ANY_GOAL: &str = "\
Lemma any_goal {A : Prop} : (forall R : Prop, (A -> R) -> R) -> A.
Proof. intros H. exact (H A (fun a => a)). Qed.";

const ENTAILS: &str = "\
(* Given A, a proof of R may assume B. *)
Definition entails (R A B : Prop) : Prop := A -> (B -> R) -> R.";

const IMPLIED: &str = "\
Lemma entails_if {R A B : Prop} : (A -> B) -> entails R A B.
Proof. unfold entails. tauto. Qed.";

const THEN: &str = "\
Lemma entails_trans {R A B C : Prop} : entails R A B -> entails R B C -> entails R A C.
Proof. unfold entails. tauto. Qed.";

const CONTRAPOSE: &str = "\
Lemma entails_contra {R : Prop} {a b u v : bool} :
  entails R (a = u) (b = v) -> entails R (b = negb v) (a = negb u).
Proof.
  intros E H K. subst b.
  destruct a, u; try exact (K eq_refl); apply (E eq_refl); destruct v; discriminate.
Qed.";

const DECIDE_FORALL: &str = "\
(* Take it to be true, and start again if a value is found at which it is needed and fails. *)
Lemma decide_forall {R : Prop} {T : Type} (any : T) (P : T -> Prop) :
  (forall b w, entails R (P w) (b = true) -> (forall x, entails R (b = true) (P x)) -> R) -> R.
Proof.
  intros K. apply (K true any); [intros _ H; exact (H eq_refl) | intros x _ H].
  apply (K false x); [intros holds _; exact (H holds) | intros y clash; discriminate].
Qed.";

const DECIDE_EXISTS: &str = "\
(* Take it that there is none, and start again if one is found. *)
Lemma decide_exists {R : Prop} {T : Type} (any : T) (P : T -> Prop) :
  (forall b w, entails R (b = false) (P w) -> (forall x, entails R (P x) (b = false)) -> R) -> R.
Proof.
  intros K. apply (K true any); [intros clash; discriminate | intros x found _].
  apply (K false x); [intros _ H; exact (H found) | intros y _ H; exact (H eq_refl)].
Qed.";

const ENCODE_NOT: &str = "\
Lemma encode_not {R A : Prop} {a v : bool} : entails R (a = v) A -> entails R (~ A) (a = negb v).
Proof. unfold entails. destruct a, v; simpl; tauto. Qed.";

const ENCODE_AND: &str = r"Lemma encode_and {R A B : Prop} {a b} :
  entails R A (a = true) -> entails R B (b = true) -> entails R (A /\ B) (andb a b = true).
Proof. unfold entails. destruct a, b; simpl; tauto. Qed.";

const ENCODE_OR: &str = r"Lemma encode_or {R A B : Prop} {a b} :
  entails R A (a = true) -> entails R B (b = true) -> entails R (A \/ B) (orb a b = true).
Proof. unfold entails. destruct a, b; simpl; tauto. Qed.";

const ENCODE_IMPLIES: &str = "\
Lemma encode_implies {R A B : Prop} {a b} :
  entails R (a = true) A -> entails R B (b = true) -> entails R (A -> B) (orb (negb a) b = true).
Proof. unfold entails. destruct a, b; simpl; tauto. Qed.";

const ENCODE_IFF: &str = "\
Lemma encode_iff {R A B : Prop} {a b} :
  entails R A (a = true) -> entails R (a = true) A ->
  entails R B (b = true) -> entails R (b = true) B -> entails R (A <-> B) (a = b).
Proof. unfold entails. assert (false <> true) by discriminate. destruct a, b; tauto. Qed.";

const ENCODE_EXISTS: &str = "\
Lemma encode_exists {R B : Prop} {T : Type} {P : T -> Prop} :
  (forall x, entails R (P x) B) -> entails R (exists x, P x) B.
Proof. intros H [x found]. exact (H x found). Qed.";

const DECODE_AND: &str = r"Lemma decode_and {R A B : Prop} {a b} :
  entails R (a = true) A -> entails R (b = true) B -> entails R (andb a b = true) (A /\ B).
Proof. unfold entails. assert (false <> true) by discriminate. destruct a, b; simpl; tauto. Qed.";

const DECODE_OR: &str = r"Lemma decode_or {R A B : Prop} {a b} :
  entails R (a = true) A -> entails R (b = true) B -> entails R (orb a b = true) (A \/ B).
Proof. unfold entails. destruct a, b; simpl; tauto. Qed.";

const DECODE_IMPLIES: &str = "\
Lemma decode_implies {R A B : Prop} {a b} :
  (A <-> a = true) -> entails R (b = true) B -> entails R (orb (negb a) b = true) (A -> B).
Proof. unfold entails. assert (false <> true) by discriminate. destruct a, b; simpl; tauto. Qed.";

const DENIED: &str = "\
Lemma given_denied {R A : Prop} {a v : bool} :
  entails R A (a = v) -> A -> entails R (a = negb v) False.
Proof. intros E H denied _. apply (E H). subst a. destruct v; discriminate. Qed.";

const MODUS_PONENS: &str = "\
Lemma given_premise {R A : Prop} {a b} :
  entails R A (a = true) -> A -> entails R (orb (negb a) b = true) (b = true).
Proof. intros E H whole K. apply (E H). intros holds. subst a. exact (K whole). Qed.";

const LEFT_TO_RIGHT: &str = "\
Lemma given_left {R A : Prop} {a b} : entails R A (a = true) -> A -> entails R (a = b) (b = true).
Proof. intros E H same. subst a. exact (E H). Qed.";

const RIGHT_TO_LEFT: &str = "\
Lemma given_right {R B : Prop} {a b} : entails R B (b = true) -> B -> entails R (a = b) (a = true).
Proof. intros E H same. subst a. exact (E H). Qed.";

const SAME_FORALL: &str = "\
Lemma same_forall {R : Prop} {T : Type} {P Q : T -> Prop} {b c v w} :
  (forall x, entails R (b = true) (P x)) -> entails R (P v) (b = true) ->
  (forall x, entails R (c = true) (Q x)) -> entails R (Q w) (c = true) -> entails R (P = Q) (b = c).
Proof.
  intros Hb Hv Hc Hw E K. subst Q. destruct b, c; try exact (K eq_refl).
  - apply (Hb w eq_refl). intros H. apply (Hw H). discriminate.
  - apply (Hc v eq_refl). intros H. apply (Hv H). discriminate.
Qed.";

const SAME_EXISTS: &str = "\
Lemma same_exists {R : Prop} {T : Type} {P Q : T -> Prop} {b c v w} :
  (forall x, entails R (P x) (b = false)) -> entails R (b = false) (P v) ->
  (forall x, entails R (Q x) (c = false)) -> entails R (c = false) (Q w) ->
  entails R (P = Q) (b = c).
Proof.
  intros Hb Hv Hc Hw E K. subst Q. destruct b, c; try exact (K eq_refl).
  - apply (Hw eq_refl). intros H. apply (Hb w H). discriminate.
  - apply (Hv eq_refl). intros H. apply (Hc v H). discriminate.
Qed.";

const NONE_FOUND: &str = "\
Lemma none_found {R A : Prop} {b l r : bool} :
  entails R A (b = false) -> (l <> r -> A) -> entails R (b = true) (l = r).
Proof.
  intros E H none K. subst b.
  destruct l, r; try exact (K eq_refl); (apply E; [apply H |]; discriminate).
Qed.";

const UNLESS_FOUND: &str = "\
Lemma unless_found {R A C : Prop} {b : bool} :
  entails R (b = false) A -> (A -> R) -> ~ C -> (b = true -> (C -> R) -> R) -> R.
Proof. unfold entails. destruct b; tauto. Qed.";
