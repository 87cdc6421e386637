//! Definitions from equations, and the equations back from the definitions.

use super::deduction::tester_for;
use super::{adopt, asserted_as, asserted_equations, equations, groups, with_domains};
use crate::conjecture::{Algorithm, Environment};
use crate::deduce::Theory;
use crate::logic::{AssumptionId, RecursiveGroup, Statement, Syntax};
use crate::proof::{Fact, Induction, Lemma, LemmaId, Proof, Provenance};
use crate::search::prove_within;

const WORK: u64 = 100_000;

const SMT_TYPES: &str = "
(declare-datatype Nat ((zero) (succ (pred Nat))))
(declare-datatype Lst ((nil) (cons (head Int) (tail Lst))))";

const EQ_TYPES: &str = "
Inductive Nat = zero | succ Nat;
Inductive List a = nil | cons a (List a);
Inductive Rose = Leaf Int | Node (List Rose);
Let sum_by f xs = match xs with | nil -> 0 | cons x r -> f x + sum_by f r end;
";

struct Case {
    theory: Theory,
    goal: Statement,
    groups: Vec<RecursiveGroup>,
}

impl Case {
    fn read(path: &str, query: &str) -> Case {
        let problems = crate::read::read(path, query.as_bytes());
        let problem = problems.unwrap_or_else(|error| panic!("{error}")).remove(0);
        let mut theory = Theory::new(problem.program, problem.assumptions);
        let functions: Vec<_> = theory.program.function_ids().collect();
        let groups = groups(&mut theory, &functions);
        Case { theory, goal: problem.goals[0].statement.clone(), groups }
    }

    fn eq(text: &str) -> Case {
        Case::read("case.eq", &format!("{EQ_TYPES}{text}"))
    }

    /// A function `f` of this signature, with these equations over `n`, `m`, `x` and `l`.
    fn asserted(signature: &str, equations: &[&str]) -> Case {
        let mut query = format!("{SMT_TYPES} (declare-fun f {signature})");
        for equation in equations {
            let words: Vec<&str> = equation.split([' ', '(', ')']).collect();
            let binders: String = [("n", "Int"), ("m", "Int"), ("x", "Int"), ("l", "Lst")]
                .iter()
                .filter(|(name, _)| words.contains(name))
                .map(|(name, sort)| format!("({name} {sort})"))
                .collect();
            query += &match binders.is_empty() {
                true => format!("(assert {equation})"),
                false => format!("(assert (forall ({binders}) {equation}))"),
            };
        }
        Case::read("case.smt2", &(query + "(prove (forall ((k Int)) (= k k)))"))
    }

    fn domain(&self, group: &RecursiveGroup) -> String {
        crate::print::term(&self.theory.program, Syntax::SmtLib, group.members[0].domain)
    }

    /// A lemma for each equation of the group's members, that only cites it.
    fn citing_lemmas(&mut self, group: &RecursiveGroup) -> Vec<LemmaId> {
        let of_members =
            group.members.iter().map(|it| asserted_equations(&self.theory, it.function));
        let ids: Vec<AssumptionId> = of_members.flatten().collect();
        let cite = |id: AssumptionId| {
            let statement = self.theory.assumptions[id.index()].statement.clone();
            let instance = self.theory.program.vars(&statement.vars);
            let premises = statement.premises.iter().copied().map(Proof::hypothesis).collect();
            self.theory.record(Lemma {
                proof: Proof::using(
                    statement.conclusion,
                    Fact::Assumption(id),
                    &instance,
                    premises,
                ),
                statement,
                induction: Induction::None,
                provenance: Provenance::Goal,
                form: None,
                from: None,
                name: None,
            })
        };
        ids.into_iter().map(cite).collect()
    }

    fn prove_goal(&mut self) -> LemmaId {
        let tester = tester_for(&self.theory);
        let mut env = Environment::new(self.theory.clone(), tester, Algorithm::full());
        env.focus(&self.goal);
        let lemma = prove_within(&mut env, self.goal.clone(), Provenance::Goal, None, WORK);
        self.theory = env.theory;
        lemma.expect("the goal is proved")
    }

