//! The report for a terminal. What the kernel did not check comes last, under its own heading.

use std::fmt::{self, Display, Formatter};

use super::report::{Audit, Claim, Item, Reference};

impl Display for Audit {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, "CHECKED BY THE KERNEL\n")?;
        self.write_goal(f)?;
        self.write_assumptions(f)?;
        self.write_definitions(f)?;
        self.write_justified(f)?;
        for function in &self.synthesized {
            writeln!(f, "\nsynthesized {}\n  {}", function.name, function.source)?;
            field(f, "hash", &function.hash)?;
        }
        for (_, lemma) in self.claims().filter(|(item, _)| *item != Item::Goal) {
            writeln!(f, "\nlemma {}: {}", lemma.quoted_name, lemma.checked.statement)?;
            field(f, "hash", &lemma.checked.hash)?;
            write_proof(f, lemma)?;
            references(f, "used by", &lemma.checked.used_by)?;
        }
        writeln!(f, "\nin all, {}", self.counts)?;
        self.write_annotations(f)
    }
}

impl Audit {
    fn write_goal(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, "{} {}: {}", self.verdict, self.goal.quoted_name, self.goal.checked.statement)?;
        if let Some(counterexample) = &self.counterexample {
            counterexample.values.iter().try_for_each(|value| field(f, "at", value))?;
            counterexample.choices.iter().try_for_each(|choice| field(f, "choosing", choice))?;
        }
        field(f, "statement", &self.statement_hash)?;
        self.meaning_hash.iter().try_for_each(|hash| field(f, "meaning", hash))?;
        field(f, "certificate", &self.hash)?;
        write_proof(f, &self.goal)
    }

    fn write_assumptions(&self, f: &mut Formatter) -> fmt::Result {
        if !self.assumptions.iter().any(|assumption| assumption.needed) {
            writeln!(f, "\nassuming nothing")?;
        }
        for assumption in &self.assumptions {
            let heading = if assumption.needed { "assuming" } else { "unneeded assumption" };
            writeln!(f, "\n{heading} {}: {}", assumption.quoted_name, assumption.statement)?;
            field(f, "hash", &assumption.hash)?;
            references(f, "used by", &assumption.used_by)?;
        }
        Ok(())
    }

    fn write_definitions(&self, f: &mut Formatter) -> fmt::Result {
        if !self.definitions.is_empty() {
            writeln!(f, "\ndefinitions")?;
        }
        let mut lines = self.definitions.iter().flat_map(|definition| definition.source.lines());
        lines.try_for_each(|line| writeln!(f, "  {line}"))
    }

    fn write_justified(&self, f: &mut Formatter) -> fmt::Result {
        for total in &self.total {
            writeln!(f, "\ntotal {}\n  {}", total.quoted_name, total.source)?;
            total.domain.iter().try_for_each(|domain| field(f, "where", domain))?;
            field(f, "measure", total.measures.join(", then "))?;
            for descent in &total.descents {
                field(f, "call", descent.guarded_call())?;
                field(f, "  descends", format!("{}, by {}", descent.obligation, descent.lemma))?;
            }
            references(f, "used by", &total.used_by)?;
        }
        for quantifier in &self.quantifiers {
            writeln!(f, "\nquantifier {}\n  {}", quantifier.name, quantifier.formula)?;
            field(f, "witnesses", quantifier.witnesses.join(", "))?;
            references(f, "used by", &quantifier.used_by)?;
        }
        Ok(())
    }

    fn write_annotations(&self, f: &mut Formatter) -> fmt::Result {
        let mut noted = self.claims().filter(|(_, claim)| !claim.annotations.is_empty()).peekable();
        if noted.peek().is_some() {
            writeln!(f, "\nANNOTATIONS, NOT CHECKED")?;
        }
        for (_, claim) in noted {
            writeln!(f, "\nnotes on {}", claim.name)?;
            claim.annotations.iter().try_for_each(|note| field(f, note.label(), &note.text))?;
        }
        Ok(())
    }
}

fn write_proof(f: &mut Formatter, claim: &Claim) -> fmt::Result {
    field(f, "proof", claim.checked.counts)?;
    references(f, "uses", &claim.checked.uses)
}

fn references(f: &mut Formatter, label: &str, references: &[Reference]) -> fmt::Result {
    let names: Vec<String> = references.iter().map(Reference::to_string).collect();
    field(f, label, if names.is_empty() { "-".into() } else { names.join(", ") })
}

fn field(f: &mut Formatter, label: &str, value: impl Display) -> fmt::Result {
    writeln!(f, "  {label:<12} {value}")
}
