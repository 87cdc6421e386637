//! Induction on a type that occurs in itself inside a container, such as a rose tree.

use equicert_kernel::logic::{Sort, SortId, Statement, VarId};
use equicert_kernel::proof::Part;

use super::coq::{Coq, Outcome};
use super::induction::{Inductions, around};

impl Inductions<'_> {
    /// A statement under a name for one of its variables, which stays free.
    fn claim_of(
        &self,
        statement: &Statement,
        free: VarId,
        name: &str,
        coq: &mut Coq,
    ) -> Outcome<Option<String>> {
        let mut names = self.phrases.naming(statement);
        names.set(free, name);
        let mut statement = statement.clone();
        statement.vars.retain(|&variable| variable != free);
        let claim = self.phrases.statement_under(&statement, &names);
        let (Ok(claim), Ok(ty)) = (claim, self.phrases.sort(self.sort_of(free))) else {
            return Ok(None);
        };
        let shown = coq.reworded(&format!("fun {name} : {ty} => {claim}"))?;
        let body = shown.split_once("=> ").and_then(|(_, body)| body.strip_suffix(')'));
        Ok(Some(body.map_or(claim, str::to_owned)))
    }

    fn sort_of(&self, variable: VarId) -> SortId {
        self.certificate[variable].sort
    }

    /// An induction on a type that occurs in itself inside a list or the like. Coq's own principle
    /// has no hypothesis there, so this is a `fix` with an inner induction on the container.
    pub fn nested(&self, parts: &[Part], coq: &mut Coq) -> Outcome<Option<Vec<String>>> {
        let [first, second] = parts else { return Ok(None) };
        let Some(subject) = self.name_in_goal(first.variable) else { return Ok(None) };
        let reverted = self.dependents(&subject, |name| *name != subject);
        let type_of =
            |part: &Part| self.phrases.sort(self.sort_of(part.variable)).unwrap_or_default();
        let is_on_container = type_of(first).len() > type_of(second).len();
        let (outer, inner) = if is_on_container { (second, first) } else { (first, second) };

        let mut fresh = self.goal.fresh_names();
        let [recur, hypothesis, node, container, element] =
            ["recur", "IH", "node", "children", "child"].map(|name| fresh.take(name));
        let Some(claim) = self.claim_of(&inner.statement, inner.variable, &container, coq)? else {
            return Ok(None);
        };
        let (outer_sort, inner_sort) = (self.sort_of(outer.variable), self.sort_of(inner.variable));
        let within = cases_with(
            &self.fields_of(inner_sort),
            outer_sort,
            &element,
            &format!("pose proof ({recur} {element})"),
        );
        let assertion =
            format!("assert ({hypothesis} : {claim}); [induction {container} {within} |]");
        let split = cases_with(&self.fields_of(outer_sort), inner_sort, &container, &assertion);
        let recursion =
            format!("fix {recur} 1; intro {node}; destruct {node} {split}; clear {recur}");
        if !is_on_container {
            let names = [&[subject][..], &reverted].concat().join(" ");
            return Ok(Some(vec![format!("revert {names}"), recursion]));
        }
        let Some(claim) = self.claim_of(&outer.statement, outer.variable, &node, coq)? else {
            return Ok(None);
        };
        let induction = around(&format!("induction {subject}"), &reverted).join("; ");
        let statement = format!("forall {node} : {}, {claim}", type_of(outer));
        let name = fresh.take("Hnodes");
        Ok(Some(vec![format!("assert ({name} : {statement}); [{recursion} | {induction}]")]))
    }

    /// The sorts of the fields of each constructor.
    fn fields_of(&self, sort: SortId) -> Vec<&[SortId]> {
        match &self.certificate[sort] {
            Sort::Data { ctors, .. } => {
                ctors.iter().map(|&it| &self.certificate[it].fields[..]).collect()
            }
            _ => vec![],
        }
    }

    /// Stands in for an induction on the size of a list of trees. That the statement survives one
    /// more tree is shown by recursion on the tree, and so with the statement for its children.
    pub fn on_forest(
        &self,
        statement: &Statement,
        forest: VarId,
        coq: &mut Coq,
    ) -> Outcome<Option<Vec<String>>> {
        let list = self.sort_of(forest);
        let [[], &[tree, _]] = self.fields_of(list)[..] else { return Ok(None) };
        let shapes = self.fields_of(tree);
        let Some(subject) = self.name_in_goal(forest) else { return Ok(None) };
        if !shapes.iter().any(|fields| fields.contains(&list)) {
            return Ok(None);
        }
        let mut fresh = self.goal.fresh_names();
        let [recur, step, hypothesis, node, rest, children] =
            ["recur", "Hstep", "IH", "node", "rest", "children"].map(|name| fresh.take(name));
        let mut general = statement.clone();
        general.vars.retain(|&variable| variable != forest);
        let at = |value: &str| {
            let mut names = self.names.clone();
            names.set(forest, value);
            self.phrases.statement_under(&general, &names)
        };
        let (Ok(before), Ok(after), Ok(ty)) =
            (at(&rest), at(&format!("(cons {node} {rest})")), self.phrases.sort(list))
        else {
            return Ok(None);
        };
        let claim = coq.reworded(&format!("forall {node} ({rest} : {ty}), {before} -> {after}"))?;
        let Some(of_children) = self.claim_of(statement, forest, &children, coq)? else {
            return Ok(None);
        };
        let fold = |list: &str, lemma: &str| {
            format!(
                "induction {list} as [| {node} {list} {hypothesis}]; [| exact ({lemma} {node} {list} {hypothesis})]"
            )
        };
        let assertion =
            format!("assert ({hypothesis} : {of_children}); [{} |]", fold(&children, &recur));
        let split = cases_with(&shapes, list, &children, &assertion);
        let recursion =
            format!("fix {recur} 1; intro {node}; destruct {node} {split}; clear {recur}");
        let reverted = self.dependents(&subject, |name| *name != subject);
        let revert: String = reverted.iter().rev().map(|name| format!("revert {name}; ")).collect();
        let induction = fold(&subject, &step);
        Ok(Some(vec![format!("assert ({step} : {claim}); [{recursion} | {revert}{induction}]")]))
    }
}

/// `as [..]; [..]`: the fields of one sort get a name, and their cases get a tactic.
fn cases_with(shapes: &[&[SortId]], sort: SortId, name: &str, tactic: &str) -> String {
    let (mut patterns, mut tactics) = (vec![], vec![]);
    for fields in shapes {
        let names: Vec<_> = fields.iter().map(|&it| if it == sort { name } else { "?" }).collect();
        patterns.push(names.join(" "));
        tactics.push(if fields.contains(&sort) { tactic } else { "idtac" });
    }
    format!("as [{}]; [{}]", patterns.join(" | "), tactics.join(" | "))
}
