//! Bred weapons against the best that the same simulated players can pick from random drops.

use anyhow::{Context, Error, Result};
use ludoforge_evolve::cppn::Genome;
use ludoforge_host::bench::{Effort, Figure, mean, plan};
use ludoforge_kind::engine::kind_of;
use ludoforge_kind::{Best, History, Kind, Scored, Seed};
use ludoforge_weapons::{Duel, Pattern, Simulation, Style, Weapons, parse_genome};

// A link to the example, since a published crate holds only what is inside its folder.
const EXAMPLE: &str = include_str!("../jobs/weapons.toml");
const NO_SETTINGS: &str = "kind = 'weapons'";
/// The pool has only four weapons, so more drops from it would be wasted.
const NO_BREEDING: &str = "weapons.odds={roulette=0,pool=0.01,random=0.99}";
const HASTY: &str = "weapons.players.habit=hasty";
/// Values here stop rising early, so a shorter job will do.
const STANDING: [&str; 3] =
    ["weapons.players.ships=standing", "weapons.players.solo_rounds=100", "generations=300"];

/// Nothing was tuned on these.
const SEEDS: [u64; 5] = [101, 102, 103, 104, 105];
/// For fights and duels that no simulation has had.
const FRESH: Seed = Seed(u64::MAX);
const FIGHTS: u32 = 30;
const TARGET_LEAD: f64 = 25.0;

pub(super) fn flying(effort: Effort) -> Result<Vec<Figure>> {
    let bred = Method::run("bred", EXAMPLE, &[], effort)?;
    let control = Method::run("no breeding", EXAMPLE, &[NO_BREEDING], effort)?;
    let hasty = Method::run("hasty, bred", EXAMPLE, &[HASTY], effort)?;
    let hasty_control = Method::run("hasty, no breeding", EXAMPLE, &[HASTY, NO_BREEDING], effort)?;

    let methods = [&bred, &control, &hasty, &hasty_control];
    let mut figures = Vec::new();
    for &style in Style::ALL {
        figures.extend(methods.iter().flat_map(|method| method.figures(style)));
        figures.extend(bred.built_in_figures(style));
        figures.extend(bred.leads(&control, style).map(|lead| lead.at_least(TARGET_LEAD)));
    }
    figures.extend(methods.iter().flat_map(|method| method.export_figures()));
    figures.extend(duel_figures(&bred, &control));
    Ok(figures)
}

pub(super) fn standing(effort: Effort) -> Result<Vec<Figure>> {
    let bred = Method::run("bred", EXAMPLE, &STANDING, effort)?;
    let control =
        Method::run("no breeding", EXAMPLE, &[&STANDING[..], &[NO_BREEDING]].concat(), effort)?;
    let plain = Method::run("no settings, bred", NO_SETTINGS, &[], effort)?;
    let plain_control =
        Method::run("no settings, no breeding", NO_SETTINGS, &[NO_BREEDING], effort)?;

    let mut figures = Vec::new();
    for &style in Style::ALL {
        let methods = [&bred, &control, &plain, &plain_control];
        figures.extend(methods.iter().flat_map(|method| method.figures(style)));
        figures.extend(bred.built_in_figures(style));
        figures.extend(bred.leads(&control, style));
    }
    figures.extend(plain.export_figures());
    Ok(figures)
}

/// A job, with how it ended on each seed.
struct Method {
    name: &'static str,
    rules: Weapons,
    endings: Vec<Ending>,
}

struct Ending {
    mainstays: Vec<Mainstay>,
    exported: Vec<Pattern>,
    player_killers: f64,
}

/// The weapon that a player fires most, and its value to them in fresh fights.
struct Mainstay {
    style: Style,
    pattern: Pattern,
    value: f64,
}

impl Method {
    fn run(name: &'static str, job: &str, changes: &[&str], effort: Effort) -> Result<Self> {
        let shorter =
            effort.pick(&[][..], &["generations=2", "population=3", "weapons.players.drops=1"]);
        let changes: Vec<String> = changes.iter().chain(shorter).map(ToString::to_string).collect();
        let plan = plan(ludoforge_weapons::add_to, job, &changes)?;
        let rules: &Weapons = kind_of(&*plan).context("the plan is of another kind")?;

        let ending = |&seed| Ending::of(rules, plan.job().generations, Seed(seed), effort);
        let endings = effort.pick(&SEEDS[..], &SEEDS[..1]).iter().map(ending);
        Ok(Self { name, rules: rules.clone(), endings: endings.collect::<Result<_>>()? })
    }

    /// On each seed, what `summarise` makes of the values of a style's players.
    fn by_seed(&self, style: Style, summarise: fn(Vec<f64>) -> f64) -> Vec<f64> {
        let values = |ending: &Ending| {
            let own = ending.mainstays.iter().filter(|mainstay| mainstay.style == style);
            summarise(own.map(|mainstay| mainstay.value).collect())
        };
        self.endings.iter().map(values).collect()
    }

    fn figures(&self, style: Style) -> [Figure; 3] {
        let values = self.by_seed(style, mean);
        let figure =
            |what, value| Figure::new(format!("{}: {}{what}", style.name(), self.name), value, "");
        [
            figure("", mean(values.clone())),
            figure(", worst seed", least(values.clone())),
            figure(", best seed", most(values)),
        ]
    }

