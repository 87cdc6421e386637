//! Names the large terms that a proof repeats.
//!
//! A name is an abbreviation that the back end expands as it parses, with the term's variables as
//! parameters, so no tactic sees a difference. Statements and definitions stay written out.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::mem;
use std::rc::Rc;

use equicert_kernel::logic::Op;
use num_bigint::BigInt;

use crate::names::Names;
use crate::script::{
    Abbreviation, Arm, Builtin, Expr, Item, Name, Node, Script, Step, apply, conditional, equal,
    lambda, named,
};

/// A proof whose terms have fewer characters than this is left as it is.
const LONG_PROOF: usize = 2_000;
/// How many characters longer than its name and parameters a term must be.
const LARGE_TERM: usize = 24;
/// How many characters a name must save in all.
const LEAST_SAVING: usize = 150;
/// The characters that a name is taken to have.
const NAME_WIDTH: usize = 7;
/// The characters that a space, with its share of parentheses, is taken to have.
const GAP_WIDTH: usize = 2;

/// Puts the abbreviations of each proof just above its lemma.
pub fn share(script: &mut Script) {
    let symbols = symbols(&script.items);
    let mut namer = Namer { names: &mut script.names, count: 0 };
    for mut item in mem::take(&mut script.items) {
        if let Item::Lemma(lemma) | Item::Theorem(lemma) = &mut item {
            let abbreviations = abbreviate(&mut lemma.proof, &symbols, &mut namer);
            script.items.extend(abbreviations.into_iter().map(Item::Abbreviation));
        }
        script.items.push(item);
    }
}

/// The constructors and functions.
fn symbols(items: &[Item]) -> HashSet<Name> {
    let mut symbols = HashSet::new();
    for item in items {
        match item {
            Item::Variable((name, _)) => symbols.extend([name.clone()]),
            Item::Datatypes(group) => {
                let constructors = group.iter().flat_map(|datatype| &datatype.constructors);
                symbols.extend(constructors.map(|(name, _)| name.clone()));
            }
            Item::Functions(group) => symbols.extend(group.iter().map(|f| f.name.clone())),
            _ => {}
        }
    }
    symbols
}

fn abbreviate(proof: &mut [Step], symbols: &HashSet<Name>, namer: &mut Namer) -> Vec<Abbreviation> {
    let mut table = Table { symbols, terms: Vec::new(), ids: HashMap::new(), seen: HashMap::new() };
    let mut width = 0_usize;
    for step in proof.iter_mut() {
        step.visit_exprs(&mut |expr| width = width.saturating_add(table.count(expr)));
    }
    if width < LONG_PROOF {
        return Vec::new();
    }
    let (spellings, abbreviations) = table.spell(namer);
    for step in proof {
        step.visit_exprs(&mut |expr| *expr = table.respell(expr, &spellings));
    }
    abbreviations
}

struct Namer<'s> {
    names: &'s mut Names,
    count: usize,
}

impl Namer<'_> {
    fn fresh(&mut self) -> Name {
        self.count += 1;
        self.names.global(&format!("term{}", self.count))
    }
}

/// A position in [`Table::terms`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct TermId(usize);

/// A node apart from its children.
#[derive(PartialEq, Eq, Hash)]
enum Label {
    Name(Name),
    Truth(bool),
    Int(BigInt),
    Apply,
    Op(Op),
    If,
}

/// A term without binders, which is neither a proposition nor a proof.
struct Term {
    /// One of its occurrences.
    expr: Expr,
    children: Vec<TermId>,
    /// How often it is written if every term above it is written once.
    uses: usize,
    /// Its characters, written out.
    width: usize,
}

/// The distinct terms of one proof, each after its children.
struct Table<'s> {
    symbols: &'s HashSet<Name>,
    terms: Vec<Term>,
    ids: HashMap<(Label, Vec<TermId>), TermId>,
    /// What the nodes that may be met again turned out to be. Holding a node keeps its address from being reused.
    seen: HashMap<*const Node, (Expr, Option<TermId>)>,
}

