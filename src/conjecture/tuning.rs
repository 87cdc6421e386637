//! The strategies' numbers. None bears on soundness; a change to any may change certificates.

/// How long the agenda puts off each row of a table, in the units of a penalty. A shorter delay
/// finds that row's lemmas sooner, and spends its work on goals that another row would settle.
pub(super) mod delay {
    #[derive(Clone, Copy)]
    pub(crate) struct Delays {
        /// For a case of an induction; `None` is never.
        pub case: Option<u32>,
        /// For a whole statement.
        pub statement: u32,
    }

    /// It needs only tests. A whole statement gets its inductions first.
    pub(crate) const GENERALIZATION: Delays = Delays { case: Some(0), statement: 4 };
    /// The tactics where they are the main means, or are given little effort.
    pub(crate) const EARLY_TACTIC: Delays = Delays { case: None, statement: 2 };
    /// The tactics with lifting: a synthesis or two for each constructor.
    pub(crate) const LATE_TACTIC: Delays = Delays { case: None, statement: 22 };
    /// Many tests. Repeated variables mostly harm a whole statement.
    pub(crate) const APART: Delays = Delays { case: Some(8), statement: 2 };
    /// A quick synthesis for each fragment.
    pub(crate) const SMALL_FRAGMENTS: Delays = Delays { case: Some(3), statement: 3 };
    /// There are more of these, and their lemmas are less general.
    pub(crate) const LARGE_FRAGMENTS: Delays = Delays { case: Some(11), statement: 11 };
    /// A long synthesis for each fragment that the quick ones left.
    pub(crate) const THOROUGH_FRAGMENTS: Delays = Delays { case: Some(24), statement: 24 };
    /// A case has more to relate, since it has hypotheses.
    pub(crate) const RELATIONS: Delays = Delays { case: Some(5), statement: 8 };
    /// It costs nothing where there is no accumulator.
    pub(crate) const QUICK_ACCUMULATORS: Delays = Delays { case: None, statement: 1 };
    /// The longest synthesis, but at most one for each side.
    pub(crate) const THOROUGH_ACCUMULATORS: Delays = Delays { case: None, statement: 8 };
    /// It tests every condition for every replaced term.
    pub(crate) const CONDITIONAL: Delays = Delays { case: Some(14), statement: 14 };
    /// The subgoal does not guide it, so most of its lemmas are of no use.
    pub(crate) const EXPLORATION: Delays = Delays { case: Some(30), statement: 30 };
}

/// What is added to the priority of proposed lemmas. A higher penalty keeps the agenda from a
/// doubtful lemma, and delays the proofs that need it.
pub(super) mod penalty {
    /// For a subgoal in which no repeated subterm could be generalized.
    pub(crate) const NOTHING_REPEATED: u32 = 2;
    /// On top of that, for any restatement of the subgoal but the first.
    pub(crate) const LATER_RESTATEMENT: u32 = 1;
    /// For each more general lemma that is proposed before this one.
    pub(crate) const LESS_GENERAL: u32 = 3;
    /// For a subgoal as it stands, which leads to a nested induction.
    pub(crate) const SUBGOAL: u32 = 5;
    /// The same in the paper's algorithm, which has little else to try.
    pub(crate) const SUBGOAL_WHEN_DIRECTED: u32 = 2;
    /// For each cheaper composition that tactic 1 has removed.
    pub(crate) const LATER_COMPOSITION: u32 = 3;
    /// For tactic 1 where a side is a single recursion already.
    pub(crate) const COMPOSITION_BESIDE_RECURSION: u32 = 3;
    /// For tactic 1 on a goal that is in a form already.
    pub(crate) const COMPOSITION_IN_FORM: u32 = 3;
    /// For tactic 2 on such a goal.
    pub(crate) const SWITCH_IN_FORM: u32 = 4;
    /// For a fragment that only the premises or hypotheses have.
    pub(crate) const FRAGMENT_OUTSIDE_GOAL: u32 = 2;
    /// For a fragment that equals only a recursion, and no simpler term.
    pub(crate) const FRAGMENT_AS_RECURSION: u32 = 2;
    /// For a bound, which says less than an equation.
    pub(crate) const BOUND: u32 = 2;
    /// Exploration's penalty rises by one after each so many lemmas. More floods the agenda.
    pub(crate) const EXPLORED_PER_STEP: u32 = 2;
}

