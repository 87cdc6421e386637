//! Printing in SMT-LIB, with TIP's `lambda` and `@`.

use super::ascribe::{Context, Placed, Plan};
use super::{Item, Printer};
use crate::logic::{
    Body, Definition, Equation, FunId, FunSpelling, Head, Op, Sort, SortId, Statement, Term, VarId,
};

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
    pub(super) fn smt_item(&mut self, item: Item) {
        match item {
            Item::Term(term) => self.smt_term(Placed::settled(term)),
            Item::Statement(statement) => self.smt_statement(statement),
            Item::Sort(sort) => self.smt_sort(sort),
            Item::Definition(fun, definition) => self.smt_definition(fun, definition),
        }
    }

    fn smt_definition(&mut self, fun: FunId, definition: &Definition) {
        let recursive =
            definition.decreasing.is_some() || self.program.spellings.not_structural.contains(&fun);
        self.push(if recursive { "(define-fun-rec " } else { "(define-fun " });
        self.name(self.program.written_function(fun));
        self.push(if definition.params.is_empty() { " () " } else { " " });
        self.smt_binders("(", &definition.params);
        self.smt_sort(self.program[fun].result);
        self.push(" ");
        self.smt_body(&definition.body, Context::Settled);
        self.push(")");
    }

    fn smt_statement(&mut self, statement: &Statement) {
        let Statement { vars, premises, conclusion } = statement;
        self.smt_binders("(forall (", vars);
        self.push(if premises.is_empty() { "" } else { "(=> " });
        for &premise in premises {
            self.smt_equation(premise);
            self.push(" ");
        }
        self.smt_equation(*conclusion);
        self.push(if premises.is_empty() { "" } else { ")" });
        self.push(if vars.is_empty() { "" } else { ")" });
        if !self.type_variables.is_empty() {
            let names: Vec<_> = self.type_variables.iter().map(|name| self.quoted(name)).collect();
            self.out = format!("(par ({}) {})", names.join(" "), self.out);
        }
    }

    /// The start of a binding form, up to its body, or nothing if there are no variables.
    pub(super) fn smt_binders(&mut self, opening: &str, vars: &[VarId]) {
        for (index, &var) in vars.iter().enumerate() {
            self.push(if index == 0 { opening } else { " " });
            self.push("(");
            self.variable(var);
            self.smt_binder_end(self.program[var].sort);
        }
        self.push(if vars.is_empty() { "" } else { ") " });
    }

    fn smt_binder_end(&mut self, sort: SortId) {
        self.push(" ");
        self.smt_sort(sort);
        self.push(")");
    }

    fn smt_equation(&mut self, Equation { left, right }: Equation) {
        if let Some(formula) = right.as_bool().and_then(|value| self.formula(left, value)) {
            return self.smt_formula(&formula);
        }
        let claim = Placed::settled(left);
        match right.as_bool() {
            Some(true) if self.program.head(left) != Head::Op(Op::Eq) => self.smt_term(claim),
            Some(false) => self.smt_call(|p| p.push("not"), &[claim], &[]),
            _ => {
                let sides = self.place_sides([left, right]);
                self.smt_call(|p| p.push("="), &sides, &[]);
            }
        }
    }

    fn smt_sort(&mut self, sort: SortId) {
        if self.elides() {
            return;
        }
        let (head, args) = match &self.program[sort] {
            Sort::Function { params, result } => ("=>".into(), [params, &[*result][..]].concat()),
            _ => {
                let (name, args) = self.written_sort(sort);
                (self.quoted(name), args.to_vec())
            }
        };
        self.push(if args.is_empty() { "" } else { "(" });
        self.push(&head);
        for &arg in &args {
            self.push(" ");
            self.smt_sort(arg);
        }
        self.push(if args.is_empty() { "" } else { ")" });
    }

    /// A name, with the sort of its result if one is given.
    fn smt_identifier(&mut self, name: &str, result: Option<SortId>) {
        let Some(result) = result else { return self.name(name) };
        self.push("(as ");
        self.name(name);
        self.smt_binder_end(result);
    }

    /// A head applied to terms and then to texts.
    fn smt_call(&mut self, head: impl FnOnce(&mut Self), args: &[Placed], texts: &[String]) {
        if args.is_empty() && texts.is_empty() {
            return head(self);
        }
        self.push("(");
        head(self);
        for &arg in args {
            self.push(" ");
            self.smt_term(arg);
        }
        for text in texts {
            self.push(" ");
            self.push(text);
        }
        self.push(")");
    }

    fn smt_partial(&mut self, fun: FunId, args: &[Placed], ascribed: bool) {
        let function = &self.program[fun];
        let mut names = Vec::new();
        for &sort in function.params.iter().skip(args.len()) {
            self.push(if names.is_empty() { "(lambda ((" } else { " (" });
            let name = self.fresh("arg");
            self.name(&name);
            self.smt_binder_end(sort);
            names.push(self.quoted(&name));
        }
        self.push(") ");
        let result = ascribed.then_some(function.result);
        self.smt_call(|p| p.smt_identifier(p.function_name(fun, &[]), result), args, &names);
        self.push(")");
    }

    fn smt_lifted(&mut self, definition: &Definition, args: &[Term]) {
        let missing = definition.params.get(args.len()..).unwrap_or_default();
        let show = |printer: &mut Self, arg| printer.smt_term(Placed::open(arg));
        self.with_arguments(&definition.params, args, show, |printer| {
            printer.smt_binders("(lambda (", missing);
            printer.smt_body(&definition.body, Context::Open);
            printer.push(if missing.is_empty() { "" } else { ")" });
        });
    }

    fn smt_body(&mut self, body: &Body, context: Context) {
        let (subject, arms) = match body {
            Body::Leaf(term) => return self.smt_term(Placed { term: *term, context }),
            Body::Match(subject, arms) => (*subject, arms),
        };
        let sort = self.program.sort(subject);
        self.push(if sort == SortId::BOOL { "(ite " } else { "(match " });
        self.smt_term(Placed::open(subject));
        if sort == SortId::BOOL {
            for (_, arm) in arms {
                self.push(" ");
                self.smt_body(arm, context);
            }
            return self.push(")");
        }
        for (index, (&ctor, (fields, arm))) in
            self.program.ctors_of(sort).iter().zip(arms).enumerate()
        {
            self.push(if index == 0 { " ((" } else { " (" });
            self.push(if fields.is_empty() { "" } else { "(" });
            self.name(self.ctor_name(ctor));
            for &field in fields {
                self.push(" ");
                self.variable(field);
            }
            self.push(if fields.is_empty() { " " } else { ") " });
            self.smt_body(arm, context);
            self.push(")");
        }
        self.push("))");
    }

    pub(super) fn smt_term(&mut self, placed: Placed) {
        let program = self.program;
        let term = placed.term;
        if self.elides() {
            return;
        }
        if let Some(formula) = self.formula(term, true) {
            return self.smt_formula(&formula);
        }
        if let Some(definition) = self.lifted(term) {
            return self.smt_lifted(definition, program.args(term));
        }
        let Plan { ascribed, mut args } = self.plan(placed);
        let result = ascribed.then(|| program.sort(term));
        match program.head(term) {
            Head::Var(var) => self.variable(var),
            Head::Int(_) => {
                let text = program.as_int(term).map(ToString::to_string).unwrap_or_default();
                match text.strip_prefix('-') {
                    Some(digits) => self.push(&format!("(- {digits})")),
                    None => self.push(&text),
                }
            }
            Head::Ctor(ctor) => {
                self.smt_call(|p| p.smt_identifier(p.ctor_name(ctor), result), &args, &[]);
            }
            Head::Call(fun) => match self.spelling(term) {
                Some(&FunSpelling::Division(op)) => {
                    self.smt_call(|p| p.push(symbol(op)), &args, &[])
                }
                Some(&FunSpelling::ByZero(op)) => {
                    self.smt_call(|p| p.push(symbol(op)), &args, &["0".into()]);
                }
                Some(&FunSpelling::Tester(ctor)) => {
                    let tester = format!("(_ is {})", self.quoted(self.ctor_name(ctor)));
                    self.smt_call(|p| p.push(&tester), &args, &[]);
                }
                _ => {
                    let name = self.function_name(fun, program.args(term));
                    self.smt_call(|p| p.smt_identifier(name, result), &args, &[]);
                }
            },
            Head::Op(op) => {
                // `as` cannot qualify `ite`, so its last branch shows the sort instead.
                if ascribed && let Some(last) = args.last_mut() {
                    last.context = Context::Open;
                }
                self.smt_call(|p| p.push(symbol(op)), &args, &[]);
            }
            Head::Partial(fun) => self.smt_partial(fun, &args, ascribed),
        }
    }
}
