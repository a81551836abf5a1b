//! A job's files, and its part of the report.

use ludoforge_evolve::cppn::Genome;
use ludoforge_kind::engine::JOB_FILE;
use ludoforge_kind::report::{Series, line_chart, stacked_chart};
use ludoforge_kind::{Best, Export, Forebear, History, Lineage, Suggestion};
use maud::{Markup, html};
use serde_json::json;

use super::encoding::network;
use super::fleet::selection;
use super::hull::{Equipment, Hull};
use super::judge::Assessment;
use super::search::{Champion, Search};
use super::settings::Mode;
use super::silhouette::Silhouette;
use super::{Judge, Ships, Taste};

pub(super) const STYLE: &str = include_str!("report.css");
/// The report shows this many hulls. The folder has them all.
const GALLERY_SIZE: usize = 48;

/// A hull to export.
#[derive(Clone)]
pub(super) struct Winner<'a> {
    run: u32,
    genome: &'a Genome,
    hull: Hull,
    pub(super) fitness: f64,
    assessment: Assessment,
    /// In a fleet, with the other hull that is most like it.
    overlap: Option<f64>,
}

impl<'a> Winner<'a> {
    /// Grows and judges the hull again, so that what is reported never rests on a worker's word.
    pub(super) fn checked(judge: &Judge, run: u32, genome: &'a Genome) -> Option<Self> {
        let hull = judge.grow(genome);
        let assessment = judge.assess(&hull);
        let fitness = assessment.fitness.filter(|_| assessment.feasible)?;
        Some(Self { run, genome, hull, fitness, assessment, overlap: None })
    }

    /// Adds its files, and returns its entry of `best`.
    pub(super) fn add_files(&self, export: &mut Export, stem: &str) -> Best {
        let network = network(self.genome);
        let files = [
            ("hull", "hull.json", self.hull.to_json().into_bytes()),
            ("svg", "svg", self.hull.to_svg().into_string().into_bytes()),
            ("sprite", "png", self.hull.to_png()),
            ("genome", "genome.json", network.to_json().into_bytes()),
            ("network", "network.svg", network.to_svg().into_string().into_bytes()),
        ];
        let files = files.map(|(role, ending, bytes)| {
            (role.to_owned(), export.add_file(&format!("{stem}.{ending}"), bytes))
        });

        let details = [
            ("scores", json!(self.assessment.scores)),
            ("area", json!(self.assessment.area)),
            ("weapons", json!(self.hull.mounts(Equipment::Weapon).count())),
            ("thrusters", json!(self.hull.mounts(Equipment::Thruster).count())),
        ];
        let details = details.into_iter().chain(self.overlap.map(|it| ("overlap", json!(it))));
        let details = details.map(|(name, value)| (name.to_owned(), value)).collect();

        Best { run: self.run, fitness: self.fitness, files: files.into(), details }
    }

    /// Its picture, above a bar for each of some properties.
    pub(super) fn card<'b>(
        &self,
        title: &str,
        bars: impl Iterator<Item = (&'b str, f64)>,
    ) -> Markup {
        html! {
            article.card.ship {
                (self.hull.to_svg())
                h3 { (title) span { (format!("F = {:.3}", self.fitness)) } }
                @for (name, share) in bars {
                    div.score {
                        span { (name.replace('_', " ")) }
                        i { b style=(format!("width:{:.0}%", 100.0 * share)) {} }
                        span.number { (format!("{share:.2}")) }
                    }
                }
            }
        }
    }
}

pub(super) fn export(ships: &Ships, runs: &[Search], history: &History) -> Export {
    let mut winners = winners(ships, runs);
    let best_feasible = winners.first().map(|winner| winner.fitness);
    if ships.settings.mode == Mode::Fleet {
        winners = fleet(ships, &winners);
    }

    let mut export = Export { style: STYLE, ..Export::default() };
    let Some(best) = winners.first() else {
        export.headline = match best_feasible {
            Some(fitness) => format!(
                "No hull reached `fleet.min_fitness`: the best has F = {fitness:.3}. Lower it, or search for longer."
            ),
            None if history.rows.is_empty() => "No hull has been judged yet.".to_owned(),
            None => "No hull kept every constraint. Loosen them, or search for longer.".to_owned(),
        };
        return export;
    };

    let mut lineage = Lineage::new(
        "These were the best hulls of its run, each time that the generations had doubled. One need not descend from the one before.",
    );
    for (rank, winner) in winners.iter().enumerate() {
        let entry = winner.add_files(&mut export, &file_stem(rank));
        export.best.push(entry);
        lineage.trace(winner.run, (0..).zip(champions(&runs[winner.run as usize])), |it| {
            Forebear {
                title: format!("Generation {}", it.generation),
                notes: vec![format!("F = {:.3}", it.fitness)],
                picture: Some(ships.judge.grow(&it.genome).to_svg().into_string()),
            }
        });
    }
    lineage.add_to(&mut export);

    export.headline = headline(ships, &winners);
    let arguments = ["ships", "score", &export.best[0].files["hull"], "--job", JOB_FILE];
    export.suggestion = Some(Suggestion {
        purpose: "Score the best hull".to_owned(),
        arguments: arguments.map(String::from).into(),
    });

    export.body = html! {
        (hulls(&ships.judge.taste, &winners))
        section {
            h2 { "Each property's share of fitness" }
            p.muted { "In each run's best hull so far, averaged over the runs." }
            (shares_chart(&ships.judge.taste, history))
        }
        (progress(ships, best, &runs[best.run as usize]))
        section {
            h2 { "Children that kept the constraints" }
            (feasibility_chart(&ships.judge.taste, history))
        }
    };
    export
}

