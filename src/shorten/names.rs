//! Names for lemmas, from the shape of their statements.

use rustc_hash::FxHashSet;

use super::development::Development;
use crate::logic::{Equation, FunId, Head, Op, Program, Statement, Term};

/// How many symbols make up a name, and how many may when a shorter name is taken.
const USUAL_SYMBOLS: usize = 2;
const MOST_SYMBOLS: usize = 4;

/// How many subterms are searched for them. A shared term can be exponentially large as a tree.
const MOST_SUBTERMS_SEARCHED: usize = 40;

pub(super) fn name_lemmas(development: &mut Development) {
    let lemmas = development.in_order();
    let given = lemmas.iter().filter_map(|&id| development.lemma(id).name.clone());
    let mut taken: FxHashSet<String> = given.collect();
    for id in lemmas {
        if development.is_auxiliary(id) {
            let names = candidates(&development.theory.program, &development.lemma(id).statement);
            // If all are taken, the certificate numbers the first.
            let name = names.iter().find(|&name| !taken.contains(name)).or(names.first()).cloned();
            taken.extend(name.clone());
            development.lemma_mut(id).name = name;
        }
    }
}

/// The best name for a lemma with this conclusion.
pub(crate) fn descriptive_name(program: &Program, conclusion: Equation) -> String {
    let statement = Statement { vars: Vec::new(), premises: Vec::new(), conclusion };
    candidates(program, &statement).swap_remove(0)
}

/// The `f` of `f x = f y => x = y`.
pub(super) fn injective_function(program: &Program, statement: &Statement) -> Option<FunId> {
    let ([premise], conclusion) = (&statement.premises[..], statement.conclusion) else {
        return None;
    };
    let function = program.as_call(premise.left)?;
    let is_injectivity = program.as_call(premise.right) == Some(function)
        && program.args(premise.left) == [conclusion.left]
        && program.args(premise.right) == [conclusion.right];
    is_injectivity.then_some(function)
}

/// At least one name, the best first.
fn candidates(program: &Program, statement: &Statement) -> Vec<String> {
    let mut claim = statement.conclusion;
    if program.as_call(claim.left).is_none() && program.as_call(claim.right).is_some() {
        claim = claim.flipped();
    }
    let injective = injective_function(program, statement);
    let shaped = (injective.map(|fun| format!("{}_injective", program.written_function(fun))))
        .or_else(|| algebraic_law(program, claim))
        .or_else(|| algebraic_law(program, claim.flipped()))
        .or_else(|| bound(program, claim))
        .or_else(|| property(program, claim))
        .or_else(|| constructor_case(program, claim.left));
    let mut names: Vec<String> = shaped.into_iter().collect();
    let premises = statement.premises.iter().flat_map(|premise| premise.sides());
    let mut words = symbols(program, claim.left);
    for word in [claim.right].into_iter().chain(premises).flat_map(|it| symbols(program, it)) {
        if !words.contains(&word) {
            words.push(word);
        }
    }
    match words[..] {
        [] => names.push("identity".into()),
        [word] => names.push(format!("{word}_eq")),
        _ => {
            let counts = USUAL_SYMBOLS..=MOST_SYMBOLS.min(words.len());
            names.extend(counts.map(|count| words[..count].join("_")));
        }
    }
    let suffix = if statement.premises.is_empty() { "alt" } else { "cond" };
    names.push(format!("{}_{suffix}", names[0]));
    names
}

/// The name of the symbol at the root, if it has one that tells anything.
fn symbol(program: &Program, term: Term) -> Option<&str> {
    match program.head(term) {
        Head::Call(fun) if !program.is_anonymous(fun) => Some(program.written_function(fun)),
        Head::Ctor(ctor) if term.as_bool().is_none() => Some(program.written_ctor(ctor)),
        Head::Op(Op::Div) => Some("div"),
        Head::Op(Op::Mod) => Some("mod"),
        _ => None,
    }
}

/// The first symbols of the term, in the order of reading.
fn symbols(program: &Program, term: Term) -> Vec<&str> {
    let (mut symbols, mut stack) = (Vec::new(), vec![term]);
    for _ in 0..MOST_SUBTERMS_SEARCHED {
        let Some(term) = stack.pop() else { break };
        symbols.extend(symbol(program, term));
        stack.extend(program.args(term).iter().rev());
    }
    symbols
}

/// Commutativity, associativity and the like, of the function at the root of the left side.
fn algebraic_law(program: &Program, claim: Equation) -> Option<String> {
    let function = program.as_call(claim.left)?;
    let args =
        |term| if program.as_call(term) == Some(function) { program.args(term) } else { &[] };
    let law = match (args(claim.left), args(claim.right)) {
        (&[inner], _) if args(inner) == [claim.right] => "involutive",
        (&[inner], &[_]) if inner == claim.right => "idempotent",
        (&[a, b], &[c, d]) if [a, b] == [d, c] => "comm",
        (&[a, b], _) if a == b && program.as_var(a).is_some() => match claim.right.as_bool() {
            Some(true) => "refl",
            Some(false) => "irrefl",
            None => "diag",
        },
        (&[left, z], &[x, right]) => match (args(left), args(right), args(z)) {
            (&[a, b], &[c, d], _) if [a, b, z] == [x, c, d] => "assoc",
            (_, &[a, b], &[c, d]) if [a, b, x] == [left, d, c] => "left_comm",
            _ => return None,
        },
        _ => return None,
    };
    Some(format!("{}_{law}", symbol(program, claim.left)?))
}

/// A comparison of integers, as in `length_nonneg` and `length_filter_le`.
fn bound(program: &Program, claim: Equation) -> Option<String> {
    let Head::Op(op @ (Op::Le | Op::Lt)) = program.head(claim.left) else { return None };
    let &[a, b] = program.args(claim.left) else { return None };
    let holds = claim.right.as_bool()?;
    let (low, high) = if holds { (a, b) } else { (b, a) };
    let is_strict = holds == (op == Op::Lt);
    let is_above_zero = program.as_int(low).is_some_and(|value| value.is_zero());
    let is_lower_bound = symbols(program, low).is_empty();
    let relation = match (is_above_zero, is_lower_bound, is_strict) {
        (true, _, false) => "nonneg",
        (true, _, true) => "pos",
        (_, true, false) => "ge",
        (_, true, true) => "gt",
        (_, false, false) => "le",
        (_, false, true) => "lt",
    };
    let mut words = symbols(program, if is_lower_bound { high } else { low });
    words.truncate(USUAL_SYMBOLS);
    (!words.is_empty()).then(|| format!("{}_{relation}", words.join("_")))
}

/// That a function's result satisfies a predicate, as in `insert_sorted`.
fn property(program: &Program, claim: Equation) -> Option<String> {
    let &[subject] = program.args(claim.left) else { return None };
    if claim.right != Term::TRUE || program.as_call(subject).is_none() {
        return None;
    }
    Some(format!("{}_{}", symbol(program, subject)?, symbol(program, claim.left)?))
}

/// A binary operation with a constructor on one side, as in `app_nil_r`.
fn constructor_case(program: &Program, call: Term) -> Option<String> {
    let &[left, right] = program.args(call) else { return None };
    let (operand, side) = match (program.head(left), program.head(right)) {
        _ if program.sort(left) != program.sort(right) => return None,
        (Head::Var(_), Head::Ctor(_)) => (right, "r"),
        (Head::Ctor(_), Head::Var(_)) => (left, "l"),
        _ => return None,
    };
    Some(format!("{}_{}_{side}", symbol(program, call)?, symbol(program, operand)?))
}
