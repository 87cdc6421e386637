//! Rows for an acyclic graph, in which every edge goes down and none passes behind a node.

use std::collections::BTreeMap;

/// Mean positions are compared to one part in this many of a column.
const COLUMN_PARTS: usize = 64;

/// A node, or a lane that carries the edges to a node through a row above it.
#[derive(Debug)]
pub(super) struct Slot {
    pub node: usize,
    pub is_lane: bool,
    /// The positions in the row above from which an edge comes.
    pub sources: Vec<usize>,
}

/// `edges[n]` lists the nodes that `n` points to, all of which come after `n`.
pub(super) fn rows(edges: &[Vec<usize>]) -> Vec<Vec<Slot>> {
    let mut depths = vec![0; edges.len()];
    for (node, targets) in edges.iter().enumerate() {
        for &target in targets {
            depths[target] = depths[target].max(depths[node] + 1);
        }
    }
    let roots = (0..edges.len()).filter(|&node| depths[node] == 0);
    let mut row: Vec<_> =
        roots.map(|node| Slot { node, is_lane: false, sources: vec![] }).collect();
    let mut rows = vec![];
    while !row.is_empty() {
        let mut sources = BTreeMap::<usize, Vec<usize>>::new();
        for (position, slot) in row.iter().enumerate() {
            let targets =
                if slot.is_lane { std::slice::from_ref(&slot.node) } else { &edges[slot.node] };
            targets.iter().for_each(|&target| sources.entry(target).or_default().push(position));
        }
        rows.push(row);
        let slot = |(node, sources)| Slot { node, is_lane: depths[node] > rows.len(), sources };
        row = sources.into_iter().map(slot).collect();
        // Under the middle of its sources, a slot's edges cross few others.
        row.sort_by_key(|slot| {
            COLUMN_PARTS * slot.sources.iter().sum::<usize>() / slot.sources.len()
        });
    }
    rows
}

#[test]
fn a_long_edge_gets_a_lane_beside_the_node_that_it_passes() {
    let rows = rows(&[vec![1, 2], vec![2], vec![]]);
    let shape = |row: &Vec<Slot>| row.iter().map(|slot| (slot.node, slot.is_lane)).collect();
    let shapes: Vec<Vec<_>> = rows.iter().map(shape).collect();
    assert_eq!(shapes, [vec![(0, false)], vec![(1, false), (2, true)], vec![(2, false)]]);
    assert_eq!(rows[2][0].sources, [0, 1]);
}
