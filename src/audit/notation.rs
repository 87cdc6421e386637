//! The terms of one proof as the page shows them: with the subterms that change marked, and with
//! each variable under one name from the first line to the last.

use std::collections::HashMap;

use equicert_kernel::justification::Quantifier;
use equicert_kernel::logic::{Equation, Head, Op, SortId, Statement, Term, TermId, VarId};
use equicert_kernel::{Certificate, show_name};

/// A line is cut off after about this many bytes. Each level of a term writes something, so this
/// also bounds the recursion.
const LINE_BYTES: usize = 2_000;

/// Why a subterm is marked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    /// It differs from the line above.
    New,
    /// The line below replaces it.
    Replaced,
}

/// A part of a line. Marks are properly nested.
#[derive(Clone, Debug)]
pub(super) enum Piece {
    Text(String),
    Open(Mark),
    Close(Mark),
}

/// Where a term differs from its neighbour in a chain.
#[derive(Clone, Copy)]
pub(super) enum Change<'a> {
    Nowhere,
    /// At the end of this path of arguments.
    At(&'a [usize]),
    /// Wherever it does not have the shape of this term.
    Against(TermId),
}

impl<'a> Change<'a> {
    /// Whether the term changes as a whole.
    fn is_at(self, certificate: &Certificate, term: TermId) -> bool {
        match self {
            Change::Nowhere => false,
            Change::At(path) => path.is_empty(),
            Change::Against(other) => !same_root(&certificate[term], &certificate[other]),
        }
    }

    /// The change within one argument of a term that does not change as a whole.
    fn within(self, certificate: &Certificate, argument: usize) -> Change<'a> {
        match self {
            Change::At([first, rest @ ..]) if *first == argument => Change::At(rest),
            Change::Against(other) => Change::Against(certificate[other].args[argument]),
            _ => Change::Nowhere,
        }
    }
}

/// Whether two terms differ at most in their arguments.
pub(super) fn same_root(one: &Term, other: &Term) -> bool {
    one.head == other.head && one.args.len() == other.args.len()
}

/// How a term differs from the lines above and below it.
#[derive(Clone, Copy)]
pub(super) struct Changes<'a> {
    pub above: Change<'a>,
    pub below: Change<'a>,
}

impl Changes<'_> {
    const NONE: Changes<'static> = Changes { above: Change::Nowhere, below: Change::Nowhere };

    fn within(self, certificate: &Certificate, argument: usize) -> Self {
        let Changes { above, below } = self;
        Changes {
            above: above.within(certificate, argument),
            below: below.within(certificate, argument),
        }
    }
}

pub(super) struct Notation<'a> {
    certificate: &'a Certificate,
    names: HashMap<Head, String>,
    /// How many symbols have each name so far.
    namesakes: HashMap<&'a str, usize>,
    /// Inside a quantified formula, what stands for each parameter of its predicate.
    arguments: HashMap<VarId, Vec<Piece>>,
    line: Vec<Piece>,
    line_bytes: usize,
    /// The bytes that further lines may take. After that they are left out.
    pub room: usize,
}

impl<'a> Notation<'a> {
    /// Numbers the variables of a statement as the kernel does when it shows that statement.
    pub fn new(certificate: &'a Certificate, vars: &[VarId], room: usize) -> Self {
        let (names, namesakes) = (HashMap::new(), HashMap::new());
        let mut notation = Notation {
            certificate,
            names,
            namesakes,
            arguments: HashMap::new(),
            line: vec![],
            line_bytes: 0,
            room,
        };
        for &var in vars {
            notation.name(&certificate[var].name, Head::Var(var));
        }
        notation
    }

    pub fn marked(&mut self, term: TermId, changes: Changes) -> Vec<Piece> {
        self.write_term(term, changes, false);
        self.finish_line()
    }

    pub fn term(&mut self, term: TermId) -> String {
        self.write_term(term, Changes::NONE, false);
        self.plain_line()
    }

    pub fn variable(&mut self, var: VarId) -> String {
        self.write_applied(None, &[var]);
        self.plain_line()
    }

    /// Variables in a row, after a constructor if one is given.
    pub fn applied(&mut self, ctor: Option<Head>, vars: &[VarId]) -> String {
        self.write_applied(ctor, vars);
        self.plain_line()
    }

