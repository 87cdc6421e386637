//! Random programs with awkward names and true goals: Coq accepts the export of each.

use std::fs;
use std::process::Command;

use equicert::{Options, Target, Verdict};
use rand::rngs::SmallRng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};

/// Separated by commas, since some hold spaces.
const NAMES: &str = "fun,end,fix,Type,Prop,Set,with,in,if,return,at,where,using,struct,by,def,\
    theorem,open,rec,Z,nat,bool,list,S,O,I,H,IH,E,z,a,x,x1,pair,left,Some,None,tt,eq,f_equal,\
    eq_refl,negb,andb,lia,ring,Query,general,bool_cases,ediv,measure_ind,a-b,a_b,a.b,a b,a+b,a'b,\
    __,',0,1st,++,<=>,*),(*,-/,/-,\",\"\",λ,∀,é,e\u{301},名前,u03bb,T,T_ind,T_rect,T_eqb,T_cases";

/// `{0}` and so on are names, `{e}` is a term in `{h}`, and `{c}` a test on it.
const PRELUDE: &str = "
(declare-sort {0} 0)
(declare-datatypes (({1} 0) ({2} 0))
  ((({3}) ({4} ({5} Int) ({6} {0}) ({7} {2}))) (({8}) ({9} ({10} {1}) ({11} {2})))))
(declare-datatype {12} (({13}) ({14} ({15} Int) ({16} {12}))))
(declare-fun {17} (Int) Int)
(define-fun-rec {18} (({l} {12}) ({k} {12})) {12}
  (match {l} (({13} {k}) (({14} {h} {t}) ({14} {h} ({18} {t} {k}))))))
(define-fun-rec {19} (({l} {12})) {12}
  (match {l} (({13} {13}) (({14} {h} {t}) ({18} ({19} {t}) ({14} {h} {13}))))))
(define-fun-rec {20} (({l} {12})) Int
  (match {l} (({13} 0) (({14} {h} {t}) (+ {e} ({20} {t}))))))
(define-fun-rec {21} (({l} {12})) {12}
  (match {l} (({13} {13}) (({14} {h} {t}) (ite {c} ({14} {h} ({21} {t})) ({21} {t}))))))
(define-funs-rec (({22} (({l} {1})) Int) ({23} (({k} {2})) Int))
  ((match {l} (({3} 0) (({4} {h} {t} {k}) (+ {e} ({23} {k})))))
   (match {k} (({8} 0) (({9} {l} {t}) (+ ({22} {l}) ({23} {t})))))))";

const GOALS: [&str; 6] = [
    "(({l} {12})) (= ({20} ({19} {l})) ({20} {l}))",
    "(({l} {12})) (= ({19} ({19} {l})) {l})",
    "(({l} {12})) (= ({21} ({19} {l})) ({19} ({21} {l})))",
    "(({l} {12}) ({k} {12})) (= ({20} ({18} {l} {k})) ({20} ({18} {k} {l})))",
    "(({l} {12}) ({k} {12})) (=> (= ({18} {l} {k}) {13}) (= {k} {13}))",
    "(({l} {1}) ({k} {2})) (= ({23} ({9} {l} ({9} {3} {k}))) (+ ({23} {k}) ({22} {l})))",
];

fn term(depth: usize, rng: &mut SmallRng) -> String {
    if depth == 0 {
        return ["{h}", "{h}", "2", "(- 7)"].choose(rng).unwrap().to_string();
    }
    let (a, b) = (term(depth - 1, rng), term(depth - 1, rng));
    match rng.random_range(0..7) {
        0 => format!("({{17}} {a})"),
        1 => format!("(ite (< {a} {{h}}) {b} {{h}})"),
        op => format!("({} {a} {b})", ["+", "-", "*", "div", "mod"][op - 2]),
    }
}

fn program(goal: &str, rng: &mut SmallRng) -> String {
    let text = format!("{PRELUDE}\n(prove (forall {goal}))");
    let test = format!("(<= {} {{h}})", ["0", "(* {h} {h})", "({17} {h})"].choose(rng).unwrap());
    let text = text.replace("{e}", &term(2, rng)).replace("{c}", &test);
    let mut names: Vec<&str> = NAMES.split(',').collect();
    names.shuffle(rng);
    let holes = (0..24).map(|n| n.to_string()).chain(["h", "t", "l", "k"].map(String::from));
    let fill =
        |text: String, (hole, name)| text.replace(&format!("{{{hole}}}"), &format!("|{name}|"));
    holes.zip(names).fold(text, fill)
}

#[test]
#[cfg_attr(not(has_coqc), ignore = "needs coqc")]
fn coq_accepts_every_export_and_several_together() {
    let (mut rng, folder) = (SmallRng::seed_from_u64(5), tempfile::tempdir().unwrap());
    let mut options = Options::default();
    options.timeout = std::time::Duration::from_secs(120);
    for (number, goal) in GOALS.iter().cycle().take(36).enumerate() {
        let source = program(goal, &mut rng);
        let query =
            equicert::read("q.smt2", source.as_bytes()).unwrap_or_else(|e| panic!("{source}{e}"));
        let mut answers = vec![];
        equicert::prove(query, &options, |answer| answers.push(answer)).unwrap();
        let Ok(Verdict::Proved(evidence)) = &answers[0].verdict else {
            panic!("{source}{answers:?}")
        };
        let coq = equicert::export(evidence.certificate(), Target::Coq).unwrap();
        fs::write(folder.path().join(format!("file{number}.v")), coq).unwrap();
        let lean = equicert::export(evidence.certificate(), Target::Lean).unwrap();
        assert_eq!(lean.matches("/-").count(), lean.matches("-/").count(), "{lean}");
    }
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/coq-check/run");
    assert!(Command::new(script).arg(folder.path()).status().unwrap().success());

    fs::write(folder.path().join("together.v"), "Require Import file0 file1 file2.").unwrap();
    for file in ["file0.v", "file1.v", "file2.v", "together.v"] {
        assert!(Command::new("coqc").arg(file).current_dir(&folder).status().unwrap().success());
    }
}
