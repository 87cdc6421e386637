//! Total functions: recursion that ends because each call lowers a measure.
//!
//! Some functions satisfy the equations, in every model of the assumptions of the descents' lemmas.
//! By novelty (see `novelty.rs`) the domains and the measures do not depend on the members, and a
//! body depends on them only through the calls that `calls.rs` lists. The order of [`less`] is well
//! founded, so define the members by recursion on it: in its domain a member is its body, in which
//! a call that is not lower gets any value. Outside its domain it has any value.
//!
//! By novelty again, the lemmas hold whatever the members mean, and so for this meaning. That is
//! why conditions and arguments may have calls of the group. Each call whose conditions hold is
//! therefore lower, and gets the member's own value; the other calls do not matter. So the
//! equations hold. Such a call is also in its domain, so they fix the members there.

use std::collections::HashSet;

use sexp::Sexp;

use super::Reader;
use super::calls::{CallFinder, Occurrence};
use super::definitions::{Recursion, Site};
use super::syntax::{each, exactly, expected, list, non_empty, split_first};
use crate::justification::{Descent, Item, Total, TotalFunction};
use crate::logic::{Equation, FunId, Op, SortId, TermId, VarId};
use crate::proof::Fact;
use crate::rejection::{Requirement, Result, mismatch, same_count};
use crate::store::{Store, WORDS_PER_EQUATION, WORDS_PER_STATEMENT};

/// A call that awaits its descent.
struct Obligation {
    caller: FunId,
    vars: Vec<VarId>,
    call: TermId,
    conditions: Vec<Equation>,
    claim: TermId,
}

impl<'a> Reader<'a> {
    /// `(total (member+) (descent*))`
    pub(super) fn total(&mut self, members: &'a Sexp, descents: &Sexp) -> Result<()> {
        let shape = "($f (?x*) domain (term+) body ($equation*))";
        let written: Vec<&[Sexp; 6]> = each(non_empty(members)?, |member| exactly(member, shape))?;
        let mut functions = vec![];
        for [atom, ..] in &written {
            functions.push(self.function_id(atom)?);
        }
        self.demand_novel(&functions)?;

        let mut members: Vec<TotalFunction> = vec![];
        let mut sites = vec![];
        for (&id, parts) in functions.iter().zip(written) {
            let mut own = vec![];
            let member = self
                .member(id, parts, &mut own)
                .map_err(|fault| fault.within(&self.store.cert[id].name))?;
            let count = members.first().unwrap_or(&member).measures.len();
            same_count("the number of measures", count, member.measures.len())?;
            members.push(member);
            sites.extend(own.into_iter().map(|site| (id, site)));
        }

        let mut finder = CallFinder::new(&functions);
        let mut obligations = vec![];
        for (caller, site) in &sites {
            for call in finder.calls(&mut self.store, site.term, &mut self.spoken.reach)? {
                obligations.push(obligation(
                    &mut self.store,
                    &finder,
                    &members,
                    *caller,
                    site,
                    call,
                )?);
            }
        }
        let descents = self
            .descents(obligations, descents, &mut finder)
            .map_err(|fault| fault.within(&self.store.cert[functions[0]].name))?;

        self.justify(&functions, Item::Total(self.store.cert.totals.len()))?;
        self.store.cert.totals.push(Total { members, descents });
        Ok(())
    }

    /// `($f (?x*) domain (term+) body ($equation*))`
    fn member(
        &mut self,
        function: FunId,
        [_, params, domain, measures, body, names]: &'a [Sexp; 6],
        sites: &mut Vec<Site>,
    ) -> Result<TotalFunction> {
        let params = self.binders(params)?;
        let in_scope = params.iter().copied().collect();
        let domain = self.scoped_term(domain, SortId::BOOL, &in_scope)?;
        let domain = (domain != TermId::TRUE).then_some(domain);
        let measures =
            each(non_empty(measures)?, |term| self.scoped_term(term, SortId::INT, &in_scope))?;
        self.spoken.reach.add_terms(measures.iter().copied().chain(domain));

        let mut root = self.root_path(function, &params, None)?;
        root.equation.premises.extend(domain.map(|domain| Equation::new(domain, TermId::TRUE)));
        let mut statements = vec![];
        let body = self.body(body, root, &mut Recursion::Measured(sites), &mut statements)?;
        let names = list(names)?;
        same_count("the number of equations", statements.len(), names.len())?;
        let mut equations = vec![];
        for (name, statement) in names.iter().zip(statements) {
            equations.push(self.derived(name, statement)?);
        }
        let hashes_without_domain = vec![];
        Ok(TotalFunction {
            function,
            params,
            domain,
            measures,
            body,
            equations,
            hashes_without_domain,
        })
    }