impl Table<'_> {
    /// Counts a use of each outermost term, and gives their width.
    fn count(&mut self, expr: &Expr) -> usize {
        if let Some(TermId(at)) = self.intern(expr) {
            self.seen.insert(Rc::as_ptr(expr), (expr.clone(), Some(TermId(at))));
            self.terms[at].uses += 1;
            return self.terms[at].width;
        }
        children(expr).into_iter().map(|child| self.count(child)).fold(0, usize::saturating_add)
    }

    fn intern(&mut self, expr: &Expr) -> Option<TermId> {
        if let Some((_, known)) = self.seen.get(&Rc::as_ptr(expr)) {
            return *known;
        }
        let id = self.intern_unseen(expr);
        // Most nodes are met only once, inside a term, and are not worth remembering.
        if id.is_none() || Rc::strong_count(expr) > 1 {
            self.seen.insert(Rc::as_ptr(expr), (expr.clone(), id));
        }
        id
    }

    fn intern_unseen(&mut self, expr: &Expr) -> Option<TermId> {
        let label = self.label(expr)?;
        let children = children(expr).into_iter().map(|child| self.intern(child));
        let key = (label, children.collect::<Option<Vec<TermId>>>()?);
        if let Some(&id) = self.ids.get(&key) {
            return Some(id);
        }
        let mut width = own_width(expr);
        for &TermId(child) in &key.1 {
            self.terms[child].uses += 1;
            width = width.saturating_add(self.terms[child].width);
        }
        let id = TermId(self.terms.len());
        self.terms.push(Term { expr: expr.clone(), children: key.1.clone(), uses: 0, width });
        self.ids.insert(key, id);
        Some(id)
    }

    fn label(&self, node: &Node) -> Option<Label> {
        match node {
            Node::Name(name) => Some(Label::Name(name.clone())),
            Node::Builtin(Builtin::True) => Some(Label::Truth(true)),
            Node::Builtin(Builtin::False) => Some(Label::Truth(false)),
            Node::Int(value) => Some(Label::Int(value.clone())),
            // Any other head may be a lemma or a hypothesis.
            Node::Apply(head, _) => {
                matches!(&**head, Node::Name(name) if self.symbols.contains(name))
                    .then_some(Label::Apply)
            }
            Node::Op(op, _) => Some(Label::Op(*op)),
            Node::If(..) => Some(Label::If),
            _ => None,
        }
    }

    /// How to write each term. Names are given from the inside out, so a term is as large as what
    /// is left of it once its parts have theirs.
    fn spell(&self, namer: &mut Namer) -> (Vec<Spelling>, Vec<Abbreviation>) {
        let mut spellings: Vec<Spelling> = Vec::with_capacity(self.terms.len());
        let mut abbreviations = Vec::new();
        for term in &self.terms {
            let parts = term.children.iter().map(|&TermId(child)| &spellings[child]);
            let mut variables: BTreeSet<Name> =
                parts.clone().flat_map(|part| part.variables.iter().cloned()).collect();
            if let Node::Name(name) = &*term.expr
                && !self.symbols.contains(name)
            {
                variables.insert(name.clone());
            }
            let widths = parts.clone().map(|part| part.width);
            let mut width = widths.fold(own_width(&term.expr), usize::saturating_add);
            let mut expr = with_children(&term.expr, parts.map(|part| part.expr.clone()).collect());

            let short = NAME_WIDTH + variables.iter().map(|v| v.len() + GAP_WIDTH).sum::<usize>();
            let gain = width.saturating_sub(short);
            let saving = gain.saturating_mul(term.uses.saturating_sub(1));
            if !term.children.is_empty() && gain >= LARGE_TERM && saving >= LEAST_SAVING {
                let name = namer.fresh();
                let params = variables.iter().cloned().collect();
                let call = apply(named(&name), variables.iter().map(named));
                let body = mem::replace(&mut expr, call);
                abbreviations.push(Abbreviation { name, params, body });
                width = short;
            }
            spellings.push(Spelling { expr, width, variables });
        }
        (spellings, abbreviations)
    }

    fn respell(&mut self, expr: &Expr, spellings: &[Spelling]) -> Expr {
        if let Some(TermId(at)) = self.intern(expr) {
            return spellings[at].expr.clone();
        }
        let parts = children(expr).into_iter().map(|child| self.respell(child, spellings));
        with_children(expr, parts.collect())
    }
}

