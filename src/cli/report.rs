//! What is said of a goal or a certificate, as JSON or for a person.

use std::io;

use equicert::{Certificate, Counterexample, FillAnswer, FillVerdict, NamedTerm, Stuck, Wording};
use equicert_kernel::justification::TotalFunction;
use equicert_kernel::{printable, show_name};
use serde::Serialize;

use super::{Exit, terminal};

/// A statement or definition is cut off after this many characters.
const LONGEST_STATEMENT: usize = 2_000;

// The ANSI codes of the colours of verdicts.
const RED: u8 = 31;
const GREEN: u8 = 32;
const YELLOW: u8 = 33;

#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Proved,
    Refuted,
    Unknown,
    Unsupported,
    #[default]
    Error,
}

/// One line of `prove --json` or `fill --json`.
#[derive(Default, Serialize)]
pub struct Report {
    pub file: String,
    pub goal: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    pub status: Status,
    pub seconds: f64,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub reused: bool,
    #[serde(flatten)]
    pub support: Support,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub certificate: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub query: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub coq: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lean: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verified: Option<bool>,
    /// Those of Coq's standard library that the Coq file rests on.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub axioms: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<Witness>,
    #[serde(flatten)]
    pub progress: Option<Progress>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unused: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
}

/// What an accepted certificate states and rests on.
#[derive(Default, Serialize)]
pub struct Support {
    #[serde(skip_serializing_if = "Option::is_none")]
    statement: Option<String>,
    assumptions: Vec<Fact>,
    lemmas: Vec<Fact>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    synthesized: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    hints: Vec<String>,
    /// The names of the functions that were shown to terminate.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    total: Vec<String>,
    /// Where they terminate, if not everywhere.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    domains: Vec<String>,
    /// The recursive calls that could not be shown smaller.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    not_smaller: Vec<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    contradictory: bool,
}

#[derive(Serialize)]
struct Fact {
    name: String,
    statement: String,
    /// A statement in Coq has none.
    #[serde(skip_serializing_if = "String::is_empty")]
    hash: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    tactic: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    from: Option<String>,
}

#[derive(Serialize)]
pub struct Witness {
    values: Vec<Value>,
    #[serde(flatten)]
    sides: Option<Sides>,
}

#[derive(Serialize)]
struct Sides {
    left: String,
    right: String,
}

#[derive(Serialize)]
struct Value {
    variable: String,
    value: String,
}

/// Where an unsuccessful search got to.
#[derive(Serialize)]
pub struct Progress {
    reason: String,
    subgoal: Option<String>,
    conjectures: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    not_seen_to_terminate: Vec<String>,
}

/// What the notes with this key say.
fn values_of<'n>(notes: &'n [(String, String)], key: &'n str) -> impl Iterator<Item = &'n String> {
    notes.iter().filter(move |(found, _)| found == key).map(|(_, value)| value)
}

/// A call of the function on its parameters and the condition on them, if it has a domain.
fn domain(certificate: &Certificate, member: &TotalFunction) -> Option<String> {
    let condition = certificate.show_term(member.domain?);
    let mut call = show_name(&certificate[member.function].name);
    for &param in &member.params {
        call += &format!(" {}", show_name(&certificate[param].name));
    }
    Some(format!("{call} where {condition}"))
}

impl From<&Certificate> for Support {
    fn from(certificate: &Certificate) -> Support {
        let fact = |name: &str, statement, hash: &str, notes: &[(String, String)]| {
            let note = |key| values_of(notes, key).next().cloned();
            let statement = certificate.show_statement(statement);
            let (tactic, from) = (note("tactic"), note("from"));
            Fact { name: name.into(), statement, hash: hash.into(), tactic, from }
        };
        let assumptions = certificate.goal().assumptions.iter().map(|&id| &certificate[id]);
        let lemmas = certificate.lemmas().map(|id| &certificate[id]);
        let notes = &certificate.goal().notes;
        let members = || certificate.totals().iter().flat_map(|total| &total.members);
        Support {
            total: members().map(|member| certificate[member.function].name.clone()).collect(),
            domains: members().filter_map(|member| domain(certificate, member)).collect(),
            not_smaller: values_of(notes, "not-smaller").cloned().collect(),
            hints: values_of(notes, "hint").cloned().collect(),
            contradictory: values_of(notes, "tactic").any(|tactic| tactic == "contradiction"),
            statement: Some(certificate.show_statement(&certificate.goal().statement)),
            assumptions: assumptions.map(|a| fact(&a.name, &a.statement, &a.hash, &[])).collect(),
            lemmas: lemmas.map(|l| fact(&l.name, &l.statement, &l.hash, &l.notes)).collect(),
            synthesized: equicert::synthesized(certificate),
        }
    }
}

