//! Strongly connected components.

/// The components of the graph with these successor lists, each after those it reaches.
pub(super) fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut search = Search { edges, low: vec![None; edges.len()], open: vec![], done: vec![] };
    for node in 0..edges.len() {
        search.visit(node);
    }
    search.done
}

struct Search<'a> {
    edges: &'a [Vec<usize>],
    /// The lowest place in `open` that a visited node reaches; `usize::MAX` once it is done.
    low: Vec<Option<usize>>,
    open: Vec<usize>,
    done: Vec<Vec<usize>>,
}

impl Search<'_> {
    fn visit(&mut self, node: usize) -> usize {
        if let Some(low) = self.low[node] {
            return low;
        }
        let place = self.open.len();
        self.open.push(node);
        self.low[node] = Some(place);
        let edges = self.edges;
        let low = edges[node].iter().fold(place, |low, &next| low.min(self.visit(next)));
        if low < place {
            self.low[node] = Some(low);
            return low;
        }
        let mut component = self.open.split_off(place);
        component.sort_unstable();
        for &member in &component {
            self.low[member] = Some(usize::MAX);
        }
        self.done.push(component);
        usize::MAX
    }
}

#[test]
fn callees_come_first() {
    let edges = [vec![1], vec![2, 3], vec![1], vec![], vec![4, 0]];
    assert_eq!(components(&edges), [vec![3], vec![1, 2], vec![0], vec![4]]);
}