    fn built_in_figures(&self, style: Style) -> [Figure; 2] {
        let best_of = |genomes: &[Genome]| {
            let patterns = genomes.iter().map(|it| Pattern::new(it, self.rules.ballistics()));
            most(patterns.map(|it| self.rules.appraise(style, &it, FIGHTS, FRESH)).collect())
        };
        [("starter", self.rules.starters()), ("best of the pool", self.rules.spawning_pool())]
            .map(|(name, pool)| Figure::new(format!("{}: {name}", style.name()), best_of(pool), ""))
    }

    fn leads(&self, control: &Self, style: Style) -> [Figure; 3] {
        let lead = |ours: f64, theirs: f64| 100.0 * (ours / theirs.max(1e-9) - 1.0);
        let [ours, theirs] = [self, control].map(|method| method.by_seed(style, mean));
        let [our_best, their_best] =
            [self, control].map(|method| mean(method.by_seed(style, most)));
        let worst = least(ours.iter().zip(&theirs).map(|(&a, &b)| lead(a, b)).collect());

        let figure = |what, value| Figure::new(format!("{}: lead{what}", style.name()), value, "%");
        [
            figure("", lead(mean(ours), mean(theirs))),
            figure(", worst seed", worst),
            figure(", best player against best player", lead(our_best, their_best)),
        ]
    }

    fn export_figures(&self) -> [Figure; 4] {
        let each = |value: fn(&Ending) -> f64| Vec::from_iter(self.endings.iter().map(value));
        let figure = |what, value| Figure::new(format!("{}: {what}", self.name), value, "");
        [
            figure("exported, worst seed", least(each(|it| it.exported.len() as f64))),
            figure("the closest pair's distance", mean(each(Ending::closest_pair))),
            figure("the closest pair's distance, worst seed", least(each(Ending::closest_pair))),
            figure("player-killers archived", mean(each(|it| it.player_killers))),
        ]
    }
}

impl Ending {
    fn of(rules: &Weapons, rounds: u32, seed: Seed, effort: Effort) -> Result<Self> {
        let mut simulation: Simulation = rules.start(&mut seed.rng());
        let mut player_killers = 0.0;
        for round in (0..rounds).map(|round| seed.child(round.into())) {
            let tasks = rules.ask(&mut simulation, &mut round.rng());
            let summary = rules.tell(&mut simulation, play(rules, tasks, round)?);
            player_killers = summary.extra.get(Style::ALL.len()).copied().unwrap_or(0.0);
        }
        let tasks = rules.closing(&mut simulation);
        rules.tell_closing(&mut simulation, play(rules, tasks, seed.child(rounds.into()))?);

        let mainstay = |(style, genome)| {
            let pattern = Pattern::new(genome, rules.ballistics());
            let value = rules.appraise(style, &pattern, effort.pick(FIGHTS, 1), FRESH);
            Mainstay { style, pattern, value }
        };
        let mainstays = simulation.mainstays().map(mainstay).collect();

        let export = rules.export(&[simulation], &History::default());
        let read = |entry: &Best| {
            let path = &entry.files["genome"];
            let genome = parse_genome(path, str::from_utf8(&export.files[path])?)?;
            Ok(Pattern::new(&genome, rules.ballistics()))
        };
        let exported = export.best.iter().map(read).collect::<Result<_>>()?;
        Ok(Self { mainstays, exported, player_killers })
    }

    /// The shape distance between the two exported weapons that are most alike.
    fn closest_pair(&self) -> f64 {
        let distances = self.exported.iter().enumerate().flat_map(|(at, one)| {
            self.exported[..at].iter().map(|other| f64::from(one.shape_distance(other)))
        });
        distances.reduce(f64::min).unwrap_or(0.0)
    }
}

fn play(
    rules: &Weapons,
    tasks: Vec<<Weapons as Kind>::Task>,
    seed: Seed,
) -> Result<Vec<Scored<Weapons>>> {
    let scored = (0..).zip(tasks).map(|(index, task)| {
        Ok(Scored { score: Some(rules.evaluate(&task, seed.child(index))?), task })
    });
    scored.collect::<Result<_, String>>().map_err(Error::msg)
}

/// Each player of one method duels each player of the other, on the same seed.
fn duel_figures(ours: &Method, theirs: &Method) -> [Figure; 2] {
    let mut winners = Vec::new();
    for (ours, theirs) in ours.endings.iter().zip(&theirs.endings) {
        for one in &ours.mainstays {
            for other in &theirs.mainstays {
                let seed = FRESH.child(winners.len() as u64);
                winners.push(Duel::fight([&one.pattern, &other.pattern], seed).winner);
            }
        }
    }

    [(0, ours.name), (1, theirs.name)].map(|(side, name)| {
        let share = mean(winners.iter().map(|&winner| f64::from(winner == Some(side))));
        Figure::new(format!("{name}: duels won against the other"), 100.0 * share, "%")
    })
}

fn least(values: Vec<f64>) -> f64 {
    values.into_iter().fold(f64::MAX, f64::min)
}

fn most(values: Vec<f64>) -> f64 {
    values.into_iter().fold(f64::MIN, f64::max)
}
