//! The numbers that steer the search, by concern. None of them bears on a verdict.

/// How conjectures and strategies are ordered. A lower priority goes first.
pub(super) mod priority {
    /// What each further lemma on a path adds. More prefers broad searches to deep ones.
    pub const DEPTH: u32 = 3;
    /// An attempt counts only this part of its conjecture's size, since it is cheap beside the
    /// synthesis that its failure leads to.
    pub const ATTEMPT_SIZE_DIVISOR: u32 = 4;
    /// This part of a lemma's growth over the one it serves is added. Less lets lemmas diverge.
    pub const GROWTH_DIVISOR: u32 = 2;
    /// How long the first, second and third retry with more work are put off. Sooner helps long
    /// proofs, and delays the lemmas that short ones need.
    pub const RETRY_DELAYS: [u32; 3] = [9, 21, 34];
    /// How much later a strategy that has more to propose is asked again.
    pub const NEXT_TURN: u32 = 2;
    /// For a subgoal that deduction alone reached after a split, rather than the whole statement.
    pub const WITHOUT_INDUCTION: u32 = 4;
    /// For each induction that ranks above the one that met the subgoal.
    pub const LATER_INDUCTION: u32 = 2;
    /// For each unit of case splits on the way to the subgoal.
    pub const SPLIT: u32 = 2;
    /// Splits are the cases of an induction on a measure, so only this part of them counts there.
    pub const MEASURE_SPLIT_DIVISOR: u32 = 2;
    /// For a structural induction where a recursion skips over fields: its subgoals are seldom the
    /// point.
    pub const AGAINST_RECURSION: u32 = 5;
}

/// How large a conjecture counts as.
pub(super) mod size {
    /// Only half of what passes this counts, so that a lemma that must be large still gets its
    /// turn. The goal counts as no more: its size says nothing of the lemmas that it needs.
    pub const USUAL: u32 = 12;
    /// A call that is stuck halfway through its patterns is one case of a simpler statement.
    pub const HALF_MATCHED_CALL: u32 = 7;
    /// A larger term is not walked.
    pub const LARGEST_TERM: u32 = 1_000;
}

/// What is tried on one conjecture. More proves more of them at once, and slows every failure.
pub(super) mod attempt {
    /// The work of one induction at first.
    pub const FIRST_WORK: u64 = 6_000;
    /// What each retry multiplies that by.
    pub const WORK_FACTOR: u64 = 6;
    /// Up to this many retries are made merely for more splits.
    pub const RETRIES_FOR_SPLITS: u32 = 2;
    /// How many structural inductions are tried, and how many on a measure.
    pub const MOST_INDUCTIONS: usize = 3;
    /// How many stuck subgoals of one induction are offered to the strategies.
    pub const MOST_SUBGOALS: usize = 6;
}

/// Allowances of work. More lets a hard task finish, and lets a hopeless one hold up the rest.
pub(super) mod work {
    /// For a strategy's rewriting, and for learning a lemma.
    pub const LEMMA: u64 = 60_000;
    /// For proving one hint, or finding it false.
    pub const HINT: u64 = 12_000;
    /// After this much, the hints that could not be proved are assumed. Sooner gives more proofs
    /// that rest on them.
    pub const BEFORE_ASSUMING_HINTS: u64 = 400_000;
    /// For one lemma of an arithmetic model.
    pub const MODEL_LEMMA: u64 = 120_000;
    /// This many steps of the evaluator count as one unit.
    pub const EVALUATION_STEPS: u64 = 4;
    /// For the first round. Each later one gets half as much again. Small rounds let the line that
    /// suits an easy goal win soon; large ones switch less often.
    pub const FIRST_ROUND: u64 = 3_000;
    pub const LARGEST_ROUND: u64 = 100_000;
}

/// The refuter's share of a round, in parts of a line's. More finds counterexamples sooner, and
/// slows the proofs of true goals.
pub(super) mod refuter_share {
    pub const PARTS: u64 = 8;
    /// A test failed, or hardly any met the premises.
    pub const UNTESTED: u64 = 32;
    /// The goal says that something never happens, which tests are worst at confirming.
    pub const DENIAL: u64 = 16;
    pub const THINLY_TESTED: u64 = 6;
    pub const WELL_TESTED: u64 = 1;
    /// How many tests must meet the premises for a goal to be thinly tested, and well tested.
    pub const FEW_TESTS: u32 = 3;
    pub const ENOUGH_TESTS: u32 = 72;
}

/// Estimates of memory, in bytes.
pub(super) mod bytes {
    pub const GRAPH_NODE: usize = 400;
    pub const QUEUED_TASK: usize = 48;
}
