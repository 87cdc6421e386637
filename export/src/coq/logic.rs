//! Propositions in Coq: their connectives, and the lemmas that relate them to Booleans.

use super::Printer;
use super::library::{Entry, Imports};
use crate::layout::{Doc, Level, fill, text};
use crate::logic::{Connective, Logic};
use crate::script::{Expr, Node};

/// What a classical file rests on, as `Print Assumptions` names it.
pub const CLASSICAL_AXIOMS: [&str; 2] =
    ["ClassicalEpsilon.constructive_indefinite_description", "Classical_Prop.classic"];

/// The lines that declare those axioms, which `coq-check` reads, and that load them.
pub fn classical_header() -> String {
    let declared = CLASSICAL_AXIOMS.map(|axiom| format!("(* Rests on the axiom {axiom}. *)\n"));
    format!("\n{}From Coq Require ClassicalEpsilon.", declared.concat())
}

impl Printer {
    pub(super) fn connect(&mut self, connective: Connective, a: &Expr, b: &Expr) -> (Level, Doc) {
        let (symbol, level) = match connective {
            Connective::And => (" /\\", Level::Arrow),
            Connective::Or => (" \\/", Level::Arrow),
            Connective::Iff => (" <->", Level::Open),
        };
        let continues = matches!(**b, Node::Connect(next, ..) if next == connective);
        let left = self.expr(a, Level::Relation).append(text(symbol));
        (level, fill([left, self.expr(b, if continues { Level::Arrow } else { Level::Relation })]))
    }
}

pub fn entry(logic: Logic) -> Entry {
    let (name, source) = match logic {
        Logic::Same => ("iff_refl", ""),
        Logic::Equivalent => ("conj", ""),
        Logic::Chained => ("iff_trans", ""),
        Logic::Forward => ("proj1", ""),
        Logic::Backward => ("proj2", ""),
        Logic::Negb => ("reflect_negb", NEGB),
        Logic::Not => ("reflect_not", NOT),
        Logic::And => ("reflect_and", AND),
        Logic::Or => ("reflect_or", OR),
        Logic::Implies => ("reflect_implies", IMPLIES),
        Logic::Iff => ("reflect_iff", IFF),
        Logic::If => ("reflect_if", IF),
        Logic::NoneExists => ("none_exists", NONE_EXISTS),
        Logic::Truth => ("truth_of", TRUTH),
        Logic::TruthHolds => ("truth_holds", TRUTH_HOLDS),
        Logic::TruthFails => ("truth_fails", TRUTH_FAILS),
        Logic::Hardest => ("hardest_case", HARDEST),
        Logic::HardestSuffices => ("hardest_suffices", HARDEST_SUFFICES),
    };
    Entry { name, imports: Imports::Nothing, source }
}

const NEGB: &str = "\
Lemma reflect_negb (a : bool) : a = false <-> negb a = true.
Proof. destruct a; split; (reflexivity || discriminate). Qed.";

const NOT: &str = "\
Lemma reflect_not {A : Prop} {a} : (A <-> a = true) -> (~ A <-> a = false).
Proof. destruct a; intuition discriminate. Qed.";

const AND: &str = r"Lemma reflect_and {A B : Prop} {a b} :
  (A <-> a = true) -> (B <-> b = true) -> (A /\ B <-> andb a b = true).
Proof. destruct a, b; simpl; tauto. Qed.";

const OR: &str = r"Lemma reflect_or {A B : Prop} {a b} :
  (A <-> a = true) -> (B <-> b = true) -> (A \/ B <-> orb a b = true).
Proof. destruct a, b; simpl; tauto. Qed.";

const IMPLIES: &str = "\
Lemma reflect_implies {A B : Prop} {a b} :
  (A <-> a = true) -> (B <-> b = true) -> ((A -> B) <-> orb (negb a) b = true).
Proof. destruct a, b; simpl; intuition discriminate. Qed.";

const IFF: &str = "\
Lemma reflect_iff {A B : Prop} {a b} :
  (A <-> a = true) -> (B <-> b = true) -> ((A <-> B) <-> a = b).
Proof. destruct a, b; intuition discriminate. Qed.";

const IF: &str = r"Lemma reflect_if {A B C : Prop} {a b c : bool} :
  (A <-> a = true) -> (B <-> b = true) -> (C <-> c = true) ->
  ((A -> B) /\ (~ A -> C) <-> (if a then b else c) = true).
Proof. assert (false <> true) by discriminate. destruct a; tauto. Qed.";

const NONE_EXISTS: &str = "\
Lemma none_exists {T : Type} {P N : T -> Prop} :
  (forall x, P x <-> ~ N x) -> ((forall x, P x) <-> ~ (exists x, N x)).
Proof.
  intros H. split.
  - intros all [x found]. exact (proj1 (H x) (all x) found).
  - intros none x. apply H. intros found. apply none. exists x. exact found.
Qed.";

const TRUTH: &str = "\
Definition truth_of (A : Prop) : bool :=
  if ClassicalEpsilon.excluded_middle_informative A then true else false.";

const TRUTH_HOLDS: &str = "\
Lemma truth_holds (A : Prop) : A <-> truth_of A = true.
Proof.
  unfold truth_of.
  destruct (ClassicalEpsilon.excluded_middle_informative A); intuition discriminate.
Qed.";

const TRUTH_FAILS: &str = "\
Lemma truth_fails {A B : Prop} : (A <-> ~ B) -> (B <-> truth_of A = false).
Proof.
  unfold truth_of. destruct (Classical_Prop.classic B);
    destruct (ClassicalEpsilon.excluded_middle_informative A); intuition discriminate.
Qed.";

const HARDEST: &str = "\
(* A value that lacks the property, if any does. *)
Definition hardest_case {T : Type} (any : T) (P : T -> Prop) : T :=
  ClassicalEpsilon.epsilon (inhabits any) (fun x => ~ P x).";

const HARDEST_SUFFICES: &str = "\
Lemma hardest_suffices {T : Type} (any : T) (P : T -> Prop) :
  P (hardest_case any P) -> forall x, P x.
Proof.
  intros H x. apply Classical_Prop.NNPP. intros lacks.
  exact (ClassicalEpsilon.epsilon_spec (inhabits any) (fun x => ~ P x) (ex_intro _ x lacks) H).
Qed.";
