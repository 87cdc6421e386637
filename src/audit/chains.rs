//! The calculations of a proof on the page, with cases and side conditions nested under them.

use std::collections::VecDeque;
use std::fmt::{self, Formatter};

use super::calculation::{Calculation, CalculationId, Known, Line};
use super::markup::{Anchor, FunctionAnchor, Text};
use super::notation::{Mark, Piece};
use super::reasons::{HypothesisId, Word};
use super::report::{Audit, Claim, Item};

/// A browser flattens what is nested too deeply, so a branch below this is written after the proof.
const MAX_DEPTH: usize = 24;

/// A name is written at each citation, so a long one is cut off there. Its section has it whole.
const CITED_CHARACTERS: usize = 80;

pub(super) fn write(f: &mut Formatter, audit: &Audit, item: Item, claim: &Claim) -> fmt::Result {
    let counts = claim.checked.counts;
    writeln!(f, "<details class=\"proof\" open><summary>Proof in {counts}</summary>")?;
    let (anchor, calculations) = (Anchor(item), &claim.calculations[..]);
    let mut writer = Writer { audit, anchor, calculations, postponed: VecDeque::new() };
    writer.calculation(f, 0, 0)?;
    while let Some(id) = writer.postponed.pop_front() {
        writeln!(f, "<h4 id=\"{}-part-{id}\">Part {id}</h4>", writer.anchor)?;
        writer.calculation(f, id, 0)?;
    }
    writeln!(f, "</details>")
}

struct Writer<'a> {
    audit: &'a Audit,
    anchor: Anchor,
    calculations: &'a [Calculation],
    postponed: VecDeque<CalculationId>,
}

impl Writer<'_> {
    fn calculation(&mut self, f: &mut Formatter, id: CalculationId, depth: usize) -> fmt::Result {
        let calculation = &self.calculations[id];
        calculation.known.iter().try_for_each(|known| self.known(f, known, depth))?;
        for (position, line) in calculation.lines.iter().enumerate() {
            self.line(f, if position == 0 { "" } else { "=" }, line, depth)?;
        }
        for case in &calculation.cases {
            let summary = format!("<b>{}</b> <code>{}</code>", case.kind, Text(&case.label));
            self.nested(f, "case", &summary, case.proof, depth)?;
        }
        Ok(())
    }

    fn known(&mut self, f: &mut Formatter, known: &Known, depth: usize) -> fmt::Result {
        let (id, position) = (self.hypothesis_anchor(known.id), known.id.position);
        write!(f, "<div class=\"known\" id=\"{id}\"><span>h{position}</span>")?;
        write!(f, "<code>{}</code>", Text(&known.statement))?;
        self.reason(f, &known.reason)?;
        let Some(proof) = known.proof else { return Ok(()) };
        self.nested(f, "condition", &format!("proof of h{position}"), proof, depth)
    }

    fn line(&mut self, f: &mut Formatter, sign: &str, line: &Line, depth: usize) -> fmt::Result {
        write!(f, "<div class=\"line\"><span>{sign}</span><code>")?;
        let tag = |mark: &Mark| if *mark == Mark::New { "mark" } else { "u" };
        line.term.iter().try_for_each(|piece| match piece {
            Piece::Text(text) => write!(f, "{}", Text(text)),
            Piece::Open(mark) => write!(f, "<{}>", tag(mark)),
            Piece::Close(mark) => write!(f, "</{}>", tag(mark)),
        })?;
        write!(f, "</code>")?;
        self.reason(f, &line.reason)?;
        let mut conditions = line.conditions.iter();
        conditions
            .try_for_each(|&proof| self.nested(f, "condition", "side condition", proof, depth))
    }

    /// Ends a row with its reason.
    fn reason(&self, f: &mut Formatter, reason: &[Word]) -> fmt::Result {
        write!(f, "<small>")?;
        reason.iter().try_for_each(|word| self.word(f, word))?;
        writeln!(f, "</small></div>")
    }

    fn word(&self, f: &mut Formatter, word: &Word) -> fmt::Result {
        match *word {
            Word::Plain(text) => f.write_str(text),
            Word::Code(ref text) => write!(f, "<code>{}</code>", Text(text)),
            Word::Hypothesis(id) => {
                write!(f, "<a href=\"#{}\">h{}</a>", self.hypothesis_anchor(id), id.position)
            }
            Word::Item(item) => {
                write!(f, "<a href=\"#{}\">{}</a>", Anchor(item), cited(self.audit.name(item)))
            }
            Word::Assumption(id) => {
                let item = self.audit.sources.item(id);
                f.write_str(item.kind())?;
                self.word(f, &Word::Item(item))
            }
            Word::Function(id) => {
                let Some(function) = self.audit.functions.get(&id) else { return Ok(()) };
                let name = cited(&function.name);
                if function.has_section {
                    write!(f, "<a href=\"#{}\">{name}</a>", FunctionAnchor(id))
                } else {
                    write!(f, "{name}")
                }
            }
        }
    }

    /// `summary` is markup.
    fn nested(
        &mut self,
        f: &mut Formatter,
        class: &str,
        summary: &str,
        id: CalculationId,
        depth: usize,
    ) -> fmt::Result {
        writeln!(f, "<details class=\"{class}\" open><summary>{summary}</summary>")?;
        if depth + 1 < MAX_DEPTH {
            self.calculation(f, id, depth + 1)?;
        } else {
            writeln!(
                f,
                "<a href=\"#{}-part-{id}\">continued below, in part {id}</a>",
                self.anchor
            )?;
            self.postponed.push_back(id);
        }
        writeln!(f, "</details>")
    }

    fn hypothesis_anchor(&self, id: HypothesisId) -> String {
        format!("{}-{}-h{}", self.anchor, id.step, id.position)
    }
}

fn cited(name: &str) -> Text<String> {
    match name.char_indices().nth(CITED_CHARACTERS) {
        Some((end, _)) => Text(format!("{}...", &name[..end])),
        None => Text(name.into()),
    }
}