/// A term as it is to be written.
struct Spelling {
    expr: Expr,
    width: usize,
    variables: BTreeSet<Name>,
}

/// Roughly the characters of a node, apart from its children.
fn own_width(node: &Node) -> usize {
    match node {
        Node::Name(name) => name.len() + GAP_WIDTH,
        Node::Int(value) => value.to_string().len() + GAP_WIDTH,
        Node::Builtin(_) => "true".len() + GAP_WIDTH,
        Node::If(..) => "if then else".len(),
        _ => GAP_WIDTH,
    }
}

/// The parts that may hold a term. Sorts and patterns are not among them.
fn children(node: &Node) -> Vec<&Expr> {
    match node {
        Node::Name(_) | Node::Inferred | Node::Builtin(_) | Node::Int(_) => Vec::new(),
        Node::Apply(head, args) => [head].into_iter().chain(args).collect(),
        Node::Op(_, args) => args.iter().collect(),
        Node::If(test, yes, no) => vec![test, yes, no],
        Node::Match(subject, arms, default) => {
            [subject].into_iter().chain(arms.iter().map(|arm| &arm.value)).chain(default).collect()
        }
        Node::Lambda(_, body) | Node::Forall(_, body) | Node::Not(body) => vec![body],
        Node::Arrow(a, b) | Node::Equal(a, b) | Node::AtMost(a, b) => vec![a, b],
        Node::Exists(_, body) => vec![body],
        Node::Connect(_, a, b) => vec![a, b],
    }
}

/// The node with these in place of its [`children`].
fn with_children(expr: &Expr, parts: Vec<Expr>) -> Expr {
    match (&**expr, parts.as_slice()) {
        (Node::Apply(..), [head, args @ ..]) => apply(head.clone(), args.iter().cloned()),
        (Node::Op(op, _), _) => Rc::new(Node::Op(*op, parts)),
        (Node::If(..), [test, yes, no]) => conditional(test.clone(), yes.clone(), no.clone()),
        (Node::Match(_, arms, _), [subject, values @ ..]) => {
            let default = values.get(arms.len()).cloned();
            let arms = arms.iter().zip(values).map(|(arm, value)| Arm {
                constructor: arm.constructor.clone(),
                fields: arm.fields.clone(),
                value: value.clone(),
            });
            Rc::new(Node::Match(subject.clone(), arms.collect(), default))
        }
        (Node::Lambda(binder, _), [body]) => lambda(binder.clone(), body.clone()),
        (Node::Forall(binders, _), [body]) => Rc::new(Node::Forall(binders.clone(), body.clone())),
        (Node::Exists(binders, _), [body]) => Rc::new(Node::Exists(binders.clone(), body.clone())),
        (Node::Connect(kind, ..), [a, b]) => Rc::new(Node::Connect(*kind, a.clone(), b.clone())),
        (Node::Not(_), [claim]) => Rc::new(Node::Not(claim.clone())),
        (Node::Arrow(..), [a, b]) => Rc::new(Node::Arrow(a.clone(), b.clone())),
        (Node::Equal(..), [a, b]) => equal(a.clone(), b.clone()),
        (Node::AtMost(..), [a, b]) => Rc::new(Node::AtMost(a.clone(), b.clone())),
        _ => expr.clone(),
    }
}
