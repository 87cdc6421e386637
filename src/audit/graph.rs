//! The goal, the lemmas and the assumptions as inline SVG, with an arrow to what each one uses.

use std::collections::BTreeMap;
use std::fmt::{self, Formatter};

use super::layout::{self, Slot};
use super::markup::{Anchor, Text};
use super::report::{Audit, Item};

/// No reader can follow more, and the lanes grow with its square.
const MAX_NODES: usize = 300;
const MAX_LABEL_CHARACTERS: usize = 24;
/// In pixels, like those below; it goes with the font size in the style sheet.
const CHARACTER_WIDTH: usize = 8;
const NODE_HEIGHT: usize = 28;
const ROW_HEIGHT: usize = 68;
const GAP: usize = 20;
const CORNER_RADIUS: usize = 3;
const BASELINE_BELOW_MIDDLE: usize = 4;

const ARROW: &str = "<defs><marker id=\"arrow\" markerWidth=\"8\" markerHeight=\"8\" refX=\"8\" \
    refY=\"4\" orient=\"auto\" markerUnits=\"userSpaceOnUse\"><path d=\"M0 0L8 4L0 8z\"/></marker></defs>";

struct Node<'a> {
    item: Item,
    name: &'a str,
    statement: &'a str,
    uses: Vec<Item>,
}

impl Node<'_> {
    fn label(&self) -> String {
        let kept: String = self.name.chars().take(MAX_LABEL_CHARACTERS).collect();
        if kept.len() < self.name.len() { kept + "…" } else { kept }
    }

    fn width(&self) -> usize {
        self.label().chars().count() * CHARACTER_WIDTH + GAP
    }
}

pub(super) fn write(f: &mut Formatter, audit: &Audit) -> fmt::Result {
    let mut nodes = nodes(audit);
    if nodes.len() > MAX_NODES {
        writeln!(f, "<p>Only {MAX_NODES} of the {} statements are drawn.</p>", nodes.len())?;
        nodes.truncate(MAX_NODES);
    }
    let rows = layout::rows(&edges(&nodes));
    let (width, centres) = place(&nodes, &rows);
    let height = (rows.len() - 1) * ROW_HEIGHT + NODE_HEIGHT + 2 * GAP;
    writeln!(f, "<figure><svg width=\"{width}\" height=\"{height}\">{ARROW}")?;
    for (depth, row) in rows.iter().enumerate() {
        let top = GAP + depth * ROW_HEIGHT;
        for (slot, &x) in row.iter().zip(&centres[depth]) {
            for &source in &slot.sources {
                write_edge(f, centres[depth - 1][source], x, top, slot.is_lane)?;
            }
            if !slot.is_lane {
                write_node(f, &nodes[slot.node], x, top)?;
            }
        }
    }
    writeln!(f, "</svg></figure>")?;
    writeln!(f, "<p class=\"legend\">An arrow points to what a proof cites. A round box is an")?;
    writeln!(f, "assumption. Each box is a link.</p>")
}

/// Each before those it uses.
fn nodes(audit: &Audit) -> Vec<Node<'_>> {
    let claims = audit.claims().map(|(item, claim)| Node {
        item,
        name: &claim.name,
        statement: &claim.checked.statement,
        uses: claim.checked.uses.iter().map(|used| used.item).collect(),
    });
    let assumptions = audit.assumptions.iter().enumerate().map(|(at, assumption)| Node {
        item: Item::Assumption(at),
        name: &assumption.name,
        statement: &assumption.statement,
        uses: Vec::new(),
    });
    let mut nodes: Vec<Node> = claims.chain(assumptions).collect();
    for (at, total) in audit.total.iter().enumerate() {
        let mut uses: Vec<Item> = total.descents.iter().map(|descent| descent.lemma.item).collect();
        uses.sort_unstable();
        uses.dedup();
        // Whatever cites the function comes after all of its lemmas in the certificate.
        let place = nodes.iter().position(|node| uses.last() == Some(&node.item));
        let node =
            Node { item: Item::Total(at), name: &total.name, statement: &total.source, uses };
        nodes.insert(place.unwrap_or(nodes.len()), node);
    }
    nodes
}

fn edges(nodes: &[Node]) -> Vec<Vec<usize>> {
    let positions: BTreeMap<Item, usize> = nodes.iter().map(|node| node.item).zip(0..).collect();
    let position = |used: &Item| positions.get(used).copied();
    nodes.iter().map(|node| node.uses.iter().filter_map(position).collect()).collect()
}

/// The width of the drawing, and the middle of each slot when every row is centred in it.
fn place(nodes: &[Node], rows: &[Vec<Slot>]) -> (usize, Vec<Vec<usize>>) {
    let room = |slot: &Slot| GAP + if slot.is_lane { 0 } else { nodes[slot.node].width() };
    let row_width = |row: &Vec<Slot>| row.iter().map(room).sum::<usize>();
    let width = rows.iter().map(row_width).max().unwrap_or(0);
    let centres = rows.iter().map(|row| {
        let middles = row.iter().scan((width - row_width(row)) / 2, |right, slot| {
            *right += room(slot);
            Some(*right - room(slot) / 2)
        });
        middles.collect()
    });
    (width, centres.collect())
}

fn write_edge(f: &mut Formatter, from: usize, to: usize, top: usize, lane: bool) -> fmt::Result {
    let start = top + NODE_HEIGHT - ROW_HEIGHT;
    // The last stretch is straight, to carry the arrow's head.
    let bend = top - 8;
    let middle = (start + bend) / 2;
    let (end, head) =
        if lane { (top + NODE_HEIGHT, "") } else { (top, " marker-end=\"url(#arrow)\"") };
    let path = format!("M{from} {start}C{from} {middle} {to} {middle} {to} {bend}V{end}");
    writeln!(f, "<path class=\"edge\" d=\"{path}\"{head}/>")
}

fn write_node(f: &mut Formatter, node: &Node, x: usize, top: usize) -> fmt::Result {
    let (class, radius) = match node.item {
        Item::Goal => ("goal", CORNER_RADIUS),
        Item::Lemma(_) | Item::Total(_) | Item::Quantifier(_) => ("lemma", CORNER_RADIUS),
        Item::Assumption(_) => ("assumption", NODE_HEIGHT / 2),
    };
    let width = node.width();
    let baseline = top + NODE_HEIGHT / 2 + BASELINE_BELOW_MIDDLE;
    write!(f, "<a class=\"{class}\" href=\"#{}\">", Anchor(node.item))?;
    write!(f, "<title>{}: {}</title>", Text(node.name), Text(node.statement))?;
    write!(f, "<rect x=\"{}\" y=\"{top}\" width=\"{width}\" ", x - width / 2)?;
    write!(f, "height=\"{NODE_HEIGHT}\" rx=\"{radius}\"/>")?;
    writeln!(f, "<text x=\"{x}\" y=\"{baseline}\">{}</text></a>", Text(node.label()))
}