    /// Whether the roots can rest on the group's derived equations alone. The kernel checks that.
    fn adopts(&mut self, group: &RecursiveGroup, old_roots: &[LemmaId]) -> bool {
        let mut roots = old_roots.to_vec();
        let Some(adopted) = adopt(&mut self.theory, group, &mut roots, WORK) else { return false };
        for (old, new) in old_roots.iter().zip(roots) {
            let lemmas = &self.theory.lemmas;
            assert_eq!(lemmas[old.index()].statement, lemmas[new.index()].statement);
            let (cited, _) = self.theory.support(&[Fact::Lemma(new)]);
            assert!(cited.iter().all(|id| adopted.equations.concat().contains(id)));
            let draft = crate::certify::theorem(&mut self.theory, new);
            let sealed = equicert_kernel::seal(&draft).unwrap_or_else(|e| panic!("{e}\n{draft}"));
            equicert_kernel::check(sealed.as_bytes()).unwrap_or_else(|e| panic!("{e}\n{draft}"));
        }
        true
    }

    /// Whether all the equations of the last group follow from its derived ones.
    fn restates(&mut self) -> bool {
        let group = self.groups.last().expect("there is a group").clone();
        let roots = self.citing_lemmas(&group);
        self.adopts(&group, &roots)
    }
}

#[test]
fn a_definition_that_was_given_up_gets_its_own_equations_back() {
    let definitions = [
        "Let f n = if n <= 0 then 0 else n + f (n - 1);",
        "Let f a b = match a with | nil -> b | cons x r -> cons (x + 1) (f b r) end;",
        "Let f a b = match b with
           | zero -> match a with | zero -> 0 | succ p -> f p a end
           | succ q -> match a with | zero -> f a q | succ p -> f a q + f p b end end;",
        "Let skip l = match l with | nil -> nil | cons x r -> if x < 0 then r else l end;
         Let f l = match skip l with
           | nil -> 0
           | cons x r -> match r with | nil -> x | cons y s -> f (skip s) end end;",
        "Let f n = if n <= 0 then true else g (n - 1); Let g n = if n <= 0 then false else f (n - 1);",
    ];
    for definition in definitions {
        let call = if definition.contains("f a b") { "a b. f a b = f a b" } else { "a. f a = f a" };
        let mut case = Case::eq(&format!("{definition} Theorem t : forall {call};"));
        assert_eq!(case.groups.len(), 1, "{definition}");
        for member in &case.groups[0].members {
            let derived = equations(&mut case.theory.program, member);
            let found = derived.iter().map(|it| asserted_as(&mut case.theory, member.function, it));
            let found: Option<Vec<_>> = found.collect();
            assert_eq!(
                found,
                Some(asserted_equations(&case.theory, member.function)),
                "{definition}"
            );
        }
    }
}

#[test]
fn equations_that_cover_every_case_follow_from_their_tree() {
    let functions: [(&str, &[&str]); 6] = [
        (
            "(Int) Int",
            &[
                "(=> (<= n 0) (= (f n) 0))",
                "(=> (= n 1) (= (f n) 1))",
                "(=> (> n 1) (= (f n) (+ (f (- n 1)) (f (- n 2)))))",
            ],
        ),
        (
            "(Int) Int",
            &[
                "(= (f 0) 1)",
                "(=> (>= n 0) (= (f (+ n 1)) (* (+ n 1) (f n))))",
                "(=> (< n 0) (= (f n) 1))",
            ],
        ),
        (
            "(Int Lst) Int",
            &[
                "(= (f x nil) 0)",
                "(= (f x (cons x l)) (+ 1 (f x l)))",
                "(=> (distinct x n) (= (f x (cons n l)) (f x l)))",
            ],
        ),
        (
            "(Lst Lst) Lst",
            &[
                "(= (f l nil) l)",
                "(= (f nil l) l)",
                "(= (f (cons x l) (cons n nil)) (f (cons n nil) l))",
                "(forall ((r Lst)) (= (f (cons x l) (cons n (cons m r))) (f r l)))",
            ],
        ),
        ("(Int Int) Int", &["(=> (<= n m) (= (f n m) m))", "(=> (<= m n) (= (f n m) n))"]),
        ("(Lst) Int", &["(=> (= l nil) (= (f l) 0))", "(=> (distinct l nil) (= (f l) 1))"]),
    ];
    for (signature, equations) in functions {
        let mut case = Case::asserted(signature, equations);
        assert_eq!(case.groups.len(), 1, "{equations:?}");
        assert_eq!(case.domain(&case.groups[0]), "true", "{equations:?}");
        assert!(case.restates(), "{equations:?}");
    }
}

