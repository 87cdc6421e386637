//! Inductive predicates whose rules follow the structure of an argument, as recursive functions.
//!
//! The rules' conclusions are compiled like the patterns of a match. A leaf of the resulting tree
//! says that the premises of some rule that fits there hold.

use std::rc::Rc;

use super::formulas::prelude;
use super::mentions::globals;
use super::reduce::{free_variables, spine, substitute};
use super::rules::{Index, Rule};
use super::{Instance, Outcome, Translator};
use crate::coq::gallina::syntax::{Arm, Binder, Declaration, Inductive, Match, Name, Term};

/// A predicate whose tree would be larger is left to its rules.
const MOST_LEAVES: usize = 200;

/// A constructor of a datatype, applied.
struct Construction {
    datatype: Rc<Inductive>,
    /// The constructor's position in the datatype.
    position: usize,
    fields: Vec<Term>,
}

/// A rule on one path of the tree.
#[derive(Clone)]
struct Row<'r> {
    rule: &'r Rule,
    /// What is still to be compared.
    pending: Vec<Index>,
    /// The constructor patterns that the path has matched.
    matched: Vec<Index>,
}

/// What is the same throughout a tree.
struct Tree<'a> {
    instance: &'a Instance,
    rules: &'a [Rule],
    /// The position of the argument that gets smaller, if the predicate is recursive.
    decreasing: Option<usize>,
    leaves: usize,
    variables: usize,
}

fn joined(connective: &str, neutral: &str, parts: Vec<Term>) -> Term {
    let join = |rest, part| prelude(connective, &[part, rest]);
    parts.into_iter().rev().reduce(join).unwrap_or_else(|| prelude(neutral, &[]))
}

fn conjunction(parts: Vec<Term>) -> Term {
    joined("Logic.and", "Logic.True", parts)
}

/// The number of leading `forall`s.
fn arity(ty: &Term) -> usize {
    match ty {
        Term::Forall(_, rest) => 1 + arity(rest),
        _ => 0,
    }
}

impl Tree<'_> {
    fn head(&self) -> &Term {
        spine(&self.instance.applied).0
    }

    fn is_recursive(&self, claim: &Term) -> bool {
        matches!(self.head(), Term::Global(name) if globals(claim).contains(name))
    }

    /// A name that no rule has, and no other field.
    fn new_variable(&mut self) -> Name {
        loop {
            self.variables += 1;
            let name: Name = format!("part{}", self.variables).into();
            if self.rules.iter().all(|rule| rule.scope.type_of(&name).is_none()) {
                return name;
            }
        }
    }
}

