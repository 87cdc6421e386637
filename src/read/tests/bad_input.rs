use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::*;

fn on_reader_stack<T: Send>(job: impl FnOnce() -> T + Send) -> T {
    let builder = std::thread::Builder::new().stack_size(256 << 20);
    std::thread::scope(|scope| builder.spawn_scoped(scope, job).unwrap().join().unwrap())
}

fn error(text: &str) -> String {
    on_reader_stack(|| read("q", text.as_bytes()).err().expect("an error").to_string())
}

#[test]
fn mistakes_have_a_place_and_a_cause() {
    for (text, expected) in [
        ("Let size x = 1;\n∀ x. szie x = 1", "2:6: unknown name `szie`; did you mean `size`?"),
        ("1 + true = 2", "1:5: type mismatch: expected Int, found Bool"),
        ("Let f x = x x; true", "1:13: type mismatch"),
        (
            "Inductive N = z | s N; Let f n = match n with z -> 0 | s z -> 1 end;",
            "1:34: this match has no case for `s (s _)`",
        ),
        ("Inductive S = more Int S; true", "1:11: the datatype `S` is empty"),
        ("Inductive D = d (D -> Int); true", "1:11: not supported: a datatype that recurs"),
        ("Let f x x = 1; true", "1:9: `x` is declared twice"),
        ("Let f = 1 Let g = 2;", "1:11: expected `;`, found `Let`"),
        ("true; (* (* *)", "1:7: this comment is never closed"),
        ("Let f = 1;", "1:11: the query has no goal"),
        ("forall (f g : Int -> Int). f = g", "1:28: not supported: equality of functions"),
        ("(assert (not true)", "1:1: this parenthesis is never closed"),
        ("(declare-const x Real) (prove (= x x))", "1:18: not supported: real numbers"),
        ("(declare-const x (Array Int Int)) (prove (= x x))", "1:19: not supported: arrays"),
        ("(prove (not true false))", "1:9: `not` takes 1 argument, but is given 2"),
        ("(prove (par (a) (forall ((x a)) (< x x))))", "1:33: type mismatch"),
        ("(set-logic ALL) (asert true)", "1:17: unknown command `asert`; did you mean `assert`?"),
        ("(push) (minimize 1)", "1:8: not supported: the command `minimize`"),
        ("(declare-const x (_ Int 1)) (prove (= x x))", "1:21: not supported: the indexed sort"),
        ("(declare-const x Int) (declare-const x Int) (check-sat)", "1:38: `x` is declared twice"),
        ("(declare-const x Int) (declare-const x Bool) (prove (= x x))", "1:56: type mismatch"),
        ("(prove (q 0)) (declare-fun q (Int) Bool)", "1:9: unknown name `q`"),
        ("(prove (= #x00 #x00))", "1:11: not supported: bit-vectors"),
        ("(declare-const x Itn) (prove true)", "1:18: unknown type `Itn`; did you mean `Int`?"),
        ("(push) (push 0) (pop 2)", "1:17: expected a `push` first"),
    ] {
        let error = error(text);
        assert!(error.starts_with(&format!("q:{expected}")), "{error}");
    }
}

#[test]
fn polymorphic_recursion_is_refused_by_name() {
    let text = "(declare-datatype P (par (a) ((two (l a) (r a)))))
        (define-fun-rec f (par (a) (((x a)) Bool)) (f (two x x))) (prove (f 0))";
    assert!(error(text).contains("polymorphic recursion"));
}

#[test]
fn rendering_shows_the_source_line() {
    let error = read("q.eq", b"true;\nfalse = nothing;").err().unwrap();
    let plain = error.render(false);
    assert!(plain.contains("q.eq:2:9") && plain.contains("false = nothing;"), "{plain}");
    assert!(!plain.contains('\x1b') && error.render(true).contains('\x1b'));
}

#[test]
fn every_encoding_reads_alike() {
    let text = "(* é *)\r\nforall x.\tx ≤ x";
    let utf16 = |unit: fn(u16) -> [u8; 2]| {
        "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(unit).collect()
    };
    let files: [Vec<u8>; 4] = [
        format!("\u{feff}{text}").into_bytes(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        b"(* \xe9 *) forall x. x <= x".to_vec(),
    ];
    for bytes in files {
        assert_eq!(goal(&read("-", &bytes).unwrap()[0]), "forall (x : Int). x <= x");
    }
}

#[test]
fn nesting_is_read_up_to_the_limit_and_refused_past_it() {
    let forms: [fn(usize) -> String; 4] = [
        |n| format!("{SMT_NAT}(prove (is-z {}z{}))", "(s ".repeat(n), ")".repeat(n)),
        |n| format!("{EQ_LIST}Let f = {}z{}; true", "s (".repeat(n), ")".repeat(n)),
        |n| format!("0 < 1{}", " + 1".repeat(n)),
        |n| format!("(prove (or{}))", " (< 0 1)".repeat(n)),
    ];
    for form in forms {
        assert_eq!(on_reader_stack(|| problems(&form(9_900)).len()), 1);
        assert!(error(&form(100_000)).contains("the nesting is past"));
    }
}

#[test]
fn exponential_sharing_is_kept_or_refused() {
    let doubled = |op: &str| format!("Let x = x {op} x in ").repeat(200);
    let sum = problem("", &format!("Let f x = {} x; f 1 > 0", doubled("+")));
    assert!(sum.program.term_count() < 300);
    assert!(error(&format!("forall x. {} x => false", doubled("&&"))).contains("limit"));
    let pairs = "Let x = two x x in ".repeat(200);
    assert!(
        error(&format!("Inductive P a b = two a b; Let f x = {pairs} x; true")).contains("limit")
    );
}

#[test]
fn mangled_queries_never_panic() {
    let eq = format!(
        "{EQ_LIST}Let map f l = match l with | nil -> nil | cons h t -> cons ( f h ) ( map f t ) end ;
         Let g a b = match a , b with | s ( s m ) , z -> g m b | _ , c -> if a = z then c else a end ;
         Lemma l : forall x y . x / 2 < 3 => map ( fun k -> g k z ) y = map s ( Let w = y in w ) ;"
    );
    let smt = "(declare-datatype L (par (a) ((nil) (cons (hd a) (tl (L a) ) ))))
        (declare-fun f ( (L Int) Int ) Int ) (declare-const c Int )
        (assert (forall ((n Int )) (= (f nil n ) n )))
        (assert (forall ((n Int ) (h Int ) (t (L Int ))) (= (f (cons h t ) n ) (f t (div h n )))))
        (define-fun-rec g ((l (L Int ))) Bool (match l (( nil true ) ((cons h t ) (g (tl l ))))))
        (assert (not (forall ((l (L Int ))) (=> (is-cons l ) (g l ) (< (f l c ) (hd l ))))))";
    let mut rng = SmallRng::seed_from_u64(1);
    for text in [&eq, smt] {
        let words: Vec<_> = text.split_whitespace().collect();
        let accepted = (0..10_000).filter(|_| {
            let mut mangled = words.clone();
            for _ in 0..rng.random_range(1..3) {
                let [to, from] = [0; 2].map(|_| rng.random_range(0..words.len()));
                mangled[to] = if rng.random_bool(0.2) { "" } else { words[from] };
            }
            read("-", mangled.join(" ").as_bytes()).map_err(|error| error.render(false)).is_ok()
        });
        assert!((20..9_000).contains(&accepted.count()));
    }
}
