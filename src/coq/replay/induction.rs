//! The tactics with which a proof opens: the certificate's induction, and others to fall back on.

use equicert_kernel::logic::{Head, VarId};
use equicert_kernel::proof::{Part, Rule, Step};
use equicert_kernel::{Certificate, Lemma};

use super::coq::{Coq, Outcome};
use super::goal::Goal;
use super::terms::{occurs, spine};
use crate::coq::gallina::syntax::{Binder, Name, Term};
use crate::coq::phrase::{Naming, Phrases};

/// A way to start on a goal whose variables and premises have been introduced.
#[derive(Clone, Default)]
pub(super) struct Opening {
    pub tactics: Vec<String>,
    /// Whether it leaves the same goals as the certificate's first step.
    pub has_certified_cases: bool,
    pub is_on_derivation: bool,
    pub names: Naming,
}

pub(super) struct Inductions<'a> {
    pub certificate: &'a Certificate,
    pub phrases: &'a Phrases<'a>,
    pub goal: &'a Goal,
    /// The variables and hypotheses of the open sections, which cannot be generalized.
    pub section: &'a [Name],
    pub names: Naming,
}

fn mentions(term: &Term, name: &Name) -> bool {
    occurs(&Term::Global(name.clone()), term)
}

impl Inductions<'_> {
    /// The openings to try, in order.
    pub fn openings(&self, lemma: &Lemma, coq: &mut Coq) -> Outcome<Vec<Opening>> {
        let plain = |tactics| Opening {
            tactics,
            has_certified_cases: false,
            is_on_derivation: false,
            names: self.names.clone(),
        };
        let mut openings: Vec<Opening> = vec![];
        match lemma.proof.steps.first().map(|step| &step.rule) {
            Some(Rule::Induct(parts)) => match &parts[..] {
                [part] => openings.extend(self.structural(part)),
                _ => openings.extend(self.nested(parts, coq)?.map(plain)),
            },
            Some(Rule::Measure { measures, .. }) => {
                for &variable in &lemma.statement.vars {
                    openings.extend(self.on_forest(&lemma.statement, variable, coq)?.map(plain));
                }
                for &measure in measures {
                    // A natural number is measured by its image in the integers.
                    let inner = match (
                        &self.certificate[measure].head,
                        &self.certificate[measure].args[..],
                    ) {
                        (Head::Call(_), [argument]) => Some(*argument),
                        _ => None,
                    };
                    let text = |term| self.phrases.term(term, &self.names).ok();
                    let integer = text(measure).map(|text| format!("(BinInt.Z.to_nat {text})"));
                    for size in [inner.and_then(text), text(measure), integer].into_iter().flatten()
                    {
                        if coq.would_accept(&format!("pose (S {size})."))? {
                            let size = coq.reworded(&size)?;
                            openings.push(plain(self.bounded(&size)));
                            break;
                        }
                    }
                }
            }
            _ => openings.push(plain(vec![])),
        }
        for hypothesis in self.own(&self.goal.hypotheses) {
            if let Some(predicate) = coq.predicate(&hypothesis.ty, self.goal)? {
                let tactics = self.on_derivation(hypothesis, predicate.params, coq)?;
                // The certificate's strong induction often stands for this plainer one.
                let is_strong = matches!(
                    lemma.proof.steps.first(),
                    Some(Step { rule: Rule::Measure { .. }, .. })
                );
                let earlier =
                    openings.iter().filter(|it| it.is_on_derivation || !is_strong).count();
                openings.insert(earlier, Opening { is_on_derivation: true, ..plain(tactics) });
            }
        }
        for variable in self.own(&self.goal.variables) {
            if !matches!(variable.ty, Term::Universe(_) | Term::Forall(..)) {
                let reverted = self.dependents(&variable.name, |other| other != &variable.name);
                openings.push(plain(around(&format!("induction {}", variable.name), &reverted)));
            }
        }
        Ok(openings)
    }

    fn own<'b>(&self, binders: &'b [Binder]) -> impl Iterator<Item = &'b Binder> {
        binders.iter().filter(|binder| !self.section.contains(&binder.name))
    }

    /// What to revert for an induction on `subject`: the data variables that are chosen, and the
    /// hypotheses about them or about the subject.
    pub fn dependents(&self, subject: &Name, is_chosen: impl Fn(&Name) -> bool) -> Vec<Name> {
        let variables = self.own(&self.goal.variables);
        let variables = variables.filter(|binder| !matches!(binder.ty, Term::Universe(_)));
        let mut reverted: Vec<Name> = variables.map(|b| b.name.clone()).filter(is_chosen).collect();
        let changing = [&reverted[..], std::slice::from_ref(subject)].concat();
        for Binder { name, ty } in self.own(&self.goal.hypotheses) {
            if name != subject && changing.iter().any(|variable| mentions(ty, variable)) {
                reverted.push(name.clone());
            }
        }
        reverted
    }

    pub fn name_in_goal(&self, variable: VarId) -> Option<Name> {
        self.names.get(variable).filter(|name| self.goal.has(name)).map(Name::from)
    }

    fn structural(&self, part: &Part) -> Option<Opening> {
        let subject = self.name_in_goal(part.variable)?;
        let fixed = part.statement.vars.iter().filter(|var| !part.generalized.contains(var));
        let fixed: Vec<Name> = fixed.filter_map(|&var| self.name_in_goal(var)).collect();
        let reverted = self.dependents(&subject, |name| !fixed.contains(name));
        let (mut names, mut cases) = (self.names.clone(), vec![]);
        let sort = self.certificate[part.variable].sort;
        for fields in &part.cases {
            let (mut fresh, mut pattern) = (self.goal.fresh_names(), vec![]);
            let recursive =
                fields.iter().filter(|&&field| self.certificate[field].sort == sort).count();
            for &field in fields {
                let is_recursive = self.certificate[field].sort == sort;
                let name = match is_recursive && recursive == 1 {
                    true => subject.to_string(),
                    false => fresh.take(&self.certificate[field].name),
                };
                names.set(field, &name);
                let hypothesis = if recursive == 1 { "IH".to_owned() } else { format!("IH{name}") };
                pattern.push(name);
                pattern.extend(is_recursive.then(|| fresh.take(&hypothesis)));
            }
            cases.push(pattern.join(" "));
        }
        let induction = format!("induction {subject} as [{}]", cases.join(" | ").trim());
        Some(Opening {
            tactics: around(&induction, &reverted),
            has_certified_cases: true,
            is_on_derivation: false,
            names,
        })
    }

    /// A strong induction, as an ordinary one on a bound of the size.
    fn bounded(&self, size: &str) -> Vec<String> {
        let mut fresh = self.goal.fresh_names();
        let [bound, below, hypothesis] = ["bound", "Hbound", "IH"].map(|name| fresh.take(name));
        let mut reverted = self.dependents(&Name::from(&*bound), |_| true);
        reverted.push(Name::from(&*below));
        let exists = format!("exists {bound}, ({size} < {bound})%nat");
        let mut tactics =
            vec![format!("assert ({exists}) as [{bound} {below}] by (eexists; apply le_n)")];
        tactics
            .extend(around(&format!("induction {bound} as [| {bound} {hypothesis}]"), &reverted));
        tactics
    }

    fn on_derivation(
        &self,
        hypothesis: &Binder,
        params: usize,
        coq: &mut Coq,
    ) -> Outcome<Vec<String>> {
        let (mut tactics, mut equations) = (vec![], vec![]);
        let mut fresh = self.goal.fresh_names();
        let mut kept: Vec<&Term> = vec![];
        for (position, argument) in spine(&hypothesis.ty).1.iter().enumerate() {
            if position < params
                || (self.goal.variable(argument).is_some() && !kept.contains(&argument))
            {
                kept.push(argument);
                continue;
            }
            let (text, name, equation) =
                (coq.show(argument)?, fresh.take("index"), fresh.take("E"));
            tactics
                .push(format!("remember {text} as {name} eqn:{equation} in {}", hypothesis.name));
            equations.push(Name::from(equation));
        }
        let is_free = |name: &Name| !kept.iter().any(|argument| mentions(argument, name));
        let mut reverted = self.dependents(&hypothesis.name, is_free);
        for Binder { name, .. } in self.own(&self.goal.hypotheses) {
            if *name != hypothesis.name && !reverted.contains(name) {
                reverted.push(name.clone());
            }
        }
        reverted.extend(equations);
        if !reverted.is_empty() {
            tactics.push(format!("revert {}", reverted.join(" ")));
        }
        tactics.push(format!("induction {}", hypothesis.name));
        Ok(tactics)
    }
}

/// An induction whose hypotheses are general in the reverted names.
pub(super) fn around(induction: &str, reverted: &[Name]) -> Vec<String> {
    if reverted.is_empty() {
        return vec![induction.to_owned()];
    }
    let names = reverted.join(" ");
    vec![format!("revert {names}"), format!("{induction}; intros {names}")]
}
