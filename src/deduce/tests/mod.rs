//! Deduction on a small program about lists, judged by the evaluator and by the kernel.

mod examples;
mod properties;

use super::Theory;
use crate::certify;
use crate::logic::{Equation, FunId, Op, Problem, SortId, Statement, Term, VarId};
use crate::proof::{Induction, Lemma, Proof, Provenance};

const PROGRAM: &str = "
    Inductive List = nil | cons Int List;

    Let append l (r : List) = match l with | nil -> r | cons h t -> cons h (append t r) end;
    Let reverse l = match l with | nil -> nil | cons h t -> append (reverse t) (cons h nil) end;
    Let onto l a = match l with | nil -> a | cons h t -> onto t (cons h a) end;
    Let sum l = match l with | nil -> 0 | cons h t -> h + sum t end;
    Let positives l = match l with
      | nil -> nil
      | cons h t -> if 0 < h then cons h (positives t) else positives t
      end;
    Let even l = match l with | nil -> true | cons _ t -> odd t end;
    Let odd l = match l with | nil -> false | cons _ t -> even t end;

    even (onto (reverse (positives (cons (sum nil) nil))) nil) = true;
";

/// A term, apart from any program.
#[derive(Clone, Debug)]
enum Shape {
    /// A position in [`Fixture::vars`].
    Var(usize),
    Int(i32),
    Nil,
    Cons(Vec<Shape>),
    Op(Op, Vec<Shape>),
    Call(&'static str, Vec<Shape>),
}

const I: Shape = Shape::Var(0);
const J: Shape = Shape::Var(1);
const XS: Shape = Shape::Var(2);
const YS: Shape = Shape::Var(3);

fn cons(head: Shape, tail: Shape) -> Shape {
    Shape::Cons(vec![head, tail])
}

fn op<const N: usize>(op: Op, args: [Shape; N]) -> Shape {
    Shape::Op(op, args.into())
}

fn call<const N: usize>(name: &'static str, args: [Shape; N]) -> Shape {
    Shape::Call(name, args.into())
}

struct Fixture {
    theory: Theory,
    list: SortId,
    /// Two integers and two lists.
    vars: Vec<VarId>,
}

impl Fixture {
    fn new() -> Fixture {
        let mut problems = crate::read::read("lists.eq", PROGRAM.as_bytes())
            .unwrap_or_else(|mistake| panic!("{mistake}"));
        let Problem { program, assumptions, goals, .. } = problems.remove(0);
        let goal = &goals[0].statement;
        let list = program.sort(program.args(goal.conclusion.left)[0]);
        let mut theory = Theory::new(program, assumptions);
        theory.admit(goal.terms());
        let mut supply = theory.avoiding(&[]);
        let vars = theory.fresh_all(&mut supply, &[SortId::INT, SortId::INT, list, list]);
        Fixture { theory, list, vars }
    }

    fn function(&self, name: &str) -> FunId {
        let program = &self.theory.program;
        program.function_ids().find(|&fun| program[fun].name == name).expect(name)
    }

    fn term(&mut self, shape: &Shape) -> Term {
        let args: Vec<Term> = match shape {
            Shape::Cons(args) | Shape::Op(_, args) | Shape::Call(_, args) => {
                args.iter().map(|arg| self.term(arg)).collect()
            }
            _ => Vec::new(),
        };
        let &[nil, cons] = self.theory.program.ctors_of(self.list) else { panic!("not a list") };
        match *shape {
            Shape::Var(at) => self.theory.program.var(self.vars[at]),
            Shape::Int(value) => self.theory.program.int(value),
            Shape::Nil => self.theory.program.ctor(nil, &args),
            Shape::Cons(_) => self.theory.program.ctor(cons, &args),
            Shape::Op(op, _) => self.theory.program.op(op, &args),
            Shape::Call(name, _) => {
                let fun = self.function(name);
                self.theory.program.call(fun, &args)
            }
        }
    }

    fn equation(&mut self, left: &Shape, right: &Shape) -> Equation {
        Equation::new(self.term(left), self.term(right))
    }

    /// The equation that says that the condition is true.
    fn condition(&mut self, condition: &Shape) -> Equation {
        Equation::new(self.term(condition), Term::TRUE)
    }

    fn statement(&self, premises: &[Equation], conclusion: Equation) -> Statement {
        let open = Statement { vars: Vec::new(), premises: premises.to_vec(), conclusion };
        Statement { vars: self.theory.program.variables_of(open.terms()), ..open }
    }

    fn assert_kernel_accepts(&mut self, premises: &[Equation], proof: Proof) {
        let lemma = self.theory.record(Lemma {
            statement: self.statement(premises, proof.claim()),
            induction: Induction::None,
            proof,
            provenance: Provenance::Goal,
            form: None,
            from: None,
            name: None,
        });
        let text = equicert_kernel::seal(&certify::theorem(&mut self.theory, lemma)).unwrap();
        if let Err(rejection) = equicert_kernel::check(text.as_bytes()) {
            panic!("{rejection}\n{text}");
        }
    }
}