/// How many terms one synthesis may evaluate. More reaches larger answers, and is all spent
/// wherever there is no answer.
pub(super) mod effort {
    /// For a small fragment or an accumulator at first: little more than the leaves combined.
    pub(crate) const QUICK: usize = 120;
    /// For a large fragment, which has more leaves.
    pub(crate) const LARGE_FRAGMENT: usize = 2 * QUICK;
    /// From this effort on, an answer may use every function of the goal.
    pub(crate) const THOROUGH: usize = 2_500;
    /// Above `THOROUGH`, an answer must do without the target's own loop.
    pub(crate) const THOROUGH_ACCUMULATOR: usize = 2 * THOROUGH;
    /// For a tuple as a whole, before its fields are taken one by one.
    pub(crate) const WHOLE_TUPLE: usize = QUICK / 4;
    /// For a field of a tuple, from the subgoal's other subterms.
    pub(crate) const RELATION: usize = 400;
    /// For a fragment under the conditions that its arguments meet.
    pub(crate) const CONDITIONAL_FRAGMENT: usize = 400;
    /// For each case of a recursion, when the tactics go first.
    pub(crate) const QUICK_RECURSION: usize = 100;
    /// For each case of a recursion that is to equal a fragment.
    pub(crate) const FRAGMENT_RECURSION: usize = 2 * QUICK;
    /// For each case, before lifting and again after it.
    pub(crate) const LIFTED_RECURSION: usize = 600;
    /// For each case in the paper's algorithm, which has nothing to fall back on.
    pub(crate) const RECURSION_WHEN_DIRECTED: usize = 2_500;
    /// For an arithmetic model that is no polynomial.
    pub(crate) const PIECEWISE_MODEL: usize = 300;
    /// For exploration, once for each goal.
    pub(crate) const EXPLORATION: usize = 12_000;
}

/// Allowances on the work meter. More lets a long rewriting finish, and lets one that will not
/// finish hold up the search.
pub(super) mod work {
    /// For rewriting one synthesized answer or explored equation.
    pub(crate) const PER_ANSWER: u64 = 2_000;
    /// For rewriting one fragment or call, and for what follows a synthesis.
    pub(crate) const PER_TARGET: u64 = 20_000;
    /// After this, the remaining fragments wait for another turn, so that attempts get theirs.
    pub(crate) const FRAGMENTS_TURN: u64 = 30_000;
    /// So many matches against explored equations are charged as one unit.
    pub(crate) const MATCHES_PER_UNIT: u64 = 16;
}

/// How many things are looked at or proposed. A higher limit misses fewer lemmas; it costs tests
/// or syntheses on every subgoal, and room on the agenda.
pub(super) mod limit {
    /// The nodes in a side of a subgoal that is looked at.
    pub(crate) const SIDE_SIZE: u32 = 400;
    /// The ways to restate a goal by its hypotheses.
    pub(crate) const VARIANTS: usize = 7;
    /// The atoms that a hypothesis about integers is solved for.
    pub(crate) const SOLVED_ATOMS: usize = 2;
    /// The premises that are denied in turn where they cannot all hold.
    pub(crate) const CONTRAPOSITIVES: usize = 2;
    /// The subterms that one generalization tries to replace, at one test each.
    pub(crate) const GENERALIZED_SUBTERMS: usize = 40;
    /// The restatements that are also proposed as they stand.
    pub(crate) const UNGENERALIZED_RESTATEMENTS: usize = 3;

    /// The restatements that are generalized apart.
    pub(crate) const APART_RESTATEMENTS: usize = 2;
    /// The occurrences of one leaf to choose from. A choice is a set of bits in a `u32`.
    pub(crate) const APART_OCCURRENCES: u32 = 24;
    /// The choices that are tested for one restatement.
    pub(crate) const APART_TESTS: usize = 160;

