//! Which items stand before the goal, and in what order. Each comes after the facts that it cites,
//! and after the items that justify the functions that it reaches.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::justified::Total;
use super::notes::{descriptive_name, lemma_notes};
use super::steps::Steps;
use super::text::Text;
use crate::deduce::Theory;
use crate::logic::{AssumptionId, FunId, Program, Term};
use crate::proof::{Fact, LemmaId, Provenance};

/// Where nothing else decides, items stand in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Item {
    /// By its position in the program.
    Quantifier(usize),
    /// By its position among those given.
    Total(usize),
    Assumption(AssumptionId),
    Lemma(LemmaId),
}

struct WrittenItem {
    text: String,
    needs: BTreeSet<Item>,
}

/// What a proof object may rest on. The shortened steps may cite less.
pub(super) struct Support<'a> {
    totals: &'a [Total],
    /// The item that declares each justified assumption.
    declared: FxHashMap<AssumptionId, Item>,
    /// The item that justifies each function.
    justified: FxHashMap<FunId, Item>,
}

/// The text before the goal.
pub(super) struct Items {
    pub text: String,
    /// The assumptions in it that no item justifies.
    pub assumed: Vec<AssumptionId>,
}

impl<'a> Support<'a> {
    /// Gives a name to these facts, to those of the justifications, and to all that they rest on.
    pub(super) fn named(
        theory: &Theory,
        text: &mut Text,
        facts: &[Fact],
        totals: &'a [Total],
    ) -> Support<'a> {
        let support = Support::of(&theory.program, totals);
        let mut facts = facts.to_vec();
        facts.extend(totals.iter().flat_map(Total::facts));
        facts.extend(totals.iter().flat_map(|total| &total.restated).copied().map(Fact::Lemma));
        facts.extend(support.declared.keys().map(|&id| Fact::Assumption(id)));
        let (assumptions, lemmas) = theory.support(&facts);
        for id in assumptions {
            text.name_fact(Fact::Assumption(id), &theory.assumptions[id.index()].name);
        }
        for id in lemmas {
            let lemma = &theory.lemmas[id.index()];
            let wanted = match &lemma.name {
                Some(name) => name.clone(),
                None => descriptive_name(&theory.program, lemma.statement.conclusion),
            };
            text.name_fact(Fact::Lemma(id), &wanted);
            if lemma.provenance == Provenance::Generalization {
                text.generalizations.insert(Fact::Lemma(id), lemma.statement.clone());
            }
        }
        support
    }

    fn of(program: &Program, totals: &'a [Total]) -> Support<'a> {
        let (mut declared, mut justified) = (FxHashMap::default(), FxHashMap::default());
        for (at, quantifier) in program.quantifiers.iter().enumerate() {
            let item = Item::Quantifier(at);
            declared.extend([(quantifier.elimination, item), (quantifier.introduction, item)]);
            justified.insert(quantifier.predicate, item);
            justified.extend(quantifier.witnesses.iter().map(|&witness| (witness, item)));
        }
        for (at, total) in totals.iter().enumerate() {
            let item = Item::Total(at);
            declared.extend(total.equations.iter().flatten().map(|&id| (id, item)));
            justified.extend(total.group.members.iter().map(|member| (member.function, item)));
        }
        Support { totals, declared, justified }
    }

    /// The items for a goal that has just been spelled, and whose steps cite these facts.
    pub(super) fn items(
        &self,
        theory: &mut Theory,
        text: &mut Text,
        cited: FxHashSet<Fact>,
    ) -> Items {
        let mut wanted = self.needs(&theory.program, text, cited);
        let mut written = BTreeMap::new();
        while let Some(item) = wanted.pop_last() {
            let (spelled, cited) = self.spell(theory, text, item);
            let needs = self.needs(&theory.program, text, cited);
            written.insert(item, WrittenItem { text: spelled, needs });
            wanted.extend(written[&item].needs.iter().filter(|need| !written.contains_key(need)));
            if let Item::Total(at) = item {
                let restated = self.totals[at].restated.iter().copied().map(Item::Lemma);
                wanted.extend(restated.filter(|lemma| !written.contains_key(lemma)));
            }
        }
        let all: Vec<Item> = written.keys().copied().collect();
        let mut items = Items { text: String::new(), assumed: Vec::new() };
        for item in all {
            place(item, &mut written, &mut items);
        }
        items
    }

    /// The items that these facts need, and the terms spelled since the last call.
    fn needs(&self, program: &Program, text: &mut Text, cited: FxHashSet<Fact>) -> BTreeSet<Item> {
        let item_of = |fact| match fact {
            Fact::Lemma(id) => Some(Item::Lemma(id)),
            Fact::Assumption(id) => Some(*self.declared.get(&id).unwrap_or(&Item::Assumption(id))),
            _ => None,
        };
        let mut needs: BTreeSet<Item> = cited.into_iter().filter_map(item_of).collect();
        let spelled: Vec<Term> = std::mem::take(&mut text.spelled);
        if !self.justified.is_empty() {
            let reached = program.functions_reached(spelled, |_| Vec::new());
            needs.extend(reached.iter().filter_map(|fun| self.justified.get(fun)));
        }
        needs
    }

    /// The text of an item, and the facts that it cites.
    fn spell(&self, theory: &mut Theory, text: &mut Text, item: Item) -> (String, FxHashSet<Fact>) {
        let program = &theory.program;
        match item {
            Item::Quantifier(at) => {
                (text.quantifier_item(program, &program.quantifiers[at]), FxHashSet::default())
            }
            Item::Total(at) => {
                (text.total_item(program, &self.totals[at]), self.totals[at].facts().collect())
            }
            Item::Assumption(id) => {
                let statement = text.statement(program, &theory.assumptions[id.index()].statement);
                let name = text.fact(Fact::Assumption(id));
                (format!(" (assume {name} {statement})\n"), FxHashSet::default())
            }
            Item::Lemma(id) => {
                let lemma = theory.lemmas[id.index()].clone();
                let statement = text.statement(program, &lemma.statement);
                let notes = lemma_notes(theory, &lemma, &[]);
                let written = Steps::of_lemma(&mut theory.program, text, &lemma);
                let name = text.fact(Fact::Lemma(id));
                let steps = written.steps;
                (format!(" (lemma {name} {statement}\n  {notes}{steps})\n"), written.cited)
            }
        }
    }
}

/// Moves the item to the end of `items`, after what it needs, unless it is there already.
fn place(item: Item, written: &mut BTreeMap<Item, WrittenItem>, items: &mut Items) {
    let Some(WrittenItem { text, needs }) = written.remove(&item) else { return };
    for need in needs {
        place(need, written, items);
    }
    items.text += &text;
    if let Item::Assumption(id) = item {
        items.assumed.push(id);
    }
}
