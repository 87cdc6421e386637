//! A certificate that the kernel has accepted.

use std::collections::{HashMap, HashSet};

use crate::justification::{Item, Quantifier, Total};
use crate::logic::{
    AssumptionId, Ctor, CtorId, Equation, FunId, Function, LemmaId, Sort, SortId, Statement, Term,
    TermId, VarId, Variable,
};
use crate::proof::Proof;

/// A BLAKE3 hash, as 64 hexadecimal digits.
pub type Hash = String;

/// An accepted certificate. Only the kernel makes one; index it with any id to read its tables.
#[derive(Debug)]
pub struct Certificate {
    pub(crate) sorts: Vec<Sort>,
    pub(crate) ctors: Vec<Ctor>,
    pub(crate) functions: Vec<Function>,
    pub(crate) variables: Vec<Variable>,
    pub(crate) terms: Vec<Term>,
    pub(crate) sort_groups: Vec<Vec<SortId>>,
    pub(crate) function_groups: Vec<Vec<FunId>>,
    pub(crate) assumptions: Vec<Assumption>,
    pub(crate) lemmas: Vec<Lemma>,
    pub(crate) totals: Vec<Total>,
    pub(crate) quantifiers: Vec<Quantifier>,
    /// The totals and the quantifiers together, in order.
    pub(crate) items: Vec<Item>,
    /// The item of each member of a total group, each quantifier's predicate and each witness.
    pub(crate) justifiers: HashMap<FunId, Item>,
    /// The assumptions that items declare.
    pub(crate) justified: HashSet<AssumptionId>,
    pub(crate) goal: Lemma,
    pub(crate) counterexample: Option<Vec<TermId>>,
    pub(crate) function_hashes: Vec<Hash>,
    pub(crate) lemma_statement_hashes: Vec<Hash>,
    pub(crate) statement_hash: Hash,
    pub(crate) meaning_hash: Option<Hash>,
    pub(crate) hash: Hash,
}

/// A statement taken on trust from the query, unless an item justifies it.
#[derive(Clone, Debug)]
pub struct Assumption {
    /// Its name.
    pub name: String,
    /// What it says.
    pub statement: Statement,
    /// The hash of the statement and of the definitions it mentions.
    pub hash: Hash,
}

/// A statement with its proof.
#[derive(Clone, Debug)]
pub struct Lemma {
    /// Its name.
    pub name: String,
    /// What it says.
    pub statement: Statement,
    /// Keys and texts that say where it came from. The kernel does not check them.
    pub notes: Vec<(String, String)>,
    /// Its proof.
    pub proof: Proof,
    /// The assumptions that it rests on, directly or through other lemmas, in order. Justified
    /// ones are left out; those that the termination of a function that it reaches needs are in.
    pub assumptions: Vec<AssumptionId>,
    /// The hash of the statement and of what it depends on.
    pub hash: Hash,
}

impl Lemma {
    /// A statement whose proof, assumptions and hash are still to be filled in.
    pub(crate) fn unproved(name: String, statement: Statement) -> Lemma {
        Lemma {
            name,
            statement,
            notes: vec![],
            proof: Proof::default(),
            assumptions: vec![],
            hash: Hash::new(),
        }
    }
}

impl Certificate {
    /// The tables before anything is declared. The goal stands in until the real one is read.
    pub(crate) fn empty() -> Certificate {
        let ctors = vec![CtorId::TRUE, CtorId::FALSE];
        let ctor = |name: &str| Ctor { name: name.into(), fields: vec![], sort: SortId::BOOL };
        Certificate {
            sorts: vec![Sort::Data { name: "Bool".into(), ctors, chosen: false }, Sort::Int],
            ctors: vec![ctor("true"), ctor("false")],
            functions: vec![],
            variables: vec![],
            terms: vec![],
            sort_groups: vec![],
            function_groups: vec![],
            assumptions: vec![],
            lemmas: vec![],
            totals: vec![],
            quantifiers: vec![],
            items: vec![],
            justifiers: HashMap::new(),
            justified: HashSet::new(),
            goal: Lemma::unproved(String::new(), Equation::ABSURD.into()),
            counterexample: None,
            function_hashes: vec![],
            lemma_statement_hashes: vec![],
            statement_hash: Hash::new(),
            meaning_hash: None,
            hash: Hash::new(),
        }
    }

