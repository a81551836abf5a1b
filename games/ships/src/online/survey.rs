//! A round under the preference rule: the hulls that a player most likely wants, among those whose
//! choice would say most about their taste.

use ludoforge_evolve::cppn::Genome;
use ludoforge_kind::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

use super::gallery::{Evolution, Gallery};
use super::preference::Draw;
use super::question::{Appeal, information};
use crate::taste::weighted_sum;
use crate::{Ships, Taste};

/// How many unseen hulls a player's record keeps, so that every property can still be asked about.
pub(super) const STOCK: usize = 42;
/// Besides the search for the likeliest taste, there is one for each of this many drawn tastes.
const DRAWN_SEARCHES: usize = 3;
/// Each search puts up this many hulls, which are unlike each other.
const OFFERS_A_SEARCH: usize = 16;

/// What a player sees, and what is kept back.
pub(super) struct Hulls {
    pub(super) shown: Vec<Genome>,
    pub(super) stock: Vec<Genome>,
}

struct Candidate {
    genome: Genome,
    fitness: f64,
    appeal: Appeal,
}

/// The chosen hull, then the best by `taste`, then whichever add most to what a choice will say.
pub(super) fn next(
    ships: &Ships,
    taste: &Taste,
    draws: &[Draw],
    before: &Hulls,
    chosen: usize,
    rng: &mut Rng,
) -> Hulls {
    let candidate = |genome: Genome| {
        let scores = ships.scores(&genome);
        let fitness = weighted_sum(&taste.weights, &scores);
        Candidate { genome, fitness, appeal: Appeal::new(&scores, draws) }
    };
    let bred = breed(ships, taste, draws, before, rng);
    let unseen = before.stock.iter().cloned().chain(bred);
    let mut candidates: Vec<Candidate> = unseen.map(candidate).collect();

    let mut gallery = Gallery::new(ships, ships.settings.online.shown as usize);
    let mut taken = vec![candidate(before.shown[chosen].clone())];
    gallery.offer(&taken[0].genome);

    while !gallery.is_full() {
        let worth = |next: &Candidate| match taken.len() {
            1 => next.fitness,
            _ => information(&Vec::from_iter(taken.iter().chain([next]).map(|it| &it.appeal))),
        };
        let mut ranked: Vec<_> = candidates.drain(..).map(|it| (worth(&it), it)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));

        // One that is too like a hull of the gallery always will be, so it is dropped.
        let mut ranked = ranked.into_iter().map(|(_, candidate)| candidate);
        let Some(next) = ranked.find(|it| gallery.offer(&it.genome)) else { break };
        taken.push(next);
        candidates.extend(ranked);
    }
    // Should nothing new differ from the chosen hull, those of its own round do.
    before.shown.iter().for_each(|genome| _ = gallery.offer(genome));

    let shown = gallery.into_genomes();
    let spare = candidates.into_iter().map(|candidate| candidate.genome).collect();
    Hulls { stock: restock(&before.stock, &shown, spare, rng), shown }
}

fn breed(
    ships: &Ships,
    taste: &Taste,
    draws: &[Draw],
    before: &Hulls,
    rng: &mut Rng,
) -> Vec<Genome> {
    let drawn =
        draws.sample(rng, DRAWN_SEARCHES).map(|draw| taste.reweighted(draw.weights.clone()));
    let tastes: Vec<Taste> = [taste.clone()].into_iter().chain(drawn).collect();
    let parents = [&before.shown[..], &before.stock].concat();

    let mut bred = Vec::new();
    for taste in &tastes {
        let mut search = Evolution::new(ships, taste, &taste.strongest());
        search.admit(parents.clone());
        (0..ships.generations).for_each(|_| search.step(rng));

        let mut offers = Gallery::new(ships, OFFERS_A_SEARCH);
        let children = search.best_first().filter(|genome| !parents.contains(genome));
        children.for_each(|genome| _ = offers.offer(&genome));
        bred.extend(offers.into_genomes());
    }
    bred
}

/// The old stock, with a new hull in the place of each that is now shown.
fn restock(old: &[Genome], shown: &[Genome], mut spare: Vec<Genome>, rng: &mut Rng) -> Vec<Genome> {
    spare.retain(|genome| !old.contains(genome));
    spare.shuffle(rng);
    let kept = old.iter().filter(|genome| !shown.contains(genome)).cloned();
    kept.chain(spare).take(STOCK).collect()
}
