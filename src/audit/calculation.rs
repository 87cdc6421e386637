//! A proof as calculations. The steps that work on one goal `a = b` become one chain of equalities
//! from `a` to `b`: those on the left side in order, then those on the right side in reverse.

use equicert_kernel::logic::{Equation, Head, Sort, SortId, TermId, VarId};
use equicert_kernel::proof::{Part, Position, Proof, Rule, Step, Subgoal};
use equicert_kernel::{Certificate, Lemma};

use super::notation::{Change, Changes, Notation, Piece};
use super::reasons::{Hypotheses, HypothesisId, Reason, Word, citation, computation, listing};
use super::steps::bounding_positions;

/// A calculation, by its position in the list for its proof. The first is the proof's own.
pub(super) type CalculationId = usize;

/// The proof of one goal.
#[derive(Debug, Default)]
pub(super) struct Calculation {
    /// What is known besides the hypotheses of the calculations around it.
    pub known: Vec<Known>,
    pub lines: Vec<Line>,
    /// The cases that fill the gap in the chain, if it has one.
    pub cases: Vec<Case>,
}

/// A hypothesis, and the calculation that proves it if it is not given.
#[derive(Debug)]
pub(super) struct Known {
    pub id: HypothesisId,
    pub statement: String,
    pub reason: Reason,
    pub proof: Option<CalculationId>,
}

/// A term of a chain, and why it equals the one before. The first has no reason.
#[derive(Debug)]
pub(super) struct Line {
    pub term: Vec<Piece>,
    pub reason: Reason,
    /// The proofs of the premises of the fact that the reason cites.
    pub conditions: Vec<CalculationId>,
}

#[derive(Debug)]
pub(super) struct Case {
    pub kind: &'static str,
    pub label: String,
    pub proof: CalculationId,
}

/// One equality of a chain, read from the goal's left side to its right side.
struct Link<'a> {
    from: TermId,
    to: TermId,
    place: Place<'a>,
    reason: Reason,
    conditions: Vec<CalculationId>,
}

/// Where the two terms of a link differ.
#[derive(Clone, Copy)]
enum Place<'a> {
    Path(&'a [usize]),
    /// A reduction can change a term in many places.
    Anywhere,
    /// The link is the goal that the last step closes or splits.
    Unmarked,
}

impl<'a> Place<'a> {
    fn against(self, other: TermId) -> Change<'a> {
        match self {
            Place::Path(path) => Change::At(path),
            Place::Anywhere => Change::Against(other),
            Place::Unmarked => Change::Nowhere,
        }
    }
}

/// The links of a calculation whose last step is still to come, in the order of their steps.
#[derive(Default)]
struct Sides<'a> {
    left: Vec<Link<'a>>,
    right: Vec<Link<'a>>,
}

/// The calculations of a proof. Their text is taken from `room`.
pub(super) fn calculations(
    certificate: &Certificate,
    lemma: &Lemma,
    room: &mut usize,
) -> Vec<Calculation> {
    let proof = &lemma.proof;
    let mut builder = Builder {
        certificate,
        proof,
        notation: Notation::new(certificate, &lemma.statement.vars, *room),
        hypotheses: Hypotheses::new(proof),
        calculations: vec![Calculation::default()],
        sides: vec![Sides::default()],
        owners: vec![0; proof.steps.len()],
    };
    for (position, premise) in proof.hypotheses.iter().enumerate() {
        let (id, statement) =
            (HypothesisId { step: 0, position }, builder.notation.statement(premise));
        let reason = words("given");
        builder.calculations[0].known.push(Known { id, statement, reason, proof: None });
    }
    for (at, step) in proof.steps.iter().enumerate() {
        builder.hypotheses.enter(at);
        builder.step(builder.owners[at], step);
    }
    *room = builder.notation.room;
    builder.calculations
}

struct Builder<'a> {
    certificate: &'a Certificate,
    proof: &'a Proof,
    notation: Notation<'a>,
    hypotheses: Hypotheses,
    calculations: Vec<Calculation>,
    /// One for each calculation.
    sides: Vec<Sides<'a>>,
    /// The calculation that each step belongs to. A step comes first and fills in its children's.
    owners: Vec<CalculationId>,
}

