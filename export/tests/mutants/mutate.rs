//! Random edits of a certificate. They put like for like, so that many get past the reader.

use rand::Rng;
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;

use crate::sexp::Sexp;

/// The part of a certificate that an edit aims at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Region {
    /// The term table, and the statements of assumptions and lemmas.
    Terms,
    /// The steps of every proof.
    Steps,
    /// Sorts, signatures, variables and bodies.
    Definitions,
    /// The goal's statement, and a refutation's values.
    Goal,
    /// Total functions and quantifiers.
    Items,
}

impl Region {
    /// Every region.
    pub const ALL: [Region; 5] =
        [Region::Terms, Region::Steps, Region::Definitions, Region::Goal, Region::Items];

    /// Whether the element at this position of an item is in the region.
    fn holds(self, item: &str, position: usize) -> bool {
        match (item, position) {
            (_, 0) | ("lemma" | "theorem" | "refutation", 1 | 3) | ("assume", 1) => false,
            ("terms", _) | ("assume" | "lemma", 2) => self == Region::Terms,
            ("theorem", 2) | ("refutation", 2 | 4) => self == Region::Goal,
            ("lemma" | "theorem" | "refutation", _) => self == Region::Steps,
            ("total" | "quantifier", _) => self == Region::Items,
            _ => self == Region::Definitions,
        }
    }
}

/// Words that can stand in for one another.
const FAMILIES: &[&[&str]] = &[
    &["true", "false"],
    &["add", "sub", "mul", "div", "mod"],
    &["le", "lt", "eq"],
    &["and", "or"],
    &["not", "neg"],
    &["left", "right"],
    &["forward", "backward"],
    &["hyp", "row"],
    &["lemma", "assumption"],
    &["inject", "clash"],
    &["reduce", "have"],
    &["Int", "Bool"],
    &["defined", "synthesized", "unknown", "chosen"],
    &["eq-intro", "eq-elim", "div-mod", "mod-low", "mod-high", "product-sign"],
    &["none", "0", "1"],
];

const EXTREME_INTEGERS: [&str; 4] =
    ["#0", "#-1", "#-9223372036854775808", "#340282366920938463463374607431768211456"];

/// Ways to end a proof that hold only if the kernel finds them justified.
const ENDINGS: [&str; 7] = [
    "((refl))",
    "((clash 0))",
    "((reduce true true) (refl))",
    "((reduce #0 #0) (refl))",
    "((rewrite (left) forward (hyp 0)) (refl))",
    "((linear ((#1 (#1 goal)))))",
    "((linear ((#1 (#1 (hyp 0)) (#1 goal)))))",
];

/// A certificate without its hashes.
pub fn unsealed(text: &str) -> Sexp {
    let mut certificate = Sexp::parse(text);
    certificate.list_at(&[]).retain(|item| item.head() != "hashes");
    certificate
}

/// The draft after one to three edits, the first of them in the given region if it has one.
pub fn mutant(original: &Sexp, region: Region, rng: &mut SmallRng) -> Option<Sexp> {
    let mut mutator = Mutator { draft: original.clone(), rng };
    if mutator.rng.random_bool(0.5) {
        match region {
            Region::Items => mutator.end_at_an_item(),
            _ => mutator.end_at_a_lemma(),
        }
    }
    mutator.edit(region)?;
    for _ in 0..2 {
        if mutator.rng.random_bool(0.2) {
            let region = *Region::ALL.choose(mutator.rng).unwrap();
            mutator.edit(region);
        }
    }
    Some(mutator.draft)
}

struct Mutator<'a> {
    draft: Sexp,
    rng: &'a mut SmallRng,
}

