//! `match`, with the decision tree that Coq has.

use super::builtins::{BOOL, CORE_REFLECT, REFLECT, SUMBOOL, SUMOR, Z, library_name};
use super::reduce::{apply, beta, free_variables, spine, substitute};
use super::text::call;
use super::{Outcome, Scope, Translator, unsupported};
use crate::coq::gallina::syntax::{Arm, Match, Term};

/// What the arms of one match share.
struct Context<'a> {
    subject_type: Term,
    /// The arguments to which the whole match is applied.
    args: &'a [Term],
    scope: &'a Scope,
}

/// One arm in the query.
struct Branch {
    fields: Vec<String>,
    body: String,
}

fn ite(condition: &str, yes: &str, no: &str) -> String {
    format!("(ite {condition} {yes} {no})")
}

fn global_call(name: &str, args: &[Term]) -> Term {
    apply(Term::Global(name.into()), args)
}

impl Translator<'_> {
    /// A match that is applied to `args`.
    pub(super) fn cases(&mut self, cases: &Match, args: &[Term], scope: &Scope) -> Outcome<String> {
        let subject_type = self.type_of(&cases.subject, scope)?;
        let is_proof = self.is_proposition(&subject_type, scope)?;
        let context = Context { subject_type: self.head_normal(&subject_type)?, args, scope };
        let type_name = self.full_name(spine(&context.subject_type).0)?;
        match (type_name.as_deref(), &cases.arms[..]) {
            (_, []) => self.impossible(cases, &context),
            (_, [arm]) if is_proof => Ok(self.branch(arm, &context)?.body),
            _ if is_proof => unsupported("a match on a proof"),
            (Some(BOOL | SUMBOOL | REFLECT | CORE_REFLECT), [yes, no]) => {
                let condition = self.term(&cases.subject, scope)?;
                Ok(ite(
                    &condition,
                    &self.branch(yes, &context)?.body,
                    &self.branch(no, &context)?.body,
                ))
            }
            (Some(SUMOR), [left, right]) => self.three_way(left, right, &context),
            (Some(Z), [zero, positive, negative]) => {
                self.by_sign(&cases.subject, [zero, positive, negative], &context)
            }
            (_, arms) => match (self.integer_behind(&cases.subject)?, arms) {
                (Some(integer), [odd, even, one]) => {
                    self.by_parity(integer, [odd, even, one], &context)
                }
                _ => self.by_constructor(cases, &context),
            },
        }
    }

    fn branch(&mut self, arm: &Arm, context: &Context) -> Outcome<Branch> {
        let (binders, body) = self.open_arm(arm, &context.subject_type, context.scope)?;
        let mut scope = context.scope.clone();
        let mut fields = Vec::new();
        for binder in &binders {
            fields.extend(self.bind(&mut scope, binder)?.map(|field| field.name));
        }
        Ok(Branch { fields, body: self.term(&beta(&apply(body, context.args)), &scope)? })
    }

    fn by_constructor(&mut self, cases: &Match, context: &Context) -> Outcome<String> {
        let sort = self.sort(&context.subject_type)?;
        let constructors = self.state.constructors.get(&sort).cloned().unwrap_or_default();
        if constructors.len() != cases.arms.len() {
            return unsupported("a match with nested patterns");
        }
        let subject = self.term(&cases.subject, context.scope)?;
        let mut arms = Vec::new();
        for (arm, constructor) in cases.arms.iter().zip(constructors) {
            let Branch { fields, body } = self.branch(arm, context)?;
            arms.push(format!("({} {body})", call(&constructor, &fields)));
        }
        Ok(format!("(match {subject} ({}))", arms.join(" ")))
    }

    /// A match without arms is never reached, so its value is unknown.
    fn impossible(&mut self, cases: &Match, context: &Context) -> Outcome<String> {
        let Some(ty) = cases.result.clone() else { return unsupported("a match without a type") };
        let ty = self.type_after(ty, context.args)?;
        let sort = self.sort(&ty)?;
        Ok(self.declare("impossible", None, &[], &sort))
    }

    /// A match on `{P} + {Q} + {R}`, of which one is taken to hold.
    fn three_way(&mut self, left: &Arm, right: &Arm, context: &Context) -> Outcome<String> {
        let (_, [inner, last]) = spine(&context.subject_type) else {
            return unsupported("the dependent type `sumor`");
        };
        let Some(first) = self.decided(inner, true, context.scope)? else {
            return unsupported("the dependent type `sumor`");
        };
        let last = self.term(last, context.scope)?;
        let Branch { fields, body } = self.branch(left, context)?;
        let otherwise = format!("(let (({} {first})) {body})", fields.concat());
        Ok(ite(&last, &self.branch(right, context)?.body, &otherwise))
    }

    /// An arm whose only field is the positive number that equals `integer`.
    fn positive_branch(&mut self, arm: &Arm, integer: Term, context: &Context) -> Outcome<String> {
        let mut body = arm.body.clone();
        if let Some(field) = arm.fields.first().filter(|it| free_variables(&body).contains(it)) {
            body = substitute(&body, field, &global_call("BinInt.Z.to_pos", &[integer]));
        }
        self.term(&beta(&apply(body, context.args)), context.scope)
    }

    fn by_sign(&mut self, subject: &Term, arms: [&Arm; 3], context: &Context) -> Outcome<String> {
        let [zero, positive, negative] = arms;
        let number = self.term(subject, context.scope)?;
        let opposite = global_call("BinInt.Z.opp", std::slice::from_ref(subject));
        let zero = self.branch(zero, context)?.body;
        let positive = self.positive_branch(positive, subject.clone(), context)?;
        let negative = self.positive_branch(negative, opposite, context)?;
        let other = if positive == negative {
            positive
        } else {
            ite(&format!("(< 0 {number})"), &positive, &negative)
        };
        Ok(ite(&format!("(= {number} 0)"), &zero, &other))
    }

    /// The `z` of `Z.to_pos z`, which stands for a field of a match on `Z`.
    pub(super) fn integer_behind<'t>(&mut self, term: &'t Term) -> Outcome<Option<&'t Term>> {
        let (head @ Term::Global(name), [integer]) = spine(term) else { return Ok(None) };
        // Coq prints a shorter name for a user's own call, whose argument may not be positive.
        if &**name != "BinInt.Z.to_pos" {
            return Ok(None);
        }
        let full_name = self.full_name(head)?;
        Ok(full_name.as_deref().and_then(library_name).map(|_| integer))
    }

    /// A match on the binary digits of a positive integer, as a pattern such as `1%Z` becomes.
    fn by_parity(&mut self, integer: &Term, arms: [&Arm; 3], context: &Context) -> Outcome<String> {
        let [odd, even, one] = arms;
        let number = self.term(integer, context.scope)?;
        let half = global_call("BinInt.Z.div2", std::slice::from_ref(integer));
        let odd = self.positive_branch(odd, half.clone(), context)?;
        let even = self.positive_branch(even, half, context)?;
        let larger =
            if odd == even { odd } else { ite(&format!("(= (mod {number} 2) 0)"), &even, &odd) };
        Ok(ite(&format!("(= {number} 1)"), &self.branch(one, context)?.body, &larger))
    }
}
