//! Readable text. It is bounded in length and safe to put on a terminal, whatever the names are.

use crate::*;

/// Text is cut off after this many characters.
const WIDTH: usize = 2_000;

/// Names that are quoted, so that none can pass for something built in.
const RESERVED: &str = "Int Bool true false forall if then else not div mod match with end Let";

/// A name or note of a certificate, with unprintable characters escaped and a long tail cut off.
pub fn printable(text: &str) -> String {
    let escape =
        |c: char| if "'\"\\".contains(c) { c.into() } else { c.escape_debug().to_string() };
    let shown: String = text.chars().take(WIDTH).map(escape).collect();
    if text.chars().nth(WIDTH).is_some() { shown + "..." } else { shown }
}

impl Certificate {
    /// A sort, such as `(Int -> List)`.
    pub fn show_sort(&self, sort: SortId) -> String {
        self.printer().print(|printer| printer.sort(sort))
    }

    /// A term, such as `h + sum (rev t)`.
    pub fn show_term(&self, term: TermId) -> String {
        self.printer().print(|printer| printer.term(term))
    }

    /// An equation, such as `rev (rev xs) = xs`.
    pub fn show_equation(&self, equation: Equation) -> String {
        self.show_statement(&equation.into())
    }

    /// A statement, such as `forall (x : Int). 0 < x => 0 <= x`. `p = true` is shown as `p`.
    pub fn show_statement(&self, statement: &Statement) -> String {
        self.printer().print(|printer| printer.statement(statement))
    }

    fn printer(&self) -> Printer<'_> {
        Printer { cert: self, out: String::new(), seen: HashMap::new() }
    }

    /// Terms in which a name means the same thing throughout.
    pub(crate) fn show_terms<const N: usize>(&self, terms: [TermId; N]) -> [String; N] {
        let mut printer = self.printer();
        terms.map(|term| printer.print(|printer| printer.term(term)))
    }
}

/// What the certificate establishes and what that rests on, as indented lines.
impl fmt::Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let goal = &self.goal;
        let verdict = if self.counterexample.is_some() { "refuted" } else { "proved" };
        writeln!(
            f,
            "  {verdict} {}: {}",
            printable(&goal.name),
            self.show_statement(&goal.statement)
        )?;
        for (&var, &value) in goal.statement.vars.iter().zip(self.counterexample.iter().flatten()) {
            writeln!(f, "  at {} = {}", printable(&self[var].name), self.show_term(value))?;
        }
        for sort in &self.sorts {
            let Sort::Data { name, ctors, chosen: true } = sort else { continue };
            let elements: Vec<&str> = ctors.iter().map(|&ctor| &*self[ctor].name).collect();
            let choice = format!("{name} = {{{}}}", elements.join(", "));
            writeln!(f, "  choosing {}", printable(&choice))?;
        }
        let chosen = self.functions.iter().filter(|function| function.role == Role::Chosen);
        for equation in chosen.flat_map(|function| &function.definition).flat_map(|d| &d.equations)
        {
            writeln!(f, "  choosing {}", self.show_statement(equation))?;
        }
        for Assumption { name, statement, .. } in goal.assumptions.iter().map(|&id| &self[id]) {
            writeln!(f, "  assuming {}: {}", printable(name), self.show_statement(statement))?;
        }
        f.write_str(if goal.assumptions.is_empty() { "  assuming nothing\n" } else { "" })?;
        write!(f, "  statement hash   {}\n  certificate hash {}", self.statement_hash, self.hash)
    }
}

struct Printer<'a> {
    cert: &'a Certificate,
    out: String,
    /// The symbols shown so far. Different ones of one name are told apart by `#2`, `#3`, ….
    seen: HashMap<&'a str, Vec<Head>>,
}

/// `None` once the text is full. Each level of a recursion writes something, which bounds it.
type Printed<'p, 'a> = Option<&'p mut Printer<'a>>;

/// The operators that stand between their arguments, in the order of [`Op`]; `_` for the others.
const INFIX: &str = "+ - _ * div mod <= < == _ && || _ _";

