//! Printing in SMT-LIB, with TIP's `lambda` and `@`.

use super::Printer;
use crate::logic::{Equation, FunId, Head, Op, Sort, SortId, Statement, Term};

fn symbol(op: Op) -> &'static str {
    match op {
        Op::Add => "+",
        Op::Sub | Op::Neg => "-",
        Op::Mul => "*",
        Op::Div => "div",
        Op::Mod => "mod",
        Op::Le => "<=",
        Op::Lt => "<",
        Op::Eq => "=",
        Op::Not => "not",
        Op::And => "and",
        Op::Or => "or",
        Op::Ite => "ite",
        Op::Apply => "@",
    }
}

impl Printer<'_> {
    pub(super) fn smt_statement(&mut self, statement: &Statement) {
        let Statement { vars, premises, conclusion } = statement;
        for (index, &var) in vars.iter().enumerate() {
            self.push(if index == 0 { "(forall ((" } else { " (" });
            self.variable(var);
            self.smt_binder_end(self.program[var].sort);
        }
        self.push(if vars.is_empty() { "" } else { ") " });
        self.push(if premises.is_empty() { "" } else { "(=> " });
        for &premise in premises {
            self.smt_equation(premise);
            self.push(" ");
        }
        self.smt_equation(*conclusion);
        self.push(if premises.is_empty() { "" } else { ")" });
        self.push(if vars.is_empty() { "" } else { ")" });
    }

    fn smt_binder_end(&mut self, sort: SortId) {
        self.push(" ");
        self.smt_sort(sort);
        self.push(")");
    }

    fn smt_equation(&mut self, Equation { left, right }: Equation) {
        match right.as_bool() {
            Some(true) if self.program.head(left) != Head::Op(Op::Eq) => self.smt_term(left),
            Some(false) => self.smt_call(|p| p.push("not"), &[left], &[]),
            _ => self.smt_call(|p| p.push("="), &[left, right], &[]),
        }
    }

    fn smt_sort(&mut self, sort: SortId) {
        match &self.program[sort] {
            Sort::Int => self.push("Int"),
            Sort::Data { name, .. } | Sort::Unknown { name } => self.name(name),
            Sort::Function { .. } if self.elides() => {}
            Sort::Function { params, result } => {
                self.push("(=>");
                for &param in params {
                    self.push(" ");
                    self.smt_sort(param);
                }
                self.smt_binder_end(*result);
            }
        }
    }

    /// A head applied to terms and then to names.
    fn smt_call(&mut self, head: impl FnOnce(&mut Self), args: &[Term], names: &[String]) {
        if args.is_empty() && names.is_empty() {
            return head(self);
        }
        self.push("(");
        head(self);
        for &arg in args {
            self.push(" ");
            self.smt_term(arg);
        }
        for name in names {
            self.push(" ");
            self.name(name);
        }
        self.push(")");
    }

    fn smt_partial(&mut self, fun: FunId, args: &[Term]) {
        let function = &self.program[fun];
        let mut names = Vec::new();
        for &sort in function.params.iter().skip(args.len()) {
            self.push(if names.is_empty() { "(lambda ((" } else { " (" });
            let name = self.fresh("arg");
            self.name(&name);
            self.smt_binder_end(sort);
            names.push(name);
        }
        self.push(") ");
        self.smt_call(|p| p.name(&function.name), args, &names);
        self.push(")");
    }

    pub(super) fn smt_term(&mut self, term: Term) {
        let (program, args) = (self.program, self.program.args(term));
        if self.elides() {
            return;
        }
        match program.head(term) {
            Head::Var(var) => self.variable(var),
            Head::Int(_) => {
                let text = program.as_int(term).map(ToString::to_string).unwrap_or_default();
                match text.strip_prefix('-') {
                    Some(digits) => self.push(&format!("(- {digits})")),
                    None => self.push(&text),
                }
            }
            Head::Ctor(ctor) => self.smt_call(|p| p.name(&program[ctor].name), args, &[]),
            Head::Call(fun) => self.smt_call(|p| p.name(&program[fun].name), args, &[]),
            Head::Op(op) => self.smt_call(|p| p.push(symbol(op)), args, &[]),
            Head::Partial(fun) => self.smt_partial(fun, args),
        }
    }
}
