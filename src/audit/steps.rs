//! The steps of a proof in words, each with its goal and the subgoals that it left.

use std::cell::Cell;
use std::collections::BTreeSet;

use equicert_kernel::logic::{Equation, Sort, SortId, Statement, TermId, VarId};
use equicert_kernel::proof::{self, Bound, Fact, Law, Part, Position, Proof, Row, Rule};
use equicert_kernel::{Certificate, printable};

use super::justified::Sources;
use super::report::{Hypothesis, Item, Step, Subgoal};

/// A certificate shares its terms and a report spells them out, so a small one can ask for much.
pub(super) const MAX_TEXT_BYTES: usize = 16 << 20;

/// The item that a rule cites, with its name.
pub(super) fn cited<'a>(
    certificate: &'a Certificate,
    sources: &Sources,
    rule: &Rule,
) -> Option<(Item, &'a str)> {
    match *rule {
        Rule::Rewrite { fact: Fact::Lemma(id), .. } => {
            Some((Item::Lemma(id.index()), &certificate[id].name))
        }
        Rule::Rewrite { fact: Fact::Assumption(id), .. } => {
            Some((sources.item(id), sources.name(certificate, id)))
        }
        _ => None,
    }
}

/// For each step, how many hypotheses it keeps from its parent: where those added for it start.
pub(super) fn first_added(proof: &Proof) -> Vec<usize> {
    let mut kept = vec![0; proof.steps.len()];
    // How many hypotheses each step has. A parent comes first and fills in its children's.
    let mut known = vec![proof.hypotheses.len(); proof.steps.len()];
    for (at, step) in proof.steps.iter().enumerate() {
        for subgoal in &step.subgoals {
            let next = subgoal.step.index();
            kept[next] = if matches!(step.rule, Rule::Induct(_)) { 0 } else { known[at] };
            known[next] = kept[next] + subgoal.added.len();
        }
    }
    kept
}

pub(super) struct Describer<'a> {
    certificate: &'a Certificate,
    sources: &'a Sources,
    bytes: Cell<usize>,
    abridged: Cell<bool>,
}

impl<'a> Describer<'a> {
    pub fn new(certificate: &'a Certificate, sources: &'a Sources) -> Self {
        Describer { certificate, sources, bytes: Cell::new(0), abridged: Cell::new(false) }
    }

    pub fn abridged(&self) -> bool {
        self.abridged.get()
    }

    pub fn hypotheses<'s>(
        &self,
        numbered: impl Iterator<Item = (usize, &'s Statement)>,
    ) -> Vec<Hypothesis> {
        let show = |statement| self.spell(|| self.certificate.show_statement(statement));
        numbered.map(|(position, known)| Hypothesis { position, statement: show(known) }).collect()
    }

    pub fn steps(&self, proof: &Proof) -> Vec<Step> {
        let first_added = first_added(proof);
        let describe = |step: &proof::Step| {
            let mut cases = self.cases(&step.rule).into_iter();
            let after = step.subgoals.iter().map(|subgoal| {
                let next = subgoal.step.index();
                let added = (first_added[next]..).zip(&subgoal.added);
                let changed = subgoal.changed.iter().map(|(position, new)| (*position, new));
                Subgoal {
                    step: next,
                    case: cases.next(),
                    goal: self.equation(proof.steps[next].goal),
                    hypotheses: self.hypotheses(changed.chain(added)),
                }
            });
            Step {
                rule: step.rule.name(),
                detail: self.detail(&step.rule),
                cites: cited(self.certificate, self.sources, &step.rule).map(|(item, _)| item),
                before: self.equation(step.goal),
                after: after.collect(),
            }
        };
        proof.steps.iter().map(describe).collect()
    }

    fn spell(&self, text: impl FnOnce() -> String) -> String {
        if self.bytes.get() > MAX_TEXT_BYTES {
            self.abridged.set(true);
            return "...".into();
        }
        let text = text();
        self.bytes.set(self.bytes.get() + text.len());
        text
    }

    fn name(&self, name: &str) -> String {
        self.spell(|| printable(name))
    }

    fn variable(&self, var: VarId) -> String {
        self.name(&self.certificate[var].name)
    }

    fn term(&self, term: TermId) -> String {
        self.spell(|| self.certificate.show_term(term))
    }

    fn equation(&self, equation: Equation) -> String {
        self.spell(|| self.certificate.show_equation(equation))
    }

