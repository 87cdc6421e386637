//! The functions that a certificate shows to be total, and its quantifiers. The assumptions that
//! they justify are not listed, and a step that cites one cites the function or the quantifier.

use equicert_kernel::justification::{self as kernel, TotalFunction};
use equicert_kernel::logic::{AssumptionId, FunId};
use equicert_kernel::{Certificate, printable, show_name};
use serde::Serialize;

use super::notation::Notation;
use super::report::{Item, Reference};
use super::source::definition_by;

/// A function whose recursion ends.
#[derive(Debug, Serialize)]
pub(super) struct Total {
    pub name: String,
    pub source: String,
    /// The condition on its parameters under which the source defines it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub domain: Option<String>,
    /// They are compared from the first to the last.
    pub measures: Vec<String>,
    pub descents: Vec<Descent>,
    pub used_by: Vec<Reference>,
    #[serde(skip)]
    pub quoted_name: String,
}

/// A recursive call, and the lemma by which it lowers the measure.
#[derive(Debug, Serialize)]
pub(super) struct Descent {
    pub call: String,
    pub conditions: Vec<String>,
    pub obligation: String,
    pub lemma: Reference,
}

/// A quantified formula inside a statement or a definition.
#[derive(Debug, Serialize)]
pub(super) struct Quantifier {
    pub name: String,
    pub formula: String,
    /// What proofs call the values of its variables that falsify it, if any do.
    pub witnesses: Vec<String>,
    pub used_by: Vec<Reference>,
}

/// What each assumption of a certificate is shown as.
#[derive(Debug)]
pub(super) struct Sources(Vec<Source>);

#[derive(Clone, Copy, Debug)]
pub(super) struct Source {
    pub item: Item,
    /// The function or the predicate that a justified assumption is about.
    pub function: Option<FunId>,
}

impl Sources {
    pub fn of(certificate: &Certificate) -> Sources {
        let mut listed = 0;
        let plain = |id| {
            let item = Item::Assumption(listed);
            listed += usize::from(!certificate.is_justified(id));
            Source { item, function: None }
        };
        let mut sources: Vec<Source> = certificate.assumptions().map(plain).collect();
        for (at, member) in members(certificate).enumerate() {
            let source = Source { item: Item::Total(at), function: Some(member.function) };
            member.equations.iter().for_each(|id| sources[id.index()] = source);
        }
        for (at, quantifier) in certificate.quantifiers().iter().enumerate() {
            let source =
                Source { item: Item::Quantifier(at), function: Some(quantifier.predicate) };
            sources[quantifier.elimination.index()] = source;
            sources[quantifier.introduction.index()] = source;
        }
        Sources(sources)
    }

    pub fn item(&self, id: AssumptionId) -> Item {
        self.0[id.index()].item
    }

    pub fn name<'a>(&self, certificate: &'a Certificate, id: AssumptionId) -> &'a str {
        self.0[id.index()].function.map_or(&certificate[id].name, |fun| &certificate[fun].name)
    }
}

fn members(certificate: &Certificate) -> impl Iterator<Item = &TotalFunction> {
    certificate.totals().iter().flat_map(|total| &total.members)
}

/// The total functions, not yet with what uses them. `room` is the bytes that their terms may take.
pub(super) fn totals(certificate: &Certificate, room: &mut usize) -> Vec<Total> {
    let mut totals = Vec::new();
    for total in certificate.totals() {
        for member in &total.members {
            let name = &certificate[member.function].name;
            let mut notation = Notation::new(certificate, &member.params, *room);
            let own = total.descents.iter().filter(|descent| descent.caller == member.function);
            totals.push(Total {
                name: printable(name),
                source: definition_by(certificate, member.function, &member.params, &member.body)
                    + ";",
                domain: member.domain.map(|domain| notation.term(domain)),
                measures: member.measures.iter().map(|&measure| notation.term(measure)).collect(),
                descents: own.map(|each| descent(certificate, each, &mut notation)).collect(),
                used_by: Vec::new(),
                quoted_name: printable(&show_name(name)),
            });
            *room = notation.room;
        }
    }
    totals
}

fn descent(
    certificate: &Certificate,
    descent: &kernel::Descent,
    notation: &mut Notation,
) -> Descent {
    let name = printable(&certificate[descent.lemma].name);
    Descent {
        call: notation.term(descent.call),
        conditions: descent.conditions.iter().map(|&each| notation.equation(each)).collect(),
        obligation: notation.term(descent.obligation),
        lemma: Reference { item: Item::Lemma(descent.lemma.index()), name, times: 1 },
    }
}

/// The quantifiers, not yet with what uses them.
pub(super) fn quantifiers(certificate: &Certificate, room: &mut usize) -> Vec<Quantifier> {
    let describe = |quantifier: &kernel::Quantifier| {
        let mut notation = Notation::new(certificate, &quantifier.params, *room);
        let formula = notation.formula(quantifier);
        let witnesses = quantifier.witnesses.iter().map(|&witness| {
            notation.applied(Some(equicert_kernel::logic::Head::Call(witness)), &quantifier.params)
        });
        let witnesses = witnesses.collect();
        *room = notation.room;
        let name = printable(&certificate[quantifier.predicate].name);
        Quantifier { name, formula, witnesses, used_by: Vec::new() }
    };
    certificate.quantifiers().iter().map(describe).collect()
}

impl Descent {
    /// The call, with the conditions under which it is made.
    pub fn guarded_call(&self) -> String {
        if self.conditions.is_empty() {
            return self.call.clone();
        }
        format!("{}, if {}", self.call, self.conditions.join(" and "))
    }
}