    pub fn statement(&mut self, statement: &Statement) -> String {
        if !statement.vars.is_empty() {
            self.write("forall ");
            self.write_applied(None, &statement.vars);
            self.write(". ");
        }
        for &premise in &statement.premises {
            self.write_equation(premise);
            self.write(" => ");
        }
        self.write_equation(statement.conclusion);
        self.plain_line()
    }

    pub fn equation(&mut self, equation: Equation) -> String {
        self.write_equation(equation);
        self.plain_line()
    }

    /// The formula that a quantifier's predicate stands for, over its parameters.
    pub fn formula(&mut self, quantifier: &Quantifier) -> String {
        self.write_binder("forall ", &quantifier.bound, quantifier.body);
        self.plain_line()
    }

    fn write_binder(&mut self, binder: &str, bound: &[VarId], body: TermId) {
        self.write(binder);
        self.write_applied(None, bound);
        self.write(". ");
        self.write_term(body, Changes::NONE, false);
    }

    /// The quantifier whose predicate the term calls.
    fn quantifier(&self, term: TermId) -> Option<&'a Quantifier> {
        let mut all = self.certificate.quantifiers().iter();
        all.find(|each| self.certificate[term].head == Head::Call(each.predicate))
    }

    fn denied(&self, term: TermId) -> Option<TermId> {
        let Term { head, args, .. } = &self.certificate[term];
        args.first().copied().filter(|_| *head == Head::Op(Op::Not))
    }

    /// Writes a call of a predicate, or its negation if that is an `exists`, as a formula.
    /// Says whether the term is one of these.
    fn write_quantified(&mut self, term: TermId, mut changes: Changes) -> bool {
        let certificate = self.certificate;
        let call = self.denied(term).unwrap_or(term);
        let Some(quantifier) = self.quantifier(call) else { return false };
        let (mut binder, mut body) = ("forall ", quantifier.body);
        if call != term {
            changes = changes.within(certificate, 0);
            // A call that changes as a whole has to be shown, for its mark.
            let is_marked =
                changes.above.is_at(certificate, call) || changes.below.is_at(certificate, call);
            let Some(claim) = self.denied(body).filter(|_| !is_marked) else { return false };
            (binder, body) = ("exists ", claim);
        }
        self.write("(");
        let before = std::mem::take(&mut self.line);
        let mut arguments = HashMap::new();
        for (position, (&param, &arg)) in
            quantifier.params.iter().zip(&certificate[call].args).enumerate()
        {
            let parentheses = self.needs_parentheses(&certificate[call].head, arg);
            self.write_term(arg, changes.within(certificate, position), parentheses);
            arguments.insert(param, std::mem::take(&mut self.line));
        }
        self.line = before;
        let outer = std::mem::replace(&mut self.arguments, arguments);
        self.write_binder(binder, &quantifier.bound, body);
        self.arguments = outer;
        self.write(")");
        true
    }

    /// A quantified formula brings its own.
    fn needs_parentheses(&self, parent: &Head, argument: TermId) -> bool {
        self.quantifier(argument).is_none()
            && needs_parentheses(parent, &self.certificate[argument])
    }

    fn write_applied(&mut self, ctor: Option<Head>, vars: &[VarId]) {
        let heads = ctor.into_iter().chain(vars.iter().copied().map(Head::Var));
        for (position, head) in heads.enumerate() {
            self.write(if position == 0 { "" } else { " " });
            self.write_head(&head);
        }
    }

    fn write_equation(&mut self, equation: Equation) {
        for (before, side) in [("", equation.left), (" = ", equation.right)] {
            let Term { head, sort, .. } = &self.certificate[side];
            let loose = *head == Head::Op(Op::Ite) || (*sort == SortId::BOOL && is_operator(head));
            self.write(before);
            self.write_term(side, Changes::NONE, loose);
        }
    }

    fn write_term(&mut self, term: TermId, mut changes: Changes, parentheses: bool) {
        if self.is_full() {
            return;
        }
        let mut marks = vec![];
        let both = [(Mark::New, &mut changes.above), (Mark::Replaced, &mut changes.below)];
        for (mark, change) in both {
            if change.is_at(self.certificate, term) {
                *change = Change::Nowhere;
                marks.push(mark);
            }
        }
        self.write(if parentheses { "(" } else { "" });
        self.line.extend(marks.iter().copied().map(Piece::Open));
        self.write_application(term, changes);
        self.line.extend(marks.into_iter().rev().map(Piece::Close));
        self.write(if parentheses { ")" } else { "" });
    }

    fn write_application(&mut self, term: TermId, changes: Changes) {
        let certificate = self.certificate;
        let Term { head, args, .. } = &certificate[term];
        if let Head::Var(var) = head
            && let Some(pieces) = self.arguments.get(var).cloned()
        {
            for piece in pieces {
                match piece {
                    Piece::Text(text) => self.write(&text),
                    mark => self.line.push(mark),
                }
            }
            return;
        }
        if self.write_quantified(term, changes) {
            return;
        }
        self.write_head(head);
        for (position, &arg) in args.iter().enumerate() {
            if self.is_full() {
                return;
            }
            self.write(before_argument(head, position));
            let parentheses = self.needs_parentheses(head, arg);
            self.write_term(arg, changes.within(certificate, position), parentheses);
        }
    }

    /// An operator writes nothing here: its words stand before its arguments.
    fn write_head(&mut self, head: &Head) {
        let certificate = self.certificate;
        let text = match *head {
            _ if self.is_full() => return,
            Head::Op(_) => return,
            Head::Int(ref value) => value.to_string(),
            Head::Ctor(id) if certificate[id].sort == SortId::BOOL => certificate[id].name.clone(),
            Head::Ctor(id) => self.name(&certificate[id].name, Head::Ctor(id)),
            Head::Var(id) => self.name(&certificate[id].name, Head::Var(id)),
            Head::Call(id) | Head::Partial(id) => self.name(&certificate[id].name, Head::Call(id)),
        };
        self.write(&text);
    }

    /// A symbol's name, with `#2`, `#3`, … if other symbols had that name first.
    fn name(&mut self, name: &'a str, symbol: Head) -> String {
        let shown = self.names.entry(symbol).or_insert_with(|| {
            let count = self.namesakes.entry(name).or_default();
            *count += 1;
            if *count == 1 { show_name(name) } else { format!("{}#{count}", show_name(name)) }
        });
        shown.clone()
    }

    fn is_full(&self) -> bool {
        self.line_bytes >= LINE_BYTES.min(self.room)
    }

    fn write(&mut self, text: &str) {
        if self.is_full() || text.is_empty() {
            return;
        }
        self.line_bytes += text.len();
        match self.line.last_mut() {
            Some(Piece::Text(last)) => last.push_str(text),
            _ => self.line.push(Piece::Text(text.into())),
        }
    }

    fn finish_line(&mut self) -> Vec<Piece> {
        if self.is_full() {
            self.line.push(Piece::Text("...".into()));
        }
        self.room = self.room.saturating_sub(std::mem::take(&mut self.line_bytes));
        std::mem::take(&mut self.line)
    }

    fn plain_line(&mut self) -> String {
        let texts = self.finish_line().into_iter().filter_map(|piece| match piece {
            Piece::Text(text) => Some(text),
            Piece::Open(_) | Piece::Close(_) => None,
        });
        texts.collect()
    }
}

