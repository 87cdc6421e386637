//! Which functions are shown total, and what a certificate says of those that are not.

use equicert_kernel::Certificate;

use crate::support::{PRELUDE, ask, has_note, proved};

const LISTS: &str = "
Inductive Tree = leaf | node Tree Int Tree;
Inductive Seq a = none | more a (Seq a);
Let len l = match l with | nil -> 0 | cons h t -> 1 + len t end;
Let keep p l = match l with
  | nil -> nil
  | cons h t -> if p h then cons h (keep p t) else keep p t end;
";

fn certificate(more: &str) -> Certificate {
    proved(&format!("{PRELUDE}{LISTS}{more}"), &[])
}

/// The goal is proved with this many total groups, and from no assumption.
#[track_caller]
fn total(groups: usize, more: &str) {
    let certificate = certificate(more);
    assert_eq!(certificate.totals().len(), groups);
    assert!(certificate.goal().assumptions.is_empty());
}

/// The goal is proved from assumed equations, and this call is blamed.
#[track_caller]
fn not_total(call: &str, more: &str) {
    let certificate = certificate(more);
    assert!(certificate.totals().iter().flat_map(|it| &it.members).all(|it| it.domain.is_some()));
    assert!(!certificate.goal().assumptions.is_empty());
    assert!(has_note(&certificate, "not-smaller", call), "{:?}", certificate.goal().notes);
}

const COUNT_DOWN: &str = "Let down n = if n <= 0 then 0 else 2 + down (n - 1);";

#[test]
fn an_integer_falls_to_its_guard() {
    total(1, &format!("{COUNT_DOWN} forall n. 0 <= n => down n = 2 * n;"));
}

#[test]
fn an_integer_rises_to_its_guard() {
    total(
        1,
        "Let up i n = if i < n then 1 + up (i + 1) n else 0;
         forall i n. i <= n => up i n = n - i;",
    );
}

#[test]
fn a_guard_that_no_test_meets_still_gives_a_measure() {
    total(1, "Let cap n = if 100000 < n then cap (n - 7) else n; cap 100001 = 99994;");
}

#[test]
fn arguments_that_swap_are_added_up() {
    total(
        1,
        "Let weave a b = match a with | nil -> b | cons h t -> cons h (weave b t) end;
         forall a b. sum (weave a b) = sum a + sum b;",
    );
}

#[test]
fn a_nested_call_needs_lexicographic_measures() {
    total(
        1,
        "Let ack m n = if m <= 0 then n + 1
           else if n <= 0 then ack (m - 1) 1 else ack (m - 1) (ack m (n - 1));
         forall n. ack 0 n = n + 1;",
    );
}

#[test]
fn members_of_a_mutual_group_are_ranked() {
    total(
        1,
        "Let ping n = if n <= 0 then 0 else pong n + pong n;
         Let pong n = if n <= 0 then 0 else ping (n - 1) + pong (n - 2);
         ping 1 = 0;",
    );
}

#[test]
fn a_descent_may_need_a_lemma() {
    total(
        1,
        "Let quick l = match l with
           | nil -> nil
           | cons h t -> app (quick (keep (fun x -> x <= h) t)) (cons h (quick (keep (fun x -> h < x) t))) end;
         forall x. quick (cons x nil) = cons x nil;",
    );
}

#[test]
fn a_descent_may_rest_on_a_total_callee() {
    total(
        2,
        "Let meld a b = match a with | leaf -> b | node l x r -> node (meld b r) x l end;
         Let drain t = match t with | leaf -> nil | node l x r -> cons x (drain (meld l r)) end;
         drain leaf = nil;",
    );
}

#[test]
fn halves_of_a_list_are_shorter() {
    total(
        1,
        "Let front n l = if n <= 0 then nil
           else match l with | nil -> nil | cons h t -> cons h (front (n - 1) t) end;
         Let back n l = if n <= 0 then l
           else match l with | nil -> nil | cons h t -> back (n - 1) t end;
         Let halve l = match l with
           | nil -> 0
           | cons h t -> match t with
             | nil -> h
             | cons a b -> halve (front (len l / 2) l) + halve (back (len l / 2) l) end end;
         halve nil = 0;",
    );
}

#[test]
fn the_parts_of_a_split_are_bounded_together() {
    total(
        1,
        "Inductive Halves = halves List List;
         Let deal l = match l with
           | nil -> halves nil nil
           | cons h t -> match deal t with | halves a b -> halves (cons h b) a end end;
         Let fold l = match l with
           | nil -> 0
           | cons h t -> match t with
             | nil -> h
             | cons x y -> match deal l with | halves a b -> fold a + fold b end end end;
         fold nil = 0;",
    );
}

#[test]
fn a_counter_of_a_datatype_rises_to_its_limit() {
    total(
        1,
        "Let below a b = match b with
           | zero -> false
           | succ m -> match a with | zero -> true | succ n -> below n m end end;
         Let gap i n = if below i n then succ (gap (succ i) n) else zero;
         gap zero zero = zero;",
    );
}

#[test]
fn the_call_that_grows_is_blamed() {
    not_total(
        "hail (3 * n + 1)",
        "Let hail n = if n <= 1 then 0 else if n % 2 = 0 then hail (n / 2) else hail (3 * n + 1);
         hail 1 = 0;",
    );
}

#[test]
fn a_stack_of_trees_is_weighed() {
    total(
        1,
        "Let walk s = match s with
           | none -> nil
           | more t rest -> match t with
             | leaf -> walk rest
             | node l x r -> match l with
               | leaf -> cons x (walk (more r rest))
               | node a y b -> walk (more l (more (node leaf x r) rest)) end end end;
         walk none = nil;",
    );
}

#[test]
fn a_function_that_loops_is_not_total() {
    not_total("spin n", "Let spin n = if n <= 0 then 0 else spin n; spin 0 = 0;");
    not_total("away (n + 1)", "Let away n = if n <= 0 then 0 else away (n + 1); away 0 = 0;");
    not_total(
        "turn b a",
        "Let turn a b = if a <= 0 then 0 else if a = b + 1 then turn (a - 1) b else turn b a;
         forall b. turn 0 b = 0;",
    );
}

#[test]
fn a_loop_that_no_test_finds_is_not_total() {
    not_total(
        "rare n",
        "Let rare n = if n <= 0 then 0 else if n = 987654 then rare n else rare (n - 1);
         forall n. n <= 0 => rare n = 0;",
    );
}

#[test]
fn one_group_that_loops_leaves_the_others_total() {
    let certificate = certificate(&format!(
        "{COUNT_DOWN} Let spin n = if n <= 0 then 0 else spin n; spin 0 + down 1 = 2;"
    ));
    let members = certificate.totals().iter().flat_map(|total| &total.members);
    let names: Vec<&str> = members.map(|member| &*certificate[member.function].name).collect();
    assert_eq!(names, ["down"]);
    assert_eq!(certificate.goal().assumptions.len(), 1);
}

#[test]
fn a_later_goal_finds_the_function_total_too() {
    total(1, &format!("{COUNT_DOWN} down 1 = 2; forall n. 0 <= down n;"));
}

#[test]
fn a_refutation_needs_no_model_of_a_total_function() {
    let answer = ask(&format!("{COUNT_DOWN} forall n. down n < 4;"), &["--timeout", "120"]);
    assert_eq!(answer.line["status"], "refuted");
    let certificate = equicert_kernel::check(answer.text.unwrap().as_bytes()).unwrap();
    assert!(certificate.assumptions().all(|id| certificate.is_justified(id)));
}
