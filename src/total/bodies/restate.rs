//! Proving an equation of the query from the derived ones, by following its call down the tree.

use super::adopt::Workshop;
use super::deduction::{Deducer, normal_form, plain_contradiction};
use crate::deduce::{Implication, Theory};
use crate::logic::{
    Args, Assumption, AssumptionId, Body, Equation, RecursiveFunction, Statement, Subst, Term,
    VarId,
};
use crate::proof::{Arm, Fact, Induction, Lemma, LemmaId, Proof, Provenance, Rule};

/// A lemma for each of these equations of the group, under the equation's name.
pub(super) fn equations(workshop: &mut Workshop, ids: &[AssumptionId]) -> Option<Vec<LemmaId>> {
    // A copy comes after the one that calls it, and that one's proof needs its lemma.
    for member in workshop.group.members.iter().rev() {
        let Some(original) = member.copy_of else { continue };
        let program = &mut workshop.env.theory.program;
        let params = program.vars(&member.params);
        let conclusion = Equation::new(original, program.call(member.function, &params));
        let statement = Statement { vars: member.params.clone(), premises: Vec::new(), conclusion };
        workshop.search(statement, Provenance::Restatement, None, u64::MAX)?;
    }
    let mut deducer = Deducer::default();
    let mut lemmas = Vec::new();
    for id in ids {
        let Assumption { name, statement, .. } =
            workshop.env.theory.assumptions[id.index()].clone();
        let (provenance, name) = (Provenance::Restatement, Some(name));
        lemmas.push(match by_unfolding(workshop, &mut deducer, &statement) {
            Some(proof) => workshop.env.theory.record(Lemma {
                statement,
                induction: Induction::None,
                proof,
                provenance,
                form: None,
                from: None,
                name,
            }),
            // An equation that earlier ones overlap may follow from them only by induction.
            None => workshop.search(statement, provenance, name, u64::MAX)?,
        });
    }
    Some(lemmas)
}

fn by_unfolding(
    workshop: &mut Workshop,
    deducer: &mut Deducer,
    wanted: &Statement,
) -> Option<Proof> {
    let work_left = workshop.work_left();
    let theory = &mut workshop.env.theory;
    let call = wanted.conclusion.left;
    let is_called = |it: &RecursiveFunction| theory.program.as_call(call) == Some(it.function);
    let place = workshop.group.members.iter().position(is_called)?;
    let member = &workshop.group.members[place];
    let values = Subst::zip(&member.params, theory.program.args(call));
    // An equation that is the query's own has other variables than the tree, in the same order.
    let derived = super::equations(&mut theory.program, member);
    let leaves: Vec<Leaf> = (workshop.derived[place].iter().zip(derived))
        .map(|(&equation, statement)| Leaf { equation, vars: statement.vars })
        .collect();
    let mut unfolding = Unfolding {
        work_limit: theory.meter.work.saturating_add(work_left),
        theory,
        deducer,
        goal: wanted.conclusion,
        hypotheses: wanted.premises.clone(),
    };
    unfolding.body(&member.body, &leaves, &values)
}

/// The equation of a leaf, with the variables of the tree that it is stated over.
struct Leaf {
    equation: AssumptionId,
    vars: Vec<VarId>,
}

/// The proof of one equation, at some node of its function's tree.
struct Unfolding<'a> {
    theory: &'a mut Theory,
    deducer: &'a mut Deducer,
    goal: Equation,
    /// The equation's premises, and the cases taken since.
    hypotheses: Vec<Equation>,
    work_limit: u64,
}

impl Unfolding<'_> {
    /// `leaves` has the equations of this part of the tree, and `values` its variables.
    fn body(&mut self, body: &Body, leaves: &[Leaf], values: &Subst) -> Option<Proof> {
        if self.theory.meter.work > self.work_limit || self.theory.meter.stopped() {
            return None;
        }
        let Body::Match(subject, arms) = body else {
            return self.leaf(&leaves[0], values);
        };
        let subject = self.theory.program.substitute(*subject, values);
        let known = self.known_value(subject);
        let ctors = self.theory.program.ctors_of(self.theory.program.sort(subject)).to_vec();
        let (mut cases, mut later_leaves) = (Vec::new(), leaves);
        for (ctor, (fields, arm)) in ctors.into_iter().zip(arms) {
            let own_leaves;
            (own_leaves, later_leaves) = later_leaves.split_at(leaf_count(arm));
            let program = &mut self.theory.program;
            if let Some(value) = known {
                if program.as_ctor(value) == Some(ctor) {
                    let values = extended(values, fields, program.args(value));
                    return self.body(arm, own_leaves, &values);
                }
                continue;
            }
            let copy =
                |&it: &VarId| program.add_variable(program[it].name.clone(), program[it].sort);
            let new_fields: Vec<VarId> = fields.iter().map(copy).collect();
            let pattern = program.pattern(ctor, &new_fields);
            let values = extended(values, fields, program.args(pattern));
            self.hypotheses.push(Equation::new(subject, pattern));
            let proof = match plain_contradiction(self.theory, &self.hypotheses) {
                Some(absurd) => Some(absurd.explode(self.goal)),
                None => self.body(arm, own_leaves, &values),
            };
            self.hypotheses.pop();
            cases.push(Arm { fields: new_fields, proof: proof? });
        }
        Some(Proof::by(self.goal, Rule::Cases { term: subject, arms: cases }))
    }

    /// The subject's value, if the hypotheses decide its constructor.
    fn known_value(&mut self, subject: Term) -> Option<Term> {
        let stated = self.hypotheses.iter().filter(|it| it.left == subject).map(|it| it.right);
        let has_ctor = |&term: &Term| self.theory.program.as_ctor(term).is_some();
        [subject].into_iter().chain(stated).find(has_ctor).or_else(|| {
            let value = normal_form(self.theory, &self.hypotheses, subject);
            self.theory.program.as_ctor(value).map(|_| value)
        })
    }

    fn leaf(&mut self, leaf: &Leaf, values: &Subst) -> Option<Proof> {
        let instance: Args = leaf.vars.iter().map(|&var| values.get(var)).collect::<Option<_>>()?;
        let proof = self.by_equation(leaf.equation, &instance);
        proof.or_else(|| Some(self.prove(Equation::ABSURD)?.explode(self.goal)))
    }

    fn by_equation(&mut self, id: AssumptionId, instance: &[Term]) -> Option<Proof> {
        let Theory { program, assumptions, .. } = &mut *self.theory;
        let fact = Fact::Assumption(id);
        let Implication { premises, conclusion, .. } =
            Implication::new(program, fact, &assumptions[id.index()].statement, instance);
        let premises = premises.into_iter().map(|it| self.prove(it)).collect::<Option<_>>()?;
        let before = self.prove(Equation::new(self.goal.left, conclusion.left))?;
        let after = self.prove(Equation::new(conclusion.right, self.goal.right))?;
        Some(before.then(Proof::using(conclusion, fact, instance, premises)).then(after))
    }

    fn prove(&mut self, claim: Equation) -> Option<Proof> {
        self.deducer.prove(self.theory, &self.hypotheses, claim)
    }
}

fn extended(values: &Subst, vars: &[VarId], terms: &[Term]) -> Subst {
    let mut values = values.clone();
    vars.iter().zip(terms).for_each(|(&var, &term)| values.bind(var, term));
    values
}

fn leaf_count(body: &Body) -> usize {
    match body {
        Body::Leaf(_) => 1,
        Body::Match(_, arms) => arms.iter().map(|(_, arm)| leaf_count(arm)).sum(),
    }
}
