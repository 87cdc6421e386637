//! The items that declare assumptions instead of assuming them: total functions and quantifiers.

use std::fmt::Write;

use super::text::Text;
use crate::logic::{AssumptionId, Program, Quantifier, RecursiveFunction, RecursiveGroup, Term};
use crate::proof::{Fact, LemmaId};

/// A group of functions, with the proof that its recursion ends.
#[derive(Clone)]
pub(crate) struct Total {
    pub group: RecursiveGroup,
    /// For each member, integer terms over its parameters, compared lexicographically.
    pub measures: Vec<Vec<Term>>,
    /// For each member, the assumption that stands for the equation of each leaf.
    pub equations: Vec<Vec<AssumptionId>>,
    /// One for each call in the group, in the kernel's order.
    pub descents: Vec<Descent>,
    /// The lemmas that state the query's equations of the group, where they are not the leaves'.
    /// They are written whenever the item is.
    pub restated: Vec<LemmaId>,
}

/// The instance of a lemma which says that one call makes the measures smaller.
#[derive(Clone)]
pub(crate) struct Descent {
    pub lemma: LemmaId,
    pub instance: Vec<Term>,
}

impl Total {
    /// The facts that its item names.
    pub(super) fn facts(&self) -> impl Iterator<Item = Fact> {
        let equations = self.equations.iter().flatten();
        let lemmas = self.descents.iter().map(|descent| Fact::Lemma(descent.lemma));
        equations.map(|&id| Fact::Assumption(id)).chain(lemmas)
    }
}

impl Text {
    pub(super) fn total_item(&mut self, program: &Program, total: &Total) -> String {
        self.has_justifications = true;
        let members: Vec<String> =
            (0..total.group.members.len()).map(|at| self.member(program, total, at)).collect();
        let mut descents = String::new();
        for Descent { lemma, instance } in &total.descents {
            let instance = self.terms_of(program, instance);
            let _ = write!(descents, " ({}{instance})", self.fact(Fact::Lemma(*lemma)));
        }
        format!(" (total ({})\n  ({}))\n", members.join("\n  "), descents.trim_start())
    }

    fn member(&mut self, program: &Program, total: &Total, at: usize) -> String {
        let RecursiveFunction { function, params, domain, body, .. } = &total.group.members[at];
        let name = self.function(program, *function).to_owned();
        let params = self.variable_list(program, params);
        let domain = self.term(program, *domain);
        let measures = self.term_list(program, &total.measures[at]);
        let body = self.body(program, body);
        let equations: Vec<&str> =
            total.equations[at].iter().map(|&id| self.fact(Fact::Assumption(id))).collect();
        format!("({name} {params} {domain} {measures} {body} ({}))", equations.join(" "))
    }

    pub(super) fn quantifier_item(&mut self, program: &Program, quantifier: &Quantifier) -> String {
        self.has_justifications = true;
        let predicate = self.function(program, quantifier.predicate).to_owned();
        let params = self.variable_list(program, &quantifier.params);
        let bound = self.variable_list(program, &quantifier.bound);
        let body = self.term(program, quantifier.body);
        let witnesses: Vec<String> = (quantifier.witnesses.iter())
            .map(|&witness| self.function(program, witness).to_owned())
            .collect();
        format!(
            " (quantifier {predicate} {params} {bound} {body} ({}) {} {})\n",
            witnesses.join(" "),
            self.fact(Fact::Assumption(quantifier.elimination)),
            self.fact(Fact::Assumption(quantifier.introduction)),
        )
    }
}
