//! The report as one page that loads nothing and runs nothing.

use std::collections::HashSet;
use std::fmt::{self, Display, Formatter};

use super::markup::{Anchor, FunctionAnchor, Text};
use super::report::{Audit, Claim, Item, Reference};
use super::{chains, graph};

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">"#;

const LEGEND: &str = "<p class=\"legend\">The kernel accepted this certificate. What stands in \
    <span class=\"annotations\">a dashed box</span> is an annotation, which it did not check.</p>";

const MARKS: &str = "<p class=\"legend\">Each line equals the one above it, for the reason beside \
    it. What is <code><u>underlined</u></code> becomes what is <code><mark>shaded</mark></code> \
    in the next line.</p>";

impl Audit {
    /// One offline HTML page, with a graph of the lemmas and each proof as chains of equalities.
    pub fn to_html(&self) -> String {
        Page(self).to_string()
    }
}

struct Page<'a>(&'a Audit);

impl Display for Page<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let audit = self.0;
        writeln!(f, "{HEAD}\n<title>Audit of {}</title>", Text(&audit.goal.name))?;
        writeln!(f, "<style>\n{}</style>\n</head>\n<body>", include_str!("page.css"))?;
        summary(f, audit)?;
        definitions(f, audit)?;
        writeln!(f, "<h2>What uses what</h2>")?;
        graph::write(f, audit)?;
        assumptions(f, audit)?;
        totals(f, audit)?;
        quantifiers(f, audit)?;
        synthesized(f, audit)?;
        writeln!(f, "<h2>Proofs</h2>\n{MARKS}")?;
        if audit.page_abridged {
            writeln!(f, "<p>The proofs are too long to spell out: later terms are left out.</p>")?;
        }
        audit.claims().try_for_each(|(item, proved)| claim(f, audit, item, proved))?;
        writeln!(f, "</body>\n</html>")
    }
}

fn summary(f: &mut Formatter, audit: &Audit) -> fmt::Result {
    let verdict = audit.verdict;
    let name = Text(&audit.goal.name);
    writeln!(f, "<h1><span class=\"{verdict}\">{verdict}</span> {name}</h1>")?;
    writeln!(f, "<pre>{}</pre>\n<dl>", Text(&audit.goal.checked.statement))?;
    if let Some(counterexample) = &audit.counterexample {
        counterexample.values.iter().try_for_each(|value| code(f, "at", value))?;
        counterexample.choices.iter().try_for_each(|choice| code(f, "choosing", choice))?;
    }
    let needed = audit.assumptions.iter().filter(|assumption| assumption.needed).count();
    writeln!(f, "<dt>assumptions</dt><dd>{needed}</dd>")?;
    writeln!(f, "<dt>lemmas</dt><dd>{}</dd>", audit.lemmas.len())?;
    writeln!(f, "<dt>in all</dt><dd>{}</dd>", audit.counts)?;
    code(f, "statement hash", &audit.statement_hash)?;
    audit.meaning_hash.iter().try_for_each(|hash| code(f, "meaning hash", hash))?;
    code(f, "certificate hash", &audit.hash)?;
    writeln!(f, "</dl>\n{LEGEND}")
}

fn definitions(f: &mut Formatter, audit: &Audit) -> fmt::Result {
    if !audit.definitions.is_empty() {
        writeln!(f, "<h2>Definitions</h2>")?;
    }
    for definition in &audit.definitions {
        let id = definition.function.map(|id| format!(" id=\"{}\"", FunctionAnchor(id)));
        writeln!(f, "<pre{}>{}</pre>", id.unwrap_or_default(), Text(&definition.source))?;
    }
    Ok(())
}

fn assumptions(f: &mut Formatter, audit: &Audit) -> fmt::Result {
    writeln!(f, "<h2>Assumptions</h2>")?;
    if audit.assumptions.is_empty() {
        writeln!(f, "<p>The verdict rests on no assumption.</p>")?;
    }
    for (at, assumption) in audit.assumptions.iter().enumerate() {
        let kind = if assumption.needed { "assuming" } else { "unneeded assumption" };
        writeln!(f, "<section id=\"{}\">", Anchor(Item::Assumption(at)))?;
        heading(f, kind, &assumption.name, &assumption.statement)?;
        writeln!(f, "<dl>")?;
        code(f, "hash", &assumption.hash)?;
        links(f, "used by", &assumption.used_by)?;
        writeln!(f, "</dl>\n</section>")?;
    }
    Ok(())
}

