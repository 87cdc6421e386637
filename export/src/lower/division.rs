//! `div` and `mod`, whose values at a zero divisor are variables of the theorem.

use std::rc::Rc;

use equicert_kernel::logic::Op;
use equicert_kernel::proof::Law;

use super::{Helper, Lowering, Scope};
use crate::script::{
    Binder, Builtin, Expr, Function, Item, Node, Step, apply, arrows, binary, chain, conditional,
    congruence, equal, forall, holds, int, named, values_of,
};

impl Lowering<'_> {
    /// The function that stands for `Op::Div` or `Op::Mod`.
    pub(super) fn division(&mut self, op: Op) -> Expr {
        if !self.helpers.contains_key(&Helper::Division(op)) {
            let word = if op == Op::Div { "div" } else { "mod" };
            let open = self.names.global(&format!("{word}_by_zero"));
            let signature = arrows(vec![Builtin::Int.expr()], Builtin::Int.expr());
            self.theory.push(Item::Variable((open.clone(), signature)));
            self.helpers.insert(Helper::ByZero(op), open);
            let name = self.names.global(&format!("e{word}"));
            self.helpers.insert(Helper::Division(op), name.clone());
            let params = self.operands(&mut Scope::default());
            let args = values_of(&params);
            let body = self.divided(op, binary(Op::Eq, args[1].clone(), int(0)), &args);
            let result = Builtin::Int.expr();
            let function = Function { comment: None, name, params, result, decreasing: None, body };
            self.theory.push(Item::Functions(vec![function]));
        }
        named(&self.helpers[&Helper::Division(op)])
    }

    /// One of the three laws of division, from the back end's own for a total division.
    pub(super) fn division_law(&mut self, law: Law) -> Expr {
        let (wanted, total) = match law {
            Law::DivMod => ("ediv_emod", Builtin::DivMod),
            Law::ModLow => ("emod_low", Builtin::ModLow),
            _ => ("emod_high", Builtin::ModHigh),
        };
        self.helper_lemma(Helper::Law(law), wanted, |this| {
            let ops = if law == Law::DivMod { &[Op::Mod, Op::Div][..] } else { &[Op::Mod] };
            let functions: Vec<Expr> = ops.iter().map(|&op| this.division(op)).collect();
            let mut scope = Scope::default();
            let params = this.operands(&mut scope);
            let [premise, hole] = ["H", "z"].map(|name| this.fresh(name, &mut scope));
            let args = values_of(&params);
            let (a, b) = (args[0].clone(), args[1].clone());
            let side = |results: Vec<Expr>| match (&results[..], law) {
                ([r, q], _) => binary(Op::Add, binary(Op::Mul, b.clone(), q.clone()), r.clone()),
                (_, Law::ModLow) => binary(Op::Le, int(0), results[0].clone()),
                _ => {
                    let negated = Rc::new(Node::Op(Op::Neg, vec![b.clone()]));
                    let size = conditional(binary(Op::Lt, b.clone(), int(0)), negated, b.clone());
                    binary(Op::Lt, results[0].clone(), size)
                }
            };
            let stated = side(functions.into_iter().map(|f| apply(f, args.clone())).collect());
            let context =
                side(ops.iter().map(|&op| this.divided(op, named(&hole), &args)).collect());
            let unfolded = congruence((hole, Builtin::Bool.expr()), context, named(&premise));
            let total = total.of([a.clone(), b.clone(), named(&premise)]);
            let (conclusion, links) = match law {
                Law::DivMod => (equal(a, stated), vec![total, Builtin::Symm.of([unfolded])]),
                _ => (holds(stated), vec![unfolded, total]),
            };
            let non_zero = equal(binary(Op::Eq, b, int(0)), Builtin::False.expr());
            let intro = Step::Intro(vec![params[0].0.clone(), params[1].0.clone(), premise]);
            let claim = forall(params, arrows(vec![non_zero], conclusion));
            (claim, vec![intro, Step::Exact(chain(links))])
        })
    }

    fn operands(&mut self, scope: &mut Scope) -> Vec<Binder> {
        ["a", "b"].map(|name| (self.fresh(name, scope), Builtin::Int.expr())).into()
    }

    fn divided(&self, op: Op, is_zero: Expr, args: &[Expr]) -> Expr {
        let open = apply(named(&self.helpers[&Helper::ByZero(op)]), [args[0].clone()]);
        let total = if op == Op::Div { Builtin::Div } else { Builtin::Mod };
        conditional(is_zero, open, total.of(args.iter().cloned()))
    }
}
