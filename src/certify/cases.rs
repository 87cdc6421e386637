//! The steps that leave a goal for each constructor: `induct` and `cases`.

use super::scope::Scope;
use super::steps::Steps;
use crate::logic::{Equation, Statement, Term, VarId};
use crate::proof::Arm;

/// The cases of a term, as the kernel makes them.
struct Cases {
    scopes: Vec<Scope>,
    /// The fresh fields of each constructor, as the step lists them.
    fields_text: String,
}

impl Steps<'_> {
    pub(super) fn induct(
        &mut self,
        scope: &Scope,
        statement: &Statement,
        var: VarId,
        arms: &[Arm],
    ) {
        let term = self.program.var(var);
        let sort = self.program.sort(term);
        let Cases { scopes, fields_text } = self.open_cases(scope, term, arms);
        let generalized: Vec<VarId> =
            self.generalized.iter().map(|&at| statement.vars[at]).collect();
        let var = self.text.variable(self.program, var);
        let generalized = self.text.variable_list(self.program, &generalized);
        self.line(format_args!("induct {var} {generalized} {fields_text}"));
        for (mut scope, arm) in scopes.into_iter().zip(arms) {
            // Each recursive field brings an induction hypothesis.
            for &field in &arm.fields {
                if self.program[field].sort == sort {
                    scope.hypotheses.push(None);
                }
            }
            self.prove(&mut scope, &arm.proof);
        }
    }

    pub(super) fn cases(&mut self, scope: &mut Scope, term: Term, arms: &[Arm]) {
        if let Some(arm) = arms.iter().find(|arm| arm.ignores_split(self.program, term)) {
            return self.prove(scope, &arm.proof);
        }
        let term = scope.translate(self.program, term);
        // If an earlier split has decided this one, only its arm is written.
        if let Some(ctor) = self.program.as_ctor(term) {
            let arm = &arms[self.program.ctor_rank(ctor)];
            scope.bind_fields(&arm.fields, self.program.args(term));
            return self.prove(scope, &arm.proof);
        }
        let Cases { scopes, fields_text } = self.open_cases(scope, term, arms);
        let term = self.text.term(self.program, term);
        self.line(format_args!("cases {term} {fields_text}"));
        for (mut scope, arm) in scopes.into_iter().zip(arms) {
            self.prove(&mut scope, &arm.proof);
        }
    }

    /// `term` is as the kernel has it.
    fn open_cases(&mut self, scope: &Scope, term: Term, arms: &[Arm]) -> Cases {
        let ctors = self.program.ctors_of(self.program.sort(term)).to_vec();
        let mut scopes = Vec::new();
        let mut lists = Vec::new();
        for (ctor, arm) in ctors.into_iter().zip(arms) {
            let mut case = scope.clone();
            let fields = case.fresh_all(self.program, &arm.fields);
            let pattern = self.program.pattern(ctor, &fields);
            match self.program.as_var(term) {
                Some(var) => case.replace(self.program, var, pattern),
                None => case.hypotheses.push(Some(Equation::new(term, pattern))),
            }
            case.bind_fields(&arm.fields, self.program.args(pattern));
            lists.push(self.text.variable_list(self.program, &fields));
            scopes.push(case);
        }
        Cases { scopes, fields_text: format!("({})", lists.join(" ")) }
    }
}