    /// The recursions that tactic 1 asks the synthesizer for.
    pub(crate) const RECURSIONS_SOUGHT: usize = 8;
    /// The same when the tactics go first.
    pub(crate) const RECURSIONS_SOUGHT_QUICKLY: usize = 2;
    /// The recursions that tactic 1 proposes.
    pub(crate) const RECURSIONS_PROPOSED: usize = 3;
    /// The variables of one composition that a recursion is sought on.
    pub(crate) const RECURSION_VARIABLES: usize = 2;
    /// The parameters of a known function that is tried as a recursion, in every order.
    pub(crate) const REUSED_ARITY: usize = 4;

    /// The fragments of one size in a subgoal.
    pub(crate) const FRAGMENTS: usize = 40;
    /// The subgoal's other calls that an equation for a fragment may use.
    pub(crate) const NEARBY_CALLS: usize = 3;
    /// The lemmas about one fragment, after which no more bounds are tested.
    pub(crate) const LEMMAS_PER_FRAGMENT: usize = 3;
    /// The class of functions, binary operations, up to which a quick synthesis may use any.
    pub(crate) const ALWAYS_USABLE_CLASS: u8 = 2;

    /// The pairs of subterms that are equated for behaving alike.
    pub(crate) const EQUAL_PAIRS: usize = 5;
    /// The tuples whose fields are related to other subterms, at a synthesis for each field.
    pub(crate) const RELATED_TUPLES: usize = 2;

    /// The restatements for which a premise is sought.
    pub(crate) const CONDITIONAL_RESTATEMENTS: usize = 3;
    /// The calls in each that are replaced by a variable under a premise.
    pub(crate) const CONDITIONAL_CALLS: usize = 5;
    /// The conditions on one variable, at two tests each.
    pub(crate) const CONDITIONS: usize = 60;
    /// The fragments that get an equation under conditions.
    pub(crate) const CONDITIONAL_FRAGMENTS: usize = 5;

    /// The equations that exploration keeps, each to be matched against every subgoal.
    pub(crate) const EXPLORED_EQUATIONS: usize = 300;
    /// Those that one subgoal is offered.
    pub(crate) const EXPLORED_PROPOSED: usize = 12;
}

/// The sizes of fragments, in calls and constructors and in the order tried. A larger fragment
/// more often has an equation, which is less general.
pub(super) mod fragment_size {
    pub(crate) const SMALL: &[usize] = &[1, 2];
    pub(crate) const LARGE: &[usize] = &[3];
    pub(crate) const ALL: [usize; 3] = [2, 1, 3];
    /// From this size on, a fragment without an equation is matched with a recursion.
    pub(crate) const FOR_RECURSION: usize = 3;
    /// The same once a thorough synthesis has failed.
    pub(crate) const FOR_RECURSION_WHEN_THOROUGH: usize = 2;
}

/// Numbers of tests. More let fewer coincidences through, and take longer to evaluate.
pub(super) mod samples {
    /// On which two subterms must agree to be equated.
    pub(crate) const EQUAL_SUBTERMS: usize = 32;
    /// That must meet a new premise for its lemma to count as tested.
    pub(crate) const MEETING_CONDITION: u32 = 12;
    /// From which the rarity of a premise is estimated.
    pub(crate) const RARITY: usize = 200;
    /// To which a polynomial is fitted.
    pub(crate) const POLYNOMIAL: usize = 128;
}

/// What a leaf costs the synthesizer. A dearer leaf is combined with others later, which leaves
/// more effort for the cheap ones.
pub(super) mod cost {
    pub(crate) const LEAF: u8 = 1;
    /// What lifting adds, so that an answer without it is preferred.
    pub(crate) const LIFTED_LEAF: u8 = 2;
    /// The half and the parity of the argument of an arithmetic model.
    pub(crate) const HALVED_LEAF: u8 = 2;
    /// Exploration's variables of each sort. Few laws need a third.
    pub(crate) const EXPLORED_VARIABLES: [u8; 3] = [1, 1, 2];
}

/// The polynomials that an arithmetic model may be. More of them fit more functions, and take a
/// larger regression for each function that none fits.
pub(super) mod polynomial {
    /// What a polynomial with fractions for weights is multiplied by.
    pub(crate) const DENOMINATORS: [i64; 6] = [1, 2, 3, 4, 6, 12];

    /// The highest degree. It falls as the monomials of each degree grow in number.
    pub(crate) fn degree(variables: usize) -> usize {
        match variables {
            1 => 4,
            2..=4 => 3,
            _ => 2,
        }
    }
}