fn totals(f: &mut Formatter, audit: &Audit) -> fmt::Result {
    if !audit.total.is_empty() {
        writeln!(f, "<h2>Functions that terminate</h2>")?;
    }
    for (at, total) in audit.total.iter().enumerate() {
        writeln!(f, "<section id=\"{}\">", Anchor(Item::Total(at)))?;
        heading(f, "total", &total.name, &total.source)?;
        writeln!(f, "<dl>")?;
        total.domain.iter().try_for_each(|domain| code(f, "where", domain))?;
        code(f, "measure", &total.measures.join(", then "))?;
        for descent in &total.descents {
            code(f, "call", &descent.guarded_call())?;
            code(f, "descends", &descent.obligation)?;
            links(f, "by", std::slice::from_ref(&descent.lemma))?;
        }
        links(f, "used by", &total.used_by)?;
        writeln!(f, "</dl>\n</section>")?;
    }
    Ok(())
}

fn quantifiers(f: &mut Formatter, audit: &Audit) -> fmt::Result {
    if !audit.quantifiers.is_empty() {
        writeln!(f, "<h2>Quantifiers</h2>")?;
    }
    for (at, quantifier) in audit.quantifiers.iter().enumerate() {
        writeln!(f, "<section id=\"{}\">", Anchor(Item::Quantifier(at)))?;
        heading(f, "quantifier", &quantifier.name, &quantifier.formula)?;
        writeln!(f, "<dl>")?;
        code(f, "witnesses", &quantifier.witnesses.join(", "))?;
        links(f, "used by", &quantifier.used_by)?;
        writeln!(f, "</dl>\n</section>")?;
    }
    Ok(())
}

fn synthesized(f: &mut Formatter, audit: &Audit) -> fmt::Result {
    if !audit.synthesized.is_empty() {
        writeln!(f, "<h2>Synthesized functions</h2>")?;
    }
    let anchored: HashSet<_> = audit.definitions.iter().filter_map(|each| each.function).collect();
    for function in &audit.synthesized {
        if anchored.contains(&function.id) {
            writeln!(f, "<section>")?;
        } else {
            writeln!(f, "<section id=\"{}\">", FunctionAnchor(function.id))?;
        }
        heading(f, "function", &function.name, &function.source)?;
        writeln!(f, "<dl>")?;
        code(f, "hash", &function.hash)?;
        writeln!(f, "</dl>\n</section>")?;
    }
    Ok(())
}

fn claim(f: &mut Formatter, audit: &Audit, item: Item, claim: &Claim) -> fmt::Result {
    let checked = &claim.checked;
    writeln!(f, "<section id=\"{}\">", Anchor(item))?;
    heading(f, if item == Item::Goal { "goal" } else { "lemma" }, &claim.name, &checked.statement)?;
    writeln!(f, "<dl>")?;
    if item != Item::Goal {
        code(f, "hash", &checked.hash)?;
    }
    links(f, "uses", &checked.uses)?;
    links(f, "used by", &checked.used_by)?;
    writeln!(f, "</dl>")?;
    if !claim.annotations.is_empty() {
        writeln!(f, "<aside class=\"annotations\"><h4>Annotations, not checked</h4><dl>")?;
        claim.annotations.iter().try_for_each(|note| code(f, note.label(), &note.text))?;
        writeln!(f, "</dl></aside>")?;
    }
    chains::write(f, audit, item, claim)?;
    writeln!(f, "</section>")
}

fn heading(f: &mut Formatter, kind: &str, name: &str, source: &str) -> fmt::Result {
    writeln!(f, "<h3><small>{kind}</small> {}</h3>\n<pre>{}</pre>", Text(name), Text(source))
}

fn code(f: &mut Formatter, label: &str, value: &str) -> fmt::Result {
    writeln!(f, "<dt>{}</dt><dd><code>{}</code></dd>", Text(label), Text(value))
}

fn links(f: &mut Formatter, label: &str, references: &[Reference]) -> fmt::Result {
    if references.is_empty() {
        return Ok(());
    }
    let link = |to: &Reference| format!("<a href=\"#{}\">{}</a>", Anchor(to.item), Text(to));
    let links: Vec<String> = references.iter().map(link).collect();
    writeln!(f, "<dt>{label}</dt><dd>{}</dd>", links.join(", "))
}
