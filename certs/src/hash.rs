//! Hashes. They name things and detect damage; no proof rests on them.

use std::collections::HashMap;

use sexp::Sexp;

use crate::logic::*;
use crate::proof::{Fact, Rule};
use crate::read::syntax::{OPS, ROLES, canonical, encode, spelling};
use crate::read::{Draft, Script};
use crate::rejection::{Result, mismatch, same_count};
use crate::store::Store;

type Digest = [u8; 32];

fn node(tag: &str, text: &str, children: &[Digest]) -> Digest {
    let length = (text.len() as u64).to_le_bytes();
    let parts = [tag.as_bytes(), b" ", &length, text.as_bytes(), children.as_flattened()];
    blake3::hash(&parts.concat()).into()
}

fn hex(digest: Digest) -> String {
    blake3::Hash::from(digest).to_hex().as_str().into()
}

struct Hasher<'a> {
    store: &'a mut Store,
    sorts: HashMap<SortId, Digest>,
    /// What a mention of each function hashes as.
    functions: Vec<Digest>,
    closed_terms: HashMap<TermId, Digest>,
    /// Good only while the variables keep their numbers.
    open_terms: HashMap<TermId, Digest>,
    numbers: HashMap<VarId, usize>,
    facts: HashMap<Fact, Digest>,
}

/// Puts every hash into the draft, and returns the entries of its `hashes` item.
pub(crate) fn assign(draft: &mut Draft, items: &[Sexp]) -> Result<Vec<String>> {
    let (sorts, functions, closed_terms, open_terms, numbers, facts) = Default::default();
    let store = &mut draft.store;
    let mut hasher = Hasher { store, sorts, functions, closed_terms, open_terms, numbers, facts };
    hasher.declarations();
    for group in hasher.store.cert.function_groups.clone() {
        hasher.function_group(&group)?;
    }
    for id in hasher.store.cert.assumptions() {
        let digest = hasher.statement(&hasher.store.cert[id].statement.clone())?;
        hasher.facts.insert(Fact::Assumption(id), digest);
        hasher.store.cert.assumptions[id.0].hash = hex(digest);
    }
    for (id, script) in hasher.store.cert.lemmas().zip(&draft.lemmas) {
        let lemma = hasher.store.cert[id].clone();
        let statement = hasher.statement(&lemma.statement)?;
        let digest = hasher.lemma(&lemma.name, statement, script)?;
        hasher.facts.insert(Fact::Lemma(id), digest);
        hasher.store.cert.lemmas[id.0].hash = hex(digest);
    }
    let goal = hasher.store.cert.goal.clone();
    let statement = hasher.statement(&goal.statement)?;
    hasher.store.cert.goal.hash = hex(hasher.lemma(&goal.name, statement, &draft.goal)?);
    let mut text = String::new();
    items.iter().for_each(|item| canonical(item, &mut text));
    let cert = &mut draft.store.cert;
    (cert.statement_hash, cert.hash) = (hex(statement), hex(node("certificate", &text, &[])));

    let entry = |kind, name: &str, hash: &str| format!("{kind} ${} @{hash}", encode(name));
    let defined =
        cert.functions.iter().zip(&cert.function_hashes).filter(|f| f.0.definition.is_some());
    let mut entries: Vec<_> = defined.map(|(f, hash)| entry("definition", &f.name, hash)).collect();
    entries.extend(cert.assumptions.iter().map(|a| entry("assumption", &a.name, &a.hash)));
    entries.extend(cert.lemmas.iter().map(|lemma| entry("lemma", &lemma.name, &lemma.hash)));
    entries.push(format!("statement @{}", cert.statement_hash));
    entries.push(format!("certificate @{}", cert.hash));
    Ok(entries)
}

/// Demands that a certificate's `hashes` item has exactly the computed entries.
pub(crate) fn compare(computed: &[String], claimed: &[Sexp]) -> Result<()> {
    for (entry, claim) in computed.iter().zip(claimed) {
        let (expected, mut found) = (format!("({entry})"), String::new());
        canonical(claim, &mut found);
        if expected != found {
            return Err(mismatch("a hash", expected, found));
        }
    }
    same_count("the number of hashes", computed.len(), claimed.len())
}

