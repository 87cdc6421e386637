//! Definitions as decision trees, and the equations of their leaves.

use super::{Equation, FunId, Program, Statement, Subst, Term, VarId};

/// A total, structurally recursive definition, as the certificate format demands it.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub params: Vec<VarId>,
    /// The position of the parameter that recursive calls make smaller; `None` without recursion.
    pub decreasing: Option<usize>,
    pub body: Body,
}

/// A decision tree. No variable is bound twice on one path.
#[derive(Clone, Debug)]
pub(crate) enum Body {
    Leaf(Term),
    /// For each constructor of the term's datatype in order, its field variables and subtree.
    Match(Term, Vec<(Vec<VarId>, Body)>),
}

impl Body {
    /// Every matched term and every leaf.
    pub(crate) fn terms(&self) -> Vec<Term> {
        match self {
            Body::Leaf(term) => vec![*term],
            Body::Match(term, arms) => {
                [*term].into_iter().chain(arms.iter().flat_map(|(_, body)| body.terms())).collect()
            }
        }
    }
}

impl Program {
    /// One equation for each leaf of `body`, from left to right, as the kernel derives them.
    pub(crate) fn leaf_equations(
        &mut self,
        fun: FunId,
        params: &[VarId],
        body: &Body,
    ) -> Vec<Statement> {
        let args = self.vars(params);
        let call = self.call(fun, &args);
        let conclusion = Equation { left: call, right: call };
        let start = Statement { vars: params.to_vec(), premises: Vec::new(), conclusion };
        let mut equations = Vec::new();
        self.collect_leaves(body, start, &[], &mut equations);
        equations
    }

    fn collect_leaves(
        &mut self,
        body: &Body,
        mut so_far: Statement,
        splits: &[Subst],
        equations: &mut Vec<Statement>,
    ) {
        let (Body::Leaf(term) | Body::Match(term, _)) = *body;
        let term = splits.iter().fold(term, |term, split| self.substitute(term, split));
        let Body::Match(_, arms) = body else {
            so_far.conclusion.right = term;
            equations.push(so_far);
            return;
        };
        for (ctor, (fields, arm)) in self.ctors_of(self.sort(term)).to_vec().into_iter().zip(arms) {
            let pattern = self.pattern(ctor, fields);
            let mut next = so_far.clone();
            let mut splits = splits.to_vec();
            if let Some(var) = self.as_var(term) {
                let split = Subst::zip(&[var], &[pattern]);
                next = next.map(|term| self.substitute(term, &split));
                next.vars.retain(|&other| other != var);
                splits.push(split);
            } else {
                next.premises.push(Equation { left: term, right: pattern });
            }
            next.vars.extend(fields);
            self.collect_leaves(arm, next, &splits, equations);
        }
    }
}
