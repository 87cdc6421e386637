//! Which of a certificate's lemmas are cited, stated or left out, and their proofs.
//!
//! The theorem is proved first, from admitted helper lemmas. Then only those that its proof uses
//! are proved. If one cannot be, its users are proved again from the lemmas that it rests on.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use equicert_kernel::logic::{CtorId, Equation, Head, LemmaId, Statement, TermId};
use equicert_kernel::proof::{Fact, Rule, Step};
use equicert_kernel::{Certificate, Lemma};

use super::coq::{Coq, Outcome};
use super::hints::{Hints, Known, steps_from};
use super::induction::{Inductions, Opening};
use super::search::{Search, Tools};
use super::simplify::names_to_introduce;
use super::tree::{FOCUS, Tree};
use crate::coq::cite;
use crate::coq::dictionary::{Dictionary, Translation};
use crate::coq::gallina::syntax::Name;
use crate::coq::phrase::{Phrases, in_user_notation};
use crate::coq::script::{HelperLemma, Script};

/// The most time that goes into shortening one proof.
const TRIMMING_TIME: Duration = Duration::from_secs(2);

/// The shares of the time left for a proof without helper lemmas, for one way to open a proof,
/// and for a helper lemma. The rest is for the other ways.
const DIRECT_SHARE: f64 = 0.25;
const OPENING_SHARE: f64 = 0.7;
const HELPER_SHARE: f64 = 0.85;

/// What a lemma of the certificate becomes.
#[derive(Clone)]
enum Standing {
    /// `lia` proves it, and so does without it.
    Arithmetic,
    /// It has no statement or no proof in Coq.
    Unavailable,
    Cited {
        name: String,
        is_reversed: bool,
    },
    Helper(HelperLemma),
}

pub(super) struct Plan<'a> {
    certificate: &'a Certificate,
    dictionary: &'a Dictionary,
    phrases: Phrases<'a>,
    header: &'a str,
    theorem: String,
    definitions: Vec<String>,
    section: Vec<Name>,
    tools: Tools,
    standings: BTreeMap<LemmaId, Standing>,
    /// The proofs found so far. The theorem's is under `None`.
    proofs: BTreeMap<Option<LemmaId>, String>,
}

fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || "_'".contains(c)
}

fn mentions(text: &str, name: &str) -> bool {
    text.split(|c| !is_name_character(c)).any(|word| word == name)
}

/// The name that a theorem's or a definition's sentence declares.
fn declared_name(sentence: &str) -> &str {
    let modifiers = ["Local", "Global", "Program", "Polymorphic", ""];
    let after_attributes = sentence.strip_prefix("#[").and_then(|rest| rest.split_once(']'));
    let words =
        after_attributes.map_or(sentence, |(_, rest)| rest).split(|c| !is_name_character(c));
    let mut words = words.filter(|word| !modifiers.contains(word));
    words.next().filter(|keyword| *keyword != "Goal").and(words.next()).unwrap_or("goal")
}

