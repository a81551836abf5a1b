//! How well each rule learns a simulated player's taste from ten choices.

use anyhow::{Context, Error, Result};
use ludoforge_host::bench::{Effort, Figure, mean, plan};
use ludoforge_kind::Seed;
use ludoforge_kind::engine::kind_of;
use ludoforge_ships::Ships;
use ludoforge_ships::online::simulation::{Outcome, Player, Study};

use super::jobs::ONLINE_JOB;

const PLAIN_JOB: &str = "kind = 'ships'\nships.mode = 'online'";
const CHOICES: u32 = 10;
const TARGET: f64 = 85.0;

/// With a job that has only the paper's encoding and no constraints of its own.
pub(super) fn of_plain_hulls(effort: Effort) -> Result<Vec<Figure>> {
    compare(PLAIN_JOB, 100, effort)
}

pub(super) fn of_the_example(effort: Effort) -> Result<Vec<Figure>> {
    compare(ONLINE_JOB, 50, effort)
}

fn compare(job: &str, seeds: u64, effort: Effort) -> Result<Vec<Figure>> {
    let choices = effort.pick(CHOICES, 1);
    let with_rule = |rule: &str| -> Result<Ships> {
        let mut changes = vec![format!("ships.online.rule={rule}")];
        changes.extend(effort.pick(None, Some("population=10".to_owned())));
        let plan = plan(ludoforge_ships::add_to, job, &changes)?;
        kind_of::<Ships>(&*plan).cloned().context("not a ships job")
    };
    let modelled = with_rule("preference")?;
    let studies = (0..effort.pick(seeds, 1)).map(|seed| Study::new(&modelled, Seed(seed)));
    let studies: Vec<Study> = studies.collect::<Result<_, _>>().map_err(Error::msg)?;

    let players = [
        ("three likes", Player::default()),
        ("three likes, erring", Player::new(3, 0.05)),
        ("eight likes", Player::new(8, 0.0)),
    ];
    let mut figures = Vec::new();
    for (index, (who, player)) in players.into_iter().enumerate() {
        for rule in ["paper", "advantage", "preference"] {
            let ships = with_rule(rule)?;
            let outcomes = studies.iter().map(|study| study.session(&ships, player, choices));
            let outcomes: Vec<Outcome> = outcomes.collect::<Result<_, _>>().map_err(Error::msg)?;
            let percent = |what: &str, share: fn(&Outcome) -> f64| {
                with_error(&format!("{who}, {what}"), outcomes.iter().map(share).collect())
            };

            if rule == "paper" {
                figures.extend(percent("equal weights: pairs", |it| it.agreement_of_equal_weights));
            }
            let [pairs, error] = percent(&format!("{rule}: pairs"), |it| it.agreement);
            let has_target = index == 0 && rule == "preference";
            figures.extend([if has_target { pairs.at_least(TARGET) } else { pairs }, error]);
            if rule == "advantage" {
                figures.extend(percent("the model on those choices: pairs", |it| {
                    it.agreement_of_model
                }));
            }
            let liking = mean(outcomes.iter().map(|outcome| outcome.best));
            figures.push(Figure::new(
                format!("{who}, {rule}: liking for its best hull"),
                liking,
                "",
            ));
        }
    }
    Ok(figures)
}

/// The mean of some shares in per cent, and its standard error.
fn with_error(name: &str, shares: Vec<f64>) -> [Figure; 2] {
    let centre = mean(shares.iter().copied());
    let variance = mean(shares.iter().map(|share| (share - centre) * (share - centre)));
    let error = (variance / (shares.len().max(2) - 1) as f64).sqrt();
    [
        Figure::new(name, 100.0 * centre, "%"),
        Figure::new(format!("{name}, standard error"), 100.0 * error, "%"),
    ]
}
