//! A game's rules in plain English.

use super::movement::Movement;
use super::rules::{Effect, Game, Herd, Piece, Rules};

impl Game {
    /// The rules as sentences: the goal, each colour, then what things do to each other.
    pub fn describe(&self) -> Vec<String> {
        let rules = &self.rules;
        let target = counted(rules.target_score, "point");
        let goal = format!("Reach {target} within {}.", counted(rules.time_limit, "step"));
        let colours = rules.colours().map(|c| format!("{} {}", herd(rules, c), touch(rules, c)));
        let meetings = rules.rules_between_things().map(|(a, b)| meeting(rules, a, b));
        [goal].into_iter().chain(colours).chain(meetings).collect()
    }
}

fn counted(count: u8, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn herd(rules: &Rules, colour: Piece) -> String {
    let Herd { count, movement } = rules.herd(colour);
    let (verb, manner) = match movement {
        Movement::Still => ("stay", "still"),
        Movement::RandomShort => ("jitter", "at random"),
        Movement::RandomLong => ("roam", "in straight runs"),
        Movement::Clockwise => ("circle", "clockwise"),
        Movement::Counterclockwise => ("circle", "counterclockwise"),
    };
    let things = counted(count, &format!("{} thing", colour.name()));
    format!("{things} {verb}{} {manner}.", if count == 1 { "s" } else { "" })
}

fn touch(rules: &Rules, colour: Piece) -> String {
    let which = if rules.herd(colour).count == 1 { "it" } else { "one" };
    let on_agent = rules.impact(Piece::Agent, colour).effect;
    if on_agent == Effect::Death {
        return format!("Touch {which} and you die.");
    }
    let results = [
        points(rules.points(colour, Piece::Agent)),
        befalls("it", rules.impact(colour, Piece::Agent).effect),
        (on_agent == Effect::Teleport).then(|| "you are teleported".to_owned()),
    ];
    match listed(results) {
        Some(results) => format!("When you touch {which}, {results}."),
        None => format!("Touching {which} does nothing."),
    }
}

fn meeting(rules: &Rules, a: Piece, b: Piece) -> String {
    let [on_a, on_b] = [rules.impact(a, b).effect, rules.impact(b, a).effect];
    let one = |colour: Piece, effect| befalls(&format!("the {} one", colour.name()), effect);
    let [first, second] = match (on_a, on_b) {
        (Effect::Death, Effect::Death) => [Some("both vanish".to_owned()), None],
        (Effect::Teleport, Effect::Teleport) => [Some("both teleport".to_owned()), None],
        _ => [one(a, on_a), one(b, on_b)],
    };
    let results = listed([first, second, points(rules.points(a, b))]).unwrap_or_default();
    if a == b {
        format!("When two {} things meet, {results}.", a.name())
    } else {
        format!("When {} meets {}, {results}.", a.name(), b.name())
    }
}

fn befalls(subject: &str, effect: Effect) -> Option<String> {
    match effect {
        Effect::None => None,
        Effect::Teleport => Some(format!("{subject} teleports")),
        Effect::Death => Some(format!("{subject} vanishes")),
    }
}

fn points(points: i8) -> Option<String> {
    let verb = if points > 0 { "gain" } else { "lose" };
    (points != 0).then(|| format!("you {verb} {}", counted(points.unsigned_abs(), "point")))
}

fn listed(clauses: [Option<String>; 3]) -> Option<String> {
    let mut clauses: Vec<String> = clauses.into_iter().flatten().collect();
    let last = clauses.pop()?;
    Some(if clauses.is_empty() { last } else { format!("{} and {last}", clauses.join(", ")) })
}
