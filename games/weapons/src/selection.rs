//! Picks the weapons to export, so that no two are alike.

use std::collections::BTreeMap;
use std::ops::Range;

use ludoforge_kind::Seed;

use crate::trace::Trace;
use crate::winner::Winner;
use crate::{Pattern, Style, Weapons};

const MAX_EXPORTED: usize = 12;
/// Two weapons are clearly different at this [`Pattern::distance`], as a share of the longest reach.
const CLEARLY_DIFFERENT: f64 = 0.07;

/// The least [`Trace::distance`] between two weapons is as many of [`TRACE_STEP`] as still fills
/// the export, within these bounds.
const MIN_TRACE_STEPS: u32 = 15;
const MAX_TRACE_STEPS: u32 = 45;
const TRACE_STEP: f32 = 0.01;
const STARTER_FIGHTS: u32 = 20;

/// Weapons whose particles fly apart from each other's. There is a queue for each style.
pub(crate) fn by_distance<'a>(rules: &Weapons, queues: Vec<Vec<Winner<'a>>>) -> Vec<Winner<'a>> {
    let ballistics = rules.ballistics();
    let apart = (CLEARLY_DIFFERENT * ballistics.speed * ballistics.frames as f64) as f32;

    let pool = Pool::new(queues);
    let pattern = |index: usize| &pool.winners[index].pattern;
    let taken = pool.take_in_turn(|a, b| pattern(a).distance(pattern(b)) >= apart);
    pool.into_best_first(&taken)
}

/// Each style's best, and then weapons of other families, with shapes as unlike as can
/// be had. One that is worse than the starter is taken only if there are too few without it.
pub(crate) fn by_look<'a>(rules: &Weapons, queues: Vec<Vec<Winner<'a>>>) -> Vec<Winner<'a>> {
    let starters: Vec<f64> = Style::ALL.iter().map(|&style| starter_value(rules, style)).collect();
    let pool = Pool::new(queues);
    let mut looks = Looks::new(&pool.winners);

    let mut taken = Vec::new();
    for floor in [1.0, 0.0] {
        let is_fit = |winner: &Winner| {
            winner.style.is_none_or(|style| winner.fitness >= floor * starters[style as usize])
        };
        for steps in (MIN_TRACE_STEPS..=MAX_TRACE_STEPS).rev() {
            let found = pool.take_in_turn(|old, new| match pool.is_best_of_its_queue(new) {
                true => looks.are_apart(old, new, MIN_TRACE_STEPS),
                false => {
                    is_fit(&pool.winners[new])
                        && !pool.winners[old].is_close_kin_of(&pool.winners[new])
                        && looks.are_apart(old, new, steps)
                }
            });
            if found.len() == MAX_EXPORTED {
                return pool.into_best_first(&found);
            }
            taken = found;
        }
    }
    pool.into_best_first(&taken)
}

/// Each candidate's trace. A pair's distance is worked out only once.
struct Looks {
    traces: Vec<Trace>,
    distances: BTreeMap<[usize; 2], f32>,
}

impl Looks {
    fn new(winners: &[Winner]) -> Self {
        Self {
            traces: winners.iter().map(|winner| Trace::of(&winner.pattern)).collect(),
            distances: BTreeMap::new(),
        }
    }

    fn are_apart(&mut self, one: usize, other: usize, steps: u32) -> bool {
        let measure = || self.traces[one].distance(&self.traces[other]);
        *self.distances.entry([one, other]).or_insert_with(measure) >= steps as f32 * TRACE_STEP
    }
}

/// What a style makes of the first starter.
pub(crate) fn starter_value(rules: &Weapons, style: Style) -> f64 {
    let starter = Pattern::new(&rules.starters[0], rules.ballistics());
    rules.appraise(style, &starter, STARTER_FIGHTS, Seed(0))
}

/// Every candidate, and each queue as indexes into them with its best last.
struct Pool<'a> {
    winners: Vec<Winner<'a>>,
    queues: Vec<Range<usize>>,
}

impl<'a> Pool<'a> {
    fn new(queues: Vec<Vec<Winner<'a>>>) -> Self {
        let mut pool = Self { winners: Vec::new(), queues: Vec::new() };
        for mut queue in queues {
            queue.sort_by(|a, b| a.fitness.total_cmp(&b.fitness));
            pool.queues.push(pool.winners.len()..pool.winners.len() + queue.len());
            pool.winners.extend(queue);
        }
        pool
    }

    fn is_best_of_its_queue(&self, index: usize) -> bool {
        self.queues.iter().any(|queue| queue.end == index + 1)
    }

    /// Takes from each queue in turn its best weapon that differs from all those taken.
    fn take_in_turn(&self, mut differ: impl FnMut(usize, usize) -> bool) -> Vec<usize> {
        let mut queues = self.queues.clone();
        let mut taken: Vec<usize> = Vec::new();
        while taken.len() < MAX_EXPORTED && queues.iter().any(|queue| !queue.is_empty()) {
            for queue in &mut queues {
                let next = queue.rfind(|&next| taken.iter().all(|&other| differ(other, next)));
                taken.extend(next);
            }
        }
        taken.truncate(MAX_EXPORTED);
        taken
    }

    fn into_best_first(self, taken: &[usize]) -> Vec<Winner<'a>> {
        let mut all: Vec<Option<Winner>> = self.winners.into_iter().map(Some).collect();
        let mut winners: Vec<Winner> = taken.iter().filter_map(|&at| all[at].take()).collect();
        winners.sort_by(|a, b| b.fitness.total_cmp(&a.fitness));
        winners
    }
}