impl Support {
    /// Puts the same certificate's statements and definitions in the words of its query.
    pub fn reword(&mut self, wording: &Wording) {
        self.statement = Some(cut(&wording.goal));
        self.synthesized = wording.synthesized.iter().map(|text| cut(text)).collect();
        self.domains = wording.domains.iter().map(|text| cut(text)).collect();
        let lemmas = self.lemmas.iter_mut().zip(&wording.lemmas);
        for (fact, text) in lemmas.chain(self.assumptions.iter_mut().zip(&wording.assumptions)) {
            fact.statement = cut(text);
        }
    }
}

fn cut(text: &str) -> String {
    match text.char_indices().nth(LONGEST_STATEMENT) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

/// What `check --against` says of a certificate that settles the query's `goal`.
pub fn accepted_as(goal: &str, certificate: &Certificate, wording: &Wording) -> String {
    let claim = certificate.goal();
    let verdict = if certificate.counterexample().is_some() { "refuted" } else { "proved" };
    let mut lines = vec![match goal == claim.name {
        true => "accepted".to_owned(),
        false => format!("accepted, as the query's goal {goal}"),
    }];
    lines.push(format!("  {verdict} {}: {}", show_name(&claim.name), wording.goal));
    lines.extend(wording.values.iter().map(|(name, value)| format!("  at {name} = {value}")));
    lines.extend(wording.choices.iter().map(|choice| format!("  choosing {choice}")));
    lines.extend(wording.total.iter().map(|definition| format!("  total {definition}")));
    lines.extend(wording.domains.iter().map(|domain| format!("  only for {domain}")));
    for (&id, statement) in claim.assumptions.iter().zip(&wording.assumptions) {
        lines.push(format!("  assuming {}: {statement}", show_name(&certificate[id].name)));
    }
    if claim.assumptions.is_empty() {
        lines.push("  assuming nothing".to_owned());
    }
    lines.push(format!("  statement hash   {}", certificate.statement_hash()));
    lines.extend(certificate.meaning_hash().map(|hash| format!("  meaning hash     {hash}")));
    lines.push(format!("  certificate hash {}", certificate.hash()));
    lines.iter().map(|line| printable(line)).collect::<Vec<_>>().join("\n")
}

impl From<Counterexample> for Witness {
    fn from(Counterexample { values, left, right, .. }: Counterexample) -> Witness {
        let values = values.into_iter().map(|(variable, value)| Value { variable, value });
        Witness { values: values.collect(), sides: Some(Sides { left, right }) }
    }
}

impl From<Stuck> for Progress {
    fn from(Stuck { reason, subgoal, conjectures, not_seen_to_terminate, .. }: Stuck) -> Progress {
        Progress { reason: reason.to_string(), subgoal, conjectures, not_seen_to_terminate }
    }
}

impl From<&NamedTerm> for Fact {
    fn from(fact: &NamedTerm) -> Fact {
        let (name, statement) = (fact.name.clone(), cut(&fact.term));
        Fact { name, statement, hash: String::new(), tactic: None, from: None }
    }
}

impl From<&FillAnswer> for Report {
    fn from(answer: &FillAnswer) -> Report {
        let mut report = Report {
            goal: Some(answer.name.clone()),
            line: Some(answer.line),
            seconds: answer.time.as_micros() as f64 / 1e6,
            ..Report::default()
        };
        report.support.statement = Some(cut(&answer.statement));
        let progress = |reason, subgoal, conjectures| {
            Some(Progress { reason, subgoal, conjectures, not_seen_to_terminate: Vec::new() })
        };
        match answer.verdict.clone() {
            FillVerdict::Proved { lemmas, assumptions, axioms, .. } => {
                report.status = Status::Proved;
                report.support.lemmas = lemmas.iter().map(Fact::from).collect();
                report.support.assumptions = assumptions.iter().map(Fact::from).collect();
                report.axioms = axioms;
            }
            FillVerdict::Refuted(values) => {
                report.status = Status::Refuted;
                let values =
                    values.into_iter().map(|it| Value { variable: it.name, value: it.term });
                report.counterexample = Some(Witness { values: values.collect(), sides: None });
            }
            FillVerdict::Unknown { reason, subgoal, conjectures, .. } => {
                report.status = Status::Unknown;
                report.progress = progress(reason, subgoal, conjectures);
            }
            FillVerdict::Unsupported(construct) => {
                report.status = Status::Unsupported;
                report.progress = progress(format!("it has {construct}"), None, Vec::new());
            }
            _ => report.error = Some("internal error: a verdict of an unknown kind".into()),
        }
        report
    }
}

impl Report {
    pub fn exit(&self) -> Exit {
        match self.status {
            Status::Proved if self.error.is_none() => Exit::Success,
            Status::Refuted if self.error.is_none() => Exit::Negative,
            Status::Unknown | Status::Unsupported => Exit::Unknown,
            _ => Exit::Error,
        }
    }

    /// The verdict on one line, and a labelled line for each detail.
    pub fn for_a_person(&self) -> String {
        let (word, colour) = match self.status {
            Status::Proved => ("proved", GREEN),
            Status::Refuted => ("refuted", RED),
            Status::Unknown => ("unknown", YELLOW),
            Status::Unsupported => ("unsupported", YELLOW),
            Status::Error => ("error", RED),
        };
        let coloured = terminal::wants_colour(io::stdout());
        let word = if coloured { format!("\x1b[1;{colour}m{word}\x1b[0m") } else { word.into() };
        let (goal, file) = (printable(self.goal.as_deref().unwrap_or("")), printable(&self.file));
        let how = if self.reused { ", from an earlier certificate" } else { "" };
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        let mut text = format!("{word} {goal} ({file}{line}, {:.3} s{how})\n", self.seconds);
        self.details(&mut |label, detail| text += &format!("  {label:<12}{}\n", printable(detail)));
        text
    }

    fn details(&self, line: &mut dyn FnMut(&str, &str)) {
        let Support { statement, assumptions, lemmas, synthesized, contradictory, .. } =
            &self.support;
        statement.iter().for_each(|statement| line("goal", statement));
        if let Some(Witness { values, sides }) = &self.counterexample {
            values.iter().for_each(|v| line("at", &format!("{} = {}", v.variable, v.value)));
            if let Some(Sides { left, right }) = sides {
                line("left side", left);
                line("right side", right);
            }
        }
        synthesized.iter().for_each(|definition| line("synthesized", definition));
        if !self.support.total.is_empty() {
            line("total", &self.support.total.join(", "));
        }
        self.support.domains.iter().for_each(|domain| line("only for", domain));
        for (label, facts) in [("lemma", lemmas), ("assuming", assumptions)] {
            facts
                .iter()
                .for_each(|fact| line(label, &format!("{}: {}", fact.name, fact.statement)));
        }
        self.support.not_smaller.iter().for_each(|call| line("not smaller", call));
        if *contradictory {
            line(
                "warning",
                "these assumptions contradict each other, so any goal follows from them",
            );
        }
        if let Some(Progress { reason, subgoal, conjectures, not_seen_to_terminate }) =
            &self.progress
        {
            line("because", reason);
            for name in not_seen_to_terminate {
                let consequence =
                    "its recursion is not structural, so its equations are only assumed";
                line("note", &format!("`{name}` was not seen to terminate: {consequence}"));
            }
            subgoal.iter().for_each(|subgoal| line("stuck on", subgoal));
            conjectures.iter().for_each(|conjecture| line("unproved", conjecture));
        }
        self.warnings.iter().for_each(|warning| line("warning", warning));
        self.unused.iter().for_each(|note| line("left out", note));
        let files = self.certificate.iter().chain(&self.coq).chain(&self.lean);
        files.for_each(|path| line("wrote", path));
        if !self.axioms.is_empty() {
            let names = self.axioms.join(", ");
            line("axioms", &format!("the Coq file rests on the standard library's {names}"));
        }
        if self.verified == Some(true) {
            line("verified", "every export was accepted");
        }
    }
}
