//! A small theory, and ways to judge certificates written over it.

use equicert_kernel::{Certificate, Rejection, check, seal};

const THEORY: &str = "
  (datatypes ($Nat ($zero) ($succ $Nat)))
  (datatypes ($Tree ($node $Forest)) ($Forest ($none) ($some $Tree $Forest)))
  (function $plus ($Nat $Nat) $Nat defined)
  (function $f (Int) Int unknown)
  (variables (?n $Nat) (?m $Nat) (?k $Nat) (?x Int) (?y Int) (?p Bool)
             (?t $Tree) (?u $Tree) (?ts $Forest) (?us $Forest))
  (define ($plus (?n ?m) 0 (match ?n (() ?m) ((?k) ($succ ($plus ?k ?m))))))";

pub fn draft(items: &str) -> String {
    format!("(equicert 1 {THEORY}\n  {items})\n")
}

pub fn judge(items: &str) -> Result<Certificate, Rejection> {
    check(seal(&draft(items))?.as_bytes())
}

pub fn theorem(statement: &str, steps: &str) -> String {
    format!("(theorem $goal (forall {statement}) (notes) {steps})")
}

#[track_caller]
pub fn accept(items: &str) -> Certificate {
    judge(items).unwrap_or_else(|rejection| panic!("{rejection}"))
}

#[track_caller]
pub fn reject(items: &str, reason: &str) {
    let message = judge(items).expect_err("must be rejected").to_string();
    assert!(message.contains(reason), "rejected for another reason: {message}");
}
