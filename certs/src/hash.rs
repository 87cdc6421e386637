//! Hashes. They name things and detect damage; no proof rests on them.

use crate::read::{Draft, syntax::*};
use crate::*;

type Digest = [u8; 32];

/// Kept out of the recursions, whose frames would otherwise each hold BLAKE3's state.
#[inline(never)]
fn node(tag: &str, text: &str, children: &[Digest]) -> Digest {
    let length = (text.len() as u64).to_le_bytes();
    let parts = [tag.as_bytes(), b" ", &length, text.as_bytes(), children.as_flattened()];
    blake3::hash(&parts.concat()).into()
}

fn hex(digest: Digest) -> String {
    blake3::Hash::from(digest).to_hex().as_str().into()
}

#[derive(Default)]
struct Hasher {
    sorts: HashMap<SortId, Digest>,
    /// What a mention of each function hashes as.
    functions: Vec<Digest>,
    /// The numbers of the variables, and the terms, of the statement or lemma at hand.
    numbers: HashMap<VarId, usize>,
    terms: HashMap<TermId, Digest>,
}

/// Puts every hash into the draft, and returns the entries of its `hashes` item.
pub(crate) fn assign(draft: &mut Draft, items: &[Sexp]) -> Result<Vec<String>> {
    let (store, mut hasher, mut facts) = (&mut draft.store, Hasher::default(), HashMap::new());
    hasher.declarations(&mut store.cert);
    store.cert.function_groups.clone().iter().try_for_each(|g| hasher.function_group(store, g))?;
    for id in store.cert.assumptions() {
        let digest = hasher.statement(store, &store.cert[id].statement.clone())?;
        facts.insert(Fact::Assumption(id), digest);
        store.cert.assumptions[id.0].hash = hex(digest);
    }
    for (at, script) in draft.lemmas.iter().chain([&draft.goal]).enumerate() {
        let lemma = store.cert.lemmas.get(at).unwrap_or(&store.cert.goal).clone();
        let mut parts = vec![hasher.statement(store, &lemma.statement)?];
        parts.extend(hasher.terms(store, &script.terms)?);
        parts.extend(script.rules.iter().filter_map(|rule| facts.get(&rule.fact()?)));
        let digest = node("lemma", &lemma.name, &parts);
        facts.insert(Fact::Lemma(LemmaId(at)), digest);
        store.cert.lemmas.get_mut(at).unwrap_or(&mut store.cert.goal).hash = hex(digest);
        // The goal comes last, so its statement's is the one that stays.
        store.cert.statement_hash = hex(parts[0]);
    }
    let cert = &mut store.cert;
    cert.hash =
        hex(node("certificate", &items.iter().map(Sexp::to_string).collect::<String>(), &[]));

    let entry = |kind, name: &str, hash: &str| format!("{kind} ${} @{hash}", encode(name));
    let functions = cert.functions.iter().zip(&cert.function_hashes);
    let defined = functions.filter(|(function, _)| function.definition.is_some());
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
        let (expected, found) = (format!("({entry})"), claim.to_string());
        (expected == found).then_some(()).ok_or_else(|| mismatch("a hash", expected, found))?;
    }
    same_count("the number of hashes", computed.len(), claimed.len())
}

impl Hasher {
    /// Hashes every sort, and every function as if it were unknown.
    fn declarations(&mut self, cert: &mut Certificate) {
        for group in &cert.sort_groups {
            let mut datatypes = vec![];
            for &sort in group {
                if let Sort::Data { name, ctors, chosen: false } = &cert[sort] {
                    let mut ctor =
                        |c: &Ctor| node("constructor", &c.name, &self.sorts(cert, &c.fields));
                    let ctors: Vec<_> = ctors.iter().map(|&id| ctor(&cert[id])).collect();
                    datatypes.push((sort, name, node("datatype", name, &ctors)));
                }
            }
            let whole = [node("group", "", &datatypes.iter().map(|d| d.2).collect::<Vec<_>>())];
            self.sorts.extend(datatypes.iter().map(|d| (d.0, node("member", d.1, &whole))));
        }
        for Function { name, params, result, .. } in &cert.functions {
            let signature = self.signature(cert, params, *result);
            self.functions.push(node("function", name, &signature));
        }
        cert.function_hashes = self.functions.iter().copied().map(hex).collect();
    }

