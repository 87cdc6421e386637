use super::*;

const LE: &str = "(declare-fun le (Nat Nat) Bool)
    (assert (forall ((x Nat) (y Nat)) (= (le (s x) (s y)) (le x y))))
    (assert (forall ((y Nat)) (le z y)))";
const GOAL: &str = "(assert (not (forall ((x Nat)) (= x x)))) (check-sat)";

#[test]
fn covering_equations_define_and_later_ones_are_hints() {
    let rest =
        "(assert (forall ((x Nat)) (not (le (s x) z)))) (assert (forall ((x Nat)) (le x x)))";
    let problem = problem(SMT_NAT, &format!("{GOAL} {LE} {rest}").replace("(check-sat)", ""));
    let leaves = ["(le z y)", "(not (le (s x) z))", "(= (le (s x) (s y)) (le x y))"];
    assert_defined(&problem, "le", Some(0), &leaves);
    assert_eq!(assumptions(&problem), ["-: (forall ((x Nat)) (le x x))"]);
}

#[test]
fn a_missing_case_or_a_disagreement_leaves_a_function_constrained() {
    for (rest, count) in [("", 2), ("(assert (forall ((x Nat)) (not (le x z))))", 3)] {
        let problem = problem(SMT_NAT, &format!("{LE} {rest} {GOAL}"));
        assert_eq!(definition(&problem, "le"), None);
        assert_eq!(assumptions(&problem).iter().filter(|a| a.starts_with("le: ")).count(), count);
    }
}

#[test]
fn overlaps_may_agree() {
    let rest = "(assert (forall ((x Nat)) (= (le x z) (= x z))))";
    assert_eq!(definition(&problem(SMT_NAT, &format!("{LE} {rest} {GOAL}")), "le"), None);
    let text = "(declare-fun both (Nat Nat) Nat)
        (assert (forall ((x Nat)) (= (both x z) x))) (assert (forall ((x Nat)) (= (both z x) x)))
        (assert (forall ((x Nat) (y Nat)) (= (both (s x) (s y)) (both x y))))";
    let problem = problem(SMT_NAT, &format!("{text} {GOAL}"));
    assert!(definition(&problem, "both").is_some() && problem.assumptions.is_empty());
}

#[test]
fn a_free_variable_on_the_right_defines_nothing() {
    let text = "(declare-fun f (Nat) Nat) (assert (forall ((x Nat) (y Nat)) (= (f x) y)))";
    assert_eq!(definition(&problem(SMT_NAT, &format!("{text} {GOAL}")), "f"), None);
}

#[test]
fn wrappers_are_inlined() {
    let text = "(declare-fun outer (Nat) Nat) (declare-fun inner (Nat Nat) Nat)
        (assert (forall ((a Nat)) (= (outer a) (inner a a))))
        (assert (forall ((a Nat)) (= (inner a z) a)))
        (assert (forall ((a Nat) (n Nat)) (= (inner a (s n)) (outer n))))";
    let problem = problem(SMT_NAT, &format!("{text} {GOAL}"));
    assert_defined(&problem, "outer", None, &["(= (outer a) (inner a a))"]);
    let leaves = ["(= (inner a z) a)", "(= (inner a (s n)) (inner n n))"];
    assert_defined(&problem, "inner", Some(1), &leaves);
}

#[test]
fn tester_chains_become_matches() {
    for test in ["(and (is-s x) ((_ is s) (p x)))", "(not (or (= x z) (= z (p x))))"] {
        let text =
            format!("(define-fun-rec h ((x Nat)) Nat (ite {test} (s (h (p (p x)))) z)) {GOAL}");
        let problem = problem(SMT_NAT, &text);
        let leaves = ["(= (h z) z)", "(= (h (s z)) z)", "(= (h (s (s n))) (s (h n)))"];
        assert_defined(&problem, "h", Some(0), &leaves);
        assert!(function_names(&problem, Origin::Reader).is_empty());
    }
}

#[test]
fn what_the_standard_leaves_open_is_unknown() {
    let text = "(prove (forall ((x Nat) (a Int)) (and (= (p x) x) (< (div a (- 2)) (mod a 0)))))";
    let problem = problem(SMT_NAT, text);
    assert_eq!(
        function_names(&problem, Origin::Reader),
        ["mod", "mod_by_zero", "p", "p_unspecified"]
    );
    assert_defined(&problem, "p", None, &["(= (p z) (p z))", "(= (p (s n)) n)"]);
    assert_eq!(definition(&problem, "p_unspecified"), None);
    assert_eq!(definition(&problem, "mod_by_zero"), None);
}

#[test]
fn only_unconstrained_constants_become_variables() {
    let text = "(declare-const a Int) (declare-const b Int) (declare-const c Int)
        (define-fun d () Int c) (define-fun f ((x Int)) Int (+ x c)) (assert (< 0 (f c)))
        (assert (< 0 b)) (assert (not (< a b d))) (check-sat)";
    let problem = problem("", text);
    assert_eq!(goal(&problem), "(forall ((a Int) (b Int)) (=> (< 0 b) (and (< a b) (< b d))))");
    assert_eq!(assumptions(&problem), ["-: (< 0 (f c))"]);
}

