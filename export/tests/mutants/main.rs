//! Mutates the certificates in `certs/examples`, and tests every claim that the kernel accepts.
//!
//! `docs/kernel.md` describes the environment variables.

mod mutate;
mod oracle;
mod sexp;

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::{env, fs, panic};

use equicert_kernel::{Certificate, check, seal};
use rand::SeedableRng;
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;

use mutate::Region;
use oracle::Verdict;

const DEFAULT_COUNT: u64 = 5_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    /// Refused by the reader, so it has no hashes.
    IllFormed,
    /// Well formed and correctly hashed, with a wrong proof.
    Rejected,
    /// Accepted, and the same as an example or an earlier mutant.
    Repeated,
    Survived,
    Vacuous,
    Skipped,
}

fn examples() -> Vec<String> {
    let folder = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../certs/examples")).unwrap();
    let mut paths: Vec<PathBuf> = folder.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "cert"));
    paths.sort();
    paths.iter().map(|path| fs::read_to_string(path).unwrap()).collect()
}

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("bad {name}")))
}

/// Writes the certificate first, so that it is there to look at if the export fails.
fn export(sealed: &str, certificate: &Certificate, folder: &Path) {
    let stem = folder.join(format!("mutant_{}", &certificate.hash()[..16]));
    fs::create_dir_all(folder).unwrap();
    fs::write(stem.with_extension("cert"), sealed).unwrap();
    fs::write(stem.with_extension("v"), equicert_export::to_coq(certificate).unwrap()).unwrap();
}

fn try_mutant(draft: &str, seen: &mut HashSet<String>, rng: &mut SmallRng) -> Outcome {
    let Ok(sealed) = seal(draft) else { return Outcome::IllFormed };
    let Ok(certificate) = check(sealed.as_bytes()) else { return Outcome::Rejected };
    if !seen.insert(certificate.hash().into()) {
        return Outcome::Repeated;
    }
    let outcome = match oracle::judge(&certificate, rng) {
        Verdict::Survived => Outcome::Survived,
        Verdict::Vacuous => Outcome::Vacuous,
        Verdict::Skipped => Outcome::Skipped,
        Verdict::Falsified(at) => panic!("the kernel accepted a false claim: {at}"),
    };
    if let Some(folder) = env::var_os("EQUICERT_MUTANT_EXPORTS") {
        export(&sealed, &certificate, Path::new(&folder));
    }
    outcome
}

#[test]
fn no_mutant_panics_or_proves_a_false_claim() {
    let count = setting("EQUICERT_MUTANTS", DEFAULT_COUNT);
    let mut seeds = SmallRng::seed_from_u64(setting("EQUICERT_MUTANT_SEED", 0));
    let examples = examples();
    let originals: Vec<_> = examples.iter().map(|text| mutate::unsealed(text)).collect();
    let hash = |text: &String| check(text.as_bytes()).unwrap().hash().to_owned();
    let mut seen: HashSet<String> = examples.iter().map(hash).collect();
    let mut tally: BTreeMap<Outcome, [u64; Region::ALL.len()]> = BTreeMap::new();
    let mut failures = 0;
    for (number, region) in (0..count).zip(Region::ALL.into_iter().cycle()) {
        let rng = &mut SmallRng::from_rng(&mut seeds);
        let draft = loop {
            let original = originals.choose(rng).unwrap();
            if let Some(mutant) = mutate::mutant(original, region, rng)
                && mutant != *original
            {
                break mutant.to_string();
            }
        };
        match panic::catch_unwind(panic::AssertUnwindSafe(|| try_mutant(&draft, &mut seen, rng))) {
            Ok(outcome) => tally.entry(outcome).or_default()[region as usize] += 1,
            Err(_) => {
                eprintln!("mutant {number}: {draft}");
                failures += 1;
            }
        }
    }
    println!("{count} mutants, by {:?}", Region::ALL);
    for (outcome, counts) in &tally {
        println!("{outcome:?}: {} {counts:?}", counts.iter().sum::<u64>());
    }
    assert_eq!(failures, 0);
    // A mutator whose work never reached the proofs or the oracle would pass for nothing.
    if count >= DEFAULT_COUNT {
        for outcome in [Outcome::Rejected, Outcome::Survived] {
            assert!(tally[&outcome].iter().all(|&n| n >= 10), "too few are {outcome:?}");
        }
    }
}

/// A certificate that has the claim as an assumption, which the kernel takes without proof.
fn stating(claim: &str) -> Certificate {
    let draft = format!(
        "(equicert 1 (sort $A) (datatypes ($List ($nil) ($cons Int $List)))
           (function $u (Int) Int unknown) (function $sum ($List) Int defined)
           (variables (?x Int) (?y Int) (?l $List) (?t $List) (?a $A) (?b $A) (?f (-> Int Int)))
           (define ($sum (?l) 0 (match ?l (() #0) ((?x ?t) (add ?x ($sum ?t))))))
           (assume $claim {claim})
           (theorem $trivial (forall () (= #0 #0)) (notes) (refl)))"
    );
    check(seal(&draft).unwrap().as_bytes()).unwrap()
}

fn verdict(claim: &str) -> Verdict {
    let certificate = stating(claim);
    let statement = &certificate[certificate.assumptions().next().unwrap()].statement;
    oracle::holds(&certificate, statement, &[], &mut SmallRng::seed_from_u64(0))
}

#[test]
fn the_oracle_catches_false_statements() {
    for claim in [
        "(forall (?x ?y) (= (sub ?x ?y) (sub ?y ?x)))",
        "(forall (?l) (= (le #0 ($sum ?l)) true))",
        "(forall (?x ?y) (= (le ?x ?y) true) (= (lt ?x ?y) true))",
        "(forall (?x) (= (div (neg ?x) #2) (neg (div ?x #2))))",
        "(forall (?x) (= (div ?x #0) #0))",
        "(forall (?x ?y) (= ($u ?x) ($u ?y)))",
        "(forall (?a ?b) (= ?a ?b))",
        "(forall (?f ?x) (= (apply ?f ?x) ?x))",
    ] {
        assert!(matches!(verdict(claim), Verdict::Falsified(_)), "{claim}");
    }
}

#[test]
fn the_oracle_catches_a_false_counterexample() {
    let certificate = stating("(forall (?x) (= (mul ?x #2) (add ?x #1)))");
    let statement = &certificate[certificate.assumptions().next().unwrap()].statement;
    let at_literal_of = |side: equicert_kernel::logic::TermId| {
        let value = certificate[side].args[1];
        oracle::fails_at(&certificate, statement, &[], &[value], &mut SmallRng::seed_from_u64(0))
    };
    assert_eq!(at_literal_of(statement.conclusion.left), Verdict::Survived);
    assert!(matches!(at_literal_of(statement.conclusion.right), Verdict::Falsified(_)));
}

#[test]
fn the_oracle_tells_tested_claims_from_untested_ones() {
    let tested = "(forall (?x ?y) (= ?x ?y) (= ($u ?x) (apply (partial $u) ?y)))";
    assert_eq!(verdict(tested), Verdict::Survived);
    assert_eq!(verdict("(forall (?x) (= (lt ?x ?x) true) (= #0 #1))"), Verdict::Vacuous);
    assert_eq!(verdict("(forall (?f) (= ?f (partial $u)))"), Verdict::Skipped);
}