impl Translator<'_> {
    /// A proposition over the instance's parameters that says what the rules say, if there is one
    /// whose recursion is structural.
    pub(super) fn structural_body(
        &mut self,
        instance: &Instance,
        rules: &[Rule],
    ) -> Outcome<Option<Term>> {
        let mut tree = Tree { instance, rules, decreasing: None, leaves: 0, variables: 0 };
        let mut rows: Vec<Row> = rules
            .iter()
            .map(|rule| Row { rule, pending: rule.indices.clone(), matched: Vec::new() })
            .collect();
        if rules.iter().flat_map(Rule::premises).any(|premise| tree.is_recursive(premise)) {
            let Some(position) = self.decreasing_argument(&tree)? else { return Ok(None) };
            tree.decreasing = Some(position);
            // It is matched first, so that it is the argument that a call waits for.
            let subject = &spine(&instance.applied).1[position];
            for row in &mut rows {
                row.pending.sort_by_key(|index| Term::Local(index.subject.clone()) != *subject);
            }
        }
        self.compile(&mut tree, rows)
    }

    /// The first argument that each recursive premise takes from inside the conclusion's.
    fn decreasing_argument(&mut self, tree: &Tree) -> Outcome<Option<usize>> {
        let rules = tree.rules;
        let count = spine(&tree.instance.applied).1.len();
        let indices = rules.first().map_or(0, |rule| rule.indices.len());
        for (index, position) in (count - indices..count).enumerate() {
            let mut descends = true;
            for rule in rules {
                for premise in rule.premises().filter(|premise| tree.is_recursive(premise)) {
                    let (head, args) = spine(premise);
                    descends &= match (args.get(position), rule.indices.get(index)) {
                        (Some(part), Some(whole)) if head == tree.head() => {
                            self.is_inside(part, &whole.pattern)?
                        }
                        _ => false,
                    };
                }
            }
            if descends {
                return Ok(Some(position));
            }
        }
        Ok(None)
    }

    /// Whether only constructors, and at least one, lie between the two.
    fn is_inside(&mut self, part: &Term, whole: &Term) -> Outcome<bool> {
        for field in self.construction(whole)?.map_or(Vec::new(), |built| built.fields) {
            if field == *part || self.is_inside(part, &field)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Binary numbers and strings are literals here: they are compared whole.
    fn construction(&mut self, pattern: &Term) -> Outcome<Option<Construction>> {
        let (Term::Global(name), args) = spine(pattern) else { return Ok(None) };
        let constructor = self.global(name)?;
        let Declaration::Constructor(ty) = &constructor.declaration else { return Ok(None) };
        let ty = self.global(ty)?;
        let Declaration::Inductive(datatype) = &ty.declaration else { return Ok(None) };
        if ["Coq.Numbers.", "Coq.Strings."].iter().any(|prefix| ty.full_name.starts_with(prefix)) {
            return Ok(None);
        }
        let last_part = |name: &Name| name.rsplit('.').next().map(str::to_owned);
        let is_this = |other: &Binder| last_part(&other.name) == last_part(name);
        Ok(datatype.constructors.iter().position(is_this).map(|position| Construction {
            datatype: datatype.clone(),
            position,
            fields: args.iter().skip(datatype.params).cloned().collect(),
        }))
    }

    fn compile(&mut self, tree: &mut Tree, rows: Vec<Row>) -> Outcome<Option<Term>> {
        let most_pending = rows.iter().map(|row| row.pending.len()).max().unwrap_or(0);
        for column in 0..most_pending {
            for index in rows.iter().filter_map(|row| row.pending.get(column)) {
                if let Some(built) = self.construction(&index.pattern)? {
                    return self.case_split(tree, &rows, &index.subject, &built.datatype);
                }
            }
        }
        tree.leaves += 1;
        let mut cases = Vec::new();
        for row in &rows {
            let Some(case) = self.applies(tree, row)? else { return Ok(None) };
            cases.push(case);
        }
        Ok((tree.leaves <= MOST_LEAVES).then(|| joined("Logic.or", "Logic.False", cases)))
    }

    /// A match on the subject, with the rows that fit in each arm.
    fn case_split(
        &mut self,
        tree: &mut Tree,
        rows: &[Row],
        subject: &Name,
        datatype: &Inductive,
    ) -> Outcome<Option<Term>> {
        let mut arms = Vec::new();
        for (position, constructor) in datatype.constructors.iter().enumerate() {
            let count = arity(&constructor.ty).saturating_sub(datatype.params);
            let fields: Vec<Name> = (0..count).map(|_| tree.new_variable()).collect();
            let mut fitting = Vec::new();
            for row in rows {
                fitting.extend(self.specialized(row, subject, position, &fields)?);
            }
            let Some(body) = self.compile(tree, fitting)? else { return Ok(None) };
            arms.push(Arm {
                constructor: constructor.name.clone(),
                params: datatype.params,
                fields,
                body,
            });
        }
        let subject = Term::Local(subject.clone());
        let result = Some(tree.instance.result.clone());
        Ok(Some(Term::Match(Rc::new(Match { subject, result, arms }))))
    }

    /// The row where the subject is known to be this constructor, unless it asks for another.
    fn specialized<'r>(
        &mut self,
        row: &Row<'r>,
        subject: &Name,
        constructor: usize,
        fields: &[Name],
    ) -> Outcome<Option<Row<'r>>> {
        let mut row = row.clone();
        if let Some(at) = row.pending.iter().position(|index| index.subject == *subject)
            && let Some(built) = self.construction(&row.pending[at].pattern)?
        {
            if built.position != constructor {
                return Ok(None);
            }
            let parts = fields.iter().cloned().zip(built.fields);
            let parts = parts.map(|(subject, pattern)| Index { subject, pattern });
            row.matched.extend(row.pending.splice(at..=at, parts));
        }
        Ok(Some(row))
    }

    /// That the rule applies, once its constructors are matched. There is no such proposition if
    /// a recursive premise has a variable that the conclusion does not determine.
    fn applies(&mut self, tree: &Tree, row: &Row) -> Outcome<Option<Term>> {
        let mut unbound: Vec<&Binder> = row.rule.variables().collect();
        let mut bound = Vec::new();
        let mut parts = Vec::new();
        for Index { subject, pattern } in &row.pending {
            let subject = Term::Local(subject.clone());
            let is_pattern = |binder: &&Binder| Term::Local(binder.name.clone()) == *pattern;
            if let Some(at) = unbound.iter().position(is_pattern) {
                bound.push((&unbound.remove(at).name, subject));
            } else {
                let ty = self.type_of(pattern, &row.rule.scope)?;
                parts.push(prelude("Logic.eq", &[ty, subject, pattern.clone()]));
            }
        }
        parts.extend(row.rule.premises().map(|premise| on_matched_part(tree, row, premise)));

        let is_open = |part: &Term| {
            free_variables(part).iter().any(|free| unbound.iter().any(|it| it.name == *free))
        };
        let (open, mut closed): (Vec<Term>, Vec<Term>) = parts.into_iter().partition(is_open);
        if open.iter().any(|part| tree.is_recursive(part)) {
            return Ok(None);
        }
        if !open.is_empty() {
            closed.push(unbound.iter().rev().fold(conjunction(open), |body, &binder| {
                let predicate = Term::Fun(Rc::new(binder.clone()), Rc::new(body));
                prelude("Logic.ex", &[binder.ty.clone(), predicate])
            }));
        }
        let replace = |claim: Term, (name, value): &(&Name, Term)| substitute(&claim, name, value);
        Ok(Some(bound.iter().fold(conjunction(closed), replace)))
    }
}

/// In `sorted (y :: l) -> sorted (x :: y :: l)`, the premise is a call on the tail that was
/// matched, which shows it to be smaller.
fn on_matched_part(tree: &Tree, row: &Row, premise: &Term) -> Term {
    let (head, args) = spine(premise);
    if let Some(position) = tree.decreasing.filter(|_| head == tree.head())
        && let Some(part) = row.matched.iter().find(|it| args.get(position) == Some(&it.pattern))
    {
        let mut args = args.to_vec();
        args[position] = Term::Local(part.subject.clone());
        return Term::Apply(Rc::new(head.clone()), args);
    }
    premise.clone()
}
