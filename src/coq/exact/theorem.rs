//! From the certificate's goal to the user's theorem, which binds its variables in its own order
//! and may state its comparisons as propositions.

use equicert_export::CoqDeclaration;

use super::{STYLES, Writer, closed_statement, joined, listing};
use crate::coq::cite::context_names;
use crate::coq::gallina::syntax::{Binder, Sequent, Term};
use crate::coq::session::SessionError;

/// The relations that a premise with a name may be.
const RELATIONS: [&str; 6] = ["eq", "le", "lt", "ge", "gt", "not"];
/// The library's lemmas that turn a Boolean claim into a proposition, each with its module.
const REFLECTIONS: [(&str, &str); 15] = [
    ("Bool", "andb_true_iff"),
    ("Bool", "orb_true_iff"),
    ("Bool", "negb_true_iff"),
    ("Bool", "andb_false_iff"),
    ("Bool", "orb_false_iff"),
    ("Bool", "negb_false_iff"),
    ("Bool", "eqb_true_iff"),
    ("PeanoNat", "Nat.leb_le"),
    ("PeanoNat", "Nat.leb_gt"),
    ("PeanoNat", "Nat.eqb_eq"),
    ("PeanoNat", "Nat.eqb_neq"),
    ("BinInt", "Z.leb_le"),
    ("BinInt", "Z.ltb_lt"),
    ("BinInt", "Z.eqb_eq"),
    ("BinInt", "Z.eqb_neq"),
];
/// How often each reflection may get its turn, as one uncovers the next.
const ROUNDS: usize = 3;
const CLOSERS: [&str; 4] = ["assumption.", "tauto.", "lia.", "intuition congruence."];

/// The quantifiers and premises that the theorem starts with.
struct Prefix<'s> {
    binders: Vec<(&'s str, Role)>,
    /// The names of those that stand before the colon, and so are introduced already.
    own: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Type,
    Variable,
    Premise,
}

impl Writer<'_> {
    pub(super) fn theorem(
        &mut self,
        sequent: &Sequent,
        header: &str,
    ) -> Result<Option<String>, SessionError> {
        let Some(goal) = self.version(0).last().cloned() else { return Ok(None) };
        let Some(prefix) = self.prefix(sequent, header)? else { return Ok(None) };
        let variables = self.certificate.goal().statement.vars.len();
        if let Some(opening) = prefix.opening(&goal, variables)
            && self.opens_to(header, &opening, &goal)?
        {
            for style in 0..STYLES.len() {
                let Some(goal) = self.version(style).last().cloned() else { continue };
                let Some(opening) = prefix.opening(&goal, variables) else { continue };
                let proof = joined(&opening, goal.tactics().unwrap_or_default());
                if self.prepare(&goal, &proof, style)?
                    && self.would_accept(&format!("{header}\n{proof}\nQed."))?
                {
                    return Ok(Some(proof));
                }
            }
            return Ok(None);
        }
        self.through_lemma(&prefix, header, &goal)
    }

    fn prefix<'s>(
        &mut self,
        sequent: &'s Sequent,
        header: &str,
    ) -> Result<Option<Prefix<'s>>, SessionError> {
        let Some(shown) = self.session.ask(&format!("{header}\nShow."))?.accepted() else {
            return Ok(None);
        };
        let is_own = |name: &&str| sequent.context.iter().all(|binder| *binder.name != **name);
        let own: Vec<&str> = context_names(&shown).into_iter().filter(is_own).collect();
        let mut binders = Vec::new();
        let mut rest = &sequent.claim;
        while let Term::Forall(binder, body) = rest {
            binders.push((&*binder.name, role(binder)));
            rest = body;
        }
        let own = own.into_iter().map(String::from).collect();
        Ok(Some(Prefix { binders, own }))
    }

    /// Whether the theorem, after its opening, is the certificate's goal.
    fn opens_to(
        &mut self,
        header: &str,
        opening: &str,
        goal: &CoqDeclaration,
    ) -> Result<bool, SessionError> {
        let revert = listing("revert", goal.introduced());
        self.would_accept(&format!("{header}\n{opening} {revert} change ({}).", goal.statement()))
    }

    /// Proves the certificate's goal as a lemma, and the theorem from that.
    fn through_lemma(
        &mut self,
        prefix: &Prefix,
        header: &str,
        goal: &CoqDeclaration,
    ) -> Result<Option<String>, SessionError> {
        let [name] = goal.names() else { return Ok(None) };
        // The way from the lemma is found first, since that is cheap and often fails.
        let start = self.session.mark();
        let assumed = format!("Lemma {name} : {}. Admitted.\n{header}", closed_statement(goal));
        let bridge = if self.accepts(&assumed)? { self.bridge(prefix, name, goal)? } else { None };
        self.session.back_to(start)?;
        Ok(if bridge.is_some() && self.establish(name)? { bridge } else { None })
    }

    fn bridge(
        &mut self,
        prefix: &Prefix,
        lemma: &str,
        goal: &CoqDeclaration,
    ) -> Result<Option<String>, SessionError> {
        let direct = format!("intros; apply {lemma}; assumption.");
        if self.would_accept(&format!("{direct} Qed."))? {
            return Ok(Some(direct));
        }
        let variables = prefix.binders.iter().filter(|(_, role)| *role == Role::Variable);
        let types = goal.type_variables().iter().map(String::as_str);
        let arguments: Vec<&str> = types.chain(variables.map(|(name, _)| *name)).collect();
        let opening = format!("intros. pose proof (@{lemma} {}) as Htest.", arguments.join(" "));
        if !self.accepts(&opening)? {
            return Ok(None);
        }
        let mut rules = Vec::new();
        for _ in 0..ROUNDS {
            let before = rules.len();
            for (module, name) in REFLECTIONS {
                let is_visible = self.accepts(&format!("Check {name}."))?;
                let rule = if is_visible { name.to_owned() } else { format!("{module}.{name}") };
                if self.accepts(&format!("rewrite !{rule} in Htest."))? {
                    rules.push(format!("!{rule}"));
                }
            }
            if rules.len() == before {
                break;
            }
        }
        let mut lines = vec![opening];
        lines
            .extend((!rules.is_empty()).then(|| format!("rewrite {} in Htest.", rules.join(", "))));
        for closer in CLOSERS {
            if self.would_accept(&format!("{closer} Qed."))? {
                return Ok(Some(joined(&lines.join("\n"), closer)));
            }
        }
        Ok(None)
    }
}

