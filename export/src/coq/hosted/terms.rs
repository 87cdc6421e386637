//! Terms over the host's constants.

use super::Spellings;
use super::library::{Constant, literal};
use crate::coq::Printer;
use crate::coq::library::{Imports, entry};
use crate::host::Rule;
use crate::layout::{Doc, Level, text};
use crate::script::{Builtin, Expr, Name, Node};

/// What the name of an argument in a notation starts with. Its position follows.
pub const PLACEHOLDER: &str = "arg'";

/// The usual operators that bind more tightly than `=`.
const TIGHT_OPERATORS: [&str; 7] = ["+", "-", "*", "++", "::", "&&", "||"];

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

/// The identifiers and numbers of a text. A qualified name gives each of its parts.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_in_word(c)).filter(|word| !word.is_empty())
}

fn is_reference(text: &str) -> bool {
    let is_keyword = matches!(text, "fun" | "fix" | "forall" | "let" | "match" | "if");
    text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && text.chars().all(|c| is_in_word(c) || c == '.')
        && !is_keyword
}

/// The parts of a text that white space separates outside all brackets.
fn parts(text: &str) -> Vec<&str> {
    let mut depth = 0_usize;
    let is_gap = |c: char| {
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && c.is_whitespace()
    };
    text.split(is_gap).filter(|part| !part.is_empty()).collect()
}

/// Whether the parts are a name and its arguments.
fn is_application(parts: &[&str]) -> bool {
    let is_operand = |part: &&str| part.starts_with(|c| is_in_word(c) || "([".contains(c));
    parts.split_first().is_some_and(|(head, args)| {
        is_reference(head.trim_start_matches('@')) && args.iter().all(is_operand)
    })
}

/// The head and the arguments of a text, if it is a name, perhaps applied and in parentheses.
fn application_in(text: &str) -> Option<Vec<&str>> {
    let inner = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(text);
    Some(parts(inner)).filter(|parts| is_application(parts))
}

fn leveled(spelling: &str) -> (Level, Doc) {
    match application_in(spelling) {
        Some(parts) if parts.len() > 1 || parts[0].starts_with('@') => {
            (Level::Application, text(parts.join(" ")))
        }
        Some(parts) => (Level::Atom, text(parts[0])),
        None => (Level::Atom, text(spelling)),
    }
}

impl Spellings {
    /// A name of the script as a term that takes the same arguments. `None` for a variable.
    fn term(&self, name: &Name) -> Option<String> {
        if let Some(given) = self.given.get(name) {
            return Some(given.text.clone());
        }
        Some(self.declared_term(name, self.declared.get(name)?))
    }

    fn declared_term(&self, name: &str, type_variables: &[String]) -> String {
        let name = self.declared_name(name);
        let mark = if self.host.has_implicit_arguments { "@" } else { "" };
        let cited = self.host.proofs.get(&name).cloned();
        cited.unwrap_or_else(|| format!("({mark}{name} {})", type_variables.join(" ")))
    }

    /// The notation of a symbol with this many arguments.
    fn notation(&self, name: &Name, arguments: usize) -> Option<String> {
        let given = self.given.get(name)?;
        given.notation.clone().filter(|_| self.is_plain && given.arity == arguments)
    }
}

impl Printer {
    /// The node, if the host has its own way to write it.
    pub(in crate::coq) fn hosted_node(&mut self, node: &Node) -> Option<(Level, Doc)> {
        let spellings = self.spellings.as_ref()?;
        match node {
            Node::Name(name) => match spellings.notation(name, 0) {
                Some(notation) => Some(self.notation(&notation, &[])),
                None => Some(leveled(&spellings.term(name)?)),
            },
            Node::Apply(head, args) => {
                let Node::Name(name) = &**head else { return None };
                let notation = spellings.notation(name, args.len())?;
                Some(self.notation(&notation, args))
            }
            Node::Int(value) => {
                let literal = literal(value, &spellings.host);
                self.require(Imports::Integers);
                Some((Level::Atom, text(literal)))
            }
            Node::Op(op, args) => {
                let head = self.constant(&Constant::of_operator(*op))?;
                Some(if args.is_empty() {
                    (Level::Atom, head)
                } else {
                    self.application(head, args)
                })
            }
            Node::Builtin(Builtin::Type | Builtin::Prop) => None,
            Node::Builtin(builtin) => match Constant::of_builtin(*builtin) {
                Some(constant) => Some((Level::Atom, self.constant(&constant)?)),
                None => {
                    self.builtins.insert(*builtin);
                    Some(leveled(&spellings.declared_term(entry(*builtin).name, &[])))
                }
            },
            _ => None,
        }
    }

