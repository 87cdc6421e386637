//! The evaluator against the kernel's reduction, on random closed terms.

use equicert_kernel::{Certificate, Rejection};
use rand::SeedableRng;
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;

use super::Tester;
use crate::certify;
use crate::deduce::Theory;
use crate::logic::{Equation, Problem, Statement, Term};
use crate::proof::{Induction, Lemma, Proof, Provenance};

const PROGRAM: &str = "
    Inductive Nat = zero | succ Nat;
    Inductive List = nil | cons Int List;
    Inductive Tree = leaf | node Tree Int Tree;

    Let plus m n = match m with | zero -> n | succ k -> succ (plus k n) end;
    Let minus m n = match m, n with | succ j, succ k -> minus j k | _, _ -> m end;
    Let even n = match n with | zero -> true | succ k -> odd k end;
    Let odd n = match n with | zero -> false | succ k -> even k end;
    Let number n = match n with | zero -> 0 | succ k -> 1 + number k end;

    Let length l = match l with | nil -> zero | cons _ t -> succ (length t) end;
    Let append l r = match l with | nil -> r | cons h t -> cons h (append t r) end;
    Let take n l = match n, l with | succ k, cons h t -> cons h (take k t) | _, _ -> nil end;
    Let map f l = match l with | nil -> nil | cons h t -> cons (f h) (map f t) end;
    Let fold f (a : Int) l = match l with | nil -> a | cons h t -> fold f (f a h) t end;
    Let digits l = match l with | nil -> 0 | cons h t -> h % 10 - (h / -7) + 3 * digits t end;

    Let insert x t = match t with
      | leaf -> node leaf x leaf
      | node l y r -> if x = y then t else if x < y then node (insert x l) y r else node l y (insert x r)
      end;
    Let build l = match l with | nil -> leaf | cons h t -> insert h (build t) end;
    Let flatten t = match t with | leaf -> nil | node l x r -> append (flatten l) (cons x (flatten r)) end;

    Let affine a b x = a * x + b;
    Let compose f g (x : Int) : Int = f (g x : Int);
    Let call f (x : Int) : Int = f x;
";

/// The forms of one kind of term. In a form, a capital letter stands for a term of that kind.
struct Kind {
    letter: char,
    leaves: &'static [&'static str],
    branches: &'static [&'static str],
}

/// Many of the numbers lie where a machine word, or its tagged part, overflows.
#[rustfmt::skip]
const GRAMMAR: &[Kind] = &[
    Kind {
        letter: 'I',
        leaves: &["0", "D", "D", "D"],
        branches: &[
            "I + I", "I - I", "I * I", "- I", "I / D", "I % D", "abs I", "if B then I else I",
            "number N", "digits L", "call F I", "fold (fun a x -> x - 2 * a) I L",
        ],
    },
    Kind {
        letter: 'B',
        leaves: &["true", "false"],
        branches: &[
            "I < I", "I <= I", "I = I", "N = N", "L = L", "T = T", "B = B", "B && B", "B || B",
            "! B", "even N", "let x = I in let y = D in x + y - y = x",
            "let l = L in map (affine 1 0) l = l",
        ],
    },
    Kind {
        letter: 'N',
        leaves: &["zero", "succ zero", "succ (succ (succ zero))"],
        branches: &["succ N", "plus N N", "minus N N", "length L", "if B then N else N"],
    },
    Kind {
        letter: 'L',
        leaves: &["nil", "cons D nil", "cons D (cons D (cons D nil))"],
        branches: &["cons I L", "append L L", "take N L", "map F L", "flatten T"],
    },
    Kind {
        letter: 'T',
        leaves: &["leaf", "node leaf D leaf"],
        branches: &["node T I T", "insert I T", "build L"],
    },
    Kind {
        letter: 'F',
        leaves: &["fun x -> x / D", "fun x -> x % D", "affine D D"],
        branches: &["affine I I", "compose F F", "let c = I in fun x -> c - x"],
    },
    Kind {
        letter: 'D',
        leaves: &[
            "1", "-1", "2", "-2", "3", "-7", "10", "1073741823", "-1073741824", "2147483648",
            "-4294967296", "2305843009213693952", "4611686018427387903", "-4611686018427387904",
            "9223372036854775807", "-9223372036854775808", "18446744073709551616",
        ],
        branches: &[],
    },
];