impl<'a> Builder<'a> {
    fn step(&mut self, owner: CalculationId, step: &'a Step) {
        match &step.rule {
            Rule::Refl => self.close(owner, step.goal, None),
            Rule::Reduce(_) => self.reduce(owner, step),
            Rule::Rewrite { at, fact, .. } => {
                let reason = citation(&self.hypotheses, *fact);
                self.replace(owner, step, at, reason);
            }
            Rule::Ring(at, _) => self.replace(owner, step, at, words("arithmetic")),
            Rule::Have(_) => self.learn(owner, step, words("shown here")),
            Rule::Inject(position) => {
                self.learn(owner, step, self.citing("fields of ", [*position]));
            }
            Rule::Measure { measures, .. } => {
                let measures = measures.iter().map(|&term| self.notation.term(term)).collect();
                self.learn(owner, step, with_code("induction on the measure ", measures));
            }
            Rule::Clash(position) => {
                self.close(owner, step.goal, Some(self.citing("contradiction in ", [*position])));
            }
            Rule::Linear(refutations) => {
                let bounds = bounding_positions(refutations);
                let start =
                    if bounds.is_empty() { "linear arithmetic" } else { "linear arithmetic, " };
                self.close(owner, step.goal, Some(self.citing(start, bounds)));
            }
            Rule::Cases(term, cases) => {
                let subject = self.notation.term(*term);
                let labels = self.patterns(&subject, self.certificate[*term].sort, cases);
                self.split(owner, step, with_code("cases on ", vec![subject]), "case", labels);
            }
            Rule::Induct(parts) => self.induct(owner, step, parts),
            Rule::Generalize { bindings, .. } => {
                let bindings = bindings.iter().map(|&(var, term)| {
                    format!("{} for {}", self.notation.variable(var), self.notation.term(term))
                });
                let label = bindings.collect::<Vec<_>>().join(", ");
                self.split(owner, step, words("generalization"), "with", vec![label]);
            }
        }
    }

    /// Gives each subgoal but the last a calculation of its own, and goes on with the last.
    /// Returns those calculations and the new goal.
    fn go_on(&mut self, owner: CalculationId, step: &Step) -> (Vec<CalculationId>, Equation) {
        let Some((last, earlier)) = step.subgoals.split_last() else { return (vec![], step.goal) };
        self.owners[last.step.index()] = owner;
        let conditions = earlier.iter().map(|subgoal| self.open(subgoal)).collect();
        (conditions, self.proof.steps[last.step.index()].goal)
    }

    fn open(&mut self, subgoal: &Subgoal) -> CalculationId {
        let id = self.calculations.len();
        self.calculations.push(Calculation::default());
        self.sides.push(Sides::default());
        self.owners[subgoal.step.index()] = id;
        id
    }

    fn replace(&mut self, owner: CalculationId, step: &Step, at: &'a Position, reason: Reason) {
        let (conditions, new) = self.go_on(owner, step);
        let (old, place, sides) = (step.goal, Place::Path(&at.path), &mut self.sides[owner]);
        if at.right {
            sides.right.push(Link { from: new.right, to: old.right, place, reason, conditions });
        } else {
            sides.left.push(Link { from: old.left, to: new.left, place, reason, conditions });
        }
    }

    fn reduce(&mut self, owner: CalculationId, step: &Step) {
        let (_, new) = self.go_on(owner, step);
        let (certificate, has_room) = (self.certificate, self.notation.room > 0);
        let link = |from, to| {
            let reason = if has_room { computation(certificate, from, to) } else { words("...") };
            Link { from, to, place: Place::Anywhere, reason, conditions: vec![] }
        };
        let (old, sides) = (step.goal, &mut self.sides[owner]);
        if old.left != new.left {
            sides.left.push(link(old.left, new.left));
        }
        if old.right != new.right {
            sides.right.push(Link { from: new.right, to: old.right, ..link(old.right, new.right) });
        }
    }

