//! Proves that a function equals its body: by `cases` until no match that descends is stuck on a
//! variable, and then by `rfl`.

use std::collections::{HashMap, HashSet};

use super::recursion::{Nested, name_of};
use crate::ExportError;
use crate::budget::Budget;
use crate::names::Names;
use crate::script::{Arm, Branch, Expr, Name, Node, Step};

/// The proof of `forall params, f params = body`.
pub fn prove(
    nested: &Nested,
    params: Vec<Name>,
    body: &Expr,
    names: &mut Names,
) -> Result<Vec<Step>, ExportError> {
    let variables = params.iter().map(|name| (name.clone(), name.clone())).collect();
    let case = Case {
        pending: vec![Part { expr: body, variables }],
        split: HashMap::new(),
        taken: params.iter().cloned().collect(),
    };
    let mut prover = Prover { nested, names, budget: Budget::default() };
    let step = prover.close(case);
    prover.budget.check()?;
    Ok(vec![Step::Intro(params), step])
}

/// A part of the body.
#[derive(Clone)]
struct Part<'e> {
    expr: &'e Expr,
    /// What the proof calls its variables. Those that a stuck match binds are missing.
    variables: HashMap<Name, Name>,
}

/// One case of the proof.
#[derive(Clone)]
struct Case<'e> {
    /// The parts that may still hold a match to split on.
    pending: Vec<Part<'e>>,
    /// For each variable split so far, the position of its constructor and its fields.
    split: HashMap<Name, (usize, Vec<Name>)>,
    taken: HashSet<Name>,
}

struct Prover<'p> {
    nested: &'p Nested,
    names: &'p mut Names,
    budget: Budget,
}

impl Prover<'_> {
    fn close(&mut self, mut case: Case) -> Step {
        while let Some(part) = case.pending.pop() {
            let below = |expr| Part { expr, variables: part.variables.clone() };
            match &**part.expr {
                _ if !self.nested.descends(part.expr) => {}
                Node::If(_, yes, no) => case.pending.extend([below(no), below(yes)]),
                Node::Match(subject, arms, default) => {
                    let variable = name_of(subject).and_then(|name| part.variables.get(name));
                    let Some(variable) = variable.filter(|_| default.is_none()).cloned() else {
                        case.pending.extend(arms.iter().map(|arm| below(&arm.value)));
                        continue;
                    };
                    let Some((at, fields)) = case.split.get(&variable) else {
                        case.pending.push(part);
                        return self.split(variable, arms, &case);
                    };
                    let mut taken = below(&arms[*at].value);
                    taken.variables.extend(arms[*at].fields.iter().cloned().zip(fields.clone()));
                    case.pending.push(taken);
                }
                _ => {}
            }
        }
        Step::Reflexivity
    }

    fn split(&mut self, variable: Name, arms: &[Arm], case: &Case) -> Step {
        if !self.budget.enter() {
            return Step::Reflexivity;
        }
        let mut branches = Vec::new();
        for (at, arm) in arms.iter().enumerate() {
            let Some(constructor) = name_of(&arm.constructor).cloned() else { continue };
            let mut case = case.clone();
            let names: Vec<Name> =
                arm.fields.iter().map(|field| self.names.local(field, &mut case.taken)).collect();
            case.split.insert(variable.clone(), (at, names.clone()));
            let proof = vec![self.close(case)];
            branches.push(Branch { constructor, names, hypotheses: Vec::new(), proof });
        }
        self.budget.leave();
        Step::Destruct(variable, branches)
    }
}
