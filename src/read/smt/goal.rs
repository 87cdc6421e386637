//! Which assertions of a script make up its goal.
//!
//! A script is unsatisfiable when its assertions about constants cannot all hold. One of those is
//! taken as the negated conclusion and the others as premises, so a verdict never hangs on a guess.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::read::surface::{Binding, Builtin, Claim, Expr, Item, Kind};

/// What the declarations of a problem say of its names.
#[derive(Default)]
pub(super) struct Symbols<'i, 'a> {
    /// The functions that are open, or that are defined by one that is.
    open: FxHashSet<&'a str>,
    /// The declared constants, and those that are defined by them.
    constants: FxHashSet<&'a str>,
    /// The names that a function's body or a universal assertion mentions.
    shared: FxHashSet<&'a str>,
    /// The constants with a body.
    abbreviations: FxHashMap<&'a str, &'i Expr<'a>>,
}

/// The form of an assertion, from the least to the most like a negated conjecture.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Form {
    Fact,
    Denial,
    Condition,
    /// It denies something of constants, or says that values exist.
    Witness,
    DeniedUniversal,
}

/// What becomes of an assertion that is not the goal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    Assumption,
    Premise,
    Both,
}

impl<'i, 'a> Symbols<'i, 'a> {
    pub(super) fn of(items: &[&'i Item<'a>]) -> Self {
        let mut symbols = Symbols::default();
        for item in items {
            let functions = match item {
                Item::Function(function) => std::slice::from_ref(function),
                Item::Recursive(functions) => functions,
                Item::Assert(claim) if symbols.form(&claim.formula).is_none() => {
                    symbols.shared.extend(names(&claim.formula));
                    continue;
                }
                _ => continue,
            };
            for function in functions {
                let (name, is_constant) = (function.name.text, function.params.is_empty());
                let mut bound = function.params.iter().map(|param| param.name.text).collect();
                let mut used = Vec::new();
                function
                    .body
                    .iter()
                    .for_each(|body| body.free_names(&mut bound, &mut |n| used.push(n)));
                let among = |set: &FxHashSet<&str>| {
                    function.body.is_none() || used.iter().any(|name| set.contains(name))
                };
                symbols.open.extend(Some(name).filter(|_| among(&symbols.open)));
                symbols
                    .constants
                    .extend(Some(name).filter(|_| is_constant && among(&symbols.constants)));
                match &function.body {
                    Some(body)
                        if is_constant
                            && function.type_params.is_empty()
                            && matches!(item, Item::Function(_)) =>
                    {
                        symbols.abbreviations.insert(name, body);
                    }
                    _ => symbols.shared.extend(used),
                }
            }
        }
        symbols
    }

    /// How likely its author meant the assertion as the negated goal. A universal one never is.
    pub(super) fn likeness(&self, formula: &Expr<'a>) -> Option<impl Ord + Copy + use<>> {
        let formula = self.spelled_out(formula);
        let form = self.form(&formula)?;
        // A conjecture is longer than the side conditions on its constants.
        Some((form, if form == Form::Witness { names(&formula).len() } else { 0 }))
    }

    /// Whether the item can only be meant as the goal.
    pub(super) fn is_sure(&self, goal: &Item<'a>) -> bool {
        let Item::Assert(claim) = goal else { return true };
        self.form(&self.spelled_out(&claim.formula)) == Some(Form::DeniedUniversal)
    }

    /// Unless the goal is sure, any denial might be the conjecture, and so is a premise too.
    pub(super) fn use_of(&self, claim: &Claim<'a>, is_sure: bool) -> Use {
        let Some(form @ (Form::Denial | Form::Condition | Form::Witness)) =
            self.form(&claim.formula)
        else {
            return Use::Assumption;
        };
        let is_own = |name: &&str| self.constants.contains(name) && !self.shared.contains(name);
        let (is_existential, is_quantified) = match &outermost(&claim.formula).1.kind {
            Kind::Bind(.., body) => (true, has_quantifier(body)),
            _ => (false, has_quantifier(&claim.formula)),
        };
        match form {
            _ if is_quantified || !claim.type_params.is_empty() => Use::Assumption,
            _ if is_existential || names(&claim.formula).iter().any(is_own) => Use::Premise,
            Form::Witness if !is_sure => Use::Both,
            Form::Denial
                if !is_sure
                    && !names(&claim.formula).iter().any(|name| self.open.contains(name)) =>
            {
                Use::Both
            }
            _ => Use::Assumption,
        }
    }