#[test]
fn a_conjecture_may_stand_behind_a_name() {
    let claim = "(forall ((x Nat)) (= x x))";
    for text in [
        format!("(define-fun claim () Bool {claim}) (assert (not claim))"),
        format!("(assert (let ((a!1 {claim})) (not a!1)))"),
    ] {
        assert_eq!(goal(&problem(SMT_NAT, &text)), claim);
    }
}

#[test]
fn a_goal_sees_no_later_inner_scope_and_none_is_dropped() {
    let problems = problems(
        "(declare-fun q (Int) Bool) (prove (q 0)) (assert-not (q 1))
         (push 1) (assert (forall ((x Int)) (q x))) (check-sat) (pop 1)",
    );
    let seen: Vec<_> = problems.iter().map(|p| (goal(p), p.assumptions.len())).collect();
    assert_eq!(seen, [("(q 0)".into(), 0), ("(q 1)".into(), 0)]);
}

#[test]
fn operators_associate_as_the_standard_says() {
    for (written, read) in [
        ("(= (- a b 1) (- a) -3)", "(and (= (- (- a b) 1) (- a)) (= (- a) (- 3)))"),
        ("(distinct a b 0)", "(and (not (= a b)) (and (not (= a 0)) (not (= b 0))))"),
        ("(=> (> a b) (>= a 1) false)", "(=> (< b a) (<= 1 a) false)"),
        ("(not (and (< a b) (not (< b a))))", "(=> (< a b) (< b a))"),
        ("(let ((a b) (b a)) (< a (abs b)))", "(< b (ite (< a 0) (- a) a))"),
    ] {
        let problem = problem("", &format!("(prove (forall ((a Int) (b Int)) {written}))"));
        assert_eq!(goal(&problem), format!("(forall ((a Int) (b Int)) {read})"));
    }
}

#[test]
fn each_check_sees_its_own_scope() {
    let problems = problems(
        "(declare-fun f (Int) Int)
         (push 1) (assert (and (< 0 (f 0)) (< 0 (f 1)))) (assert (not (< 0 (f 2)))) (check-sat) (pop 1)
         (push) (assert (! (not (< 0 (f 3))) :named third)) (check-sat) (pop)
         (assert-not (< 0 (f 4))) (check-sat)",
    );
    let seen: Vec<_> = problems.iter().map(|p| (&*p.goals[0].name, p.assumptions.len())).collect();
    assert_eq!(seen, [("goal", 2), ("third", 0), ("goal_2", 0)]);
}

#[test]
fn assertions_that_cannot_be_stated_are_noted() {
    let text = "(declare-fun q (Int) Bool)\n(prove (q 0))\n(assert (or (q 1) (< 0.5 1.5)))";
    let problem = problem("", text);
    assert_eq!(problem.unused, ["the assertion on line 3 needs real numbers, and is not used"]);
    assert!(problem.assumptions.is_empty());
}

#[test]
fn polymorphic_assertions_follow_the_instances_in_use() {
    let text = "(declare-datatypes (T) ((L nil (cons (hd T) (tl L)))))
        (declare-fun len (par (a) (((L a)) Int)))
        (assert (par (a) (= (len (_ nil a)) 0)))
        (assert (par (a) (forall ((h a) (t (L a))) (= (len (cons h t)) (+ 1 (len t))))))
        (prove (par (e) (forall ((l (L e))) (<= (len (as nil (L Bool))) (len l)))))";
    let problem = problem("", text);
    assert_eq!(
        goal(&problem),
        "(par (e) (forall ((l (L e))) (<= (len (as nil (L Bool))) (len l))))"
    );
    assert_eq!(definition(&problem, "len_e").unwrap().0, Some(0));
}

#[test]
fn mutual_and_nested_datatypes_carry_mutual_functions() {
    let text = "(declare-datatypes ((L 1) (Rose 0))
            ((par (a) ((nil) (cons (hd a) (tl (L a))))) ((rose (kids (L Rose))))))
        (define-funs-rec ((one ((r Rose)) Int) (all ((l (L Rose))) Int))
            ((match r (((rose k) (+ 1 (all k))))) (match l ((nil 0) ((cons h t) (+ (one h) (all t)))))))
        (prove (< 0 (one (rose nil))))";
    let problem = problem("", text);
    assert_defined(&problem, "one", Some(0), &["(= (one (rose k)) (+ 1 (all k)))"]);
    assert_eq!(goal(&problem), "(< 0 (one (rose nil)))");
}

#[test]
fn an_alias_stands_for_its_sort() {
    let text = "(declare-sort U 0) (declare-sort Box 1) (define-sort Twice (X) (Box (Box X)))
        (prove (forall ((x (Twice U))) (= x |x|)))";
    assert_eq!(goal(&problem("", text)), "(forall ((x (Box (Box U)))) (= x x))");
}
