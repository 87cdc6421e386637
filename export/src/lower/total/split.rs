//! The lemma that takes the same case on both sides of an equation.

use equicert_kernel::logic::SortId;

use crate::lower::{Helper, Lowering, Scope};
use crate::script::{
    Builtin, Expr, Step, apply, arrows, chain, equal, forall, named, names_of, values_of,
};

impl Lowering<'_> {
    /// `forall R p q a b, a = b -> (forall xs, a = C xs -> p (C xs) = q (C xs)) -> ... -> p a = q b`
    pub(super) fn split_lemma(&mut self, sort: SortId) -> Expr {
        let wanted = format!("{}_split", self.sort_name(sort));
        self.helper_lemma(Helper::Split(sort), &wanted, |this| {
            let mut scope = Scope::default();
            let [result, p, q, a, b, link] =
                ["R", "p", "q", "a", "b", "E"].map(|name| this.fresh(name, &mut scope));
            let sides = |x: Expr, y: Expr| equal(apply(named(&p), [x]), apply(named(&q), [y]));
            let ctors = this.constructors(sort);
            let handlers = this.assume(ctors.len(), &mut scope);
            let mut premises = vec![equal(named(&a), named(&b))];
            let mut branches = Vec::new();
            for (&ctor, handler) in ctors.iter().zip(&handlers) {
                let fields = this.fields(ctor, "x", &mut scope.clone());
                let pattern = apply(this.constructor(ctor), values_of(&fields));
                let args = values_of(&fields).into_iter().chain([Builtin::Refl.expr()]);
                let to_b = Builtin::Congr.of([named(&q), named(&link)]);
                let proof = Step::Exact(chain(vec![apply(named(handler), args), to_b]));
                branches.push(this.branch(ctor, names_of(&fields), vec![proof]));
                let matched = equal(named(&a), pattern.clone());
                premises
                    .push(forall(fields, arrows(vec![matched], sides(pattern.clone(), pattern))));
            }
            let claim = arrows(premises, sides(named(&a), named(&b)));
            let subject = this.sort(sort);
            let context = arrows(vec![subject.clone()], named(&result));
            let binders = vec![
                (result, Builtin::Type.expr()),
                (p, context.clone()),
                (q, context),
                (a.clone(), subject.clone()),
                (b, subject),
            ];
            let intro = Step::Intro([names_of(&binders), vec![link], handlers].concat());
            (forall(binders, claim), vec![intro, Step::Destruct(a, branches)])
        })
    }
}