fn winners<'a>(ships: &Ships, runs: &'a [Search]) -> Vec<Winner<'a>> {
    let mut winners = Vec::new();
    for (run, search) in (0..).zip(runs) {
        let genomes = search.winners(ships.settings.front as usize).into_iter();
        winners.extend(genomes.filter_map(|genome| Winner::checked(&ships.judge, run, genome)));
    }
    winners.sort_by(|a, b| b.fitness.total_cmp(&a.fitness));
    winners
}

/// Of some winners, best first, those that are fit enough and unlike each other.
fn fleet<'a>(ships: &Ships, winners: &[Winner<'a>]) -> Vec<Winner<'a>> {
    let settings = &ships.settings.fleet;
    let fit = winners.iter().take_while(|winner| winner.fitness >= settings.min_fitness);
    let silhouettes: Vec<_> = fit.map(|winner| Silhouette::new(&winner.hull)).collect();

    let members = selection::pick(&silhouettes, settings).into_iter();
    members
        .map(|it| Winner { overlap: Some(it.overlap), ..winners[it.candidate].clone() })
        .collect()
}

fn file_stem(rank: usize) -> String {
    format!("ship-{:02}", rank + 1)
}

fn headline(ships: &Ships, winners: &[Winner]) -> String {
    let best = winners[0].fitness;
    let count = winners.len();
    let mean = winners.iter().map(|winner| winner.fitness).sum::<f64>() / count as f64;
    match (ships.settings.mode, count) {
        (Mode::Fleet, _) => fleet_headline(ships, winners),
        (_, 1) => format!("The best hull has F = {best:.3}."),
        (Mode::Pareto, _) => {
            format!("{count} hulls trade the properties off. The best has F = {best:.3}.")
        }
        _ => format!("The best hull has F = {best:.3}, and the mean of {count} runs is {mean:.3}."),
    }
}

fn fleet_headline(ships: &Ships, winners: &[Winner]) -> String {
    let count = winners.len();
    let best = winners[0].fitness;
    let worst = winners[count - 1].fitness;
    let overlap = winners.iter().filter_map(|winner| winner.overlap).fold(0.0, f64::max);

    let mut headline = match count {
        1 => format!("A fleet of one hull, with F = {best:.3}."),
        _ => format!(
            "A fleet of {count} hulls, with F from {worst:.3} to {best:.3}. The two most alike overlap by {overlap:.2}."
        ),
    };
    let size = ships.settings.fleet.size as usize;
    if count < size {
        headline += &format!(" For all {size}, search for longer or loosen `ships.fleet`.");
    }
    headline
}

fn hulls(taste: &Taste, winners: &[Winner]) -> Markup {
    let card = |(rank, winner): (usize, &Winner)| {
        let names = taste.aims().map(|(property, _)| property.name.as_str());
        winner.card(&file_stem(rank), names.map(|name| (name, winner.assessment.scores[name])))
    };
    html! { section { h2 { "The hulls" } (gallery(winners.iter().enumerate().map(card))) } }
}

pub(super) fn gallery(cards: impl ExactSizeIterator<Item = Markup>) -> Markup {
    let unseen = cards.len().saturating_sub(GALLERY_SIZE);
    html! {
        div.gallery { @for card in cards.take(GALLERY_SIZE) { (card) } }
        @if unseen > 0 { p.muted { "Another " (unseen) " are in " code { "best/" } "." } }
    }
}

fn shares_chart(taste: &Taste, history: &History) -> Markup {
    let shares = taste.aims().enumerate().map(|(column, (property, weight))| {
        let share = history.mean_series(|row| row.best.and(Some(weight * row.extra.get(column)?)));
        (property.name.replace('_', " "), share)
    });
    stacked_chart("Generation", "Fitness", shares)
}

fn feasibility_chart(taste: &Taste, history: &History) -> Markup {
    let column = taste.aims().count();
    let shares = history.mean_series(|row| row.extra.get(column).copied());
    line_chart("Generation", "Share", &[Series::new("Feasible", shares)])
}

/// A run's milestones, ending with its champion.
fn champions(search: &Search) -> impl Iterator<Item = &Champion> {
    let is_last = |genome: &Genome| search.champion.as_ref().is_some_and(|it| it.genome == *genome);
    let earlier = search.milestones.iter().filter(move |milestone| !is_last(&milestone.genome));
    earlier.chain(&search.champion)
}

fn progress(ships: &Ships, best: &Winner, search: &Search) -> Markup {
    html! {
        section {
            h2 { "How the best run got there" }
            div.milestones {
                @for champion in champions(search) {
                    figure {
                        (ships.judge.grow(&champion.genome).to_svg())
                        figcaption.muted {
                            "Generation " (champion.generation) br;
                            (format!("F = {:.3}", champion.fitness))
                        }
                    }
                }
            }
            h2 { "The best hull's network" }
            p.muted { "Each node shows its activation. Blue links are positive, and orange negative." }
            div.network { (network(best.genome).to_svg()) }
        }
    }
}
