//! Strongly connected components.

use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};

/// The components of the graph with these successor lists, each after those it reaches.
///
/// Ids in certificates follow this order, so it is fixed: the search is depth first, takes nodes
/// and their successors in the order given, and lists the members of a component in rising order.
pub(crate) fn components(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut graph: DiGraph<(), (), usize> = DiGraph::default();
    for _ in successors {
        graph.add_node(());
    }
    for (source, targets) in successors.iter().enumerate() {
        // petgraph visits the edges of a node from the last added to the first.
        for &target in targets.iter().rev() {
            graph.add_edge(NodeIndex::new(source), NodeIndex::new(target), ());
        }
    }
    let sorted = |component: Vec<NodeIndex<usize>>| {
        let mut members: Vec<usize> = component.into_iter().map(NodeIndex::index).collect();
        members.sort_unstable();
        members
    };
    tarjan_scc(&graph).into_iter().map(sorted).collect()
}

#[cfg(test)]
mod tests {
    use super::components;

    #[test]
    fn callees_come_first() {
        let successors = [vec![1], vec![2, 3], vec![1], vec![], vec![4, 0]];
        assert_eq!(components(&successors), [vec![3], vec![1, 2], vec![0], vec![4]]);
    }

    #[test]
    fn successors_are_visited_in_the_order_given() {
        let successors = [vec![2, 3, 1], vec![], vec![], vec![]];
        assert_eq!(components(&successors), [[2], [3], [1], [0]]);
    }
}