impl Hasher<'_> {
    /// Hashes every sort, and every function as if it were unknown.
    fn declarations(&mut self) {
        let (cert, known) = (&self.store.cert, &mut self.sorts);
        known.extend([(SortId::BOOL, node("Bool", "", &[])), (SortId::INT, node("Int", "", &[]))]);
        for group in &cert.sort_groups {
            let mut datatypes = vec![];
            for &sort in group {
                let (Sort::Data { name, .. } | Sort::Unknown(name)) = &cert[sort] else { continue };
                known.insert(sort, node("sort", name, &[]));
                if let Sort::Data { ctors, chosen: false, .. } = &cert[sort] {
                    datatypes.push((sort, name, ctors));
                }
            }
            let members = datatypes.iter().map(|(_, name, ctors)| {
                let mut ctor =
                    |c: &Ctor| node("constructor", &c.name, &sorts(cert, known, &c.fields));
                node("datatype", name, &ctors.iter().map(|&c| ctor(&cert[c])).collect::<Vec<_>>())
            });
            let whole = node("group", "", &members.collect::<Vec<_>>());
            known.extend(
                datatypes.iter().map(|(id, name, _)| (*id, node("member", name, &[whole]))),
            );
        }
        sorts(cert, known, &(0..cert.sorts.len()).map(SortId).collect::<Vec<_>>());
        for Function { name, params, result, .. } in &cert.functions {
            let signature = sorts(cert, known, &[params, &[*result][..]].concat());
            self.functions.push(node("function", name, &signature));
        }
        self.store.cert.function_hashes = self.functions.iter().copied().map(hex).collect();
    }

    fn function_group(&mut self, group: &[FunId]) -> Result<()> {
        let mut members = vec![];
        for &id in group {
            let Some(definition) = &self.store.cert[id].definition else { return Ok(()) };
            let (params, body) = (definition.params.clone(), definition.body.clone());
            let decreasing = definition.decreasing.map_or("none".into(), |at| at.to_string());
            self.numbers = HashMap::new();
            let parts = [self.functions[id.0], self.body(&params, &body)?];
            members.push(node(spelling(ROLES, self.store.cert[id].role), &decreasing, &parts));
        }
        let whole = node("group", "", &members);
        for &id in group {
            let digest = node("member", &self.store.cert[id].name, &[whole]);
            self.store.cert.function_hashes[id.0] = hex(digest);
            if self.store.cert[id].role != Role::Chosen {
                self.functions[id.0] = digest;
            }
        }
        Ok(())
    }

    fn body(&mut self, bound: &[VarId], body: &Body) -> Result<Digest> {
        self.bind(bound);
        let digest = match body {
            Body::Leaf(term) => self.term(*term)?,
            Body::Match(term, arms) => {
                let mut parts = vec![self.term(*term)?];
                for (fields, arm) in arms {
                    parts.push(self.body(fields, arm)?);
                }
                node("match", "", &parts)
            }
        };
        for var in bound {
            self.numbers.remove(var);
        }
        Ok(digest)
    }

    fn bind(&mut self, vars: &[VarId]) {
        self.open_terms = HashMap::new();
        self.numbers.extend(vars.iter().copied().zip(self.numbers.len()..));
    }

    fn statement(&mut self, statement: &Statement) -> Result<Digest> {
        self.numbers = HashMap::new();
        self.bind(&statement.vars);
        let sorts = statement.vars.iter().map(|&var| self.sorts[&self.store.cert[var].sort]);
        let mut parts: Vec<Digest> = sorts.collect();
        for side in statement.sides() {
            parts.push(self.term(side)?);
        }
        Ok(node("forall", &statement.vars.len().to_string(), &parts))
    }

    /// Goes on with the numbers that the statement, which was hashed last, gave its variables.
    fn lemma(&mut self, name: &str, statement: Digest, script: &Script) -> Result<Digest> {
        let mut parts = vec![statement];
        for &term in &script.terms {
            parts.push(self.term(term)?);
        }
        parts.extend(script.rules.iter().filter_map(|rule| match rule {
            Rule::Rewrite { fact, .. } => self.facts.get(fact),
            _ => None,
        }));
        Ok(node("lemma", name, &parts))
    }

    fn memory(&mut self, term: TermId) -> &mut HashMap<TermId, Digest> {
        if self.store.free(term).is_empty() { &mut self.closed_terms } else { &mut self.open_terms }
    }

    fn term(&mut self, term: TermId) -> Result<Digest> {
        if let Some(&known) = self.memory(term).get(&term) {
            return Ok(known);
        }
        let Term { head, args, sort } = self.store.cert[term].clone();
        let name_length = if let Head::Ctor(c) = head { self.store.cert[c].name.len() } else { 0 };
        self.store.spend(8 + 4 * args.len() + name_length / 16)?;
        let mut parts = vec![match head {
            Head::Call(function) | Head::Partial(function) => self.functions[function.0],
            _ => self.sorts[&sort],
        }];
        for arg in args {
            parts.push(self.term(arg)?);
        }
        let digest = self.root(head, &parts);
        self.memory(term).insert(term, digest);
        Ok(digest)
    }

    /// Kept out of the recursion, whose frames would otherwise each hold BLAKE3's state.
    #[inline(never)]
    fn root(&mut self, head: Head, parts: &[Digest]) -> Digest {
        let next = self.numbers.len();
        match head {
            Head::Var(v) => {
                node("variable", &self.numbers.entry(v).or_insert(next).to_string(), parts)
            }
            Head::Int(value) => node("integer", &value.to_string(), parts),
            Head::Ctor(ctor) => node("construct", &self.store.cert[ctor].name, parts),
            Head::Call(_) => node("call", "", parts),
            Head::Partial(_) => node("partial", "", parts),
            Head::Op(op) => node(spelling(OPS, op), "", parts),
        }
    }
}

/// The hashes of sorts. Only function sorts can be missing from `known`.
fn sorts(
    cert: &crate::Certificate,
    known: &mut HashMap<SortId, Digest>,
    ids: &[SortId],
) -> Vec<Digest> {
    let digests = ids.iter().map(|&id| {
        if let (Sort::Function(params, result), false) = (&cert[id], known.contains_key(&id)) {
            let parts = sorts(cert, known, &[params, &[*result][..]].concat());
            known.insert(id, node("arrow", "", &parts));
        }
        known[&id]
    });
    digests.collect()
}
