//! Where a function's equations give it a value.
//!
//! Guards that leave out a range, as `0 <= n` does, give the function a domain. Any other gap,
//! such as a constructor without an equation, means that the equations are no definition.

use super::deduction::Deducer;
use super::row::Row;
use super::tree::{Tree, is_guard};
use crate::deduce::Theory;
use crate::logic::{Body, Equation, Op, Program, SortId, Term, VarId};

/// The bounds `k` for which `k <= n` is tried as a plainer way to state a domain.
const USUAL_LOWER_BOUNDS: [u8; 2] = [0, 1];

/// A tree without gaps, and the condition under which it says what the equations say.
pub(super) struct Covered {
    pub body: Body,
    pub domain: Term,
}

/// The definition that the tree of these rows amounts to, if any.
pub(super) fn covered(
    theory: &mut Theory,
    deducer: &mut Deducer,
    tree: Tree,
    rows: &[Row],
) -> Option<Covered> {
    let covered = Coverage { theory, deducer }.of(tree)?;
    if covered.domain == Term::TRUE {
        return Some(covered);
    }
    // `0 < n => p n` is a fact about `p`, and so is an equation under an unknown condition.
    let is_implication = matches!(covered.body, Body::Leaf(value) if value.as_bool().is_some());
    let program = &theory.program;
    let reached = program.functions_reached(vec![covered.domain], |_| Vec::new());
    let is_computable = reached.iter().all(|&fun| program[fun].definition.is_some());
    (rows.iter().any(|row| row.has_range) && is_computable && !is_implication).then_some(covered)
}

struct Coverage<'a> {
    theory: &'a mut Theory,
    deducer: &'a mut Deducer,
}

impl Coverage<'_> {
    fn of(&mut self, tree: Tree) -> Option<Covered> {
        let (subject, mut arms) = match tree {
            Tree::Leaf(term) => {
                return Some(Covered { body: Body::Leaf(term), domain: Term::TRUE });
            }
            Tree::Missing | Tree::Impossible => return None,
            Tree::Match(subject, arms) => (subject, arms),
        };
        let gap = arms.iter().position(|(_, arm)| matches!(arm, Tree::Missing));
        if let Some(gap) = gap.filter(|_| is_guard(&self.theory.program, subject)) {
            let Covered { body, domain } = self.of(arms.swap_remove(1 - gap).1)?;
            let mut domains = [domain; 2];
            domains[gap] = Term::FALSE;
            let domain = choice(&mut self.theory.program, subject, domains[0], domains[1]);
            return Some(Covered { body, domain });
        }
        let (mut bodies, mut domains) = (Vec::new(), Vec::new());
        for (fields, arm) in arms {
            let Covered { body, domain } = self.of(arm)?;
            // A domain speaks of the parameters alone.
            if self.theory.program.variables_of([domain]).iter().any(|var| fields.contains(var)) {
                return None;
            }
            bodies.push((fields, body));
            domains.push(domain);
        }
        let domain = by_constructor(&mut self.theory.program, subject, &domains)?;
        let domain = if domains.contains(&domain) { domain } else { self.plainer(domain) };
        Some(Covered { body: Body::Match(subject, bodies), domain })
    }

    /// A lower bound that says the same as the domain, as `0 <= n` for `n = 0 or 1 <= n`, or else
    /// the domain itself.
    fn plainer(&mut self, domain: Term) -> Term {
        let vars: Vec<VarId> = self.theory.program.variables_of([domain]);
        let &[var] = &vars[..] else { return domain };
        if self.theory.program[var].sort != SortId::INT {
            return domain;
        }
        for least in USUAL_LOWER_BOUNDS {
            let program = &mut self.theory.program;
            let sides = [program.int(least), program.var(var)];
            let bound = program.op(Op::Le, &sides);
            if self.implies(domain, bound) && self.implies(bound, domain) {
                return bound;
            }
        }
        domain
    }

    fn implies(&mut self, premise: Term, conclusion: Term) -> bool {
        let [premise, conclusion] = [premise, conclusion].map(|it| Equation::new(it, Term::TRUE));
        self.deducer.prove(self.theory, &[premise], conclusion).is_some()
    }
}

/// The condition that is each of `domains` where the subject has that constructor. A term can
/// only tell apart the constructors without fields.
fn by_constructor(program: &mut Program, subject: Term, domains: &[Term]) -> Option<Term> {
    let sort = program.sort(subject);
    if let (SortId::BOOL, &[if_true, if_false]) = (sort, domains) {
        return Some(choice(program, subject, if_true, if_false));
    }
    let ctors = program.ctors_of(sort).to_vec();
    let with_fields = ctors.iter().position(|&ctor| !program[ctor].fields.is_empty());
    let usual = *domains.get(with_fields.unwrap_or(0))?;
    let mut domain = usual;
    for (&ctor, &own) in ctors.iter().zip(domains).filter(|&(_, &own)| own != usual) {
        if !program[ctor].fields.is_empty() || !program.has_equality(sort) {
            return None;
        }
        let constant = program.ctor(ctor, &[]);
        let test = program.op(Op::Eq, &[subject, constant]);
        domain = choice(program, test, own, domain);
    }
    Some(domain)
}

/// `if test then if_true else if_false`, with connectives where they do.
fn choice(program: &mut Program, test: Term, if_true: Term, if_false: Term) -> Term {
    match (if_true.as_bool(), if_false.as_bool()) {
        _ if if_true == if_false => if_true,
        (Some(true), Some(false)) => test,
        (Some(true), _) => program.op(Op::Or, &[test, if_false]),
        (None, Some(false)) => program.op(Op::And, &[test, if_true]),
        (None, None) => program.op(Op::Ite, &[test, if_true, if_false]),
        (Some(false), _) | (None, Some(true)) => {
            let negation = program.op(Op::Not, &[test]);
            choice(program, negation, if_false, if_true)
        }
    }
}
