//! From an accepted certificate to its report.

use std::collections::{BTreeMap, HashMap, HashSet};

use equicert_kernel::logic::{FunId, Role, Sort, TermId};
use equicert_kernel::proof::{Fact, Rule, Step};
use equicert_kernel::{Certificate, Lemma, printable, show_name};

use super::calculation::calculations;
use super::justified::{self, Sources, Total};
use super::notation::Notation;
use super::report::{
    Annotation, Assumption, Audit, Checked, CitedFunction, Claim, Counterexample, Counts,
    Definition, Function, Item, Reference,
};
use super::source::{definition, with_role};
use super::steps::{Describer, MAX_TEXT_BYTES, cited};

/// Reports what an accepted certificate proves, what that rests on and how it was proved.
pub fn audit(certificate: &Certificate) -> Audit {
    let lemmas = certificate.lemmas().map(|id| (Item::Lemma(id.index()), &certificate[id]));
    let proved: Vec<_> = lemmas.chain([(Item::Goal, certificate.goal())]).collect();
    let sources = Sources::of(certificate);
    let mut room = MAX_TEXT_BYTES;
    let mut total = justified::totals(certificate, &mut room);
    let mut quantifiers = justified::quantifiers(certificate, &mut room);
    let mut citations = Citations::of(certificate, &sources, &proved);
    citations.add_descents(&total);
    for (at, function) in total.iter_mut().enumerate() {
        function.used_by = citations.used_by.remove(&Item::Total(at)).unwrap_or_default();
    }
    for (at, quantifier) in quantifiers.iter_mut().enumerate() {
        quantifier.used_by = citations.used_by.remove(&Item::Quantifier(at)).unwrap_or_default();
    }
    let describer = Describer::new(certificate, &sources);
    let mut claim =
        |item, lemma| claim(certificate, item, lemma, &mut citations, &describer, &mut room);
    let goal = claim(Item::Goal, certificate.goal());
    let lemmas = certificate.lemmas().map(|id| claim(Item::Lemma(id.index()), &certificate[id]));
    let lemmas = lemmas.collect();
    let assumptions = certificate.assumptions().filter(|&id| !certificate.is_justified(id));
    let assumptions = assumptions.map(|id| Assumption {
        name: printable(&certificate[id].name),
        quoted_name: quoted(&certificate[id].name),
        statement: certificate.show_statement(&certificate[id].statement),
        hash: certificate[id].hash.clone(),
        needed: certificate.goal().assumptions.binary_search(&id).is_ok(),
        used_by: citations.used_by.remove(&sources.item(id)).unwrap_or_default(),
    });
    let synthesized = with_role(certificate, Role::Synthesized).map(|id| Function {
        name: printable(&certificate[id].name),
        source: definition(certificate, id) + ";",
        hash: certificate.function_hash(id).into(),
        id,
    });
    let definitions = certificate.definitions().into_iter().map(|declaration| Definition {
        name: declaration.name,
        source: declaration.text,
        function: declaration.function,
    });
    let definitions: Vec<Definition> = definitions.collect();
    Audit {
        verdict: if certificate.counterexample().is_some() { "refuted" } else { "proved" },
        hash: certificate.hash().into(),
        statement_hash: certificate.statement_hash().into(),
        meaning_hash: certificate.meaning_hash().map(String::from),
        goal,
        counterexample: certificate.counterexample().map(|at| counterexample(certificate, at)),
        assumptions: assumptions.collect(),
        total,
        quantifiers,
        synthesized: synthesized.collect(),
        lemmas,
        counts: count(proved.iter().flat_map(|(_, lemma)| &lemma.proof.steps)),
        abridged: describer.abridged(),
        page_abridged: room == 0,
        functions: cited_functions(certificate, &definitions),
        definitions,
        sources,
    }
}

fn quoted(name: &str) -> String {
    printable(&show_name(name))
}

fn cited_functions(
    certificate: &Certificate,
    shown: &[Definition],
) -> HashMap<FunId, CitedFunction> {
    let shown: HashSet<FunId> = shown.iter().filter_map(|definition| definition.function).collect();
    let functions = certificate.function_groups().iter().flatten().map(|&id| {
        let has_section = shown.contains(&id) || certificate[id].role == Role::Synthesized;
        (id, CitedFunction { name: quoted(&certificate[id].name), has_section })
    });
    functions.collect()
}

