//! Lemmas that need not be proved as the certificate does: Coq has them, or `lia` finds them.

use equicert_export::CoqDeclaration;

use super::{Writer, closed_statement, names_in};
use crate::coq::cite::{self, Citation};
use crate::coq::dictionary::Dictionary;
use crate::coq::session::SessionError;

/// How many types a library's lemma may quantify over that ours has fixed.
const MOST_TYPE_ARGUMENTS: usize = 3;
/// Proves an equation of a function that the certificate knows only by its equations.
const BY_COMPUTATION: [&str; 3] = [
    "reflexivity.",
    "intros; simpl; repeat match goal with H : _ = _ |- _ => rewrite H end; reflexivity.",
    "intros; match goal with x : _ |- _ => destruct x; simpl in *;\n  \
     repeat match goal with H : _ = _ |- _ => rewrite H end; reflexivity end.",
];

impl Writer<'_> {
    /// Looks at each lemma that is still needed, from the goal down. Tells whether any is cited.
    pub(super) fn find_shortcuts(
        &mut self,
        declarations: &[CoqDeclaration],
    ) -> Result<bool, SessionError> {
        let Some((goal, earlier)) = declarations.split_last() else { return Ok(false) };
        let mut needed = names_in(goal.tactics().unwrap_or_default());
        let mut is_any_cited = false;
        for lemma in earlier.iter().rev().filter(|d| d.definition().is_none()) {
            let [name] = lemma.names() else { continue };
            if !needed.contains(name) {
                continue;
            }
            is_any_cited |= self.find_shortcut(name, lemma)?;
            if !self.short_proofs.contains_key(name) {
                needed.extend(names_in(lemma.tactics().unwrap_or_default()));
            }
        }
        Ok(is_any_cited)
    }

    fn find_shortcut(&mut self, name: &str, lemma: &CoqDeclaration) -> Result<bool, SessionError> {
        let statement = closed_statement(lemma);
        // A lemma about an invented function is not even a statement yet.
        if !self.accepts(&format!("Check ({statement})."))? {
            return Ok(false);
        }
        let fact = lemma.assumption().and_then(|name| self.dictionary.facts.get(name));
        let citations = match fact {
            Some(fact) => [false, true]
                .map(|is_reversed| Citation { name: head_of(fact).to_owned(), is_reversed })
                .to_vec(),
            None if self.is_new(&statement) => Vec::new(),
            None => Vec::from_iter(cite::find(self.session, &statement)),
        };
        for citation in citations {
            let turn = if citation.is_reversed { "symmetry; " } else { "" };
            let apply = format!("intros; {turn}apply {}", citation.name);
            let proofs = [format!("{apply}."), format!("{apply}; assumption.")];
            if self.try_short_proofs(name, &statement, &proofs)? {
                self.cite(name, lemma, &citation)?;
                return Ok(true);
            }
        }
        let mut proofs = vec!["lia.".to_owned()];
        if lemma.assumption().is_some() {
            proofs.extend(BY_COMPUTATION.map(String::from));
        }
        self.try_short_proofs(name, &statement, &proofs)?;
        Ok(false)
    }

    /// Whether a search would be in vain, for it is slow: the statement is about any proposition,
    /// or about a function of the user's while nothing is known of those.
    fn is_new(&self, statement: &str) -> bool {
        let Dictionary { symbols, full_names, facts, .. } = self.dictionary;
        let mentioned = names_in(statement);
        let is_users = |name: &String| full_names.get(name).is_some_and(|n| !n.starts_with("Coq."));
        let mut own = symbols.iter().filter(|(name, _)| is_users(name));
        mentioned.contains("Prop")
            || (facts.is_empty()
                && own.any(|(_, symbol)| mentioned.contains(head_of(&symbol.text))))
    }

    fn try_short_proofs(
        &mut self,
        name: &str,
        statement: &str,
        proofs: &[String],
    ) -> Result<bool, SessionError> {
        for proof in proofs {
            if self.would_accept(&format!("Goal {statement}. {proof} Qed."))? {
                self.short_proofs.insert(name.to_owned(), proof.clone());
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Writes the citation for the lemma wherever it fits. If it takes its arguments in another
    /// order, the lemma stays for the places that give them.
    fn cite(
        &mut self,
        name: &str,
        lemma: &CoqDeclaration,
        Citation { name: cited, is_reversed }: &Citation,
    ) -> Result<(), SessionError> {
        self.host.cite_rule(name, cited, *is_reversed);
        let about = self.session.run(&format!("About {cited}."))?.accepted().unwrap_or_default();
        let arguments = about.split_once("\nArguments").map_or("", |(_, arguments)| arguments);
        let mark = if arguments.contains(['[', '{']) { "@" } else { "" };
        let types: String =
            lemma.type_variables().iter().map(|t| format!("({t} : Type) ")).collect();
        for count in 0..=MOST_TYPE_ARGUMENTS {
            let term = format!("({mark}{cited}{})", " _".repeat(count));
            let check = format!("Check (fun (_ : Type) {types}=> {term} : {}).", lemma.statement());
            if self.accepts(&check)? {
                self.host.cite_term(name, &term);
                break;
            }
        }
        Ok(())
    }
}

/// The first name in a text such as `(@app_nil_r nat)`.
fn head_of(fact: &str) -> &str {
    fact.trim_start_matches(['(', '@']).split([' ', ')']).next().unwrap_or(fact)
}