fn role(binder: &Binder) -> Role {
    match &binder.ty {
        Term::Universe(_) => Role::Type,
        _ if &*binder.name == "_" => Role::Premise,
        Term::Apply(head, _) if matches!(&**head, Term::Global(g) if RELATIONS.contains(&&**g)) => {
            Role::Premise
        }
        _ => Role::Variable,
    }
}

impl Prefix<'_> {
    /// The tactics after which the context is as the goal's tactics expect it.
    fn opening(&self, goal: &CoqDeclaration, variable_count: usize) -> Option<String> {
        let expected = goal.introduced();
        let (variables, premises) = expected.split_at(variable_count.min(expected.len()));
        let (mut variables, mut premises) = (variables.iter(), premises.iter());
        let mut names = Vec::new();
        // What must be introduced only to get at something behind it.
        let mut passed = Vec::new();
        let mut needed = 0;
        for (position, &(own, role)) in self.binders.iter().enumerate() {
            let name = match role {
                Role::Type if own == "_" => Some(format!("Unused{position}")),
                Role::Type => Some(own.to_owned()),
                Role::Variable => variables.next().cloned(),
                Role::Premise => premises.next().cloned(),
            };
            match name {
                Some(_) => needed = position + 1,
                None => passed.push(position),
            }
            names.push(name.unwrap_or_else(|| format!("H'{position}")));
        }
        if variables.next().is_some() {
            return None;
        }
        names.truncate(needed);
        let kept = self.own.iter().zip(&names).take_while(|(own, name)| own == name).count();
        let passed: Vec<String> = passed.iter().filter_map(|&at| names.get(at).cloned()).collect();
        // The rest of the premises come from a conjunction or a negation.
        names.extend(premises.cloned());
        let sentences = [
            listing("revert", &self.own[kept..]),
            listing("intros", &names[kept..]),
            listing("revert", &passed),
        ];
        Some(sentences.iter().fold(String::new(), |all, sentence| joined(&all, sentence)))
    }
}
