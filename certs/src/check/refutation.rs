//! Refutations, and the limits on what they may choose.

use super::*;

impl Checker<'_> {
    pub(super) fn refute(&mut self, goal: Lemma, at: &[TermId], by: Vec<Rule>) -> Result<Lemma> {
        let (claim, within) = (&goal.statement, |fault: Box<Rejection>| fault.within(&goal.name));
        at.iter().try_for_each(|&value| self.store.scoped(value, |_| false)).map_err(within)?;
        let added = vec![self.store.instantiate(claim, (&claim.vars, at), &[]).map_err(within)?];
        let root = Branch { added, ..Equation::ABSURD.into() };
        let proof = self.replay(root, by, None).map_err(within)?;
        Ok(Lemma { assumptions: self.unproved_assumptions()?, proof, ..goal })
    }

    /// The assumptions that no lemma proves outright.
    fn unproved_assumptions(&mut self) -> Result<Vec<AssumptionId>> {
        let (store, mut names) = (&mut self.store, HashMap::new());
        let outright = store.cert.lemmas.iter().filter(|lemma| lemma.assumptions.is_empty());
        let proved: Vec<_> = outright.map(|lemma| lemma.statement.clone()).collect();
        let assumed: Vec<_> = store.cert.assumptions.iter().map(|a| a.statement.clone()).collect();
        // Statements over the same sorts are renamed to the variables of the first one seen.
        let mut rename = |old: Statement| {
            let sorts: Vec<_> = old.vars.iter().map(|&var| store.cert[var].sort).collect();
            let vars = names.entry(sorts).or_insert(old.vars.clone());
            store.instantiate(&old, (&old.vars, &store.variables(vars)), vars)
        };
        let proved = proved.into_iter().map(&mut rename).collect::<Result<HashSet<_>>>()?;
        let assumed = assumed.into_iter().map(rename).collect::<Result<Vec<_>>>()?;
        Ok(store.cert.assumptions().filter(|id| !proved.contains(&assumed[id.0])).collect())
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Mention {
    Sort(SortId),
    Function(FunId),
    Term(TermId),
}

fn mentions(cert: &Certificate, statement: &Statement) -> impl Iterator<Item = Mention> {
    let sorts = statement.vars.iter().map(|&var| Mention::Sort(cert[var].sort));
    sorts.chain(statement.sides().map(Mention::Term))
}

/// The name of a chosen sort or function among these and all that they mention, unless `seen`.
fn choice<'a>(
    cert: &'a Certificate,
    mut pending: Vec<Mention>,
    seen: &mut Seen,
) -> Option<&'a str> {
    let sorts = |sorts: &[SortId]| sorts.iter().copied().map(Mention::Sort).collect::<Vec<_>>();
    let fields = |ctor: &CtorId| sorts(&cert[*ctor].fields);
    while let Some(next) = pending.pop() {
        match next {
            _ if !seen.insert(next) => {}
            Mention::Sort(sort) => match &cert[sort] {
                Sort::Data { name, chosen: true, .. } => return Some(name),
                Sort::Data { ctors, .. } => pending.extend(ctors.iter().flat_map(fields)),
                Sort::Function(from, to) => pending.extend([sorts(from), sorts(&[*to])].concat()),
                Sort::Int | Sort::Unknown(_) => {}
            },
            Mention::Function(f) if cert[f].role == Role::Chosen => return Some(&cert[f].name),
            Mention::Function(f) => {
                let equations = cert[f].definition.iter().flat_map(|d| &d.equations);
                pending.extend(equations.flat_map(|equation| mentions(cert, equation)));
            }
            Mention::Term(term) => {
                pending.push(Mention::Sort(cert[term].sort));
                pending.extend(cert[term].args.iter().copied().map(Mention::Term));
                if let Head::Call(function) | Head::Partial(function) = cert[term].head {
                    pending.push(Mention::Function(function));
                }
            }
        }
    }
    None
}

type Seen = HashSet<Mention>;

/// Demands that only a refutation chooses, and only what no assumption constrains.
pub(super) fn check_choices(cert: &Certificate) -> Result<()> {
    let sorts = (0..cert.sorts.len()).map(|id| Mention::Sort(SortId(id)));
    let all = sorts.chain((0..cert.functions.len()).map(|id| Mention::Function(FunId(id))));
    let Some(any) = choice(cert, all.collect(), &mut Seen::new()) else { return Ok(()) };
    Requirement::ChoiceInRefutation.demand(cert.counterexample.is_some(), || any)?;
    let mut seen = Seen::new();
    for Assumption { name, statement, .. } in &cert.assumptions {
        if let Some(chosen) = choice(cert, mentions(cert, statement).collect(), &mut seen) {
            return Err(Requirement::UnconstrainedChoice.unmet(chosen).within(name));
        }
    }
    Ok(())
}