    fn constant(&mut self, constant: &Constant) -> Option<Doc> {
        if constant.is_about_integers() {
            self.require(Imports::Integers);
        }
        let spellings = self.spellings.as_ref()?;
        Some(text(constant.spelled(&spellings.host, spellings.is_plain)))
    }

    fn notation(&mut self, notation: &str, args: &[Expr]) -> (Level, Doc) {
        let (level, operands) = match &parts(notation)[..] {
            [_] => (Level::Atom, Level::Application),
            parts if is_application(parts) => (Level::Application, Level::Atom),
            [_, operator, _] if TIGHT_OPERATORS.contains(operator) => {
                (Level::Sum, Level::Application)
            }
            _ => (Level::Open, Level::Application),
        };
        // In `(f arg'0)%nat` the argument is not set apart by a symbol.
        let is_scoped = notation.contains('%');
        let operands = if is_scoped { Level::Atom } else { operands };
        let mut pieces = notation.split(PLACEHOLDER);
        let mut doc = text(pieces.next().unwrap_or_default());
        for piece in pieces {
            let rest = piece.trim_start_matches(|c: char| c.is_ascii_digit());
            let position = piece[..piece.len() - rest.len()].parse::<usize>().ok();
            if let Some(arg) = position.and_then(|position| args.get(position)) {
                doc = doc.append(self.expr(arg, operands));
            }
            doc = doc.append(text(rest));
        }
        (level, doc)
    }

    /// A constructor of the host with its fields. The parameters of its type must be left open.
    pub(in crate::coq) fn hosted_pattern(&mut self, head: &Expr, fields: &[Name]) -> Option<Doc> {
        let Node::Name(name) = &**head else { return None };
        let spellings = self.spellings.as_ref()?;
        let parts = application_in(&spellings.given.get(name)?.text)?;
        let (constructor, parameters) = parts.split_first()?;
        let shows_types = |notation: &String| {
            let types: Vec<&str> = parameters.iter().flat_map(|part| words(part)).collect();
            words(notation).any(|word| types.contains(&word))
        };
        if let Some(notation) = spellings.notation(name, fields.len()).filter(|n| !shows_types(n)) {
            let fields: Vec<Expr> = fields.iter().map(crate::script::named).collect();
            return Some(self.notation(&notation, &fields).1);
        }
        let open = parameters.iter().map(|_| "_");
        let all = [*constructor].into_iter().chain(open).chain(fields.iter().map(|f| &**f));
        Some(text(all.collect::<Vec<_>>().join(" ")))
    }

    /// A function as `cbn` and `unfold` take it, without its types. `None` if it has no name.
    pub(in crate::coq) fn reference(&mut self, function: &Expr) -> Option<Doc> {
        if let (Some(spellings), Node::Name(name)) = (&self.spellings, &**function) {
            let term = spellings.term(name)?;
            return Some(text(application_in(&term)?[0].trim_start_matches('@')));
        }
        Some(self.expr(function, Level::Atom))
    }

    /// A fact without arguments as `rewrite` and `apply` take it, which is without its types.
    pub(in crate::coq) fn hosted_rule(&self, fact: &Expr) -> Option<Rule> {
        let Node::Name(name) = &**fact else { return None };
        let spellings = self.spellings.as_ref()?;
        spellings.declared.get(name)?;
        let lemma = spellings.declared_name(name);
        let cited = spellings.host.rules.get(&lemma).cloned();
        spellings.is_plain.then(|| cited.unwrap_or(Rule { lemma, is_reversed: false }))
    }

    /// The tactic for identities of polynomials. A host need not have imported `ring`.
    pub(in crate::coq) fn ring(&self) -> &'static str {
        if self.spellings.is_some() { "lia" } else { "ring" }
    }
}