impl<'a> Printer<'a> {
    fn print(&mut self, write: impl for<'p> FnOnce(&'p mut Self) -> Printed<'p, 'a>) -> String {
        write(self);
        printable(&std::mem::take(&mut self.out))
    }

    fn text(&mut self, text: &str) -> Printed<'_, 'a> {
        self.out.extend(text.chars().take(WIDTH + 1));
        (self.out.len() <= 4 * WIDTH).then_some(self)
    }

    fn name(&mut self, name: &str) -> Printed<'_, 'a> {
        let ordinary = name.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && name.chars().take(WIDTH).all(|c| c.is_alphanumeric() || "_-.'!".contains(c))
            && !RESERVED.split(' ').any(|word| word == name);
        self.text(&if ordinary { name.into() } else { format!("|{}|", name.replace('|', "\\|")) })
    }

    fn symbol(&mut self, name: &'a str, symbol: Head) -> Printed<'_, 'a> {
        let namesakes = self.seen.entry(name).or_default();
        let earlier = namesakes.iter().take_while(|&seen| *seen != symbol).count();
        namesakes.extend((earlier == namesakes.len()).then_some(symbol));
        self.name(name)?.text(&if earlier == 0 { "".into() } else { format!("#{}", earlier + 1) })
    }

    fn sort(&mut self, sort: SortId) -> Printed<'_, 'a> {
        match &self.cert[sort] {
            Sort::Int => self.text("Int"),
            _ if sort == SortId::BOOL => self.text("Bool"),
            Sort::Data { name, .. } | Sort::Unknown(name) => self.name(name),
            Sort::Function(params, result) => {
                let from = params.iter().try_fold(self.text("(")?, |p, &s| p.sort(s)?.text(" -> "));
                from?.sort(*result)?.text(")")
            }
        }
    }

    fn term(&mut self, term: TermId) -> Printed<'_, 'a> {
        let (cert, Term { head, args, .. }) = (self.cert, &self.cert[term]);
        let (printer, args) = match (head, &args[..]) {
            (Head::Op(Op::Ite), &[a, b, c]) => {
                return self.text("if ")?.term(a)?.text(" then ")?.term(b)?.text(" else ")?.term(c);
            }
            (Head::Op(Op::Neg), &[a]) => return self.text("-")?.argument(a),
            (Head::Op(Op::Apply), [function, args @ ..]) => (self.argument(*function)?, args),
            (&Head::Op(op), &[a, b]) => {
                let symbol = INFIX.split(' ').nth(op as usize)?;
                return self.operand(a)?.text(&format!(" {symbol} "))?.operand(b);
            }
            (Head::Op(_), args) => (self.text("not")?, args),
            (Head::Int(value), args) => (self.text(&value.to_string())?, args),
            (&Head::Ctor(c), _) if cert[c].sort == SortId::BOOL => return self.text(&cert[c].name),
            (&Head::Ctor(c), args) => (self.symbol(&cert[c].name, head.clone())?, args),
            (&Head::Var(var), args) => (self.symbol(&cert[var].name, head.clone())?, args),
            (&(Head::Call(f) | Head::Partial(f)), args) => {
                (self.symbol(&cert[f].name, Head::Call(f))?, args)
            }
        };
        args.iter().try_fold(printer, |printer, &arg| printer.text(" ")?.argument(arg))
    }

    fn enclosed(&mut self, term: TermId, parentheses: bool) -> Printed<'_, 'a> {
        if parentheses { self.text("(")?.term(term)?.text(")") } else { self.term(term) }
    }

    fn argument(&mut self, term: TermId) -> Printed<'_, 'a> {
        let Term { head, args, .. } = &self.cert[term];
        self.enclosed(term, !args.is_empty() || matches!(head, Head::Int(n) if *n < BigInt::ZERO))
    }

    fn operand(&mut self, term: TermId) -> Printed<'_, 'a> {
        self.enclosed(term, matches!(self.cert[term].head, Head::Op(op) if op != Op::Apply))
    }

    fn equation(&mut self, Equation { left, right }: Equation) -> Printed<'_, 'a> {
        let loose =
            |t: &Term| matches!(t.head, Head::Op(o) if o == Op::Ite || t.sort == SortId::BOOL);
        let (a, b) = (&self.cert[left], &self.cert[right]);
        if right == TermId::TRUE && !a.args.is_empty() {
            return self.enclosed(left, a.head == Head::Op(Op::Ite));
        }
        self.enclosed(left, loose(a))?.text(" = ")?.enclosed(right, loose(b))
    }

    fn statement(&mut self, statement: &Statement) -> Printed<'_, 'a> {
        for (position, &var) in statement.vars.iter().enumerate() {
            let Variable { name, sort } = &self.cert[var];
            self.text(if position == 0 { "forall (" } else { " (" })?;
            self.symbol(name, Head::Var(var))?.text(" : ")?.sort(*sort)?.text(")")?;
        }
        self.text(if statement.vars.is_empty() { "" } else { ". " })?;
        let mut premises = statement.premises.iter();
        premises.try_fold(self, |p, &e| p.equation(e)?.text(" => "))?.equation(statement.conclusion)
    }
}
