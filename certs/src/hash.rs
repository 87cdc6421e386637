//! Hashes, as the table in the format's page gives them. They name things and detect damage; no
//! proof rests on them.

use std::collections::HashMap;

use sexp::Sexp;

use crate::certificate::{Certificate, Hash, Lemma};
use crate::justification::Item;
use crate::keyword::Keyword;
use crate::logic::{CtorId, FunId, Head, Role, Sort, SortId, Statement, Term, TermId, VarId};
use crate::proof::Fact;
use crate::reach::Reach;
use crate::read::{Draft, Script, Version, encode};
use crate::rejection::{Result, mismatch, same_count};
use crate::store::Store;

type Digest = [u8; 32];

/// Puts every hash into the draft, and returns the text of each entry of its `hashes` item.
pub(crate) fn assign(draft: &mut Draft, items: &[Sexp]) -> Result<Vec<String>> {
    let store = &mut draft.store;
    let mut hasher = Hasher::default();
    // Each kind of thing is hashed after all that it can mention.
    for group in &store.cert.sort_groups {
        hasher.sort_group(&store.cert, group);
    }
    hasher.signatures(&mut store.cert);
    for group in store.cert.function_groups.clone() {
        hasher.function_group(store, &group)?;
    }
    for id in store.cert.assumptions() {
        let statement = store.cert[id].statement.clone();
        let digest = hasher.statement(store, &statement)?;
        hasher.facts.insert(Fact::Assumption(id), digest);
        store.cert.assumptions[id.index()].hash = hex(digest);
    }
    for (id, script) in store.cert.lemmas().zip(&draft.lemmas) {
        let lemma = store.cert[id].clone();
        let digests = hasher.lemma(store, &lemma, script)?;
        hasher.facts.insert(Fact::Lemma(id), digests.lemma);
        store.cert.lemmas[id.index()].hash = hex(digests.lemma);
        store.cert.lemma_statement_hashes.push(hex(digests.statement));
    }
    let goal = store.cert.goal.clone();
    let digests = hasher.lemma(store, &goal, &draft.goal)?;
    store.cert.goal.hash = hex(digests.lemma);
    store.cert.statement_hash = hex(digests.statement);
    if draft.version == Version::Two {
        hasher.equations_without_domains(store)?;
        store.cert.meaning_hash = Some(hex(hasher.meaning(store, digests.statement)?));
    }

    let text: String = items.iter().map(Sexp::to_string).collect();
    store.cert.hash = hex(node("certificate", &text, &[]));
    Ok(entries(&store.cert))
}

fn entries(cert: &Certificate) -> Vec<String> {
    let named = |kind: &str, name: &str, hash: &str| format!("({kind} ${} @{hash})", encode(name));
    let mut entries = vec![];
    for (function, hash) in cert.functions.iter().zip(&cert.function_hashes) {
        if function.definition.is_some() {
            entries.push(named("definition", &function.name, hash));
        }
    }
    for assumption in &cert.assumptions {
        entries.push(named("assumption", &assumption.name, &assumption.hash));
    }
    for lemma in &cert.lemmas {
        entries.push(named("lemma", &lemma.name, &lemma.hash));
    }
    entries.push(format!("(statement @{})", cert.statement_hash));
    entries.extend(cert.meaning_hash.iter().map(|hash| format!("(meaning @{hash})")));
    entries.push(format!("(certificate @{})", cert.hash));
    entries
}

/// Demands that a certificate's `hashes` item has exactly the computed entries.
pub(crate) fn compare(computed: &[String], claimed: &[Sexp]) -> Result<()> {
    for (expected, claim) in computed.iter().zip(claimed) {
        let found = claim.to_string();
        if *expected != found {
            return Err(mismatch("a hash", expected.clone(), found));
        }
    }
    same_count("the number of hashes", computed.len(), claimed.len())
}

