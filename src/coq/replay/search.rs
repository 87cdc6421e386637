//! The proof of one goal without induction.
//!
//! Most tactics here keep a true goal true, so they are never taken back, and the search fails
//! at the first goal that none of them changes. Only guesses are backtracked.

use super::coq::{Coq, Outcome};
use super::goal::{Branch, Goal, Strategy};
use super::hints::Hints;
use super::tree::{FOCUS, Tree};
use crate::coq::dictionary::Translation;

/// The most tactics on one branch.
const MAX_LENGTH: usize = 70;
/// The most guesses on one branch.
const MAX_GUESSES: usize = 3;
/// The most goals that are looked at under one outermost guess.
const GOALS_PER_GUESS: usize = 60;

/// The tactics that depend on what the file has loaded.
#[derive(Clone, Debug)]
pub(super) struct Tools {
    /// A `simpl` that leaves alone the arithmetic which `lia` could not read once unfolded.
    pub simpl: String,
    /// Whether `Z.div_mod_to_equations` exists.
    pub has_division: bool,
    /// The equivalences that stand for the definitions of some predicates.
    pub unfoldings: Vec<String>,
}

impl Tools {
    pub fn new(coq: &mut Coq, translation: &Translation) -> Outcome<Tools> {
        let dictionary = &translation.dictionary;
        let mut kept: Vec<&str> = vec![];
        let texts = || dictionary.symbols.values().map(|symbol| &symbol.text);
        if texts().any(|text| text.contains("Nat.div") || text.contains("Nat.modulo")) {
            kept.extend(["Nat.div", "Nat.modulo"]);
        }
        let has_division = coq.would_accept("Print Ltac Z.div_mod_to_equations.")?;
        if translation.query.contains("Int") && coq.would_accept("Check (Z.add, Z.div).")? {
            kept.extend(["Z.add", "Z.sub", "Z.mul", "Z.div", "Z.modulo", "Z.of_nat"]);
        }
        let simpl = if kept.is_empty() {
            "simpl".to_owned()
        } else {
            format!("cbn -[Nat.ltb {}]", kept.join(" "))
        };
        Ok(Tools {
            simpl,
            has_division,
            unfoldings: dictionary.unfoldings.values().cloned().collect(),
        })
    }
}

pub(super) struct Search<'a, 's> {
    pub coq: &'a mut Coq<'s>,
    pub hints: &'a Hints,
    pub tools: &'a Tools,
    /// How many more goals the current guess may look at.
    pub allowance: usize,
}

/// A kind of tactic. It runs one that applies to the goal, if there is one, and returns it.
type Rule<'a, 's> = fn(&mut Search<'a, 's>, &Goal, &mut Branch) -> Outcome<Option<String>>;

impl<'a, 's> Search<'a, 's> {
    /// The rules in order of preference. Each is tried only where those before it do nothing.
    const RULES: [Rule<'a, 's>; 15] = [
        Self::introduce,
        Self::decompose,
        Self::compute,
        Self::rewrite_with_ground,
        Self::rewrite_with_quantified,
        Self::close_quickly,
        Self::add_close_instance,
        Self::discharge,
        Self::invert_without_fork,
        Self::unfold,
        Self::split_stuck,
        Self::split_connective,
        Self::close_slowly,
        Self::align,
        Self::split_as_certified,
    ];

    /// The rules for when no guess works either.
    const LAST_RESORTS: [Rule<'a, 's>; 3] =
        [Self::invert_with_fork, Self::add_distant_instance, Self::split_argument];

    /// Proves the first goal, or leaves Coq as it was.
    pub fn prove(&mut self) -> Outcome<Option<Tree>> {
        for strategy in [Strategy::Rewrite, Strategy::Instantiate] {
            if let Some(tree) = self.prove_first(Branch::new(strategy))? {
                return Ok(Some(tree));
            }
        }
        Ok(None)
    }

    fn prove_first(&mut self, branch: Branch) -> Outcome<Option<Tree>> {
        let mark = self.coq.session.mark();
        if self.coq.accepts(FOCUS)?
            && let Some(tree) = self.prove_focused(branch)?
            && self.coq.accepts("}")?
        {
            return Ok(Some(tree));
        }
        self.coq.session.back_to(mark)?;
        Ok(None)
    }

    fn prove_focused(&mut self, mut branch: Branch) -> Outcome<Option<Tree>> {
        let mut tactics = vec![];
        while branch.length < MAX_LENGTH && !self.coq.is_late() {
            if branch.guesses > 0 {
                let Some(left) = self.allowance.checked_sub(1) else { break };
                self.allowance = left;
            }
            let Some(goal) = self.coq.goal()? else { break };
            branch.length += 1;
            let mut tactic = self.apply_first(&Self::RULES, &goal, &mut branch)?;
            if tactic.is_none() {
                if let Some(tree) = self.guess(&goal, &mut branch)? {
                    return Ok(Some(Tree::new(tactics, vec![tree])));
                }
                if branch.guesses == 0 {
                    tactic = self.apply_first(&Self::LAST_RESORTS, &goal, &mut branch)?;
                }
            }
            let Some(tactic) = tactic else { break };
            tactics.push(tactic);
            if self.coq.session.open_goals()? != 1 {
                return Ok(self.prove_all(&branch)?.map(|branches| Tree::new(tactics, branches)));
            }
        }
        Ok(None)
    }

    fn apply_first(
        &mut self,
        rules: &[Rule<'a, 's>],
        goal: &Goal,
        branch: &mut Branch,
    ) -> Outcome<Option<String>> {
        for rule in rules {
            if let Some(tactic) = rule(self, goal, branch)? {
                return Ok(Some(tactic));
            }
        }
        Ok(None)
    }

    fn prove_all(&mut self, branch: &Branch) -> Outcome<Option<Vec<Tree>>> {
        let mut trees = vec![];
        for _ in 0..self.coq.session.open_goals()? {
            let mut branch = branch.clone();
            branch.forks += 1;
            let Some(tree) = self.prove_first(branch)? else { return Ok(None) };
            trees.push(tree);
        }
        Ok(Some(trees))
    }

    fn guess(&mut self, goal: &Goal, branch: &mut Branch) -> Outcome<Option<Tree>> {
        if branch.guesses == MAX_GUESSES {
            return Ok(None);
        }
        for tactic in self.guesses(goal)? {
            if self.coq.is_late() || !branch.is_first(("guess", &tactic, &goal.claim, branch.forks))
            {
                continue;
            }
            let mark = self.coq.session.mark();
            if !self.coq.accepts(&format!("{tactic}."))? {
                continue;
            }
            if branch.guesses == 0 {
                self.allowance = GOALS_PER_GUESS;
            }
            let mut guessed = branch.clone();
            guessed.guesses += 1;
            if let Some(branches) = self.prove_all(&guessed)? {
                return Ok(Some(Tree::new(vec![tactic], branches)));
            }
            self.coq.session.back_to(mark)?;
        }
        Ok(None)
    }

    /// Runs the first tactic that works, unless the branch has already tried for this purpose.
    pub fn once(
        &mut self,
        purpose: impl std::hash::Hash,
        tactics: &[String],
        branch: &mut Branch,
    ) -> Outcome<Option<String>> {
        if branch.is_first(purpose) { self.coq.first_of(tactics) } else { Ok(None) }
    }
}