    /// A step that keeps the goal and adds hypotheses. They do not depend on how far the chain has
    /// come, so they are listed before it.
    fn learn(&mut self, owner: CalculationId, step: &Step, reason: Reason) {
        let proof = self.go_on(owner, step).0.pop();
        let Some(last) = step.subgoals.last() else { return };
        // Only the first says why, since a reason can be long.
        let mut reason = Some(reason);
        for (id, statement) in self.hypotheses.new_in(last) {
            let statement = self.notation.statement(statement);
            let reason = reason.take().unwrap_or_else(|| words("likewise"));
            self.calculations[owner].known.push(Known { id, statement, reason, proof });
        }
    }

    fn induct(&mut self, owner: CalculationId, step: &Step, parts: &[Part]) {
        let mut subjects = vec![];
        let mut labels = vec![];
        for part in parts {
            let subject = self.notation.variable(part.variable);
            labels.extend(self.patterns(
                &subject,
                self.certificate[part.variable].sort,
                &part.cases,
            ));
            subjects.push(subject);
        }
        self.split(owner, step, with_code("induction on ", subjects), "case", labels);
    }

    fn patterns(&mut self, subject: &str, sort: SortId, cases: &[Vec<VarId>]) -> Vec<String> {
        let Sort::Data { ctors, .. } = &self.certificate[sort] else { return vec![] };
        let labels = ctors.iter().zip(cases).map(|(&ctor, fields)| {
            let pattern = self.notation.applied(Some(Head::Ctor(ctor)), fields);
            self.notation.room = self.notation.room.saturating_sub(subject.len());
            if self.notation.room == 0 { pattern } else { format!("{subject} is {pattern}") }
        });
        labels.collect()
    }

    /// Ends a calculation with a gap, which the calculations of the step's subgoals fill.
    fn split(
        &mut self,
        owner: CalculationId,
        step: &Step,
        mut reason: Reason,
        kind: &'static str,
        labels: Vec<String>,
    ) {
        reason.push(Word::Plain(", below"));
        self.close(owner, step.goal, Some(reason));
        for (subgoal, label) in step.subgoals.iter().zip(labels) {
            let proof = self.open(subgoal);
            for (id, statement) in self.hypotheses.new_in(subgoal) {
                let reason = words(origin(&step.rule));
                let statement = self.notation.statement(statement);
                self.calculations[proof].known.push(Known { id, statement, reason, proof: None });
            }
            self.calculations[owner].cases.push(Case { kind, label, proof });
        }
    }

    /// Writes the chain. `reason` is why the sides of its last goal are equal, if they differ.
    fn close(&mut self, owner: CalculationId, goal: Equation, reason: Option<Reason>) {
        let Sides { left: mut links, right } = std::mem::take(&mut self.sides[owner]);
        let is_trivial = links.is_empty() && right.is_empty();
        let reason = reason.or_else(|| is_trivial.then(|| words("the same term")));
        links.extend(reason.map(|reason| {
            let place = Place::Unmarked;
            Link { from: goal.left, to: goal.right, place, reason, conditions: vec![] }
        }));
        links.extend(right.into_iter().rev());

        let below = |next: Option<&Link<'a>>| match next {
            Some(link) => link.place.against(link.to),
            None => Change::Nowhere,
        };
        let first = links.first().map_or(goal.left, |link| link.from);
        let changes = Changes { above: Change::Nowhere, below: below(links.first()) };
        let term = self.notation.marked(first, changes);
        let mut lines = vec![Line { term, reason: vec![], conditions: vec![] }];
        let mut links = links.into_iter().peekable();
        while let Some(Link { from, to, place, reason, conditions }) = links.next() {
            let changes = Changes { above: place.against(from), below: below(links.peek()) };
            lines.push(Line { term: self.notation.marked(to, changes), reason, conditions });
        }
        self.calculations[owner].lines = lines;
    }

    fn citing(&self, start: &'static str, positions: impl IntoIterator<Item = usize>) -> Reason {
        let cited = positions.into_iter().map(|position| self.hypotheses.cite(position));
        listing(start, cited)
    }
}

/// Where a hypothesis of a case comes from.
fn origin(rule: &Rule) -> &'static str {
    match rule {
        Rule::Induct(_) => "given by the induction",
        _ => "in this case",
    }
}

fn words(text: &'static str) -> Reason {
    vec![Word::Plain(text)]
}

fn with_code(start: &'static str, terms: Vec<String>) -> Reason {
    listing(start, terms.into_iter().map(Word::Code))
}