    fn signature(&mut self, cert: &Certificate, from: &[SortId], to: SortId) -> Vec<Digest> {
        self.sorts(cert, &[from, &[to]].concat())
    }

    /// A datatype whose group is not finished hashes as an unknown sort.
    fn sorts(&mut self, cert: &Certificate, ids: &[SortId]) -> Vec<Digest> {
        let digests = ids.iter().map(|&id| {
            let digest = match &cert[id] {
                _ if self.sorts.contains_key(&id) => return self.sorts[&id],
                Sort::Int => node("Int", "", &[]),
                _ if id == SortId::BOOL => node("Bool", "", &[]),
                Sort::Data { name, .. } | Sort::Unknown(name) => node("sort", name, &[]),
                Sort::Function(from, to) => node("arrow", "", &self.signature(cert, from, *to)),
            };
            *self.sorts.entry(id).or_insert(digest)
        });
        digests.collect()
    }

    /// A definition is hashed by its equations, which determine the function.
    fn function_group(&mut self, store: &mut Store, group: &[FunId]) -> Result<()> {
        let mut members = vec![];
        for &id in group {
            let Some(definition) = store.cert[id].definition.clone() else { return Ok(()) };
            let equations = definition.equations.iter().map(|e| self.statement(store, e));
            let mut parts = equations.collect::<Result<Vec<_>>>()?;
            parts.push(self.functions[id.0]);
            members.push(node(Role::WORDS[store.cert[id].role as usize].0, "", &parts));
        }
        let whole = [node("group", "", &members)];
        for &id in group {
            let digest = node("member", &store.cert[id].name, &whole);
            store.cert.function_hashes[id.0] = hex(digest);
            if store.cert[id].role != Role::Chosen {
                self.functions[id.0] = digest;
            }
        }
        Ok(())
    }

    fn statement(&mut self, store: &mut Store, statement: &Statement) -> Result<Digest> {
        self.numbers = statement.vars.iter().copied().zip(0..).collect();
        self.terms = HashMap::new();
        let terms = [store.variables(&statement.vars), statement.sides().collect()].concat();
        Ok(node("forall", &statement.vars.len().to_string(), &self.terms(store, &terms)?))
    }

    fn terms(&mut self, store: &mut Store, terms: &[TermId]) -> Result<Vec<Digest>> {
        terms.iter().map(|&term| self.term(store, term)).collect()
    }

    fn term(&mut self, store: &mut Store, term: TermId) -> Result<Digest> {
        if let Some(&known) = self.terms.get(&term) {
            return Ok(known);
        }
        let (Term { head, args, sort }, next) = (store.cert[term].clone(), self.numbers.len());
        let parts = [self.sorts(&store.cert, &[sort]), self.terms(store, &args)?].concat();
        let (tag, text) = match head {
            Head::Var(var) => ("variable", self.numbers.entry(var).or_insert(next).to_string()),
            Head::Int(value) => ("integer", value.to_str_radix(16)),
            Head::Ctor(ctor) => ("construct", store.cert[ctor].name.clone()),
            Head::Call(function) => ("call", hex(self.functions[function.0])),
            Head::Partial(function) => ("partial", hex(self.functions[function.0])),
            Head::Op(op) => (Op::WORDS[op as usize].0, String::new()),
        };
        store.spend(8 + 4 * parts.len() + text.len() / 16)?;
        Ok(*self.terms.entry(term).or_insert(node(tag, &text, &parts)))
    }
}
