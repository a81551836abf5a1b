//! Non-dominated sorting that stays quick when scores tie, or when one front holds most of them.
//!
//! In falling lexicographic order nothing dominates what came before it. So a point's front is one
//! past the last front among the earlier points that match it on the other objectives, and a k-d
//! tree over those objectives finds that front without visiting every point.

use super::Objectives;
use crate::interrupt;

/// The indexes of each front, best first. A front is in falling lexicographic order.
pub(super) fn sort_into_fronts(scores: &[&Objectives]) -> Vec<Vec<usize>> {
    let mut order: Vec<usize> = (0..scores.len()).collect();
    order.sort_by(|&a, &b| scores[b].0.partial_cmp(&scores[a].0).expect("scores are finite"));

    // Equal scores share a front, so each such group is one point.
    let ties: Vec<&[usize]> = order.chunk_by(|&a, &b| scores[a] == scores[b]).collect();
    let points: Vec<&[f64]> =
        ties.iter().map(|tie| scores[tie[0]].0.get(1..).unwrap_or_default()).collect();

    let mut tree = Tree::new(&points);
    let mut fronts: Vec<Vec<usize>> = Vec::new();
    for (point, tie) in ties.into_iter().enumerate() {
        interrupt::check();
        let depth = tree.depth_above(points[point], 0..points.len(), 0);
        tree.place(point, depth + 1);

        fronts.resize(fronts.len().max(depth + 1), Vec::new());
        fronts[depth].extend(tie);
    }
    fronts
}

type Span = std::ops::Range<usize>;

/// A k-d tree in an array: a span's middle node splits it. A depth is a front's number, from 1.
struct Tree<'a> {
    points: &'a [&'a [f64]],
    dimensions: usize,
    nodes: Vec<Node>,
    node_of_point: Vec<usize>,
    /// For each node, the lowest and highest value on each axis among its span's placed points.
    boxes: Vec<[f64; 2]>,
}

#[derive(Clone, Copy)]
struct Node {
    point: usize,
    /// Zero until the point is placed.
    depth: usize,
    /// The greatest depth in its span.
    deepest: usize,
}

impl<'a> Tree<'a> {
    fn new(points: &'a [&'a [f64]]) -> Self {
        let dimensions = points.first().map_or(0, |point| point.len());
        let mut nodes: Vec<Node> =
            (0..points.len()).map(|point| Node { point, depth: 0, deepest: 0 }).collect();
        if dimensions > 0 {
            split(&mut nodes, points, 0);
        }

        let mut node_of_point = vec![0; points.len()];
        for (at, node) in nodes.iter().enumerate() {
            node_of_point[node.point] = at;
        }
        let boxes = vec![[f64::INFINITY, f64::NEG_INFINITY]; points.len() * dimensions];
        Self { points, dimensions, nodes, node_of_point, boxes }
    }

    fn box_of(&self, node: usize) -> Span {
        node * self.dimensions..(node + 1) * self.dimensions
    }

    fn place(&mut self, point: usize, depth: usize) {
        let target = self.node_of_point[point];
        self.nodes[target].depth = depth;

        let mut span = 0..self.nodes.len();
        while span.contains(&target) {
            let middle = span.start + span.len() / 2;
            self.nodes[middle].deepest = self.nodes[middle].deepest.max(depth);
            let sides = self.box_of(middle);
            for ([low, high], &value) in self.boxes[sides].iter_mut().zip(self.points[point]) {
                *low = low.min(value);
                *high = high.max(value);
            }
            span = if target < middle { span.start..middle } else { middle + 1..span.end };
        }
    }

    /// The greatest depth among the span's placed points that are nowhere below `point`, or `known`.
    fn depth_above(&self, point: &[f64], span: Span, mut known: usize) -> usize {
        if span.is_empty() {
            return known;
        }
        let middle = span.start + span.len() / 2;
        let node = self.nodes[middle];
        let sides = || self.boxes[self.box_of(middle)].iter().zip(point);
        if node.deepest <= known || sides().any(|([_, high], value)| high < value) {
            return known;
        }
        if sides().all(|([low, _], value)| low >= value) {
            return node.deepest;
        }

        if self.points[node.point].iter().zip(point).all(|(own, value)| own >= value) {
            known = known.max(node.depth);
        }
        known = self.depth_above(point, span.start..middle, known);
        self.depth_above(point, middle + 1..span.end, known)
    }
}

fn split(nodes: &mut [Node], points: &[&[f64]], axis: usize) {
    if nodes.len() < 2 {
        return;
    }
    let value = |node: &Node| points[node.point][axis];
    let (lower, _, higher) =
        nodes.select_nth_unstable_by(nodes.len() / 2, |a, b| value(a).total_cmp(&value(b)));

    let next_axis = (axis + 1) % points[0].len();
    split(lower, points, next_axis);
    split(higher, points, next_axis);
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::random::Seed;

    #[test]
    fn fronts_match_peeling_off_the_undominated_one_layer_at_a_time() {
        let mut rng = Seed(1).rng();
        for case in 0..400 {
            // With few distinct values, ties are common.
            let values = [2, 4, 1000][case % 3];
            let mut draw = |_| (0..=case % 5).map(|_| rng.random_range(0..values).into()).collect();
            let scores: Vec<_> = (0..60).map(|index| Objectives(draw(index))).collect();

            let mut left: Vec<usize> = (0..scores.len()).collect();
            for mut front in sort_into_fronts(&scores.iter().collect::<Vec<_>>()) {
                let is_free = |&&a: &&usize| !left.iter().any(|&b| scores[b].dominate(&scores[a]));
                let (expected, rest): (Vec<usize>, _) = left.iter().partition(is_free);
                front.sort_unstable();
                assert_eq!(front, expected);
                left = rest;
            }
            assert!(left.is_empty());
        }
    }

    /// Comparing every pair of these would take 45 billion steps, and never end within a test.
    #[test]
    fn a_huge_tie_or_front_is_one_front() {
        const COUNT: u32 = 300_000;
        let tied = |_| vec![1.0];
        let on_a_line = |at: u32| vec![f64::from(at), -f64::from(at)];
        let on_a_plane = |at: u32| {
            let x = f64::from(at % 541);
            let y = f64::from(at / 541);
            vec![x, y, -x - y]
        };
        for score in [tied, on_a_line, on_a_plane] {
            let scores: Vec<_> = (0..COUNT).map(score).map(Objectives).collect();
            assert_eq!(sort_into_fronts(&scores.iter().collect::<Vec<_>>()).len(), 1);
        }
    }
}
