//! The hulls that every player of a job starts from.

use ludoforge_evolve::cppn::Genome;
use ludoforge_kind::Rng;
use rand::seq::SliceRandom;

use super::gallery::{Evolution, Gallery};
use crate::encoding::Encoding;
use crate::fleet::selection;
use crate::settings::{Mode, fleet};
use crate::silhouette::Silhouette;
use crate::taste::weighted_sum;
use crate::{Search, Ships};

/// Random networks start with this many hidden nodes, or every opening hull would be an ellipse.
const HIDDEN_NODES: usize = 4;
const GENERATIONS: u32 = 10;
/// What makes an opening hull read as a ship, by place in the pool: symmetry, and for every other
/// one containment in a triangle.
const LOOKS: [&[usize]; 2] = [&[0, 4], &[0]];
/// How long an opening hull's search may go on without finding anything feasible.
const MAX_GENERATIONS: u32 = 200;

/// The size of the fleet search that opens a mirrored job.
const MAX_FLEET_POPULATION: usize = 60;
const FLEET_GENERATIONS: u32 = 750;

/// Up to `count` hulls that are unlike each other. Those to show come first.
pub(super) fn hulls(ships: &Ships, count: usize, rng: &mut Rng) -> Result<Vec<Genome>, String> {
    let mut gallery = Gallery::new(ships, count);
    match ships.settings.encoding {
        Encoding::Circle => fill_from_short_searches(&mut gallery, ships, 2 * count, rng),
        Encoding::Mirrored => fill_from_a_fleet(&mut gallery, ships, rng),
    }

    let hulls = gallery.into_genomes();
    match hulls.len() {
        2.. => Ok(hulls),
        _ => Err("no two distinct hulls kept the constraints; loosen `ships.constraints`".into()),
    }
}

/// Each hull comes from a short search of its own, towards a property of its own.
fn fill_from_short_searches(gallery: &mut Gallery, ships: &Ships, tries: usize, rng: &mut Rng) {
    let pool = ships.judge.taste.pool.len();
    let even = ships.judge.taste.reweighted(vec![1.0; pool]);
    let mut properties: Vec<usize> = (0..pool).collect();
    properties.shuffle(rng);

    for (&property, &looks) in properties.iter().cycle().zip(LOOKS.iter().cycle()).take(tries) {
        let mut search = Evolution::new(ships, &even, &[looks, &[property]].concat());
        let create = |_| ships.breeder.create_with_hidden(HIDDEN_NODES, rng);
        search.admit((0..ships.population).map(create).collect());
        for _ in 0..MAX_GENERATIONS {
            if !search.has_feasible() {
                search.step(rng);
            }
        }
        (0..GENERATIONS).for_each(|_| search.step(rng));

        search.best_first().any(|genome| gallery.offer(&genome));
        if gallery.is_full() {
            break;
        }
    }
}

/// A small fleet by the job's own taste, and then the elites that do best on each property in turn.
fn fill_from_a_fleet(gallery: &mut Gallery, ships: &Ships, rng: &mut Rng) {
    let search = search_for_a_fleet(ships, rng);
    let fitness = |scores: &[f64]| weighted_sum(&ships.judge.taste.weights, scores);
    let mut elites: Vec<_> =
        search.winners(1).into_iter().map(|it| (it, ships.scores(it))).collect();
    elites.sort_by(|a, b| fitness(&b.1).total_cmp(&fitness(&a.1)));

    let settings = fleet::Settings { size: ships.settings.online.shown, ..ships.settings.fleet };
    let fit = elites.iter().take_while(|(_, scores)| fitness(scores) >= settings.min_fitness);
    let silhouettes: Vec<_> = fit.map(|(it, _)| Silhouette::new(&ships.judge.grow(it))).collect();
    for member in selection::pick(&silhouettes, &settings) {
        gallery.offer(elites[member.candidate].0);
    }

    for property in (0..ships.judge.taste.pool.len()).cycle() {
        elites.sort_by(|a, b| a.1[property].total_cmp(&b.1[property]));
        if !std::iter::from_fn(|| elites.pop()).any(|(genome, _)| gallery.offer(genome)) {
            break;
        }
    }
}

fn search_for_a_fleet(ships: &Ships, rng: &mut Rng) -> Search {
    let population = ships.population.min(MAX_FLEET_POPULATION);
    let mut ships = Ships { population, ..ships.clone() };
    ships.settings.mode = Mode::Fleet;

    let mut search = Search::new(&ships);
    for _ in 0..FLEET_GENERATIONS {
        let judged = search.breed(&ships, rng).into_iter().map(|genome| {
            let verdict = ships.verdict(&genome);
            (genome, verdict)
        });
        search.admit(&ships, judged.collect());
    }
    search
}
