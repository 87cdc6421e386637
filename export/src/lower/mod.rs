//! Lowers a certificate to a script. Declarations are written when first mentioned, so a script
//! holds only what its theorem needs.

mod arithmetic;
mod cases;
mod division;
mod equality;
mod equations;
mod hosted;
mod idioms;
mod induction;
mod measure;
mod polynomial;
mod proofs;
mod quantifier;
mod terms;
mod theory;
mod total;
mod tree;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use equicert_kernel::logic::{FunId, LemmaId, Op, SortId, TermId, VarId};
use equicert_kernel::proof::{Fact, Law, Rule};
use equicert_kernel::{self as kernel, Certificate};

use crate::ExportError;
use crate::budget::Budget;
use crate::names::{Names, Reserved, Symbol};
use crate::script::{Builtin, Expr, Item, Lemma, Name, Node, Script, Step, apply, equal, named};
pub use hosted::{Given, Hosted, lower_hosted};
use tree::Tree;

/// A script of explicit steps, which any back end can print.
pub fn lower(certificate: &Certificate, reserved: &Reserved) -> Result<Script, ExportError> {
    lower_in(Style::Explicit, quantifier::State::default(), certificate, reserved)
}

/// A script that uses Coq's own tactics wherever their result is certain, and no axiom if it can.
pub fn lower_idiomatic(
    certificate: &Certificate,
    reserved: &Reserved,
) -> Result<Script, ExportError> {
    if !certificate.quantifiers().is_empty()
        && let Ok(script) =
            lower_in(Style::Idiomatic, quantifier::State::constructive(), certificate, reserved)
        && !script.is_classical
    {
        return Ok(script);
    }
    lower_in(Style::Idiomatic, quantifier::State::default(), certificate, reserved)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    Explicit,
    Idiomatic,
}

fn lower_in(
    style: Style,
    quantifiers: quantifier::State,
    certificate: &Certificate,
    reserved: &Reserved,
) -> Result<Script, ExportError> {
    Lowering::new(style, quantifiers, certificate, reserved).script()
}

impl<'c> Lowering<'c> {
    fn new(
        style: Style,
        quantifiers: quantifier::State,
        certificate: &'c Certificate,
        reserved: &Reserved,
    ) -> Self {
        Lowering {
            certificate,
            style,
            is_hosted: false,
            names: Names::new(certificate, reserved),
            budget: Budget::default(),
            declared: HashSet::new(),
            helpers: HashMap::new(),
            conditionals: HashMap::new(),
            quantifiers,
            theory: Vec::new(),
            facts: Vec::new(),
        }
    }

    fn script(mut self) -> Result<Script, ExportError> {
        let certificate = self.certificate;
        let goal = certificate.goal();
        // The query's own definitions and assumptions come first.
        self.statement(&goal.statement, &Scope::default());
        for &assumption in &goal.assumptions {
            self.assumption(assumption);
        }
        self.prove_lemmas(cited_lemmas(goal));
        let theorem = match certificate.counterexample() {
            Some(values) => self.refutation(goal, values),
            None => self.lemma(Symbol::Goal, goal),
        };
        let theorem = self.with_quantifiers(theorem);
        let is_classical = self.quantifiers.is_classical;
        self.budget.check()?;
        let name = theorem.name.clone();
        let items = self.theory.into_iter().chain(self.facts).chain([Item::Theorem(theorem)]);
        let hash = certificate.hash().to_owned();
        Ok(Script { hash, items: items.collect(), theorem: name, is_classical, names: self.names })
    }
}

struct Lowering<'c> {
    certificate: &'c Certificate,
    style: Style,
    /// Whether the script goes into a file that has its own definitions of total functions.
    is_hosted: bool,
    names: Names,
    budget: Budget,
    declared: HashSet<Symbol>,
    helpers: HashMap<Helper, Name>,
    /// Whether a term has an `ite` in it.
    conditionals: HashMap<TermId, bool>,
    quantifiers: quantifier::State,
    theory: Vec<Item>,
    facts: Vec<Item>,
}

/// A definition or lemma that the kernel has built in, and that a script must spell out.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Helper {
    Test(SortId),
    TestRefl(SortId),
    TestSound(SortId),
    Cases(SortId),
    Principle(SortId),
    Split(SortId),
    Unfolding(FunId),
    Equation(FunId, usize),
    Division(Op),
    ByZero(Op),
    Law(Law),
}

/// What the variables and hypotheses of the certificate are called at one place in the script.
#[derive(Clone, Default)]
struct Scope {
    values: HashMap<VarId, Expr>,
    /// Terms that a variable stands for.
    hidden: HashMap<TermId, Expr>,
    /// Functions that another term stands for.
    stand_ins: HashMap<FunId, Expr>,
    hypotheses: Vec<Name>,
    /// Whether the context has hypotheses that the certificate does not know of.
    has_other_hypotheses: bool,
    /// Whether local variables stand for the calls of quantifiers' predicates and witnesses.
    decides: bool,
    taken: HashSet<Name>,
}

