//! The rule sets that a run has kept at some time, each with its parent.

use ludoforge_kind::{Forebear, Lineage};
use serde::{Deserialize, Serialize};

use crate::rules::{Game, Rules};

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Family {
    generations: u32,
    /// A parent comes before its children.
    members: Vec<Member>,
}

/// Its parent, its generation, its fitness, its rules, and whether its walls differ from its
/// parent's. A tuple keeps checkpoints small.
#[derive(Serialize, Deserialize)]
struct Member(Option<u32>, u32, f64, Rules, #[serde(default)] bool);

impl Family {
    pub(super) fn lineage() -> Lineage {
        Lineage::new(
            "Each game was bred from the one before, and lists the rules that are new in it.",
        )
    }

    pub(super) fn begin_generation(&mut self) {
        self.generations += 1;
    }

    /// The number that the next member will have.
    pub(super) fn next_number(&self) -> u32 {
        self.members.len() as u32
    }

    pub(super) fn add(
        &mut self,
        parent: Option<u32>,
        rules: Rules,
        fitness: f64,
        has_new_walls: bool,
    ) {
        self.members.push(Member(parent, self.generations, fitness, rules, has_new_walls));
    }

    /// Adds the line that ends with the member `last`. `game` gives the board.
    pub(super) fn trace(&self, run: u32, last: Option<u32>, game: &Game, lineage: &mut Lineage) {
        let member = |number: u32| Some((number, self.members.get(number as usize)?));
        let mut line: Vec<_> =
            std::iter::successors(last.and_then(member), |(_, child)| member(child.0?)).collect();
        line.reverse();

        let sentences = |member: &Member| game.with_rules(member.3).describe();
        let describe = |own @ &Member(parent, generation, fitness, _, has_new_walls): &Member| {
            let old = parent.and_then(member).map(|(_, it)| sentences(it)).unwrap_or_default();
            let mut notes: Vec<_> =
                sentences(own).into_iter().filter(|it| !old.contains(it)).collect();
            notes.extend(has_new_walls.then(|| "The walls have changed.".to_owned()));
            if notes.is_empty() {
                notes.push("No rule is new.".to_owned());
            }
            let title = format!("Generation {generation}, fitness {fitness:.3}");
            Forebear { title, notes, picture: None }
        };

        lineage.trace(run, line.into_iter().map(|(number, it)| (number.into(), it)), describe);
    }
}