    fn descents(
        &mut self,
        obligations: Vec<Obligation>,
        written: &Sexp,
        finder: &mut CallFinder,
    ) -> Result<Vec<Descent>> {
        let written = list(written)?;
        same_count("the number of descents", obligations.len(), written.len())?;
        let mut descents = vec![];
        for (obligation, sexp) in obligations.into_iter().zip(written) {
            let caller = obligation.caller;
            let descent = self
                .descent(obligation, sexp)
                .map_err(|fault| fault.within(&self.store.cert[caller].name))?;
            for &term in &descent.instance {
                finder.scan(&mut self.store, term, &mut self.spoken.reach)?;
            }
            descents.push(descent);
        }
        Ok(descents)
    }

    /// `($lemma term*)`. The lemma is an earlier one, which `check` goes on to prove. Its instance
    /// gives the obligation wherever the conditions hold.
    fn descent(&mut self, obligation: Obligation, sexp: &Sexp) -> Result<Descent> {
        let Obligation { caller, vars, call, conditions, claim } = obligation;
        let (atom, terms) = split_first(sexp)?;
        let Some(Fact::Lemma(lemma)) = self.facts.get(atom)? else {
            return Err(expected("a lemma", atom));
        };
        let instance = self.terms(terms)?;
        let store = &mut self.store;
        let in_scope: HashSet<VarId> = vars.iter().copied().collect();
        for &term in &instance {
            store.demand_scope(term, |var| in_scope.contains(&var))?;
        }
        let statement = store.cert[lemma].statement.clone();
        let proved = store.instantiate(&statement, &statement.vars, &instance, &[])?;

        let cert = &store.cert;
        let wanted = Equation::new(claim, TermId::TRUE);
        if proved.conclusion != wanted {
            let found = cert.show_equation(proved.conclusion);
            return Err(mismatch("the obligation of a call", cert.show_equation(wanted), found));
        }
        let known: HashSet<Equation> = conditions.iter().copied().collect();
        for premise in proved.premises {
            Requirement::Condition
                .demand(known.contains(&premise), || cert.show_equation(premise))?;
        }
        Ok(Descent { caller, vars, call, conditions, obligation: claim, lemma, instance })
    }
}

/// What must be shown of a call in the term of a site.
fn obligation(
    store: &mut Store,
    finder: &CallFinder,
    members: &[TotalFunction],
    caller: FunId,
    site: &Site,
    call: Occurrence,
) -> Result<Obligation> {
    let path = &site.equation;
    // The left side of the path's equation is the caller at its parameters, as matched so far.
    let before = at_call(store, finder, members, path.conclusion.left)?;
    let after = at_call(store, finder, members, call.term)?;
    let mut claim = less(store, &before.measures, &after.measures)?;
    if let Some(domain) = after.domain {
        claim = store.op(Op::And, &[domain, claim])?;
    }
    let conditions = [path.premises.as_slice(), &call.conditions].concat();
    store.keep(WORDS_PER_STATEMENT + path.vars.len() + WORDS_PER_EQUATION * conditions.len())?;
    Ok(Obligation { caller, vars: path.vars.clone(), call: call.term, conditions, claim })
}

/// A member's domain and measures, at the arguments of a call.
struct Entry {
    domain: Option<TermId>,
    measures: Vec<TermId>,
}

fn at_call(
    store: &mut Store,
    finder: &CallFinder,
    members: &[TotalFunction],
    call: TermId,
) -> Result<Entry> {
    let no_member = || Requirement::NotCircular.unmet(store.cert.show_term(call));
    let member = &members[finder.callee(store, call).ok_or_else(no_member)?];
    let args = store.cert[call].args.clone();
    let mut substitution = store.bind(&member.params, &args)?;
    let mut at_args = |term| store.substitute(term, &mut substitution);
    Ok(Entry {
        domain: member.domain.map(&mut at_args).transpose()?,
        measures: member.measures.iter().copied().map(at_args).collect::<Result<_>>()?,
    })
}

/// That `after` is lower than `before`: some measure falls from a value that is not negative, and
/// none before it rises.
///
/// No chain descends for ever. Its first measure never rises, so it falls from such a value only
/// finitely often; from then on the other measures make a chain of their own.
fn less(store: &mut Store, before: &[TermId], after: &[TermId]) -> Result<TermId> {
    let zero = store.integer(0)?;
    let mut later = None;
    for (&old, &new) in before.iter().zip(after).rev() {
        let bounded = store.op(Op::Le, &[zero, old])?;
        let smaller = store.op(Op::Lt, &[new, old])?;
        let mut lower = store.op(Op::And, &[bounded, smaller])?;
        if let Some(later) = later {
            let no_greater = store.op(Op::Le, &[new, old])?;
            let lower_later = store.op(Op::And, &[no_greater, later])?;
            lower = store.op(Op::Or, &[lower, lower_later])?;
        }
        later = Some(lower);
    }
    Ok(later.unwrap_or(TermId::FALSE))
}
