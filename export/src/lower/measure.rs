//! Induction on integer measures: one strong induction for each, nested in lexicographic order.

use equicert_kernel::logic::{Op, Statement, TermId};

use super::tree::Tree;
use super::{Lowering, Scope};
use crate::script::{
    Binder, Builtin, Expr, Name, Step, apply, arrows, binary, chain, congruence, equal, forall,
    lambda, named, names_of, values_of,
};

/// The induction on one measure.
struct Level {
    measure: TermId,
    /// The integer that the induction is on.
    bound: Binder,
    /// The proof that the measure equals the bound.
    link: Name,
    hypothesis: Name,
}

impl Lowering<'_> {
    /// The proof of a lemma whose first step is `measure`.
    pub(super) fn measure(
        &mut self,
        tree: &Tree,
        statement: &Statement,
        measures: &[TermId],
    ) -> Vec<Step> {
        let mut scope = Scope { has_other_hypotheses: true, ..Scope::default() };
        let variables = self.bind(&statement.vars, &mut scope);
        let mut levels = Vec::new();
        for &measure in measures {
            let [bound, link, hypothesis] =
                ["n", "E", "smaller"].map(|n| self.fresh(n, &mut scope));
            levels.push(Level { measure, bound: (bound, Builtin::Int.expr()), link, hypothesis });
        }
        let bounds: Vec<Binder> = levels.iter().map(|level| level.bound.clone()).collect();
        let values = self.terms(measures, &scope);
        let links = values.iter().cloned().zip(values_of(&bounds)).map(|(m, n)| equal(m, n));
        let linked = arrows(links.collect(), self.implication(statement, &scope));
        let from = |level: usize| forall([&bounds[level..], &variables].concat(), linked.clone());

        let mut names = names_of(&variables);
        names.extend(levels.iter().map(|level| level.link.clone()));
        names.extend(self.assume(statement.premises.len(), &mut scope));
        let mut proof = vec![Step::Intro(names)];
        for subgoal in &tree.steps[0].subgoals {
            for (index, hypothesis) in subgoal.added.iter().enumerate() {
                let claim = self.statement(hypothesis, &scope);
                let name = self.fresh("IH", &mut scope);
                let derivation = self.descend(statement, hypothesis, &levels, index, &scope);
                scope.hypotheses.push(name.clone());
                proof.push(Step::Have { name, claim, proof: derivation });
            }
            proof.extend(self.prove(tree, subgoal.step.index(), scope.clone()));
        }
        for (index, level) in levels.iter().enumerate().rev() {
            let motive = lambda(level.bound.clone(), from(index + 1));
            proof.insert(0, Step::Intro(vec![level.bound.0.clone(), level.hypothesis.clone()]));
            proof = vec![Step::Apply(Builtin::MeasureInduction.of([motive]), vec![proof])];
        }

        let name = self.fresh("general", &mut scope);
        let reflexive = measures.iter().map(|_| Builtin::Refl.expr());
        let args = values.into_iter().chain(values_of(&variables)).chain(reflexive);
        let instance = apply(named(&name), args);
        let closed = variables.iter().cloned().rfold(instance, |body, bound| lambda(bound, body));
        let finish = Box::new(Step::Exact(closed));
        proof.insert(0, Step::Suffices { name, claim: from(0), finish });
        proof
    }

    /// Derives the kernel's hypothesis for one measure from that of its strong induction.
    fn descend(
        &mut self,
        statement: &Statement,
        hypothesis: &Statement,
        levels: &[Level],
        index: usize,
        scope: &Scope,
    ) -> Vec<Step> {
        let (earlier, [level, later @ ..]) = levels.split_at(index) else { return Vec::new() };
        let mut scope = scope.clone();
        let copies = self.bind(&hypothesis.vars, &mut scope);
        scope.values.extend(statement.vars.iter().copied().zip(values_of(&copies)));
        let ties = self.assume(earlier.len(), &mut scope);
        let [low, less, hole] = ["low", "less", "z"].map(|name| self.fresh(name, &mut scope));

        let smaller = self.term(level.measure, &scope);
        let comparison = binary(Op::Lt, smaller.clone(), named(&hole));
        let link = Builtin::Symm.of([named(&level.link)]);
        let to_bound = congruence((hole, Builtin::Int.expr()), comparison, link);
        let mut args: Vec<Expr> = vec![smaller, named(&low), chain(vec![to_bound, named(&less)])];
        args.extend(later.iter().map(|level| self.term(level.measure, &scope)));
        args.extend(values_of(&copies));
        args.extend(
            ties.iter().zip(earlier).map(|(tie, e)| chain(vec![named(tie), named(&e.link)])),
        );
        args.extend(levels[index..].iter().map(|_| Builtin::Refl.expr()));
        let intro = Step::Intro([names_of(&copies), ties, vec![low, less]].concat());
        vec![intro, Step::Exact(apply(named(&level.hypothesis), args))]
    }
}
