//! Propositions in Lean: their connectives, and the lemmas that relate them to Booleans.

use super::Printer;
use super::library::Entry;
use crate::layout::{Doc, Level, fill, text};
use crate::logic::{Connective, Logic};
use crate::script::{Expr, Node};

/// Lean's compiler has no code for a choice. The end of the file closes the section.
pub const CLASSICAL_HEADER: &str = "noncomputable section";

impl Printer {
    pub(super) fn connect(&mut self, connective: Connective, a: &Expr, b: &Expr) -> (Level, Doc) {
        let (symbol, level) = match connective {
            Connective::And => (" ∧", Level::Arrow),
            Connective::Or => (" ∨", Level::Arrow),
            Connective::Iff => (" ↔", Level::Open),
        };
        let continues = matches!(**b, Node::Connect(next, ..) if next == connective);
        let left = self.expr(a, Level::Relation).append(text(symbol));
        (level, fill([left, self.expr(b, if continues { Level::Arrow } else { Level::Relation })]))
    }
}

pub fn entry(logic: Logic) -> Entry {
    let (name, source) = match logic {
        Logic::Same => ("Iff.refl", ""),
        Logic::Equivalent => ("Iff.intro", ""),
        Logic::Chained => ("Iff.trans", ""),
        Logic::Forward => ("Iff.mp", ""),
        Logic::Backward => ("Iff.mpr", ""),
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
    Entry { name, source }
}

// Once each proposition is replaced by its Boolean, `decide` checks every row of the truth table.

const NEGB: &str = "\
theorem reflect_negb (a : Bool) : a = false ↔ Bool.not a = true := by
  cases a <;> decide";

const NOT: &str = "\
theorem reflect_not {A : Prop} {a : Bool} (ha : A ↔ a = true) : ¬ A ↔ a = false := by
  rw [propext ha]
  clear ha
  cases a <;> decide";

const AND: &str = "\
theorem reflect_and {A B : Prop} {a b : Bool} (ha : A ↔ a = true) (hb : B ↔ b = true) :
    A ∧ B ↔ (a && b) = true := by
  rw [propext ha, propext hb]
  clear ha hb
  cases a <;> cases b <;> decide";

const OR: &str = "\
theorem reflect_or {A B : Prop} {a b : Bool} (ha : A ↔ a = true) (hb : B ↔ b = true) :
    A ∨ B ↔ (a || b) = true := by
  rw [propext ha, propext hb]
  clear ha hb
  cases a <;> cases b <;> decide";

const IMPLIES: &str = "\
theorem reflect_implies {A B : Prop} {a b : Bool} (ha : A ↔ a = true) (hb : B ↔ b = true) :
    (A → B) ↔ (Bool.not a || b) = true := by
  rw [propext ha, propext hb]
  clear ha hb
  cases a <;> cases b <;> decide";

const IFF: &str = "\
theorem reflect_iff {A B : Prop} {a b : Bool} (ha : A ↔ a = true) (hb : B ↔ b = true) :
    (A ↔ B) ↔ a = b := by
  rw [propext ha, propext hb]
  clear ha hb
  cases a <;> cases b <;> decide";

const IF: &str = "\
theorem reflect_if {A B C : Prop} {a b c : Bool} (ha : A ↔ a = true) (hb : B ↔ b = true)
    (hc : C ↔ c = true) : (A → B) ∧ (¬ A → C) ↔ (bif a then b else c) = true := by
  rw [propext ha, propext hb, propext hc]
  clear ha hb hc
  cases a <;> cases b <;> cases c <;> decide";

const NONE_EXISTS: &str = "\
theorem none_exists {T : Type} {P N : T → Prop} (h : ∀ x, P x ↔ ¬ N x) :
    (∀ x, P x) ↔ ¬ (∃ x, N x) :=
  Iff.intro (fun all present => Exists.elim present (fun x found => Iff.mp (h x) (all x) found))
    (fun absent x => Iff.mpr (h x) (fun found => absent (Exists.intro x found)))";

const TRUTH: &str = "\
noncomputable def truth_of (A : Prop) : Bool := @decide A (Classical.propDecidable A)";

const TRUTH_HOLDS: &str = "\
theorem truth_holds (A : Prop) : A ↔ truth_of A = true :=
  Iff.intro (@decide_eq_true A (Classical.propDecidable A))
    (@of_decide_eq_true A (Classical.propDecidable A))";

const TRUTH_FAILS: &str = "\
theorem truth_fails {A B : Prop} (h : A ↔ ¬ B) : B ↔ truth_of A = false :=
  Iff.intro (fun b => @decide_eq_false A (Classical.propDecidable A) (fun a => Iff.mp h a b))
    (fun fails => Classical.byContradiction
      (fun n => @of_decide_eq_false A (Classical.propDecidable A) fails (Iff.mpr h n)))";

const HARDEST: &str = "\
/- A value that lacks the property, if any does. -/
noncomputable def hardest_case {T : Type} (any : T) (P : T → Prop) : T :=
  @Classical.epsilon T (Nonempty.intro any) (fun x => ¬ P x)";

const HARDEST_SUFFICES: &str = "\
theorem hardest_suffices {T : Type} (any : T) (P : T → Prop) (h : P (hardest_case any P)) :
    ∀ x, P x :=
  fun x => Classical.byContradiction (fun lacks =>
    @Classical.epsilon_spec_aux T (Nonempty.intro any) (fun y => ¬ P y) (Exists.intro x lacks) h)";