/// `H(tag, text, children)`. It is not inlined, because each frame of a recursion would then hold
/// BLAKE3's state.
#[inline(never)]
fn node(tag: &str, text: &str, children: &[Digest]) -> Digest {
    let length = (text.len() as u64).to_le_bytes();
    let parts = [tag.as_bytes(), b" ", &length, text.as_bytes(), children.as_flattened()];
    blake3::hash(&parts.concat()).into()
}

fn hex(digest: Digest) -> Hash {
    blake3::Hash::from(digest).to_hex().as_str().into()
}

#[derive(Default)]
struct Hasher {
    sorts: HashMap<SortId, Digest>,
    /// What a mention of each function hashes as, by the function's id.
    functions: Vec<Digest>,
    /// The assumptions and lemmas.
    facts: HashMap<Fact, Digest>,
    /// The numbers of the variables of the statement or lemma at hand.
    numbers: HashMap<VarId, usize>,
    /// The terms of the statement or lemma at hand. Their hashes depend on those numbers.
    terms: HashMap<TermId, Digest>,
}

struct LemmaDigests {
    statement: Digest,
    lemma: Digest,
}

impl Hasher {
    /// Hashes a group of datatypes. An unknown or chosen sort is left to [`Hasher::sort`].
    fn sort_group(&mut self, cert: &Certificate, group: &[SortId]) {
        let mut names = vec![];
        let mut datatypes = vec![];
        for &sort in group {
            let Sort::Data { name, ctors, chosen: false } = &cert[sort] else { return };
            let ctors: Vec<Digest> =
                ctors.iter().map(|&ctor| self.constructor(cert, ctor)).collect();
            datatypes.push(node("datatype", name, &ctors));
            names.push(name);
        }
        let whole = node("group", "", &datatypes);
        for (&sort, name) in group.iter().zip(names) {
            self.sorts.insert(sort, node("member", name, &[whole]));
        }
    }

    fn constructor(&mut self, cert: &Certificate, ctor: CtorId) -> Digest {
        let fields: Vec<Digest> =
            cert[ctor].fields.iter().map(|&sort| self.sort(cert, sort)).collect();
        node("constructor", &cert[ctor].name, &fields)
    }

    /// A datatype hashes as an unknown sort until [`Hasher::sort_group`] has finished its group.
    fn sort(&mut self, cert: &Certificate, id: SortId) -> Digest {
        if let Some(&known) = self.sorts.get(&id) {
            return known;
        }
        let digest = match &cert[id] {
            Sort::Int => node("Int", "", &[]),
            Sort::Data { .. } if id == SortId::BOOL => node("Bool", "", &[]),
            Sort::Data { name, .. } | Sort::Unknown(name) => node("sort", name, &[]),
            Sort::Function(params, result) => {
                node("arrow", "", &self.signature(cert, params, *result))
            }
        };
        self.sorts.insert(id, digest);
        digest
    }

    fn signature(&mut self, cert: &Certificate, params: &[SortId], result: SortId) -> Vec<Digest> {
        params.iter().chain([&result]).map(|&sort| self.sort(cert, sort)).collect()
    }

    /// Hashes every function as if it were unknown.
    fn signatures(&mut self, cert: &mut Certificate) {
        for function in &cert.functions {
            let signature = self.signature(cert, &function.params, function.result);
            self.functions.push(node("function", &function.name, &signature));
        }
        cert.function_hashes = self.functions.iter().copied().map(hex).collect();
    }

    /// Hashes definitions by their equations, which determine the functions.
    fn function_group(&mut self, store: &mut Store, group: &[FunId]) -> Result<()> {
        let mut members = vec![];
        for &id in group {
            // An unknown function is alone in its group, and keeps the hash of its signature.
            let Some(definition) = &store.cert[id].definition else { return Ok(()) };
            let mut children = vec![];
            for equation in definition.equations.clone() {
                children.push(self.statement(store, &equation)?);
            }
            children.push(self.functions[id.index()]);
            members.push(node(store.cert[id].role.word(), "", &children));
        }
        let whole = node("group", "", &members);
        for &id in group {
            let digest = node("member", &store.cert[id].name, &[whole]);
            store.cert.function_hashes[id.index()] = hex(digest);
            // A refutation has the statement hash of the query that left its choices unknown.
            if store.cert[id].role != Role::Chosen {
                self.functions[id.index()] = digest;
            }
        }
        Ok(())
    }

