//! Each further strategy, on a goal whose certificate must show that strategy's lemma.

use equicert_kernel::Certificate;
use equicert_kernel::proof::Rule;

use crate::support::{PRELUDE, ask, has_note, has_step, proved};

fn full(more: &str) -> Certificate {
    proved(&format!("{PRELUDE}{more}"), &[])
}

#[track_caller]
fn needs(tactic: &str, more: &str) {
    assert!(has_note(&full(more), "tactic", tactic));
}

#[test]
fn a_fragment_is_explained() {
    needs(
        "fragment",
        "Let pour l acc = match l with | nil -> acc | cons h t -> pour t (cons h acc) end;
         forall xs. sum (pour (pour xs nil) nil) = sum xs;",
    );
}

#[test]
fn a_repeated_variable_is_generalized_apart() {
    needs("generalization-apart", "forall xs. app (app xs xs) xs = app xs (app xs xs);");
}

#[test]
fn an_accumulator_is_generalized() {
    needs(
        "accumulator",
        "Inductive Script = stop | put Int Script | get Script;
         Let slow s q = match s with
           | stop -> nil
           | put x r -> slow r (snoc x q)
           | get r -> match q with | nil -> slow r nil | cons h t -> cons h (slow r t) end end;
         Let fast s front back = match s with
           | stop -> nil
           | put x r -> fast r front (cons x back)
           | get r -> match front with
             | cons h t -> cons h (fast r t back)
             | nil -> match rev back with
               | nil -> fast r nil nil
               | cons h t -> cons h (fast r t nil) end end end;
         forall s q. fast s (app q nil) nil = slow s q;",
    );
}

#[test]
fn a_premise_is_found_for_a_false_generalization() {
    needs(
        "conditional",
        "Let up l = match l with
           | cons h (cons g u) -> h <= g && up (cons g u) | _ -> true end;
         forall a. up (sort a) => sort (sort a) = sort a;",
    );
}

#[test]
fn a_bound_lets_a_measure_go_down() {
    let proof = full(
        "Let below p l = match l with
           | nil -> nil | cons h t -> if h < p then cons h (below p t) else below p t end;
         Let others p l = match l with
           | nil -> nil | cons h t -> if h < p then others p t else cons h (others p t) end;
         Let quick l = match l with
           | nil -> nil | cons h t -> app (quick (below h t)) (cons h (quick (others h t))) end;
         forall xs. sum (quick xs) = sum xs;",
    );
    assert!(has_note(&proof, "tactic", "bound"));
    assert!(has_step(&proof, |rule| matches!(rule, Rule::Measure { .. })));
}

#[test]
fn an_induction_runs_on_an_integer() {
    let proof = full(
        "Let total n = if n <= 0 then 0 else n + total (n - 1);
         forall n. 0 <= n => 2 * total n = n * (n + 1);",
    );
    assert!(has_step(&proof, |rule| matches!(rule, Rule::Measure { .. })));
}

#[test]
fn binary_numbers_get_an_arithmetic_model() {
    needs(
        "arithmetic-model",
        "Inductive Bin = one | even Bin | odd Bin;
         Let inc b = match b with | one -> even one | even c -> odd c | odd c -> even (inc c) end;
         Let add a b = match a with
           | one -> inc b
           | even c -> match b with | one -> odd c | even d -> even (add c d) | odd d -> odd (add c d) end
           | odd c -> match b with
             | one -> even (inc c) | even d -> odd (add c d) | odd d -> even (inc (add c d)) end end;
         Let mul a b = match a with
           | one -> b | even c -> even (mul c b) | odd c -> add b (even (mul c b)) end;
         forall a b c. mul a (add b c) = add (mul c a) (mul b a);",
    );
}

#[test]
fn mutual_datatypes_have_an_induction() {
    full(
        "Inductive Rose = rose Int Grove; Inductive Grove = bare | more Rose Grove;
         Let total r = match r with | rose x g -> x + totals g end;
         Let totals g = match g with | bare -> 0 | more r h -> total r + totals h end;
         Let flat r = match r with | rose x g -> cons x (flats g) end;
         Let flats g = match g with | bare -> nil | more r h -> app (flat r) (flats h) end;
         forall r. sum (flat r) = total r;",
    );
}

#[test]
fn a_lemma_proved_in_integers_serves_the_next_goal() {
    let query = format!(
        "{PRELUDE}Lemma spread : forall a b c. times (times a (plus b c)) a = times (plus c b) (times a a);
         forall n m. times (times n (plus m m)) n = times (plus m m) (times n n);"
    );
    let lemmas = ask(&query, &["--timeout", "120"]).line["lemmas"].to_string();
    assert!(lemmas.contains("\"spread\""), "{lemmas}");
}