impl Lowering<'_> {
    fn fresh(&mut self, wanted: &str, scope: &mut Scope) -> Name {
        self.names.local(wanted, &mut scope.taken)
    }

    /// Names the next `count` hypotheses.
    fn assume(&mut self, count: usize, scope: &mut Scope) -> Vec<Name> {
        let names: Vec<Name> = (0..count).map(|_| self.fresh("H", scope)).collect();
        scope.hypotheses.extend(names.iter().cloned());
        names
    }

    /// The helper lemma, which `prove` states and proves the first time.
    fn helper_lemma(
        &mut self,
        helper: Helper,
        wanted: &str,
        prove: impl FnOnce(&mut Self) -> (Expr, Vec<Step>),
    ) -> Expr {
        if let Some(name) = self.helpers.get(&helper) {
            return named(name);
        }
        let name = self.names.global(wanted);
        let (claim, proof) = prove(self);
        self.helpers.insert(helper, name.clone());
        self.facts.push(Item::Lemma(Lemma { comment: None, name: name.clone(), claim, proof }));
        named(&name)
    }

    /// Writes those of the lemmas, and of the lemmas that they cite, that are still to be written.
    fn prove_lemmas(&mut self, wanted: impl Iterator<Item = LemmaId>) {
        let certificate = self.certificate;
        for id in used_lemmas(certificate, wanted.collect()) {
            if self.declared.insert(Symbol::Lemma(id)) {
                let lemma = self.lemma(Symbol::Lemma(id), &certificate[id]);
                self.facts.push(Item::Lemma(lemma));
            }
        }
    }

    fn lemma(&mut self, symbol: Symbol, lemma: &kernel::Lemma) -> Lemma {
        self.quantifiers.contraposes = symbol != Symbol::Goal;
        Lemma {
            comment: origin(lemma).filter(|_| self.style == Style::Explicit),
            name: self.names.of(symbol),
            claim: self.statement(&lemma.statement, &Scope::default()),
            proof: self.whole_proof(&Tree::new(self.certificate, &lemma.proof), &lemma.statement),
        }
    }

    fn refutation(&mut self, goal: &kernel::Lemma, values: &[TermId]) -> Lemma {
        self.quantifiers.contraposes = false;
        let mut scope = Scope::default();
        let claim = Rc::new(Node::Not(self.statement(&goal.statement, &scope)));
        scope.has_other_hypotheses = true;
        let general = self.fresh("claim", &mut scope);
        let instance = apply(named(&general), self.terms(values, &scope));
        let mut proof = vec![Step::Intro(vec![general])];
        for hypothesis in &goal.proof.hypotheses {
            let claim = self.statement(hypothesis, &scope);
            let name = self.fresh("H", &mut scope);
            scope.hypotheses.push(name.clone());
            proof.push(Step::Have { name, claim, proof: vec![Step::Exact(instance.clone())] });
        }
        let name = self.fresh("absurd", &mut scope.clone());
        let absurd = equal(Builtin::True.expr(), Builtin::False.expr());
        let finish = Box::new(Step::Clash(name.clone()));
        proof.push(Step::Suffices { name, claim: absurd, finish });
        proof.extend(self.prove(&Tree::new(self.certificate, &goal.proof), 0, scope));
        let comment = origin(goal).filter(|_| self.style == Style::Explicit);
        Lemma { comment, name: self.names.of(Symbol::Goal), claim, proof }
    }
}

/// These lemmas and all that they rest on, in order.
fn used_lemmas(certificate: &Certificate, mut pending: Vec<LemmaId>) -> Vec<LemmaId> {
    let mut used = HashSet::new();
    while let Some(id) = pending.pop() {
        if used.insert(id) {
            pending.extend(cited_lemmas(&certificate[id]));
        }
    }
    certificate.lemmas().filter(|id| used.contains(id)).collect()
}

fn cited_lemmas(lemma: &kernel::Lemma) -> impl Iterator<Item = LemmaId> {
    lemma.proof.steps.iter().filter_map(|step| match step.rule {
        Rule::Rewrite { fact: Fact::Lemma(id), .. } => Some(id),
        _ => None,
    })
}

fn origin(lemma: &kernel::Lemma) -> Option<String> {
    let note = |key: &str| lemma.notes.iter().find(|(k, _)| k == key).map(|(_, text)| text);
    let tactic = note("tactic").filter(|tactic| *tactic != "goal");
    match (tactic, note("from")) {
        (Some(tactic), Some(from)) => Some(format!("Found by {tactic}, from: {from}.")),
        (Some(tactic), None) => Some(format!("Origin: {tactic}.")),
        (None, Some(from)) => Some(format!("From: {from}.")),
        (None, None) => None,
    }
}
