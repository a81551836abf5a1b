//! Exact areas of polygons and of their overlaps, without building the overlap.
//!
//! Along any horizontal line, a polygon is a set of intervals. Give each right end the sign +1 and
//! each left end -1. The length that two such sets share is then minus half the sum, over every
//! pair of an end of one and an end of the other, of their signs times the distance between them.
//! Each pair of edges that share some height integrates in closed form. No decision rests on
//! whether two edges meet, so shared edges and vertices, which mirror images have, need no care.

/// X and Y.
pub type Point = [f64; 2];

pub(super) fn distance(a: Point, b: Point) -> f64 {
    let [x, y] = [a[0] - b[0], a[1] - b[1]];
    (x * x + y * y).sqrt()
}

/// The smallest upright rectangle around some points.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    pub(super) centre: Point,
    pub(super) half_size: Point,
}

impl Bounds {
    pub(super) fn of(points: &[Point]) -> Self {
        let [x, y] = [0, 1].map(|axis| {
            let widen = |(low, high), p: &Point| (lesser(low, p[axis]), greater(high, p[axis]));
            let (low, high) = points.iter().fold((f64::MAX, f64::MIN), widen);
            ((low + high) / 2.0, (high - low) / 2.0)
        });
        Self { centre: [x.0, y.0], half_size: [x.1, y.1] }
    }

    /// Half of the longer side.
    pub(super) fn reach(&self) -> f64 {
        self.half_size[0].max(self.half_size[1])
    }
}

#[derive(Clone, Copy, Debug)]
struct Edge {
    bottom: Point,
    top: Point,
    /// How far X moves for each unit of Y.
    lean: f64,
    /// +1 if the polygon lies to its left, and -1 if to its right.
    side: f64,
    /// Its place along the outline.
    index: usize,
}

impl Edge {
    fn new(from: Point, to: Point, turn: f64, index: usize) -> Self {
        let (bottom, top, side) =
            if from[1] < to[1] { (from, to, turn) } else { (to, from, -turn) };
        let height = top[1] - bottom[1];
        // A flatter edge adds nothing to an area, and its lean could overflow.
        let lean = if height > 1e-200 { (top[0] - bottom[0]) / height } else { 0.0 };
        Self { bottom, top, lean, side, index }
    }

    fn x_at(&self, y: f64) -> f64 {
        self.bottom[0] + (y - self.bottom[1]) * self.lean
    }

    /// The area between two edges, of which `later` starts within the height of this one.
    fn area_to(&self, later: &Self) -> f64 {
        let low = later.bottom[1];
        let high = lesser(self.top[1], later.top[1]);
        let below = self.x_at(low) - later.bottom[0];
        let above = self.x_at(high) - later.x_at(high);
        let widths = below.abs() + above.abs();
        let crossed = below * above < 0.0;
        let twice_mean = if crossed { (below * below + above * above) / widths } else { widths };
        twice_mean * (high - low) / 2.0
    }

    /// Whether two edges that share some height cross or touch.
    fn meets(&self, other: &Self) -> bool {
        let left = |edge: &Self| lesser(edge.bottom[0], edge.top[0]);
        let right = |edge: &Self| greater(edge.bottom[0], edge.top[0]);
        let straddles = |a: &Self, b: &Self| b.turn_to(a.bottom) * b.turn_to(a.top) <= 0;
        greater(left(self), left(other)) <= lesser(right(self), right(other))
            && straddles(self, other)
            && straddles(other, self)
    }

    /// Which side of this edge's line a point is on, or 0 if rounding could hide the answer.
    fn turn_to(&self, point: Point) -> i8 {
        let a = (self.top[0] - self.bottom[0]) * (point[1] - self.bottom[1]);
        let b = (self.top[1] - self.bottom[1]) * (point[0] - self.bottom[0]);
        let doubt = 4.0 * f64::EPSILON * (a.abs() + b.abs());
        i8::from(a - b > doubt) - i8::from(b - a > doubt)
    }
}

/// A polygon, with its edges in order of their lower ends.
#[derive(Clone, Debug)]
pub(super) struct Polygon {
    edges: Vec<Edge>,
    area: f64,
}