fn is_operator(head: &Head) -> bool {
    matches!(head, Head::Op(op) if *op != Op::Apply)
}

fn before_argument(head: &Head, position: usize) -> &'static str {
    let Head::Op(op) = head else { return " " };
    match (op, position) {
        (Op::Neg, _) => "-",
        (Op::Not, _) => "not ",
        (Op::Ite, 0) => "if ",
        (Op::Ite, 1) => " then ",
        (Op::Ite, _) => " else ",
        (_, 0) => "",
        (Op::Apply, _) => " ",
        (Op::Add, _) => " + ",
        (Op::Sub, _) => " - ",
        (Op::Mul, _) => " * ",
        (Op::Div, _) => " div ",
        (Op::Mod, _) => " mod ",
        (Op::Le, _) => " <= ",
        (Op::Lt, _) => " < ",
        (Op::Eq, _) => " == ",
        (Op::And, _) => " && ",
        (Op::Or, _) => " || ",
    }
}

/// As in the kernel's statements, operators have no precedence.
fn needs_parentheses(parent: &Head, argument: &Term) -> bool {
    match parent {
        Head::Op(Op::Ite) => false,
        Head::Op(op) if !matches!(op, Op::Neg | Op::Not | Op::Apply) => is_operator(&argument.head),
        _ => match &argument.head {
            Head::Int(value) => *value < 0.into(),
            _ => !argument.args.is_empty(),
        },
    }
}