impl<'a> Plan<'a> {
    /// Loads what the proofs may need.
    pub fn new(
        coq: &mut Coq,
        certificate: &'a Certificate,
        translation: &'a Translation,
        header: &'a str,
    ) -> Outcome<Option<Plan<'a>>> {
        let dictionary = &translation.dictionary;
        let theorem = declared_name(header).to_owned();
        let phrases = Phrases::new(certificate, dictionary).with_prefix(&theorem);
        if !coq.would_accept("Print Ltac lia.")? {
            coq.accepts("From Coq Require Import Lia.")?;
        }
        let mut definitions = vec![];
        for definition in phrases.definitions().unwrap_or_default() {
            if coq.accepts(&definition)? {
                definitions.push(definition);
            }
        }
        let mark = coq.session.mark();
        coq.accepts("Goal True.")?;
        let Some(empty) = coq.goal()? else { return Ok(None) };
        coq.session.back_to(mark)?;
        let section = empty.variables.into_iter().chain(empty.hypotheses).map(|b| b.name).collect();
        Ok(Some(Plan {
            certificate,
            dictionary,
            phrases,
            header,
            theorem,
            definitions,
            section,
            tools: Tools::new(coq, translation)?,
            standings: BTreeMap::new(),
            proofs: BTreeMap::new(),
        }))
    }

    pub fn carry_out(&mut self, coq: &mut Coq) -> Outcome<Option<Script>> {
        // The certificate may need lemmas where Coq's induction on a derivation needs none.
        if self.certificate.lemmas().next().is_some() {
            let direct = coq.within(DIRECT_SHARE, |coq| self.prove(None, None, coq))?;
            self.proofs.extend(direct.map(|proof| (None, proof)));
        }
        loop {
            let needed = self.needed();
            let Some(&next) = needed.iter().find(|id| !self.proofs.contains_key(id)) else {
                return Ok(Some(self.script(&needed)));
            };
            let facts = self.facts(self.lemma(next).proof.steps.iter().collect(), coq)?;
            let share = if next.is_some() { HELPER_SHARE } else { 1.0 };
            match (coq.within(share, |coq| self.prove(next, Some(&facts), coq))?, next) {
                (Some(proof), _) => drop(self.proofs.insert(next, proof)),
                (None, Some(lemma)) if !coq.is_late() => {
                    let old = self.standings.insert(lemma, Standing::Unavailable);
                    if let Some(Standing::Helper(helper)) = old {
                        self.proofs.retain(|_, proof| !mentions(proof, &helper.name));
                    }
                }
                (None, _) => return Ok(None),
            }
        }
    }

    fn helper(&self, id: Option<LemmaId>) -> Option<&HelperLemma> {
        match self.standings.get(&id?) {
            Some(Standing::Helper(helper)) => Some(helper),
            _ => None,
        }
    }

    /// The theorem and the helpers that the proofs so far use, each before those that it uses.
    fn needed(&self) -> Vec<Option<LemmaId>> {
        let mut needed = vec![None];
        for &id in self.standings.keys().rev() {
            let mut proofs = needed.iter().filter_map(|user| self.proofs.get(user));
            if self.helper(Some(id)).is_some_and(|it| proofs.any(|proof| mentions(proof, &it.name)))
            {
                needed.push(Some(id));
            }
        }
        needed
    }

    fn script(&self, needed: &[Option<LemmaId>]) -> Script {
        let helpers: Vec<_> =
            needed.iter().rev().filter_map(|&id| Some((id, self.helper(id)?))).collect();
        // The helpers that are left are numbered without gaps.
        let renamed = |text: &str| {
            helpers.iter().enumerate().fold(text.to_owned(), |text, (position, (_, helper))| {
                let number =
                    if helpers.len() == 1 { String::new() } else { (position + 1).to_string() };
                text.replace(&helper.name, &format!("{}_aux{number}", self.theorem))
            })
        };
        let proof = |id| self.proofs.get(&id).map_or(String::new(), |proof| renamed(proof));
        let lemmas = helpers.iter().map(|(id, helper)| HelperLemma {
            name: renamed(&helper.name),
            statement: helper.statement.clone(),
            proof: proof(*id),
        });
        let mut script =
            Script { definitions: vec![], lemmas: lemmas.collect(), proof: proof(None) };
        for definition in self.definitions.iter().rev() {
            let lemmas = script.lemmas.iter().flat_map(|lemma| [&lemma.statement, &lemma.proof]);
            let texts: Vec<_> = lemmas.chain(&script.definitions).chain([&script.proof]).collect();
            if texts.iter().any(|text| mentions(text, declared_name(definition))) {
                script.definitions.insert(0, definition.clone());
            }
        }
        script
    }

    /// Turns `~ P -> ~ Q` into `Q -> P`. They are the same to the certificate, but Coq cannot get
    /// the second from the first.
    fn positive(&self, statement: &Statement) -> Statement {
        let (certificate, names) = (self.certificate, self.phrases.naming(statement));
        let is = |term: TermId, truth| certificate[term].head == Head::Ctor(truth);
        let is_denial = |equation: &Equation| {
            is(equation.right, CtorId::FALSE) && self.phrases.is_logical(equation.left, &names)
        };
        let lemmas = certificate.lemmas().map(|id| &certificate[id]).chain([certificate.goal()]);
        let steps = lemmas.flat_map(|lemma| &lemma.proof.steps);
        let truth = steps.map(|step| step.goal.right).find(|&term| is(term, CtorId::TRUE));
        let mut turned = statement.clone();
        if let Some(truth) = truth.filter(|_| is_denial(&statement.conclusion))
            && let Some(premise) = turned.premises.iter_mut().rfind(|premise| is_denial(premise))
        {
            turned.conclusion = Equation { left: premise.left, right: truth };
            *premise = Equation { left: statement.conclusion.left, right: truth };
        }
        turned
    }

    /// Decides what a lemma becomes, and admits it for now if it is a helper.
    fn standing(&mut self, id: LemmaId, coq: &mut Coq) -> Outcome<Standing> {
        if let Some(standing) = self.standings.get(&id) {
            return Ok(standing.clone());
        }
        let standing = match self.phrases.statement(&self.positive(&self.certificate[id].statement))
        {
            Ok(text) if coq.would_accept(&format!("Goal {text}."))? => {
                if coq.would_accept(&format!("Goal {text}. intros; solve [reflexivity | lia]."))? {
                    Standing::Arithmetic
                } else if let Some(cite::Citation { name, is_reversed }) = coq.citation(&text) {
                    Standing::Cited { name, is_reversed }
                } else {
                    let name = format!("{}_step{}_", self.theorem, id.index());
                    let statement = in_user_notation(coq.session, &text)?;
                    coq.accepts(&format!("Lemma {name} : {statement}. Admitted."))?;
                    Standing::Helper(HelperLemma { name, statement, proof: String::new() })
                }
            }
            _ => Standing::Unavailable,
        };
        self.standings.insert(id, standing.clone());
        Ok(standing)
    }

    /// What Coq has for the facts that some steps use.
    fn facts(&mut self, steps: Vec<&'a Step>, coq: &mut Coq) -> Outcome<Vec<Known>> {
        let certificate = self.certificate;
        let (mut steps, mut seen, mut facts) =
            (std::collections::VecDeque::from(steps), vec![], vec![]);
        while let Some(step) = steps.pop_front() {
            let &Rule::Rewrite { fact, mut backward, .. } = &step.rule else { continue };
            if seen.contains(&fact) || coq.is_late() {
                continue;
            }
            seen.push(fact);
            let name = match fact {
                Fact::Lemma(id) => match self.standing(id, coq)? {
                    Standing::Arithmetic => continue,
                    Standing::Unavailable => {
                        steps.extend(&certificate[id].proof.steps);
                        continue;
                    }
                    Standing::Cited { name, is_reversed } => {
                        backward ^= is_reversed;
                        name
                    }
                    Standing::Helper(helper) => helper.name,
                },
                Fact::Assumption(id) => {
                    // The parts of a conjunction are numbered after the name of the whole.
                    let name = &certificate[id].name;
                    let whole = || self.dictionary.facts.get(name.rsplit_once('_')?.0);
                    let Some(proof) = self.dictionary.facts.get(name).or_else(whole) else {
                        continue;
                    };
                    let head = proof.trim_start_matches(['(', '@']).split([' ', ')']).next();
                    head.unwrap_or_default().to_owned()
                }
                _ => continue,
            };
            let name = Name::from(name);
            let is_new =
                !self.section.contains(&name) && facts.iter().all(|it: &Known| it.name != name);
            if is_new && let Some(statement) = coq.statement_of(&name)? {
                let unfolded = coq.unfolded(&statement)?;
                let folded = Known { name, statement, backward, is_unfolded: false };
                facts.push(folded.clone());
                if unfolded != folded.statement {
                    facts.push(Known { statement: unfolded, is_unfolded: true, ..folded });
                }
            }
        }
        Ok(facts)
    }

    fn lemma(&self, id: Option<LemmaId>) -> &'a Lemma {
        let certificate = self.certificate;
        id.map_or(certificate.goal(), |id| &certificate[id])
    }

    /// Without facts, only the inductions on derivations are tried.
    fn prove(
        &self,
        id: Option<LemmaId>,
        facts: Option<&[Known]>,
        coq: &mut Coq,
    ) -> Outcome<Option<String>> {
        let lemma = self.lemma(id);
        let header = match self.helper(id) {
            Some(helper) => format!("Goal {}.", helper.statement),
            None => self.header.to_owned(),
        };
        let before = coq.session.mark();
        let mut proof = None;
        if coq.accepts(&format!("{header}\n{FOCUS}"))? {
            let start = coq.session.mark();
            if let Some(mut tree) = self.find_proof(lemma, facts, coq)? {
                coq.session.back_to(start)?;
                let (deadline, now) = (coq.deadline, Instant::now());
                coq.deadline = now + TRIMMING_TIME.min(deadline.saturating_duration_since(now) / 4);
                tree.trim(coq)?;
                coq.deadline = deadline;
                proof = Some(tree.text());
            }
        }
        coq.session.back_to(before)?;
        Ok(proof)
    }

    fn find_proof(
        &self,
        lemma: &Lemma,
        facts: Option<&[Known]>,
        coq: &mut Coq,
    ) -> Outcome<Option<Tree>> {
        let Some(goal) = coq.goal()? else { return Ok(None) };
        let names = names_to_introduce(&goal);
        let intros = (!names.is_empty()).then(|| format!("intros {}", names.join(" ")));
        if let Some(intros) = &intros {
            coq.accepts(&format!("{intros}."))?;
        }
        let Some(goal) = coq.goal()? else { return Ok(None) };
        let inductions = Inductions {
            certificate: self.certificate,
            phrases: &self.phrases,
            goal: &goal,
            section: &self.section,
            names: self.phrases.naming(&lemma.statement),
        };
        let mark = coq.session.mark();
        for opening in inductions.openings(lemma, coq)? {
            if facts.is_none() && !opening.is_on_derivation {
                continue;
            }
            let facts = facts.unwrap_or_default();
            if let Some(cases) =
                coq.within(OPENING_SHARE, |coq| self.prove_cases(lemma, &opening, facts, coq))?
            {
                return Ok(Some(Tree::new(
                    intros.into_iter().chain(opening.tactics).collect(),
                    cases,
                )));
            }
            coq.session.back_to(mark)?;
        }
        Ok(None)
    }

    fn prove_cases(
        &self,
        lemma: &Lemma,
        opening: &Opening,
        facts: &[Known],
        coq: &mut Coq,
    ) -> Outcome<Option<Vec<Tree>>> {
        let sentences: String =
            opening.tactics.iter().map(|tactic| format!("{tactic}. ")).collect();
        if coq.is_late() || !coq.accepts(&sentences)? {
            return Ok(None);
        }
        let certified = lemma.proof.steps.first().filter(|_| opening.has_certified_cases);
        let mut cases = vec![];
        for case in 0..coq.session.open_goals()? {
            let subgoal = certified.and_then(|induction| induction.subgoals.get(case));
            let steps = steps_from(&lemma.proof, subgoal.map_or(0, |subgoal| subgoal.step.index()));
            let mut hints = Hints::new(self.certificate, &self.phrases, &steps, &opening.names);
            hints.lemmas = facts.to_vec();
            let mut search = Search { coq, hints: &hints, tools: &self.tools, allowance: 0 };
            let Some(tree) = search.prove()? else { return Ok(None) };
            cases.push(tree);
        }
        Ok(Some(cases))
    }
}