impl Mutator<'_> {
    /// Makes a lemma the goal. Otherwise a changed lemma would be caught by the proofs that cite
    /// it, even if the kernel had wrongly accepted its own.
    fn end_at_a_lemma(&mut self) {
        let items = self.draft.list_at(&[]);
        let lemmas: Vec<usize> = (0..items.len()).filter(|&i| items[i].head() == "lemma").collect();
        if let Some(&last) = lemmas.choose(self.rng) {
            items.truncate(last + 1);
            items[last].list_at(&[])[0] = Sexp::Atom("theorem".into());
        }
    }

    /// Puts a trivial goal after a total group or a quantifier, so that no proof depends on it.
    fn end_at_an_item(&mut self) {
        if let Some(root) = self.roots(Region::Items).choose(self.rng) {
            let items = self.draft.list_at(&[]);
            items.truncate(root[0] + 1);
            items.push(Sexp::parse("(theorem $trivial (forall () (= #0 #0)) (notes) (refl))"));
        }
    }

    /// The paths of the items' elements in a region.
    fn roots(&self, region: Region) -> Vec<Vec<usize>> {
        let items = self.draft.elements().iter().enumerate();
        items
            .flat_map(|(index, item)| {
                (0..item.elements().len())
                    .filter(move |&position| region.holds(item.head(), position))
                    .map(move |position| vec![index, position])
            })
            .collect()
    }

    fn somewhere(&mut self, region: Region) -> Option<Vec<usize>> {
        let root = self.roots(region).choose(self.rng)?.clone();
        self.draft.paths_from(root).choose(self.rng).cloned()
    }

    fn edit(&mut self, region: Region) -> Option<()> {
        let path = self.somewhere(region)?;
        let (&position, parent) = path.split_last()?;
        let old = self.draft.at(&path).clone();
        let new = self.substitute(&old, region)?;
        let sibling = self.rng.random_range(0..self.draft.at(parent).elements().len());
        match self.rng.random_range(0..12) {
            0 => drop(self.draft.list_at(parent).remove(position)),
            1 => self.draft.list_at(parent).insert(position, new),
            2 => self.draft.list_at(parent).swap(position, sibling),
            // The same change in a statement and all through its proof keeps the two in step.
            3 | 4 => self.draft.list_at(&[])[path[0]].replace(&old, &new),
            5 => self.draft.list_at(&[]).iter_mut().skip(2).for_each(|i| i.replace(&old, &new)),
            6 | 7 if region == Region::Steps => self.edit_whole_step(path[0], path[1])?,
            _ => self.draft.list_at(parent)[position] = new,
        }
        Some(())
    }

    fn edit_whole_step(&mut self, item: usize, step: usize) -> Option<()> {
        let donor = self.roots(Region::Steps).choose(self.rng)?.clone();
        let donor = self.draft.at(&donor).clone();
        let ending = Sexp::parse(ENDINGS.choose(self.rng)?).elements().to_vec();
        let proof = self.draft.list_at(&[item]);
        let end = self.rng.random_range(step..proof.len());
        match self.rng.random_range(0..4) {
            0 => proof.insert(step, donor),
            1 => drop(proof.drain(step..=end)),
            2 => drop(proof.splice(step..=end, ending)),
            _ => drop(proof.splice(step.., ending)),
        }
        Some(())
    }

    /// Something that could plausibly stand where `old` does.
    fn substitute(&mut self, old: &Sexp, region: Region) -> Option<Sexp> {
        if let Sexp::Atom(atom) = old
            && self.rng.random_bool(0.6)
            && let Some(near) = self.near(atom)
        {
            return Some(Sexp::Atom(near));
        }
        if is_term(old) && self.rng.random_bool(0.3) {
            let wrapped = match self.rng.random_range(0..5) {
                0 => format!("(add {old} #{})", self.rng.random_range(-1..2)),
                1 => format!("(mul {old} {old})"),
                2 => format!("(not {old})"),
                3 => format!("(ite true {old} {old})"),
                _ => old.elements().choose(self.rng).unwrap_or(old).to_string(),
            };
            return Some(Sexp::parse(&wrapped));
        }
        for attempt in 0..30 {
            let region = if attempt < 10 { region } else { *Region::ALL.choose(self.rng)? };
            let Some(path) = self.somewhere(region) else { continue };
            let other = self.draft.at(&path);
            let alike =
                shape(old) == shape(other) || attempt >= 5 && is_term(old) && is_term(other);
            if alike && other != old {
                return Some(other.clone());
            }
        }
        Some(old.clone())
    }

    /// A number close to this one, an extreme one, or another word of the family.
    fn near(&mut self, atom: &str) -> Option<String> {
        let step = *[-2, -1, -1, 1, 1, 2].choose(self.rng)?;
        if let Ok(index) = atom.parse::<i64>() {
            return Some((index + step).abs().to_string());
        }
        if let Some(integer) = atom.strip_prefix('#').and_then(|n| n.parse::<i32>().ok()) {
            return Some(match self.rng.random_range(0..5) {
                0 => EXTREME_INTEGERS.choose(self.rng)?.to_string(),
                1 => format!("#{}", -i64::from(integer)),
                _ => format!("#{}", i64::from(integer) + step),
            });
        }
        let family = FAMILIES.iter().find(|family| family.contains(&atom))?;
        let others: Vec<_> = family.iter().filter(|word| **word != atom).collect();
        Some(others.choose(self.rng)?.to_string())
    }
}

/// Whether it is a list, and its sigil or keyword.
fn shape(sexp: &Sexp) -> (bool, &str) {
    let head = sexp.head();
    let kind = match head.as_bytes().first() {
        Some(b'$' | b'?' | b'#') => &head[..1],
        Some(b'0'..=b'9') => "0",
        _ => head,
    };
    (matches!(sexp, Sexp::List(_)), kind)
}

fn is_term(sexp: &Sexp) -> bool {
    const OPERATORS: &str = "$ add sub neg mul div mod le lt eq not and or ite apply partial";
    match shape(sexp) {
        (false, kind) => ["$", "?", "#", "0", "true", "false"].contains(&kind),
        (true, kind) => OPERATORS.split(' ').any(|operator| operator == kind),
    }
}
