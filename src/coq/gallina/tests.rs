use super::library::{Failure, Library};
use super::parse;
use super::syntax::{Declaration, Term};
use crate::coq::session::Session;

const SOURCE: &str = "
    Require Import List.
    Module M. Inductive tree (A : Type) := Leaf | Node {n : nat} (a : A) (f : forest A)
      with forest (A : Type) := Nil | Cons (t : tree A) (f : forest A). End M.
    Definition root (t : M.tree nat) := match t with M.Leaf _ => 0 | M.Node _ a _ => a end.
    Definition tag (t : M.tree nat) := match t with M.Leaf _ => 0 | @M.Node _ n _ _ => n end.
    Fixpoint even n := match n with 0 => true | S k => odd k end
      with odd n := match n with 0 => false | S k => even k end.
    Definition mixed (p : nat * nat) (b : bool) :=
      let (u, v) := p in let fix go n m := match m with S (S k) => go n k | _ => n end in
      if b then go u v else (let w := u in w : nat).
    Set Primitive Projections.
    Record box (B : Type) := { content : B; weight : nat }.
    Definition heavy (b : box bool) := S (weight _ b).
    Opaque even.
    Parameter rate : nat.
    CoInductive stream := More (s : stream).
    Section S.
    Variables (A : Type) (a b : A).
    Hypothesis same : match rate with 0 => a = b | _ => True end.
    Let c := a.
    Goal forall l : list A, c :: l <> nil.";

fn parsed(text: &str) -> Result<Term, Failure> {
    parse::term(text, &mut |pattern| {
        Ok(parse::Fields { params: 0, names: pattern.arguments.clone() })
    })
}

fn plain(text: &str) -> Term {
    parsed(text).unwrap()
}

fn declaration(session: &mut Session, name: &str) -> Declaration {
    Library::default().global(session, name).unwrap().declaration.clone()
}

fn body(session: &mut Session, name: &str) -> String {
    match declaration(session, name) {
        Declaration::Definition(body) => body.to_string(),
        other => panic!("{name} is {other:?}"),
    }
}

#[test]
fn substitution_captures_nothing() {
    let term = plain("fun y : T => f x y y'").with_locals(&["x".into()]);
    assert_eq!(term.free_variables().into_iter().collect::<Vec<_>>(), ["x".into()]);
    let replaced = term.substitute("x", &Term::Local("y".into()));
    assert_eq!(replaced.to_string(), "(fun (y'' : (@T)) => (@f y y'' (@y')))");
}

#[test]
fn a_later_function_of_a_fix_is_local() {
    let term = plain("fix f (n : T) : T := g n with g (m n : T) {struct n} : T := f n for g");
    let Term::Fix(functions, 1) = term else { panic!("{term:?}") };
    assert!(functions[0].body.mentions("g"));
    assert_eq!(functions[1].decreasing, 1);
}

#[test]
fn broken_text_is_unsupported() {
    for text in ["", "(", "fun", "match x with | a", "let x", "f )", "\"\" )", "@{", "fix f {"] {
        assert!(matches!(parsed(text), Err(Failure::Unsupported(_))), "{text}");
    }
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn coq_reads_definitions_back() {
    let mut session = Session::for_test(SOURCE);
    for name in ["root", "tag", "odd", "even", "mixed", "heavy", "weight", "c", "fold_left", "In"] {
        let text = body(&mut session, name);
        if name != "weight" {
            let reply = session.ask(&format!("Check (eq_refl : @{name} = {text}).")).unwrap();
            assert!(reply.is_accepted(), "{text}: {reply:?}");
        }
    }
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn a_pattern_has_exactly_the_fields() {
    let mut session = Session::for_test(SOURCE);
    let mut fields = |name| {
        let Declaration::Definition(mut term) = declaration(&mut session, name) else { panic!() };
        while let Term::Fun(_, body) = term {
            term = (*body).clone();
        }
        let Term::Match(cases) = term else { panic!("{term:?}") };
        cases.arms.iter().map(|arm| arm.fields.join(" ")).collect::<Vec<_>>()
    };
    assert_eq!(fields("root"), ["", "_ a _"]);
    assert_eq!(fields("tag"), ["", "n _ _"]);
    assert_eq!(fields("weight"), ["content weight"]);
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn constructors_have_names_that_are_valid_here() {
    let mut session = Session::for_test(SOURCE);
    for (name, params, expected) in [
        ("M.forest", 1, "M.Nil M.Cons"),
        ("box", 1, "Build_box"),
        ("le", 1, "le_n le_S"),
        ("eq", 2, "eq_refl"),
        ("False", 0, ""),
        ("stream", 0, "More"),
    ] {
        let Declaration::Inductive(inductive) = declaration(&mut session, name) else { panic!() };
        let names: Vec<&str> = inductive.constructors.iter().map(|it| &*it.name).collect();
        assert_eq!((inductive.params, names.join(" ").as_str()), (params, expected));
        assert_eq!(inductive.is_coinductive, name == "stream");
    }
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn names_are_resolved() {
    let mut session = Session::for_test(SOURCE);
    let mut library = Library::default();
    for (name, full_name) in
        [("plus", "Coq.Init.Nat.add"), ("List.app", "Coq.Init.Datatypes.app"), ("a", "a")]
    {
        assert_eq!(&*library.global(&mut session, name).unwrap().full_name, full_name);
    }
    assert!(matches!(library.global(&mut session, "missing"), Err(Failure::Unsupported(_))));
    for name in ["rate", "app_nil_r", "same"] {
        assert!(matches!(declaration(&mut session, name), Declaration::Abstract), "{name}");
    }
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn a_sequent_has_the_variables_of_its_section() {
    let sequent = Library::default().sequent(&mut Session::for_test(SOURCE)).unwrap();
    let names: Vec<&str> = sequent.context.iter().map(|binder| &*binder.name).collect();
    assert_eq!(names, ["A", "a", "b", "same"]);
    assert_eq!(sequent.claim, plain("forall l : list A, not (eq (list A) (cons A c l) (nil A))"));
}

#[test]
#[cfg_attr(not(has_coqc), ignore)]
fn a_unary_number_is_read_up_to_a_depth() {
    let sequent = |source| Library::default().sequent(&mut Session::for_test(source));
    assert_eq!(sequent("Goal 1000 = 0.").unwrap().claim.to_string().matches("@S").count(), 1000);
    assert!(matches!(sequent("Goal 4000 = 0."), Err(Failure::Unsupported(_))));
}
