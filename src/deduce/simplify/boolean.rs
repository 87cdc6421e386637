//! Laws of the connectives and of equality. The kernel has none, so each use is proved by cases.

use crate::logic::{Equation, Head, Op, Program, Term};
use crate::proof::Proof;

/// The hypothesis of one case of a split on `condition`.
pub(super) fn case(condition: Term, value: bool) -> Proof {
    Proof::hypothesis(Equation::new(condition, Term::from_bool(value)))
}

/// Simplifies a connective whose first argument is undecided.
pub(super) fn connective(
    program: &mut Program,
    op: Op,
    term: Term,
    args: &[Term],
) -> Option<Proof> {
    let first = args[0];
    let result = match (op, &args[1..]) {
        (Op::And, &[Term::TRUE]) | (Op::Or, &[Term::FALSE]) => first,
        (Op::And | Op::Or, &[second]) if second.as_bool().is_some() || second == first => second,
        (Op::Ite, &[Term::TRUE, Term::FALSE]) => first,
        (Op::Ite, &[a, b]) if a == b && a != first => {
            return Some(equal_branches(program, term, first, a));
        }
        (Op::Not, _) if program.head(first) == Head::Op(Op::Not) => {
            let atom = program.args(first)[0];
            return Some(tautology(program, Equation::new(term, atom), atom));
        }
        _ => return None,
    };
    Some(tautology(program, Equation::new(term, result), first))
}

/// `(if condition then branch else branch) = branch`, of which `term` is the left side.
fn equal_branches(program: &mut Program, term: Term, condition: Term, branch: Term) -> Proof {
    let [if_true, if_false] = [true, false].map(|value| {
        let decided = program.in_arguments(term, &case(condition, value));
        let chosen = Proof::reduce(decided.right, branch);
        decided.then(chosen)
    });
    Proof::decide(condition, if_true, if_false)
}

/// A claim that reduction proves once the Boolean `atom` is given either value.
pub(super) fn tautology(program: &mut Program, claim: Equation, atom: Term) -> Proof {
    let [if_true, if_false] = [true, false].map(|value| {
        let case = case(atom, value);
        let left = under_negations(program, claim.left, &case);
        let right = under_negations(program, claim.right, &case);
        let rest = Proof::reduce(left.right, right.right);
        Proof::sides(left, right, rest)
    });
    Proof::decide(atom, if_true, if_false)
}

/// Rewrites by `case` its left side, which is the term, an argument, or under negations.
fn under_negations(program: &mut Program, term: Term, case: &Proof) -> Proof {
    if term == case.left {
        return case.clone();
    }
    if let (Head::Op(Op::Not), &[inner]) = (program.head(term), program.args(term)) {
        let inner = under_negations(program, inner, case);
        return program.congruence(term, &[inner]);
    }
    program.in_arguments(term, case)
}

/// `(eq a b) = (eq b a)`
pub(super) fn commute(program: &mut Program, a: Term, b: Term) -> Proof {
    let ab = program.op(Op::Eq, &[a, b]);
    let ba = program.op(Op::Eq, &[b, a]);
    let first_holds = case(ab, true).then(mirrored(program, ab).flipped());
    let second_holds = mirrored(program, ba).then(case(ba, true).flipped());
    let neither = case(ab, false).then(case(ba, false).flipped());
    Proof::decide(ab, first_holds, Proof::decide(ba, second_holds, neither))
}

/// `(eq b a) = true`, in the case where the test `eq a b` is true.
fn mirrored(program: &mut Program, test: Term) -> Proof {
    let same = program.eq_elim(case(test, true)).flipped();
    program.eq_intro(same)
}

/// The simpler facts that the value of a connective or an equality amounts to, if there are any.
pub(super) fn consequences(program: &mut Program, proof: &Proof) -> Option<Vec<Proof>> {
    let Head::Op(op) = program.head(proof.left) else { return None };
    let value = proof.right.as_bool()?;
    // The value that every argument must have.
    let forced = match (op, value) {
        (Op::Eq, true) => return Some(vec![program.eq_elim(proof.clone())]),
        (Op::Not, _) => !value,
        (Op::And, true) | (Op::Or, false) => value,
        _ => return None,
    };
    let args = program.args_owned(proof.left);

    // With any other first argument, the connective would reduce to the opposite value.
    let direct = case(args[0], forced);
    let otherwise = program.in_arguments(proof.left, &case(args[0], !forced));
    let opposite = Proof::reduce(Term::from_bool(!value), otherwise.right);
    let absurd = opposite.then(otherwise.flipped()).then(proof.clone()).explode(direct.claim());
    let first = if forced {
        Proof::decide(args[0], direct, absurd)
    } else {
        Proof::decide(args[0], absurd, direct)
    };

    // With that first argument, it reduces to the second.
    match args.get(1) {
        Some(&second) if second != args[0] => {
            let decided = program.in_arguments(proof.left, &first);
            let reduced = Proof::reduce(second, decided.right);
            Some(vec![first, reduced.then(decided.flipped()).then(proof.clone())])
        }
        _ => Some(vec![first]),
    }
}
