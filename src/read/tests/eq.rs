use super::*;

#[test]
fn infers_types_in_any_order_and_instantiates_each_use() {
    let problem = problem(
        EQ_LIST,
        "Let size l = len l + len (cons true nil);
         Let len l = match l with nil -> 0 | cons _ t -> Let r = len t in 1 + r end;
         forall (xs : List Nat). size xs > 0;",
    );
    assert_eq!(function_names(&problem, Origin::Query), ["len_Bool", "len_Nat", "size"]);
    let leaves = ["len (nil : List Nat) = 0", "len (cons n t) = 1 + len t"];
    assert_defined(&problem, "len_Nat", Some(0), &leaves);
    assert_eq!(goal(&problem), "forall (xs : List Nat). 0 < size xs");
}

#[test]
fn names_goals_in_order() {
    let problem = problem("", "1 = 1; Lemma goal_2 : 2 = 2; 3 = 3; Theorem t : 4 = 4");
    let names: Vec<_> = problem.goals.iter().map(|goal| &*goal.name).collect();
    assert_eq!(names, ["goal", "goal_2", "goal_3", "t"]);
}

#[test]
fn flattens_premises_and_moves_quantifiers_out() {
    let problem = problem("", "∀ a b. a ≥ 0 ∧ a ≠ b → (∃ c. c + c = a) → ∀ p. ¬p");
    let binders = "forall (a : Int) (b : Int) (c : Int) (p : Bool).";
    assert_eq!(goal(&problem), format!("{binders} 0 <= a => a != b => c + c = a => !p"));
}

#[test]
fn a_rebuilt_pattern_is_structural() {
    let text =
        "Let up l = match l with cons a (cons b t) -> a <= b && up (cons b t) | _ -> true end;
                up nil;";
    let leaves =
        ["up nil", "up (cons a nil)", "up (cons a (cons b t)) = (a <= b && up (cons b t))"];
    assert_defined(&problem(EQ_LIST, text), "up", Some(0), &leaves);
}

#[test]
fn hoists_a_match_and_the_if_above_it() {
    let text =
        "Let f c n = 1 + (if c < 0 then 0 else match n with z -> 1 | s m -> f c m end); true";
    let leaves = [
        "c < 0 => f c n = 1 + 0",
        "!(c < 0) => f c z = 1 + 1",
        "!(c < 0) => f c (s m) = 1 + f c m",
    ];
    assert_defined(&problem(EQ_LIST, text), "f", Some(1), &leaves);
}

#[test]
fn lifts_matches_that_would_multiply() {
    let sum: Vec<_> = (0..20).map(|i| format!("match g {i} with z -> 0 | s _ -> 1 end")).collect();
    let text = format!("Let g (i : Int) = z; Let f = {}; true", sum.join(" + "));
    let problem = problem(EQ_LIST, &text);
    assert_eq!(definition(&problem, "f").unwrap().1.len(), 1);
    assert_eq!(function_names(&problem, Origin::Reader).len(), 20);
}

#[test]
fn mutual_recursion_descends_on_different_positions() {
    let problem = problem(
        EQ_LIST,
        "Let even k n = match n with z -> k | s m -> odd m k end;
         Let odd n k = match n with z -> !k | s m -> even k m end; true",
    );
    assert_eq!(definition(&problem, "even").unwrap().0, Some(1));
    assert_eq!(definition(&problem, "odd").unwrap().0, Some(0));
}

#[test]
fn a_choice_between_two_parts_is_structural() {
    let text = "Inductive T = leaf | node T Int T;
        Let has t k = match t with leaf -> false | node l v r -> v = k || has (if k < v then l else r) k end;
        true";
    assert_eq!(definition(&problem("", text), "has").unwrap().0, Some(0));
}

#[test]
fn other_recursion_is_constrained() {
    for body in [
        "match a with z -> 0 | s m -> f b m end",
        "match a with z -> 0 | s m -> f (s m) b end",
        "match a, b with s m, s n -> f m (s b) + f (s a) n | _, _ -> 0 end",
        "match a with z -> 0 | s m -> (fun k -> f k b) m end",
    ] {
        let problem = problem(EQ_LIST, &format!("Let f a (b : Nat) = {body}; true"));
        assert_eq!(definition(&problem, "f"), None, "{body}");
        let assumptions = assumptions(&problem);
        assert!(assumptions.len() > 1 && assumptions.iter().all(|a| a.starts_with("f: ")));
    }
}

#[test]
fn equal_lambdas_are_one_function() {
    let text = "Let ap f x = f x; forall a b. ap (fun x -> x + a) b = ap (fun y -> y + b) a";
    assert_eq!(function_names(&problem("", text), Origin::Reader), ["lambda"]);
}

#[test]
fn a_lambda_captures_the_fields_around_it() {
    let text = "Let f n = match n with z -> s | s m -> fun _ -> m end; true";
    assert_defined(
        &problem(EQ_LIST, text),
        "f",
        None,
        &["f z = (fun (n : Nat) -> s n)", "f (s m) = (fun (n : Nat) -> m)"],
    );
}

#[test]
fn a_match_in_a_goal_is_lifted() {
    let problem = problem(EQ_LIST, "forall n. n = match n with z -> z | s m -> s m end");
    assert_eq!(goal(&problem), "forall (n : Nat). n = match n with | z -> z | s m -> s m end");
    assert_eq!(function_names(&problem, Origin::Reader), ["case"]);
}