    fn form(&self, formula: &Expr<'a>) -> Option<Form> {
        let (negative, inner) = outermost(formula);
        let has_constant = || names(formula).iter().any(|name| self.constants.contains(name));
        Some(match inner.kind {
            Kind::Bind(Binding::Forall, ..) if negative => Form::DeniedUniversal,
            Kind::Bind(Binding::Exists, ..) if !negative => Form::Witness,
            Kind::Bind(..) => return None,
            _ => match (negative != is_call(inner, "distinct"), has_constant()) {
                (true, true) => Form::Witness,
                (false, true) => Form::Condition,
                (true, false) => Form::Denial,
                (false, false) => Form::Fact,
            },
        })
    }

    /// The formula itself, where the script only names it by `define-fun` or `let`.
    pub(super) fn spelled_out(&self, formula: &Expr<'a>) -> Expr<'a> {
        let mut formula = formula.clone();
        inline_lets(&mut formula);
        if let Some(part) = named_part(&mut formula)
            && let Kind::Call(name, ..) = &part.kind
            && let Some(&body) = self.abbreviations.get(name.text)
        {
            *part = body.clone();
        }
        formula
    }

    /// Whether the item defines a constant that nothing else mentions.
    pub(super) fn is_spare(
        &self,
        item: &Item<'a>,
        others: &[&Item<'a>],
        original: &Expr<'a>,
    ) -> bool {
        let Item::Function(function) = item else { return false };
        let name = function.name.text;
        let mentions = |formula: &Expr<'a>| names(formula).contains(&name);
        self.abbreviations.contains_key(name)
            && matches!(outermost(original).1, whole if is_call(whole, name))
            && !self.shared.contains(name)
            && !self.abbreviations.values().any(|body| mentions(body))
            && !others.iter().any(|other| matches!(other, Item::Assert(claim) | Item::Goal(claim) if mentions(&claim.formula)))
    }
}

pub(super) fn negated(claim: Claim) -> Claim {
    let at = claim.formula.at;
    Claim { formula: Kind::Builtin(Builtin::Not, vec![claim.formula]).at(at), ..claim }
}

fn names<'a>(formula: &Expr<'a>) -> Vec<&'a str> {
    let mut found = Vec::new();
    formula.free_names(&mut Vec::new(), &mut |name| found.push(name));
    found
}

fn is_call(expr: &Expr, wanted: &str) -> bool {
    matches!(&expr.kind, Kind::Call(name, ..) if name.text == wanted)
}

/// What is below the outer `let`s and one negation, and whether there is a negation.
fn outermost<'e, 'a>(formula: &'e Expr<'a>) -> (bool, &'e Expr<'a>) {
    match &formula.kind {
        Kind::Let(_, body) => outermost(body),
        Kind::Call(_, _, args) if is_call(formula, "not") && args.len() == 1 => (true, &args[0]),
        _ => (false, formula),
    }
}

fn has_quantifier(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Int(_) => false,
        Kind::Bind(binding, _, body) => *binding != Binding::Lambda || has_quantifier(body),
        Kind::Call(_, _, args) | Kind::Builtin(_, args) => args.iter().any(has_quantifier),
        Kind::Test(_, inner) | Kind::Ascribe(inner, _) => has_quantifier(inner),
        Kind::Apply(head, args) => has_quantifier(head) || args.iter().any(has_quantifier),
        Kind::Let(bindings, body) => {
            has_quantifier(body) || bindings.iter().any(|b| has_quantifier(&b.1))
        }
        Kind::Match(subjects, arms) => {
            subjects.iter().any(has_quantifier) || arms.iter().any(|arm| has_quantifier(&arm.1))
        }
    }
}

/// The bare name that is all of the formula, or all that it denies.
fn named_part<'e, 'a>(formula: &'e mut Expr<'a>) -> Option<&'e mut Expr<'a>> {
    let is_denial = is_call(formula, "not");
    let is_bare = |expr: &Expr| matches!(&expr.kind, Kind::Call(_, types, args) if types.is_empty() && args.is_empty());
    if is_bare(formula) {
        return Some(formula);
    }
    match &mut formula.kind {
        Kind::Call(_, _, args) if is_denial && args.len() == 1 && is_bare(&args[0]) => {
            Some(&mut args[0])
        }
        _ => None,
    }
}

/// Turns `(let ((a formula)) (not a))` into `(not formula)`.
fn inline_lets(formula: &mut Expr) {
    let Kind::Let(bindings, body) = &mut formula.kind else { return };
    inline_lets(body);
    if let [(bound, value)] = &bindings[..]
        && let Some(part) = named_part(body).filter(|part| is_call(part, bound.text))
    {
        *part = value.clone();
        *formula = (**body).clone();
    }
}
