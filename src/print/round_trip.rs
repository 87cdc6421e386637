//! Printing and then reading gives the same statement, on random ones.

use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

use crate::logic::{Body, Head, Origin, Problem, Program, Sort, SortId, Term, VarId};
use crate::read::read;

const EQ_PRELUDE: &str = "Inductive List a = nil | cons a (List a);
    Inductive Or a b = left a | right b;
    Let len l = match l with nil -> 0 | cons _ t -> 1 + len t end;
    Let map f l = match l with nil -> nil | cons h t -> cons (f h) (map f t) end;
    Let first a b = a;
    Lemma pasted : ";
const SMT_PRELUDE: &str = "(declare-datatype List (par (a) ((nil) (cons (hd a) (tl (List a))))))
    (declare-datatype Or (par (a b) ((left (l a)) (right (r b)))))
    (declare-fun len (par (a) (((List a)) Int)))
    (declare-fun map (par (a b) (((=> a b) (List a)) (List b))))
    (define-fun |the first| (par (a b) (((x a) (y b)) a)) x)
    (prove ";

/// A sort's letter, and a form of that sort in each language. `#` and a letter is a hole.
const FORMS: &[(char, &str, &str)] = &[
    ('I', "n", "n"),
    ('I', "(-3)", "(- 3)"),
    ('I', "(#I - #I)", "(- #I #I)"),
    ('I', "(#I * #I)", "(* #I #I)"),
    ('I', "(#I / #I)", "(div #I #I)"),
    ('I', "(- #I)", "(- #I)"),
    ('I', "(f #I)", "(@ f #I)"),
    ('I', "(len #L)", "(len #L)"),
    ('I', "(len #M)", "(len #M)"),
    ('I', "(first #I #O)", "(|the first| #I #O)"),
    ('I', "(len (map len (cons #L nil)))", "(hd (map (lambda ((k Bool)) #I) #L))"),
    ('I', "match xs with nil -> n | cons h t -> h + n end", "(match xs ((nil n) ((cons h t) h)))"),
    ('B', "p", "p"),
    ('B', "true", "true"),
    ('B', "(#I < #I)", "(< #I #I)"),
    ('B', "(#L = #L)", "(= #L #L)"),
    ('B', "(#O != #O)", "(distinct #O #O)"),
    ('B', "(#B || #B)", "(or #B #B)"),
    ('B', "(#B && #B)", "(and #B #B)"),
    ('B', "(len #M = 0)", "(is-cons #M)"),
    ('L', "(nil : List Bool)", "(_ nil Bool)"),
    ('L', "(cons p nil)", "(cons p nil)"),
    ('L', "(cons #B #L)", "(cons #B #L)"),
    ('L', "(if p then #L else #L)", "(ite p #L #L)"),
    ('L', "(map (fun k -> k < n) xs)", "(map (lambda ((k Int)) (< k n)) xs)"),
    ('L', "(map (first #B) #M)", "(map (lambda ((k e)) #B) #M)"),
    ('M', "(nil : List e)", "(_ nil e)"),
    ('M', "es", "es"),
    ('M', "(first #M #L)", "(tl #M)"),
    ('O', "(left n : Or Int Bool)", "((_ left Int Bool) n)"),
    ('O', "(right p : Or Int Bool)", "((_ right Int Bool) p)"),
    ('O', "(first #O #M)", "(|the first| #O #M)"),
];

/// Fills the holes at random. The first two forms of each sort have none.
fn filled(template: &str, eq: bool, depth: u32, rng: &mut SmallRng) -> String {
    let mut pieces = template.split('#');
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let forms: Vec<_> = FORMS.iter().filter(|(sort, ..)| piece.starts_with(*sort)).collect();
        let (_, in_eq, in_smt) = if depth == 0 { &forms[..2] } else { &forms }.choose(rng).unwrap();
        let inner = filled(if eq { in_eq } else { in_smt }, eq, depth.saturating_sub(1), rng);
        text += &if eq { format!("({inner})") } else { inner };
        text += &piece[1..];
    }
    text
}