    /// Every assumption, used or not, justified or not.
    pub fn assumptions(&self) -> impl Iterator<Item = AssumptionId> + use<> {
        (0..self.assumptions.len()).map(AssumptionId)
    }

    /// The lemmas, each after those it uses.
    pub fn lemmas(&self) -> impl Iterator<Item = LemmaId> + use<> {
        (0..self.lemmas.len()).map(LemmaId)
    }

    /// In a refutation, a value for each variable of the goal.
    pub fn counterexample(&self) -> Option<&[TermId]> {
        self.counterexample.as_deref()
    }

    /// The hash of a function's signature, its definition and all that they mention.
    pub fn function_hash(&self, function: FunId) -> &str {
        &self.function_hashes[function.index()]
    }

    /// The declared sorts in order: each unknown sort alone, each group of datatypes together.
    pub fn sort_groups(&self) -> &[Vec<SortId>] {
        &self.sort_groups
    }

    /// The functions, each after those it calls: each unknown one alone, mutual ones together.
    pub fn function_groups(&self) -> &[Vec<FunId>] {
        &self.function_groups
    }

    /// The goal. In a refutation its proof derives `true = false` from the goal's instance at
    /// the counterexample, and its assumptions are all those that are not proved.
    pub fn goal(&self) -> &Lemma {
        &self.goal
    }

    /// The hash of the goal's statement and of the definitions it mentions.
    pub fn statement_hash(&self) -> &str {
        &self.statement_hash
    }

    /// In version 2, the statement's hash together with every item that the statement and the
    /// assumptions reach. The statement's hash alone takes a justified function for unknown.
    pub fn meaning_hash(&self) -> Option<&str> {
        self.meaning_hash.as_deref()
    }

    /// The hash of a lemma's statement alone, to compare with that of an [`Assumption`].
    pub fn lemma_statement_hash(&self, lemma: LemmaId) -> &str {
        &self.lemma_statement_hashes[lemma.index()]
    }

    /// The groups of functions that are shown to terminate, in order.
    pub fn totals(&self) -> &[Total] {
        &self.totals
    }

    /// The quantifiers, in order.
    pub fn quantifiers(&self) -> &[Quantifier] {
        &self.quantifiers
    }

    /// Whether a [`Total`] or a [`Quantifier`] declares an assumption. No verdict lists such a one.
    pub fn is_justified(&self, assumption: AssumptionId) -> bool {
        self.justified.contains(&assumption)
    }

    /// The assumptions that say what an item's functions mean. They mention no witness of its own.
    pub(crate) fn meaning_of(&self, item: Item) -> Vec<AssumptionId> {
        match item {
            Item::Total(position) => self.totals[position].equations().collect(),
            Item::Quantifier(position) => vec![self.quantifiers[position].elimination],
        }
    }

    /// The quantifier that a function is the predicate of.
    pub(crate) fn quantifier_of(&self, function: FunId) -> Option<&Quantifier> {
        let &Item::Quantifier(position) = self.justifiers.get(&function)? else { return None };
        Some(&self.quantifiers[position]).filter(|quantifier| quantifier.predicate == function)
    }

    /// The hash of the whole certificate.
    pub fn hash(&self) -> &str {
        &self.hash
    }
}

/// Lets each kind of id index its table.
macro_rules! tables {
    ($($id:ty => $field:ident: $item:ty,)*) => {$(
        impl std::ops::Index<$id> for Certificate {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field[id.index()]
            }
        }
    )*};
}

tables! {
    SortId => sorts: Sort,
    CtorId => ctors: Ctor,
    FunId => functions: Function,
    VarId => variables: Variable,
    TermId => terms: Term,
    AssumptionId => assumptions: Assumption,
    LemmaId => lemmas: Lemma,
}