#[derive(Default)]
struct Citations {
    uses: BTreeMap<Item, Vec<Reference>>,
    used_by: BTreeMap<Item, Vec<Reference>>,
}

impl Citations {
    fn of(certificate: &Certificate, sources: &Sources, proved: &[(Item, &Lemma)]) -> Citations {
        let mut citations = Citations::default();
        for &(user, lemma) in proved {
            let mut counted = BTreeMap::new();
            for used in
                lemma.proof.steps.iter().filter_map(|step| cited(certificate, sources, &step.rule))
            {
                *counted.entry(used).or_insert(0) += 1;
            }
            for ((used, name), times) in counted {
                let to = |item, name| Reference { item, name: printable(name), times };
                citations.uses.entry(user).or_default().push(to(used, name));
                citations.used_by.entry(used).or_default().push(to(user, &lemma.name));
            }
        }
        citations
    }

    /// A total function uses the lemmas by which its calls descend.
    fn add_descents(&mut self, totals: &[Total]) {
        for (at, total) in totals.iter().enumerate() {
            let mut counted = BTreeMap::new();
            for descent in &total.descents {
                *counted.entry(descent.lemma.item).or_insert(0) += 1;
            }
            for (lemma, times) in counted {
                let user = Reference { item: Item::Total(at), name: total.name.clone(), times };
                self.used_by.entry(lemma).or_default().push(user);
            }
        }
    }
}

fn claim(
    certificate: &Certificate,
    item: Item,
    lemma: &Lemma,
    citations: &mut Citations,
    describer: &Describer,
    room: &mut usize,
) -> Claim {
    let checked = Checked {
        statement: certificate.show_statement(&lemma.statement),
        hash: lemma.hash.clone(),
        uses: citations.uses.remove(&item).unwrap_or_default(),
        used_by: citations.used_by.remove(&item).unwrap_or_default(),
        counts: count(&lemma.proof.steps),
        hypotheses: describer.hypotheses(lemma.proof.hypotheses.iter().enumerate()),
        steps: describer.steps(&lemma.proof),
    };
    let notes = lemma.notes.iter();
    let annotations =
        notes.map(|(key, text)| Annotation { key: printable(key), text: printable(text) });
    Claim {
        name: printable(&lemma.name),
        checked,
        annotations: annotations.collect(),
        quoted_name: quoted(&lemma.name),
        calculations: calculations(certificate, lemma, room),
    }
}

fn count<'a>(steps: impl IntoIterator<Item = &'a Step>) -> Counts {
    let mut counts = Counts::default();
    for step in steps {
        counts.steps += 1;
        match step.rule {
            Rule::Induct(_) | Rule::Measure { .. } => counts.inductions += 1,
            Rule::Reduce(_) => counts.reductions += 1,
            Rule::Generalize { .. } => counts.generalizations += 1,
            Rule::Rewrite { fact: Fact::Lemma(_), .. } => counts.lemma_uses += 1,
            _ => {}
        }
    }
    counts
}

fn counterexample(certificate: &Certificate, values: &[TermId]) -> Counterexample {
    let statement = &certificate.goal().statement;
    let mut notation = Notation::new(certificate, &statement.vars, usize::MAX);
    let values = statement
        .vars
        .iter()
        .zip(values)
        .map(|(&var, &value)| format!("{} = {}", notation.variable(var), notation.term(value)));
    let sorts = certificate.sort_groups().iter().flatten().filter_map(|&sort| {
        let Sort::Data { name, ctors, chosen: true } = &certificate[sort] else { return None };
        let elements: Vec<String> =
            ctors.iter().map(|&ctor| show_name(&certificate[ctor].name)).collect();
        Some(printable(&format!("{} = {{{}}}", show_name(name), elements.join(", "))))
    });
    let chosen = with_role(certificate, Role::Chosen).map(|id| definition(certificate, id));
    Counterexample { values: values.collect(), choices: sorts.chain(chosen).collect() }
}