impl Polygon {
    /// The corners may run either way round. No corner may repeat the one before it.
    pub(super) fn new(corners: &[Point]) -> Self {
        let next = |index: usize| *corners.get(index + 1).unwrap_or(&corners[0]);
        let strip = |(index, [x, y]): (usize, &Point)| {
            (x + next(index)[0] - 2.0 * corners[0][0]) * (next(index)[1] - y) / 2.0
        };
        let area: f64 = corners.iter().enumerate().map(strip).sum();
        // Sorting keys is much quicker than sorting whole edges.
        let key = |(index, corner): (usize, &Point)| (lesser(corner[1], next(index)[1]), index);
        let mut order: Vec<_> = corners.iter().enumerate().map(key).collect();
        order.sort_by(|a, b| a.0.total_cmp(&b.0));
        let edge = |(_, index)| Edge::new(corners[index], next(index), area.signum(), index);
        Self { edges: order.into_iter().map(edge).collect(), area: area.abs() }
    }

    /// Its area, if it does not cross itself.
    pub(super) fn area(&self) -> f64 {
        self.area
    }

    /// A copy with each coordinate multiplied by `scale`, then moved by `shift`.
    pub(super) fn placed(&self, scale: Point, shift: Point) -> Self {
        let place = |[x, y]: Point| [x * scale[0] + shift[0], y * scale[1] + shift[1]];
        let turn = (scale[0] * scale[1]).signum();
        let edge = |e: &Edge| Edge::new(place(e.bottom), place(e.top), e.side * turn, e.index);
        let mut edges: Vec<Edge> = self.edges.iter().map(edge).collect();
        if scale[1] < 0.0 {
            edges.sort_by(|a, b| a.bottom[1].total_cmp(&b.bottom[1]));
        }
        Self { edges, area: self.area * (scale[0] * scale[1]).abs() }
    }

    /// The area that two polygons share. Neither may cross itself.
    pub(super) fn overlap(&self, other: &Self) -> f64 {
        let mut ours = &self.edges[..];
        let mut theirs = &other.edges[..];
        let mut total = 0.0;
        while let (Some(a), Some(b)) = (ours.first(), theirs.first()) {
            if b.bottom[1] < a.bottom[1] {
                (ours, theirs) = (theirs, ours);
            }
            let edge = &ours[0];
            let beside = theirs.iter().take_while(|later| later.bottom[1] < edge.top[1]);
            total -= edge.side * beside.map(|later| later.side * edge.area_to(later)).sum::<f64>();
            ours = &ours[1..];
        }
        greater(lesser(total / 2.0, lesser(self.area, other.area)), 0.0)
    }

    /// The area that two polygons share, over the area that either covers.
    pub(super) fn likeness(&self, other: &Self) -> f64 {
        let shared = self.overlap(other);
        shared / (self.area + other.area - shared)
    }

    /// 0 if the outline never meets itself. Otherwise, for each meeting, the share of the edges
    /// that are in the smaller of the two loops which it makes.
    pub(super) fn tangle(&self) -> f64 {
        let count = self.edges.len();
        let mut looped = 0;
        for (at, edge) in self.edges.iter().enumerate() {
            for later in self.edges[at + 1..].iter().take_while(|e| e.bottom[1] <= edge.top[1]) {
                let apart = edge.index.abs_diff(later.index);
                let apart = apart.min(count - apart);
                if apart > 1 && edge.meets(later) {
                    looped += apart as u64;
                }
            }
        }
        looped as f64 / count as f64
    }

    /// How much of a vertical ray lies inside or along the edge. `heading` is 1 for up, -1 for down.
    pub(super) fn depth_along(&self, [x, y]: Point, heading: f64) -> f64 {
        // One ray passes just left of x and one just right, so that neither hits a corner.
        let mut just_left = 0.0;
        let mut just_right = 0.0;

        for Edge { bottom, top, side, .. } in &self.edges {
            let left = lesser(bottom[0], top[0]);
            let right = greater(bottom[0], top[0]);
            if left <= x && x <= right && left < right {
                let run = top[0] - bottom[0];
                let height = bottom[1] + (top[1] - bottom[1]) * ((x - bottom[0]) / run);
                let leaving = -side * run.signum() * heading;
                let distance = leaving * greater((height - y) * heading, 0.0);
                just_left += if left < x { distance } else { 0.0 };
                just_right += if x < right { distance } else { 0.0 };
            }
        }

        greater(just_left, just_right)
    }
}

// No number here is NaN, so these skip the work that `f64::min` and `f64::max` do for it.

fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
