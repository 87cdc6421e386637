//! What an accepted certificate says, in the language and with the names of a query.

use equicert_kernel::Certificate;
use equicert_kernel::logic::Sort;

use super::{Error, Mismatch, Query, Verdict, on_large_stack, on_stack};
use crate::logic::{Origin, Problem};
use crate::print::{self, Restated};
use crate::search::{LARGEST_STACK, SMALLEST_STACK};

/// The stack that wording may need for each byte of a certificate, were it one deep term.
const STACK_PER_BYTE: usize = 64;

/// The statements and definitions of a certificate, as its query would write them.
///
/// They are the certificate's own, which the kernel checked. A long one is cut, and ends in `...`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Wording {
    /// The goal's statement.
    pub goal: String,
    /// The statement of each lemma, in the certificate's order.
    pub lemmas: Vec<String>,
    /// The statement of each assumption that the verdict rests on, in the certificate's order.
    pub assumptions: Vec<String>,
    /// The definitions of the functions that the prover invented.
    pub synthesized: Vec<String>,
    /// The definition of each function that was shown to terminate, in the certificate's order.
    pub total: Vec<String>,
    /// For each of those that was shown to only on a domain, its call and that condition.
    pub domains: Vec<String>,
    /// In a refutation, the name and value of each variable of the goal.
    pub values: Vec<(String, String)>,
    /// In a refutation, what it chose for each unknown sort and function.
    pub choices: Vec<String>,
}

impl Query {
    /// A certificate in this query's words. `goal` is the name that
    /// [`check_against`](super::check_against) gave.
    pub fn wording(&self, goal: &str, certificate: &Certificate) -> Result<Wording, Error> {
        let poses = |problem: &&Problem| problem.goals.iter().any(|posed| posed.name == goal);
        let problem = self.problems.iter().find(poses);
        let problem = problem.ok_or(Error::Mismatch(Mismatch::Statement))?;
        on_large_stack(|| Wording::new(certificate, problem))
    }
}

impl Wording {
    fn new(certificate: &Certificate, problem: &Problem) -> Wording {
        let mut restated = Restated::new(certificate, &problem.program);
        let goal = restated.statement(&certificate.goal().statement);
        let lemmas = certificate.lemmas().map(|id| restated.statement(&certificate[id].statement));
        let lemmas: Vec<_> = lemmas.collect();
        let assumed = certificate.goal().assumptions.iter().map(|&id| &certificate[id].statement);
        let assumed: Vec<_> = assumed.map(|statement| restated.statement(statement)).collect();
        let values = certificate.counterexample().unwrap_or_default();
        let values: Vec<_> = values.iter().map(|&value| restated.term(value)).collect();
        let sorts = certificate.sort_groups().iter().flatten().copied();
        let chosen = sorts.filter(|&id| matches!(certificate[id], Sort::Data { chosen: true, .. }));
        let chosen_sorts: Vec<_> = chosen.map(|sort| restated.sort(sort)).collect();
        let mut total = Vec::new();
        let mut domains = Vec::new();
        for member in certificate.totals().iter().flat_map(|total| &total.members) {
            total.push(restated.function(member.function));
            if let Some(domain) = member.domain {
                domains.push((restated.general_call(member), restated.term(domain)));
            }
        }
        print::spell_choices(&mut restated.program, &chosen_sorts, &goal.vars, &values);

        let program = &restated.program;
        let syntax = problem.syntax;
        let show = |statement| print::statement(program, syntax, statement);
        let with_origin =
            |origin| program.function_ids().filter(move |&f| program[f].origin == origin);
        let invented = with_origin(Origin::Synthesized).filter(|&fun| !program.is_anonymous(fun));
        let elements = chosen_sorts.iter().map(|&sort| print::elements(program, syntax, sort));
        let results = with_origin(Origin::Chosen).map(|fun| print::choice(program, syntax, fun));
        Wording {
            goal: show(&goal),
            lemmas: lemmas.iter().map(show).collect(),
            assumptions: assumed.iter().map(show).collect(),
            synthesized: invented.map(|fun| print::definition(program, syntax, fun)).collect(),
            total: total.iter().map(|&fun| print::definition(program, syntax, fun)).collect(),
            domains: domains
                .iter()
                .map(|&(call, domain)| print::domain(program, syntax, call, domain))
                .collect(),
            values: print::values(program, syntax, &goal, &values),
            choices: elements.chain(results).collect(),
        }
    }

    /// The wording of a settled goal. A counterexample gets the values that the kernel checked.
    pub(super) fn of(verdict: &mut Verdict, problem: &Problem) -> Option<Wording> {
        let (Verdict::Proved(evidence) | Verdict::Refuted(evidence, _)) = &*verdict else {
            return None;
        };
        let stack = evidence.text().len().saturating_mul(STACK_PER_BYTE);
        let job = || Wording::new(evidence.certificate(), problem);
        let wording = if stack <= SMALLEST_STACK {
            job()
        } else {
            on_stack(stack.min(LARGEST_STACK), job).ok()?
        };
        if let Verdict::Refuted(_, counterexample) = verdict {
            let calls = counterexample.values.iter().skip(wording.values.len());
            counterexample.values = wording.values.iter().chain(calls).cloned().collect();
        }
        Some(wording)
    }
}
