//! Which assertions of a script make up its goal.
//!
//! A script is unsatisfiable when its assertions about constants cannot all hold. One of those is
//! taken as the negated conclusion and the others as premises, so a verdict never hangs on a guess.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::read::error::Result;
use crate::read::language::Receiver;
use crate::read::position::Pos;
use crate::read::surface::{Binding, Builtin, Claim, Expr, Item, Kind, LetBinding, Name};

/// Passes on the problem whose conclusion is `chosen`, or its negation if it is an assertion, or
/// else `false`. Every item keeps its place, so its names mean what they meant there.
pub(super) fn pose<'a>(
    all: &[&Item<'a>],
    chosen: Option<&Item<'a>>,
    receive: Receiver,
) -> Result<()> {
    let Some((chosen, written)) = chosen.and_then(|item| Some((item, item.claim()?))) else {
        return receive(&[all, &[&absurd_goal()]].concat());
    };
    let symbols = Symbols::of(all);
    let is_sure = symbols.is_sure(chosen);
    let is_other = |item: &Item| !std::ptr::eq(item, chosen) && !matches!(item, Item::Goal(_));
    let others: Vec<&Item> = all.iter().copied().filter(|item| is_other(item)).collect();
    let recast = |item: &Item<'a>| match item {
        _ if std::ptr::eq(item, chosen) => {
            let mut goal = written.clone();
            inline_lets(&mut goal.formula);
            let is_assertion = matches!(item, Item::Assert(_));
            Change::Replace(if is_assertion { Item::NegatedGoal(goal) } else { Item::Goal(goal) })
        }
        Item::Goal(claim) if matches!(chosen, Item::Assert(_)) => {
            Change::Replace(Item::OtherGoal(claim.formula.at))
        }
        Item::Goal(_) => Change::Drop,
        Item::Assert(claim) => match symbols.use_of(claim, is_sure) {
            Use::Assumption => Change::Keep,
            Use::Premise => Change::Replace(Item::Premise(claim.clone())),
            Use::Both => Change::KeepAndAdd(Item::Premise(claim.clone())),
        },
        Item::Function(function)
            if symbols.is_spare(function.name.text, &others, &written.formula) =>
        {
            Change::Replace(Item::Conjecture(function.clone()))
        }
        _ => Change::Keep,
    };
    let changes: Vec<_> = all.iter().map(|item| recast(item)).collect();
    let mut items = Vec::new();
    for (&item, change) in all.iter().zip(&changes) {
        match change {
            Change::Keep => items.push(item),
            Change::Drop => {}
            Change::Replace(new) => items.push(new),
            Change::KeepAndAdd(new) => items.extend([item, new]),
        }
    }
    receive(&items)
}

/// What becomes of an item when a problem is posed.
enum Change<'a> {
    Keep,
    Drop,
    Replace(Item<'a>),
    KeepAndAdd(Item<'a>),
}

/// The goal that holds just when the assertions contradict each other.
fn absurd_goal() -> Item<'static> {
    let truth = Kind::Call(Name { text: "true", at: Pos::START }, Vec::new(), Vec::new());
    let formula = Kind::Builtin(Builtin::Not, vec![truth.at(Pos::START)]).at(Pos::START);
    Item::Goal(Claim { name: None, type_params: Vec::new(), formula })
}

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
enum Use {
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
                let name = function.name.text;
                let is_constant = function.params.is_empty();
                let mut bound = function.params.iter().map(|param| param.name.text).collect();
                let mut used = Vec::new();
                if let Some(body) = &function.body {
                    body.free_names(&mut bound, &mut |name| used.push(name));
                }
                let among = |set: &FxHashSet<&str>| {
                    function.body.is_none() || used.iter().any(|name| set.contains(name))
                };
                if among(&symbols.open) {
                    symbols.open.insert(name);
                }
                if is_constant && among(&symbols.constants) {
                    symbols.constants.insert(name);
                }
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
    fn is_sure(&self, goal: &Item<'a>) -> bool {
        let Item::Assert(claim) = goal else { return true };
        self.form(&self.spelled_out(&claim.formula)) == Some(Form::DeniedUniversal)
    }

    /// Unless the goal is sure, any denial might be the conjecture, and so is a premise too.
    fn use_of(&self, claim: &Claim<'a>, is_sure: bool) -> Use {
        let Some(form @ (Form::Denial | Form::Condition | Form::Witness)) =
            self.form(&claim.formula)
        else {
            return Use::Assumption;
        };
        let is_own = |name: &&str| self.constants.contains(name) && !self.shared.contains(name);
        let (_, inner) = outermost(&claim.formula);
        // Of the forms above, only `Witness` can start with a binder.
        let is_existential = matches!(inner.kind, Kind::Bind(..));
        let is_quantified = match &inner.kind {
            Kind::Bind(.., body) => has_quantifier(body),
            _ => has_quantifier(&claim.formula),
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
    fn spelled_out(&self, formula: &Expr<'a>) -> Expr<'a> {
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

    /// Whether the name is that of a defined constant which only the goal mentions, as its whole.
    fn is_spare(&self, name: &'a str, others: &[&Item<'a>], goal: &Expr<'a>) -> bool {
        let mentions = |formula: &Expr<'a>| names(formula).contains(&name);
        let (_, inner) = outermost(goal);
        self.abbreviations.contains_key(name)
            && is_call(inner, name)
            && !mentions(&self.spelled_out(goal))
            && !self.shared.contains(name)
            && !self.abbreviations.values().any(|body| mentions(body))
            && !others.iter().filter_map(|item| item.claim()).any(|claim| mentions(&claim.formula))
    }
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
    matches!(expr.kind, Kind::Bind(Binding::Forall | Binding::Exists, ..))
        || expr.children().into_iter().any(has_quantifier)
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
    if let [LetBinding { name, value }] = &bindings[..]
        && let Some(part) = named_part(body).filter(|part| is_call(part, name.text))
    {
        *part = value.clone();
        *formula = (**body).clone();
    }
}