    fn equations_without_domains(&mut self, store: &mut Store) -> Result<()> {
        let mut totals = store.cert.totals.clone();
        for member in totals.iter_mut().flat_map(|total| &mut total.members) {
            for &id in &member.equations {
                let mut statement = store.cert[id].statement.clone();
                if member.domain.is_some() {
                    statement.premises.remove(0);
                }
                member.hashes_without_domain.push(hex(self.statement(store, &statement)?));
            }
        }
        store.cert.totals = totals;
        Ok(())
    }

    /// Hashes the goal's statement with the items that it and the plain assumptions reach.
    fn meaning(&self, store: &mut Store, statement: Digest) -> Result<Digest> {
        let mut reach = Reach::from_claims(&store.cert);
        reach.follow_counted(store)?;
        let mut children = vec![];
        for item in reach.items {
            let tag = match item {
                Item::Total(_) => "total",
                Item::Quantifier(_) => "quantifier",
            };
            let assumptions = store.cert.meaning_of(item).into_iter();
            let digests: Vec<Digest> =
                assumptions.map(|id| self.facts[&Fact::Assumption(id)]).collect();
            children.push(node(tag, "", &digests));
        }
        // The order of the items means nothing.
        children.sort_unstable();
        children.insert(0, statement);
        Ok(node("meaning", "", &children))
    }

    fn lemma(&mut self, store: &mut Store, lemma: &Lemma, script: &Script) -> Result<LemmaDigests> {
        let statement = self.statement(store, &lemma.statement)?;
        let mut children = vec![statement];
        // The steps' terms go on with the statement's numbering of variables.
        for &term in &script.terms {
            children.push(self.term(store, term)?);
        }
        for rule in &script.rules {
            if let Some(fact) = rule.fact()
                && let Some(&cited) = self.facts.get(&fact)
            {
                children.push(cited);
            }
        }
        Ok(LemmaDigests { statement, lemma: node("lemma", &lemma.name, &children) })
    }

    /// Starts a new numbering of variables.
    fn statement(&mut self, store: &mut Store, statement: &Statement) -> Result<Digest> {
        self.numbers = statement.vars.iter().copied().zip(0..).collect();
        self.terms = HashMap::new();
        let mut children = vec![];
        for term in store.variables(&statement.vars).into_iter().chain(statement.sides()) {
            children.push(self.term(store, term)?);
        }
        Ok(node("forall", &statement.vars.len().to_string(), &children))
    }

    fn term(&mut self, store: &mut Store, term: TermId) -> Result<Digest> {
        if let Some(&known) = self.terms.get(&term) {
            return Ok(known);
        }
        let Term { head, args, sort } = store.cert[term].clone();
        let mut children = vec![self.sort(&store.cert, sort)];
        for arg in args {
            children.push(self.term(store, arg)?);
        }
        let digest = self.root(store, head, &children)?;
        self.terms.insert(term, digest);
        Ok(digest)
    }

    /// The hash of a term, given those of its sort and its arguments.
    fn root(&mut self, store: &mut Store, head: Head, children: &[Digest]) -> Result<Digest> {
        let (tag, text) = match head {
            Head::Var(var) => ("variable", self.number(var).to_string()),
            Head::Int(value) => ("integer", value.to_str_radix(16)),
            Head::Ctor(ctor) => ("construct", store.cert[ctor].name.clone()),
            Head::Call(function) => ("call", hex(self.functions[function.index()])),
            Head::Partial(function) => ("partial", hex(self.functions[function.index()])),
            Head::Op(op) => (op.word(), String::new()),
        };
        store.spend(8 + 4 * children.len() + text.len() / 16)?;
        Ok(node(tag, &text, children))
    }

    /// A variable's number. One that has none yet gets the next.
    fn number(&mut self, var: VarId) -> usize {
        let next = self.numbers.len();
        *self.numbers.entry(var).or_insert(next)
    }
}
