//! From S-expressions to a well-formed theory, with proofs that are parsed but not yet checked.

mod datatypes;
mod definitions;
pub(crate) mod encoding;
mod steps;
pub(crate) mod syntax;
mod terms;

use crate::*;
use syntax::*;

/// A certificate whose lemmas and goal are stated but not proved.
pub(crate) struct Draft {
    pub store: Store,
    pub lemmas: Vec<Script>,
    pub goal: Script,
}

/// The text of one proof.
pub(crate) struct Script {
    pub rules: Vec<Rule>,
    /// The terms that it spells out, in order.
    pub terms: Vec<TermId>,
}

/// Declared names, by their atoms.
struct Namespace<'a, T>(HashMap<&'a str, T>);

impl<'a, T: Clone> Namespace<'a, T> {
    fn declare(&mut self, atom: &'a Sexp, meaning: T) -> Result<()> {
        Requirement::Unique.demand(self.0.insert(word(atom)?, meaning).is_none(), || atom)
    }

    fn get(&self, atom: &Sexp) -> Result<T> {
        self.0.get(word(atom)?).cloned().ok_or_else(|| Requirement::Declared.unmet(atom))
    }
}

impl<T> Default for Namespace<'_, T> {
    fn default() -> Self {
        Namespace(HashMap::new())
    }
}

#[derive(Default)]
struct Reader<'a> {
    store: Store,
    sorts: Namespace<'a, SortId>,
    symbols: Namespace<'a, Head>,
    variables: Namespace<'a, VarId>,
    /// Assumptions and lemmas; the goal's name stands for no fact.
    facts: Namespace<'a, Option<Fact>>,
    table: Vec<TermId>,
    /// The group of datatypes that is being declared.
    open_group: Option<SortId>,
    /// The terms read since the current proof began.
    mentioned: Vec<TermId>,
    lemmas: Vec<Script>,
}

/// Reads the items of a certificate, of which the last is the goal.
pub(crate) fn draft(items: &[Sexp]) -> Result<Draft> {
    let (goal, items) = items.split_last().unwrap_or((&NOTHING, &[]));
    let mut reader = Reader::default();
    reader.store.build(Head::Ctor(CtorId::TRUE), vec![])?;
    reader.store.build(Head::Ctor(CtorId::FALSE), vec![])?;
    reader.sorts.0.extend([("Bool", SortId::BOOL), ("Int", SortId::INT)]);
    let truths = [("true", CtorId::TRUE), ("false", CtorId::FALSE)];
    reader.symbols.0.extend(truths.map(|(name, ctor)| (name, Head::Ctor(ctor))));
    items.iter().try_for_each(|item| named(item, reader.item(item)))?;
    let goal = named(goal, reader.goal(goal))?;
    let undefined = reader.store.cert.functions.iter().find(|function| !function.has_meaning());
    undefined.map_or(Ok(()), |function| Err(Requirement::DefinedOnce.unmet(&function.name)))?;
    Ok(Draft { store: reader.store, lemmas: reader.lemmas, goal })
}

/// Puts an item's name, if it has one, on its rejection.
fn named<T>(item: &Sexp, result: Result<T>) -> Result<T> {
    let atom = list(item).ok().and_then(|parts| parts.get(1));
    let Some(Ok(name)) = atom.map(name) else { return result };
    result.map_err(|rejection| rejection.within(&name))
}

impl Function {
    /// Whether it is unknown, or its definition has been accepted.
    fn has_meaning(&self) -> bool {
        self.role == Role::Unknown || self.definition.is_some()
    }
}

impl<'a> Reader<'a> {
    fn item(&mut self, item: &'a Sexp) -> Result<()> {
        match form(item)? {
            ("sort", [atom]) => self.unknown_sort(atom),
            ("chosen-sort", [atom, elements @ ..]) => self.chosen_sort(atom, elements),
            ("datatypes", group @ [_, ..]) => self.datatypes(group),
            ("function", [atom, params, sort, role]) => self.function(atom, [params, sort, role]),
            ("variables", variables) => variables.iter().try_for_each(|v| self.declare_variable(v)),
            ("terms", all) => all.iter().try_for_each(|t| self.term(t).map(|t| self.table.push(t))),
            ("define", group @ [_, ..]) => self.define(group),
            ("assume", [atom, statement]) => self.assume(atom, statement),
            ("lemma", [atom, statement, notes, steps @ ..]) => {
                let (lemma, script) = self.lemma([atom, statement, notes], steps)?;
                self.store.cert.lemmas.push(lemma);
                self.lemmas.push(script);
                self.facts.declare(atom, Some(Fact::Lemma(LemmaId(self.lemmas.len() - 1))))
            }
            _ => Err(expected("an item", item)),
        }
    }

    fn goal(&mut self, item: &'a Sexp) -> Result<Script> {
        let (atom, statement, notes, steps) = match form(item)? {
            ("theorem", [atom, statement, notes, steps @ ..]) => (atom, statement, notes, steps),
            ("refutation", [atom, statement, notes, values, steps @ ..]) => {
                self.store.cert.counterexample = Some(self.terms(list(values)?)?);
                (atom, statement, notes, steps)
            }
            _ => return Err(expected("a theorem or a refutation", item)),
        };
        let (goal, script) = self.lemma([atom, statement, notes], steps)?;
        self.store.cert.goal = goal;
        self.facts.declare(atom, None).map(|()| script)
    }

    fn function(&mut self, atom: &'a Sexp, [params, result, role]: [&Sexp; 3]) -> Result<()> {
        let id = FunId(self.store.cert.functions.len());
        let params = each(list(params)?, |sort| self.sort(sort))?;
        let (result, role) = (self.sort(result)?, keyword(role, Role::WORDS, "a role")?);
        let cert = &mut self.store.cert;
        cert.functions.push(Function { name: name(atom)?, params, result, role, definition: None });
        cert.function_groups.extend((role == Role::Unknown).then(|| vec![id]));
        self.symbols.declare(atom, Head::Call(id))
    }

    fn declare_variable(&mut self, declaration: &'a Sexp) -> Result<()> {
        let [atom, sort] = tuple(declaration, "a variable and its sort")?;
        let sort = self.sort(sort)?;
        self.variables.declare(atom, self.store.add_variable(variable_name(atom)?, sort)?)
    }

    fn assume(&mut self, atom: &'a Sexp, statement: &Sexp) -> Result<()> {
        let statement = self.statement(statement)?;
        let assumptions = &mut self.store.cert.assumptions;
        let fact = Fact::Assumption(AssumptionId(assumptions.len()));
        assumptions.push(Assumption { name: name(atom)?, statement, hash: Hash::new() });
        self.facts.declare(atom, Some(fact))
    }

    fn lemma(&mut self, header: [&Sexp; 3], steps: &[Sexp]) -> Result<(Lemma, Script)> {
        let [atom, statement, notes] = header;
        let mut lemma = Lemma::unproved(name(atom)?, self.statement(statement)?);
        let ("notes", pairs) = form(notes)? else { return Err(expected("notes", notes)) };
        for pair in pairs {
            let [key, text] = tuple(pair, "a key and a text")?;
            lemma.notes.push((name(key)?, syntax::text(text)?));
        }
        self.mentioned.clear();
        let rules = self.steps(steps, &lemma.statement)?;
        Ok((lemma, Script { rules, terms: std::mem::take(&mut self.mentioned) }))
    }
}