/// The structure of a term with the sort of every part, written without the printer.
fn shape(program: &Program, term: Term, bound: &[(VarId, String)]) -> String {
    let args: Vec<_> = program.args(term).iter().map(|&arg| shape(program, arg, bound)).collect();
    let head = match program.head(term) {
        Head::Var(var) => return bound.iter().rfind(|pair| pair.0 == var).unwrap().1.clone(),
        Head::Int(_) => program.as_int(term).unwrap().to_string(),
        Head::Ctor(ctor) => program.ctor_rank(ctor).to_string(),
        Head::Op(op) => format!("{op:?}"),
        Head::Call(fun) | Head::Partial(fun) => match &program[fun].definition {
            Some(definition) if program[fun].origin == Origin::Reader => {
                let texts = args.into_iter().chain((0..).map(|i| format!("parameter {i}")));
                let bound: Vec<_> = definition.params.iter().copied().zip(texts).collect();
                return body_shape(program, &definition.body, &bound);
            }
            _ => program[fun].name.split('_').next().unwrap().to_owned(),
        },
    };
    format!("({head} {} : {})", args.join(" "), sort_shape(program, program.sort(term)))
}

fn body_shape(program: &Program, body: &Body, bound: &[(VarId, String)]) -> String {
    match body {
        Body::Leaf(term) => shape(program, *term, bound),
        Body::Match(term, arms) => arms.iter().fold(shape(program, *term, bound), |text, arm| {
            let fields = arm.0.iter().enumerate().map(|(i, &var)| (var, format!("field {i}")));
            let bound: Vec<_> = bound.iter().cloned().chain(fields).collect();
            format!("[{text} {}]", body_shape(program, &arm.1, &bound))
        }),
    }
}

fn sort_shape(program: &Program, sort: SortId) -> String {
    let parts: Vec<SortId> = match &program[sort] {
        Sort::Int => return "Int".into(),
        Sort::Unknown { name } => return name.clone(),
        Sort::Function { params, result } => params.iter().chain([result]).copied().collect(),
        Sort::Data { ctors, .. } => ctors.iter().flat_map(|&c| program[c].fields.clone()).collect(),
    };
    let part = |part| if part == sort { "self".into() } else { sort_shape(program, part) };
    format!("<{}>", parts.into_iter().map(part).collect::<Vec<_>>().join(" "))
}

fn goal_shape(Problem { program, goals, .. }: &Problem) -> Vec<String> {
    let statement = &goals[0].statement;
    let named = |(index, &var): (usize, &VarId)| {
        (var, format!("{index}:{}", sort_shape(program, program[var].sort)))
    };
    let bound: Vec<_> = statement.vars.iter().enumerate().map(named).collect();
    statement.terms().map(|term| shape(program, term, &bound)).collect()
}

fn check(prelude: &str, template: &str, end: &str) {
    let parse = |formula: &str| {
        let problems = read("-", format!("{prelude}{formula}{end}").as_bytes());
        problems.unwrap_or_else(|error| panic!("{error} in {formula}")).remove(0)
    };
    let mut rng = SmallRng::seed_from_u64(3);
    for _ in 0..1000 {
        let formula = filled(template, prelude == EQ_PRELUDE, rng.random_range(0..4), &mut rng);
        let first = parse(&formula);
        let printed = super::statement(&first.program, first.syntax, &first.goals[0].statement);
        assert_eq!(goal_shape(&parse(&printed)), goal_shape(&first), "{formula}\n{printed}");
    }
}

#[test]
fn eq_statements_read_back() {
    let template = "forall (n : Int) (p : Bool) (f : Int -> Int) (xs : List Int) (es : List e).
        #L = #L => #I <= #I";
    check(EQ_PRELUDE, template, ";");
}

#[test]
fn smt_statements_read_back() {
    let template = "(par (e) (forall ((n Int) (p Bool) (f (=> Int Int)) (xs (List Int))
        (es (List e))) (=> (= #L #L) (<= #I #I))))";
    check(SMT_PRELUDE, template, ")");
}