#[test]
fn guards_that_leave_out_a_range_give_a_domain() {
    let functions: [(&str, &[&str], &str); 3] = [
        (
            "(Int Int) Int",
            &["(= (f x 0) 1)", "(=> (<= 1 n) (= (f x n) (* x (f x (- n 1)))))"],
            "(<= 0 n)",
        ),
        (
            "(Int Int) Int",
            &["(=> (and (<= 0 n) (<= 0 m)) (= (f n m) (+ n m)))"],
            "(and (<= 0 n) (<= 0 m))",
        ),
        (
            "(Int Lst) Lst",
            &[
                "(= (f n nil) nil)",
                "(= (f 0 l) l)",
                "(=> (<= 0 n) (= (f (+ n 1) (cons x l)) (f n l)))",
            ],
            "(or (= l nil) (<= 0 n))",
        ),
    ];
    for (signature, equations, domain) in functions {
        let mut case = Case::asserted(signature, equations);
        assert_eq!(case.domain(&case.groups[0]), domain);
        assert!(case.restates(), "{equations:?}");
    }
}

#[test]
fn equations_that_miss_a_case_are_no_definition() {
    let functions: [(&str, &[&str]); 5] = [
        ("(Lst) Int", &["(= (f (cons x l)) (ite (= l nil) x (f l)))"]),
        ("(Int) Int", &["(= (f 0) 1)", "(= (f 1) 2)"]),
        ("(Int Int) Int", &["(= (f n n) 0)"]),
        ("(Int) Bool", &["(=> (< 0 n) (f n))"]),
        ("(Int) Int", &["(=> (< 0 (f n)) (= (f (+ n 1)) n))"]),
    ];
    for (signature, equations) in functions {
        assert!(Case::asserted(signature, equations).groups.is_empty(), "{equations:?}");
    }
}

#[test]
fn rows_that_disagree_where_they_overlap_are_not_adopted() {
    let equations = ["(=> (<= n 0) (= (f n) 0))", "(=> (<= 0 n) (= (f n) 1))"];
    assert!(!Case::asserted("(Int) Int", &equations).restates());
}

#[test]
fn recursion_through_a_defined_function_gets_a_copy_of_it() {
    let recursions = [
        ("sum_by (f k) ts", 2),
        ("sum_by (fun u -> k + f (k + 1) u) ts", 2),
        ("sum_by (fun u -> match u with | Leaf n -> k | Node us -> sum_by (f k) us end) ts", 4),
    ];
    for (recursion, members) in recursions {
        let mut case = Case::eq(&format!(
            "Let f k t = match t with | Leaf n -> k + n | Node ts -> {recursion} end;
             Theorem t : forall k n. f k (Leaf n) = k + n;"
        ));
        assert_eq!(case.groups[0].members.len(), members, "{recursion}");
        assert!(case.restates(), "{recursion}");
    }
}

#[test]
fn a_goal_is_proved_again_on_a_domain_only_if_it_stays_inside() {
    let goals =
        [("0 <= n => count n a = n + a", true), ("count (-1) a = count (-2) (a + 1)", false)];
    for (goal, stays_inside) in goals {
        let mut case = Case::eq(&format!(
            "Let count n a = if n = 0 then a else count (n - 1) (a + 1);
             Theorem t : forall (n : Int) a. {goal};"
        ));
        let narrowed = with_domains(&mut case.theory, &case.groups[0]).remove(0);
        assert_eq!(case.domain(&narrowed), "(<= 0 n)");
        let lemma = case.prove_goal();
        assert_eq!(case.adopts(&narrowed, &[lemma]), stays_inside, "{goal}");
    }
}
