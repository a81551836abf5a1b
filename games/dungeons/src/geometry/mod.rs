//! A dungeon's shape: a fixed ternary tree of rooms, joined by corridors.

mod generator;
mod layout;
mod piece;
mod templates;

use serde::{Deserialize, Serialize};

#[cfg(test)]
pub(crate) use self::generator::Mutation;
pub(crate) use self::generator::{CHILDREN, Generator};
pub(crate) use self::layout::{Layout, MAX_SIDE};
pub(crate) use self::templates::Templates;
pub use self::templates::{BUILT_IN_TEMPLATES, TemplateFile};

/// The rooms behind the start room's one door.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Geometry {
    first: Node,
}

/// A room, and the corridor that leads to it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Node {
    corridor: usize,
    /// Which of the corridor's doors meets the parent.
    corridor_entry: usize,
    /// Nothing for the exit.
    room: Option<usize>,
    entry: usize,
    /// Behind the other doors, clockwise from the entry. A child keeps its slot, and so its label,
    /// when its siblings come and go.
    children: [Option<Box<Node>>; 3],
}

/// A room's place in the tree. The start and the exit have none.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Site {
    pub(crate) depth: u32,
    pub(crate) sibling: u64,
    /// An index among the sites.
    pub(crate) parent: Option<usize>,
    pub(crate) on_path: bool,
    pub(crate) template: usize,
}

impl Geometry {
    /// How many rooms it has, without the start and the exit.
    pub fn rooms(&self) -> usize {
        self.first.rooms()
    }

    /// How many of them lie between the start and the exit.
    pub fn path_rooms(&self) -> usize {
        std::iter::successors(Some(&self.first), |node| node.towards_exit()).count() - 1
    }

    /// Depth first, which is the order of a map's content too.
    pub(crate) fn sites(&self) -> Vec<Site> {
        let mut sites = Vec::new();
        self.first.survey(1, 0, None, &mut sites);
        sites
    }
}

impl Node {
    fn children(&self) -> impl Iterator<Item = (usize, &Self)> {
        self.children.iter().enumerate().filter_map(|(slot, child)| Some((slot, child.as_deref()?)))
    }

    fn rooms(&self) -> usize {
        self.children().map(|(_, child)| child.rooms()).sum::<usize>()
            + usize::from(self.room.is_some())
    }

    fn leads_to_exit(&self) -> bool {
        self.room.is_none() || self.towards_exit().is_some()
    }

    fn towards_exit(&self) -> Option<&Self> {
        self.children().map(|(_, child)| child).find(|child| child.leads_to_exit())
    }

    fn survey(&self, depth: u32, sibling: u64, parent: Option<usize>, sites: &mut Vec<Site>) {
        let Some(template) = self.room else { return };
        let own = Some(sites.len());
        sites.push(Site { depth, sibling, parent, on_path: self.leads_to_exit(), template });
        for (slot, child) in self.children() {
            child.survey(depth + 1, 3 * sibling + slot as u64, own, sites);
        }
    }
}
