//! Defines each quantifier's predicate and witnesses by classical choice, and proves what the
//! certificate assumes of them.

use equicert_kernel::justification::Quantifier;
use equicert_kernel::logic::{AssumptionId, Equation, FunId, Statement};

use super::formula::{Claim, assigned, not};
use crate::logic::Logic;
use crate::lower::{Lowering, Scope};
use crate::names::Symbol;
use crate::script::{
    Builtin, Expr, Function, Item, Lemma, Name, Step, apply, equal, lambda, named, names_of,
    values_of,
};

impl Lowering<'_> {
    /// The definition of a function, if it is the predicate or a witness of a quantifier.
    pub(in crate::lower) fn chosen_function(&mut self, id: FunId) -> Option<Item> {
        let quantifier = self.quantifier_of(id)?;
        self.quantifiers.is_classical = true;
        let mut scope = Scope::default();
        let params = self.bind(&quantifier.params, &mut scope);
        let body = match quantifier.witnesses.iter().position(|&witness| witness == id) {
            Some(index) => Logic::Hardest.of(self.choice(quantifier, index, &scope)),
            None => Logic::Truth.of([self.universal(&quantifier.bound, quantifier.body, &scope)]),
        };
        let name = self.names.of(Symbol::Function(id));
        let result = self.sort(self.certificate[id].result);
        let defined = Function { comment: None, name, params, result, decreasing: None, body };
        Some(Item::Functions(vec![defined]))
    }

    /// The scope in which the first `count` bound variables are their witnesses.
    fn at_witnesses(&mut self, quantifier: &Quantifier, count: usize, scope: &Scope) -> Scope {
        let args: Vec<Expr> = quantifier.params.iter().map(|p| scope.values[p].clone()).collect();
        let witnesses = quantifier.witnesses[..count].iter();
        let values = witnesses.map(|&witness| apply(self.function(witness), args.clone()));
        assigned(&quantifier.bound, values.collect(), scope)
    }

    /// Any value of one bound variable, and the property that its witness lacks if anything does.
    fn choice(&mut self, quantifier: &Quantifier, index: usize, scope: &Scope) -> [Expr; 2] {
        let mut scope = self.at_witnesses(quantifier, index, scope);
        let variable = quantifier.bound[index];
        let binder = self.bind(&[variable], &mut scope).remove(0);
        let property = self.universal(&quantifier.bound[index + 1..], quantifier.body, &scope);
        [self.inhabitant(self.certificate[variable].sort), lambda(binder, property)]
    }

    /// The proof of an assumption's Boolean statement, if a quantifier declares it or stands in it.
    pub(in crate::lower) fn quantified_assumption(&mut self, id: AssumptionId) -> Option<Expr> {
        if self.quantifiers.is_constructive {
            // A hypothesis must not be declared in the midst of a lemma, and be turned round like one.
            let is_late = self.quantifiers.contraposes
                && !self.declared.contains(&Symbol::Assumption(id))
                && self.has_quantifier(&self.certificate[id].statement);
            return (is_late || self.quantifier_assuming(id).is_some()).then(|| self.give_up());
        }
        if let Some(name) = self.quantifiers.encodings.get(&id) {
            return Some(named(name));
        }
        let statement = &self.certificate[id].statement;
        let stated = self.names.of(Symbol::Assumption(id));
        let (name, proof) = match self.quantifier_assuming(id) {
            Some(q) if q.elimination == id => (stated, self.elimination(q, statement)),
            Some(q) => (stated, self.introduction(q, statement)),
            None if self.has_quantifier(statement) && !self.certificate.is_justified(id) => {
                let claim = self.quantified_statement(statement);
                self.theory.push(Item::Hypothesis((stated.clone(), claim)));
                let name = self.names.global(&format!("{stated}_bool"));
                (name, self.translation(statement, &stated, Logic::Forward, Scope::default()))
            }
            None => return None,
        };
        let claim = self.statement(statement, &Scope::default());
        self.facts.push(Item::Lemma(Lemma { comment: None, name: name.clone(), claim, proof }));
        self.quantifiers.encodings.insert(id, name.clone());
        Some(named(&name))
    }

    fn elimination(&mut self, quantifier: &Quantifier, statement: &Statement) -> Vec<Step> {
        let mut scope = Scope::default();
        let binders = self.bind(&statement.vars, &mut scope);
        let premise = self.fresh("H", &mut scope);
        let variables = [&quantifier.params[..], &quantifier.bound].concat();
        let scope = assigned(&variables, values_of(&binders), &scope);
        let universal = self.universal(&quantifier.bound, quantifier.body, &scope);
        let general = Logic::Backward.of([Logic::TruthHolds.of([universal]), named(&premise)]);
        let instance = apply(general, values_of(&binders[quantifier.params.len()..]));
        let reflection = self.reflection(Claim::Holds(quantifier.body), &scope);
        let intro = Step::Intro([names_of(&binders), vec![premise]].concat());
        vec![intro, Step::Exact(Logic::Forward.of([reflection, instance]))]
    }

    fn introduction(&mut self, quantifier: &Quantifier, statement: &Statement) -> Vec<Step> {
        let mut scope = Scope::default();
        let binders = self.bind(&statement.vars, &mut scope);
        let premise = self.fresh("H", &mut scope);
        let scope = assigned(&quantifier.params, values_of(&binders), &scope);
        let witnessed = self.at_witnesses(quantifier, quantifier.bound.len(), &scope);
        let reflection = self.reflection(Claim::Holds(quantifier.body), &witnessed);
        let mut proof = Logic::Backward.of([reflection, named(&premise)]);
        for index in (0..quantifier.bound.len()).rev() {
            let [any, property] = self.choice(quantifier, index, &scope);
            proof = Logic::HardestSuffices.of([any, property, proof]);
        }
        let universal = self.universal(&quantifier.bound, quantifier.body, &scope);
        let intro = Step::Intro([names_of(&binders), vec![premise]].concat());
        vec![intro, Step::Exact(Logic::Forward.of([Logic::TruthHolds.of([universal]), proof]))]
    }

    /// Proves one form of a statement from the other, `known`. Forward is to the Boolean form.
    fn translation(
        &mut self,
        statement: &Statement,
        known: &Name,
        direction: Logic,
        mut scope: Scope,
    ) -> Vec<Step> {
        let opposite = if direction == Logic::Forward { Logic::Backward } else { Logic::Forward };
        let binders = self.bind(&statement.vars, &mut scope);
        let premises = self.assume(statement.premises.len(), &mut scope);
        let mut translated = |equation: Equation, way: Logic, proof| match self.claim(equation) {
            Some(claim) => way.of([self.reflection(claim, &scope), proof]),
            None => proof,
        };
        let mut args = values_of(&binders);
        for (&premise, name) in statement.premises.iter().zip(&premises) {
            args.push(translated(premise, opposite, named(name)));
        }
        let proof = translated(statement.conclusion, direction, apply(named(known), args));
        vec![Step::Intro([names_of(&binders), premises].concat()), Step::Exact(proof)]
    }

    /// The theorem with the user's quantifiers, from the same in Boolean form.
    pub(in crate::lower) fn with_quantifiers(&mut self, mut theorem: Lemma) -> Lemma {
        let statement = &self.certificate.goal().statement;
        if !self.quantifiers.is_classical {
            return theorem;
        }
        let name = theorem.name.clone();
        theorem.name = self.names.global(&format!("{name}_bool"));
        let encoded = theorem.name.clone();
        self.facts.push(Item::Lemma(theorem));

        let mut scope = Scope::default();
        let mut claim = self.quantified_statement(statement);
        let mut proof = Vec::from_iter(self.use_of_axioms(&mut scope));
        if self.certificate.counterexample().is_some() {
            claim = not(claim);
            let general = self.fresh("claim", &mut scope);
            let boolean = self.translation(statement, &general, Logic::Forward, scope);
            proof.extend([Step::Intro(vec![general]), Step::Apply(named(&encoded), vec![boolean])]);
        } else {
            proof.extend(self.translation(statement, &encoded, Logic::Backward, scope));
        }
        Lemma { comment: None, name, claim, proof }
    }

    /// A tactic may skip the only step that needs the axioms, which the file declares. Unless its
    /// statement needs them, the theorem therefore mentions them.
    fn use_of_axioms(&mut self, scope: &mut Scope) -> Option<Step> {
        if self.has_quantifier(&self.certificate.goal().statement) {
            return None;
        }
        let truth = Logic::Truth.of([Builtin::Top.expr()]);
        let claim = equal(truth.clone(), truth);
        let name = self.fresh("classical", scope);
        Some(Step::Have { name, claim, proof: vec![Step::Reflexivity] })
    }
}