    /// The pattern of each subgoal of a split.
    fn cases(&self, rule: &Rule) -> Vec<String> {
        let of_part = |part: &Part| {
            let sort = self.certificate[part.variable].sort;
            self.patterns(|| self.variable(part.variable), sort, &part.cases)
        };
        match rule {
            Rule::Cases(term, cases) => {
                self.patterns(|| self.term(*term), self.certificate[*term].sort, cases)
            }
            Rule::Induct(parts) => parts.iter().flat_map(of_part).collect(),
            _ => vec![],
        }
    }

    fn patterns(
        &self,
        subject: impl Fn() -> String,
        sort: SortId,
        cases: &[Vec<VarId>],
    ) -> Vec<String> {
        let Sort::Data { ctors, .. } = &self.certificate[sort] else { return vec![] };
        let patterns = ctors.iter().zip(cases).map(|(&ctor, fields)| {
            let start = format!("{} is {}", subject(), self.name(&self.certificate[ctor].name));
            fields.iter().fold(start, |text, &field| text + " " + &self.variable(field))
        });
        patterns.collect()
    }

    /// What follows the rule's keyword.
    fn detail(&self, rule: &Rule) -> String {
        match rule {
            Rule::Refl | Rule::Reduce(_) => String::new(),
            Rule::Rewrite { at, backward, fact, instance } => {
                let direction = if *backward { " backward" } else { "" };
                let instance = listed(" at ", instance.iter().map(|&term| self.term(term)));
                format!("{}{direction} by {}{instance}", side(at), self.fact(*fact))
            }
            Rule::Ring(at, term) => format!("{}, giving {}", side(at), self.term(*term)),
            Rule::Cases(term, _) => format!("on {}", self.term(*term)),
            Rule::Inject(position) | Rule::Clash(position) => format!("h{position}"),
            Rule::Have(claim) => self.equation(*claim),
            Rule::Generalize { bindings, .. } => {
                let binding = |&(var, term): &(VarId, TermId)| {
                    format!("{} to {}", self.term(term), self.variable(var))
                };
                listed("", bindings.iter().map(binding))
            }
            Rule::Induct(parts) => {
                let part = |part: &Part| {
                    let others = part.generalized.iter().map(|&var| self.variable(var));
                    format!("on {}{}", self.variable(part.variable), listed(" for all ", others))
                };
                parts.iter().map(part).collect::<Vec<_>>().join(" and ")
            }
            Rule::Measure { measures, .. } => {
                listed("by ", measures.iter().map(|&term| self.term(term)))
            }
            Rule::Linear(refutations) => {
                let positions = bounding_positions(refutations).into_iter();
                listed("from ", positions.map(|position| format!("h{position}")))
            }
        }
    }

    fn fact(&self, fact: Fact) -> String {
        let certificate = self.certificate;
        match fact {
            Fact::Hypothesis(position) => format!("h{position}"),
            Fact::Assumption(id) => {
                let name = self.name(self.sources.name(certificate, id));
                format!("{}{name}", self.sources.item(id).kind())
            }
            Fact::Lemma(id) => format!("lemma {}", self.name(&certificate[id].name)),
            Fact::Equation(id, leaf) => {
                format!("equation {leaf} of {}", self.name(&certificate[id].name))
            }
            Fact::Law(law) => format!("law {}", law_name(law)),
        }
    }
}

fn side(position: &Position) -> &'static str {
    if position.right { "on the right" } else { "on the left" }
}

/// The items after a prefix, or nothing if there are none.
fn listed(prefix: &str, items: impl Iterator<Item = String>) -> String {
    let items: Vec<String> = items.collect();
    if items.is_empty() { String::new() } else { format!("{prefix}{}", items.join(", ")) }
}

/// The hypotheses that a step of linear arithmetic uses.
pub(super) fn bounding_positions(refutations: &[Vec<Row>]) -> BTreeSet<usize> {
    let summands = refutations.iter().flatten().flat_map(|row| &row.summands);
    let positions = summands.filter_map(|(_, bound)| match bound {
        Bound::Hypothesis(position) => Some(*position),
        Bound::Goal | Bound::Row(_) => None,
    });
    positions.collect()
}

pub(super) fn law_name(law: Law) -> &'static str {
    match law {
        Law::EqIntro => "eq-intro",
        Law::EqElim => "eq-elim",
        Law::DivMod => "div-mod",
        Law::ModLow => "mod-low",
        Law::ModHigh => "mod-high",
        Law::ProductSign => "product-sign",
    }
}
