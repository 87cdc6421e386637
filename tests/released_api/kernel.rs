//! The root of the crate `equicert-kernel`.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::ops::Index;

use equicert_kernel::logic::{
    AssumptionId, Ctor, CtorId, Equation, FunId, Function, LemmaId, Sort, SortId, Statement, Term,
    TermId, VarId, Variable,
};
use equicert_kernel::proof::Proof;
use equicert_kernel::{
    Assumption, Cause, Certificate, Hash, Lemma, Limit, Rejection, Requirement, check, printable,
    seal,
};

use crate::shapes::Plain;

const _: fn(&[u8]) -> Result<Certificate, Rejection> = check;
const _: fn(&str) -> Result<String, Rejection> = seal;
const _: fn(&str) -> String = printable;
const _: fn(Hash) -> String = |hash| hash;

implement!([Certificate]: Debug + Display + Plain);
implement!([Certificate]: Index<SortId, Output = Sort> + Index<CtorId, Output = Ctor>);
implement!([Certificate]: Index<FunId, Output = Function> + Index<VarId, Output = Variable>);
implement!([Certificate]: Index<TermId, Output = Term> + Index<LemmaId, Output = Lemma>);
implement!([Certificate]: Index<AssumptionId, Output = Assumption>);

const _: fn(&Certificate) -> Option<&[TermId]> = Certificate::counterexample;
const _: fn(&Certificate, FunId) -> &str = Certificate::function_hash;
const _: fn(&Certificate) -> &[Vec<SortId>] = Certificate::sort_groups;
const _: fn(&Certificate) -> &[Vec<FunId>] = Certificate::function_groups;
const _: fn(&Certificate) -> &Lemma = Certificate::goal;
const _: [fn(&Certificate) -> &str; 2] = [Certificate::statement_hash, Certificate::hash];
const _: fn(&Certificate, SortId) -> String = Certificate::show_sort;
const _: fn(&Certificate, TermId) -> String = Certificate::show_term;
const _: fn(&Certificate, Equation) -> String = Certificate::show_equation;
const _: fn(&Certificate, &Statement) -> String = Certificate::show_statement;

/// An iterator that borrows nothing.
type Ids<Id> = Box<dyn Iterator<Item = Id> + Send + Sync>;
const _: fn(&Certificate) -> Ids<AssumptionId> = |it| Box::new(it.assumptions());
const _: fn(&Certificate) -> Ids<LemmaId> = |it| Box::new(it.lemmas());

implement!([Assumption, Lemma]: Clone + Debug + Plain);
open_struct!(Assumption { name: String, statement: Statement, hash: Hash });
open_struct!(Lemma {
    name: String,
    statement: Statement,
    notes: Vec<(String, String)>,
    proof: Proof,
    assumptions: Vec<AssumptionId>,
    hash: Hash,
});

implement!([Rejection]: Clone + Eq + Error + Plain);
implement!([Box<Rejection>]: From<Cause>);
open_struct!(Rejection { item: Option<String>, step: Option<(usize, &'static str)>, cause: Cause });

implement!([Cause]: Clone + Debug + Eq + Plain);
const _: fn(&'static str, String) -> Cause = |expected, found| Cause::Syntax { expected, found };
const _: fn(usize) -> Cause = Cause::Version;
const _: fn(Limit) -> Cause = Cause::Limit;
const _: fn(&'static str, String, String) -> Cause =
    |subject, expected, found| Cause::Mismatch { subject, expected, found };
const _: fn(Requirement, String) -> Cause = |expected, found| Cause::Unmet { expected, found };
const _: fn(String) -> Cause = Cause::NoStack;

implement!([Limit, Requirement]: Copy + Debug + Display + Eq + Plain);
const _: usize = Limit::Bytes.maximum();
has_keywords!(Limit {
    Bytes,
    Nesting,
    TermDepth,
    ReductionDepth,
    NumberBits,
    NameBytes,
    Work,
    Space,
});
has_keywords!(Requirement {
    Declared,
    Unique,
    InRange,
    Inhabited,
    FirstOrderRecursion,
    Datatype,
    FunctionSort,
    Comparable,
    DefinedOnce,
    DefinedEarlier,
    DecreasingParameters,
    SmallerArgument,
    InScope,
    Fresh,
    PlainHypothesis,
    SameConstructor,
    DifferentConstructors,
    FirstStep,
    OtherVariables,
    MutualDatatypes,
    Bound,
    NonNegativeWeight,
    Divisor,
    Contradiction,
    OpenGoal,
    FinishedProof,
    ChoiceInRefutation,
    UnconstrainedChoice,
});
