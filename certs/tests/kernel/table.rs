//! A small theory, and tables of certificates over it with the verdict that each must get.

pub use Verdict::*;
pub use equicert_kernel::Requirement::*;
use equicert_kernel::{Cause, Certificate, Limit, Rejection, Requirement, check, seal};

const THEORY: &str = "
  (datatypes ($Nat ($zero) ($succ $Nat)))
  (datatypes ($List ($nil) ($cons Int $List)))
  (datatypes ($Tree ($node $Forest)) ($Forest ($none) ($some $Tree $Forest)))
  (function $plus ($Nat $Nat) $Nat defined)
  (function $f (Int) Int unknown)
  (variables (?n $Nat) (?m $Nat) (?k $Nat) (?j $Nat) (?x Int) (?y Int) (?z Int) (?w Int)
             (?p Bool) (?q Bool) (?xs $List) (?ys $List) (?h (-> Int Int))
             (?t $Tree) (?u $Tree) (?ts $Forest) (?us $Forest))
  (define ($plus (?n ?m) 0 (match ?n (() ?m) ((?k) ($succ ($plus ?k ?m))))))";

pub const TRIVIAL: &str = "(theorem $goal (forall (?n) (= ?n ?n)) (notes) (refl))";

pub const SORT: Verdict = Differs("the sort of a term");
pub const TERM_COUNT: Verdict = Differs("the number of terms");
pub const CASE_COUNT: Verdict = Differs("the number of cases");
pub const SIDES: Verdict = Differs("the right side");
pub const REDEX: Verdict = Differs("the term at the position");
pub const NORMAL_FORM: Verdict = Differs("the normal form");

/// What the kernel must make of a row.
#[derive(Clone, Copy, Debug)]
pub enum Verdict {
    Accepted,
    /// Every step is accepted, and this is the first goal left open.
    Leaves(&'static str),
    Unmet(Requirement),
    /// A mismatch with this subject.
    Differs(&'static str),
    /// A syntax error where the grammar has this.
    Expects(&'static str),
    Over(Limit),
}

impl Verdict {
    fn describes(self, outcome: &Result<Certificate, Rejection>) -> bool {
        let Err(rejection) = outcome else { return matches!(self, Accepted) };
        match (self, &rejection.cause) {
            (Leaves(goal), Cause::Unmet { expected: FinishedProof, found }) => goal == found,
            (Unmet(requirement), Cause::Unmet { expected, .. }) => requirement == *expected,
            (Differs(what), Cause::Mismatch { subject, .. }) => what == *subject,
            (Expects(what), Cause::Syntax { expected, .. }) => what == *expected,
            (Over(limit), Cause::Limit(exceeded)) => limit == *exceeded,
            _ => false,
        }
    }
}

/// The items after the theory, in the first version of the format that has them.
pub fn draft(items: &str) -> String {
    let version = if items.contains("(total ") || items.contains("(quantifier ") { 2 } else { 1 };
    format!("(equicert {version} {THEORY}\n  {items})\n")
}

pub fn theorem(statement: &str, steps: &str) -> String {
    format!("(theorem $goal (forall {statement}) (notes) {steps})")
}

/// Hashes the items correctly and checks them.
///
/// An ill-formed theory has no hashes, so it is checked with none: reading comes first.
pub fn judge(items: &str) -> Result<Certificate, Rejection> {
    let sealed = seal(&draft(items)).unwrap_or_else(|_| draft(&format!("{items} (hashes)")));
    check(sealed.as_bytes())
}

#[track_caller]
pub fn accept(items: &str) -> Certificate {
    judge(items).unwrap_or_else(|rejection| panic!("{rejection}\nin {items:.600}"))
}

/// Demands the verdict, and that a rejection is at the given step.
#[track_caller]
pub fn expect(items: &str, step: Option<usize>, verdict: Verdict) {
    let outcome = judge(items);
    let at = outcome.as_ref().err().and_then(|rejection| rejection.step).map(|step| step.0);
    let got = outcome.as_ref().map_or_else(Rejection::to_string, |_| "accepted".into());
    let right = verdict.describes(&outcome) && at == step;
    assert!(right, "{items:.900}\nwanted {verdict:?} at step {step:?}\ngot {got}");
}

/// Rows of a statement and steps, after some items. A row that is rejected fails at its last step.
#[track_caller]
pub fn proofs_after(items: &str, rows: &[(&str, &str, Verdict)]) {
    for &(statement, steps, verdict) in rows {
        let last = (!matches!(verdict, Accepted | Leaves(_))).then(|| count_forms(steps) - 1);
        expect(&format!("{items} {}", theorem(statement, steps)), last, verdict);
    }
}

#[track_caller]
pub fn proofs(rows: &[(&str, &str, Verdict)]) {
    proofs_after("", rows);
}

/// Rows of steps for one statement, each continuing the same start of a proof.
#[track_caller]
pub fn continuations(statement: &str, start: &str, rows: &[(&str, Verdict)]) {
    for &(steps, verdict) in rows {
        proofs(&[(statement, &format!("{start} {steps}"), verdict)]);
    }
}

/// Rows of items, each put in place of the `@` in a frame and followed by a trivial goal.
#[track_caller]
pub fn items(frame: &str, rows: &[(&str, Verdict)]) {
    for &(row, verdict) in rows {
        expect(&format!("{} {TRIVIAL}", frame.replace('@', row)), None, verdict);
    }
}

/// The names of the assumptions that an accepted certificate reports.
#[track_caller]
pub fn reported(items: &str) -> Vec<String> {
    let certificate = accept(items);
    certificate.goal().assumptions.iter().map(|&id| certificate[id].name.clone()).collect()
}

/// The goals that the first step leaves, each as `hypothesis; hypothesis |- goal`.
///
/// It shows only the hypotheses that the step adds or changes. The goals are closed from an
/// assumption that is false, so the statement need not be true.
#[track_caller]
pub fn subgoals(statement: &str, step: &str, count: usize) -> Vec<String> {
    let absurd = "(assume $absurd (forall () (= #0 #1)))";
    let close = "(have #0 #1) (rewrite (left) forward (assumption $absurd)) (refl)
        (linear ((#1 (#1 (hyp @)))))";
    // The position of the new hypothesis is whichever one lets the proof go on.
    let mut steps = step.to_owned();
    for _ in 0..count {
        let attempts = (0..12).map(|at| steps.clone() + &close.replace('@', &at.to_string()));
        let goes_on = |steps: &String| {
            let outcome = judge(&(absurd.to_owned() + &theorem(statement, steps)));
            Accepted.describes(&outcome) || Unmet(FinishedProof).describes(&outcome)
        };
        steps = attempts.into_iter().find(goes_on).expect("the step leaves this many goals");
    }
    let certificate = accept(&(absurd.to_owned() + &theorem(statement, &steps)));
    let steps = &certificate.goal().proof.steps;
    let shown = steps[0].subgoals.iter().map(|subgoal| {
        let new = subgoal.changed.iter().map(|changed| &changed.1).chain(&subgoal.added);
        let new: Vec<_> = new.map(|hypothesis| certificate.show_statement(hypothesis)).collect();
        let goal = certificate.show_equation(steps[subgoal.step.index()].goal);
        format!("{} |- {goal}", new.join("; ")).trim().to_owned()
    });
    shown.collect()
}

fn count_forms(text: &str) -> usize {
    let mut depth = 0;
    let closes_a_form = |&character: &char| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        character == ')' && depth == 0
    };
    text.chars().filter(closes_a_form).count()
}