const SEEDS: u64 = 10;
const TERMS_OF_EACH_KIND: usize = 12;
const DEPTH: u32 = 3;

fn random_term(rng: &mut SmallRng, letter: char, depth: u32) -> String {
    let Some(kind) = GRAMMAR.iter().find(|kind| kind.letter == letter) else {
        return letter.into();
    };
    let forms = if depth == 0 || kind.branches.is_empty() { kind.leaves } else { kind.branches };
    let form = forms.choose(rng).unwrap();
    let parts = form.chars().map(|letter| random_term(rng, letter, depth.saturating_sub(1)));
    format!("({})", parts.collect::<String>())
}

/// A problem with a goal `term = term` for each random term, and the text of those terms.
fn random_problem(seed: u64) -> (Problem, Vec<String>) {
    let mut rng = SmallRng::seed_from_u64(seed);
    let terms: Vec<String> = ("IIIBBNLT".repeat(TERMS_OF_EACH_KIND).chars().zip(0..))
        .map(|(letter, count)| random_term(&mut rng, letter, 1 + count % DEPTH))
        .collect();
    let goals: String = terms.iter().map(|term| format!("{term} = {term};\n")).collect();
    let problems = crate::read::read("terms.eq", format!("{PROGRAM}{goals}").as_bytes());
    (problems.unwrap_or_else(|mistake| panic!("{mistake}")).remove(0), terms)
}

/// What the kernel says to the claim that `term` reduces to `value`.
fn check_reduction(theory: &mut Theory, term: Term, value: Term) -> Result<Certificate, Rejection> {
    let conclusion = Equation::new(term, value);
    let lemma = theory.record(Lemma {
        statement: Statement { vars: vec![], premises: vec![], conclusion },
        induction: Induction::None,
        proof: Proof::reduce(term, value),
        provenance: Provenance::Goal,
        form: None,
        from: None,
        name: None,
    });
    let sealed = equicert_kernel::seal(&certify::theorem(theory, lemma)).unwrap();
    equicert_kernel::check(sealed.as_bytes())
}

#[test]
fn the_kernel_accepts_the_evaluators_value_and_no_other() {
    for seed in 0..SEEDS {
        let (Problem { mut program, assumptions, goals, .. }, texts) = random_problem(seed);
        assert!(assumptions.is_empty(), "every function must be defined");
        assert_eq!(goals.len(), texts.len());
        let mut tester = Tester::new(&program, &assumptions, seed);
        let sample = tester.samples(&program, &[], 1)[0];
        let mut results = Vec::new();
        for (goal, text) in goals.iter().zip(&texts) {
            let term = goal.statement.conclusion.left;
            let value = tester.literal(&mut program, term, sample);
            results.push((text, term, value.unwrap_or_else(|| panic!("{text} has no value"))));
        }

        let mut theory = Theory::new(program, assumptions);
        for &(text, term, value) in &results {
            if let Err(rejection) = check_reduction(&mut theory, term, value) {
                panic!("seed {seed}, {text}: {rejection}");
            }
            let sort = theory.program.sort(term);
            let other = (results.iter().map(|&(_, _, value)| value))
                .find(|&other| other != value && theory.program.sort(other) == sort)
                .expect("the terms of a sort have several values");
            let Err(rejection) = check_reduction(&mut theory, term, other) else {
                panic!("seed {seed}, {text}: the kernel accepts two values");
            };
            assert!(rejection.step.is_some(), "seed {seed}, {text}: {rejection}");
        }
    }
}
