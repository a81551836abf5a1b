//! Where a job's artifacts came from.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::Export;
use crate::input::{InputError, known_format};

const FORMAT: u32 = 1;

/// A line of forebears for each entry of [`Export::best`]. Lines share what they have in common.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Lineage {
    format: u32,
    about: String,
    forebears: Vec<Node>,
    /// For each entry, the index of the end of its line.
    best: Vec<Option<usize>>,
    #[serde(skip)]
    indexes: BTreeMap<(u32, u64), usize>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Node {
    parent: Option<usize>,
    #[serde(flatten)]
    forebear: Forebear,
}

/// One step of a line.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Forebear {
    /// A few words, such as its generation.
    pub title: String,
    /// What is worth knowing of it, a sentence each.
    pub notes: Vec<String>,
    /// As SVG.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub picture: Option<String>,
}

impl Lineage {
    /// Its place in an output folder. A tool that reads `best/*.json` does not meet it.
    pub const PATH: &str = "best/family/lineage.json";

    /// `about` is a sentence on how each step of a line relates to the one before.
    pub fn new(about: &str) -> Self {
        Self {
            format: FORMAT,
            about: about.to_owned(),
            forebears: Vec::new(),
            best: Vec::new(),
            indexes: BTreeMap::new(),
        }
    }

    /// Adds the next entry's line, oldest first. Each step has an id that is unique in its run,
    /// and is described only the first time that it is met.
    pub fn trace<T>(
        &mut self,
        run: u32,
        line: impl IntoIterator<Item = (u64, T)>,
        describe: impl Fn(T) -> Forebear,
    ) {
        let mut parent = None;
        for (id, step) in line {
            let add = || {
                self.forebears.push(Node { parent, forebear: describe(step) });
                self.forebears.len() - 1
            };
            parent = Some(*self.indexes.entry((run, id)).or_insert_with(add));
        }
        self.best.push(parent);
    }

    /// Adds its file to an export.
    pub fn add_to(self, export: &mut Export) {
        let text = serde_json::to_string(&self).expect("text and numbers encode as JSON") + "\n";
        export.files.insert(Self::PATH.to_owned(), text.into());
    }

    /// Reads its file.
    pub fn parse(bytes: &[u8]) -> Result<Self, InputError> {
        let lineage: Self = serde_json::from_slice(bytes)
            .map_err(|error| InputError::new(Self::PATH, format!("{error}; export it again")))?;
        known_format(lineage.format, FORMAT).map_err(|bad| InputError::new(Self::PATH, bad))?;
        Ok(lineage)
    }

    /// How each step of a line relates to the one before.
    pub fn about(&self) -> &str {
        &self.about
    }

    /// The line of an entry of `best`, oldest first.
    pub fn line(&self, entry: usize) -> Vec<&Forebear> {
        // A parent comes before its child, so even a damaged file has no loop.
        let parent = |&child: &usize| self.forebears.get(child)?.parent.filter(|&at| at < child);
        let indexes = std::iter::successors(self.best.get(entry).copied().flatten(), parent);
        let mut line: Vec<_> =
            indexes.filter_map(|index| Some(&self.forebears.get(index)?.forebear)).collect();
        line.reverse();
        line
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn titles(lineage: &Lineage, entry: usize) -> Vec<&str> {
        lineage.line(entry).iter().map(|forebear| forebear.title.as_str()).collect()
    }

    #[test]
    fn lines_share_forebears_within_a_run_and_come_back_from_the_file() {
        let mut lineage = Lineage::new("By descent.");
        let mut export = Export::default();
        let named = |title: &str| Forebear { title: title.into(), notes: vec![], picture: None };
        lineage.trace(0, [(1, "root"), (2, "left")], named);
        lineage.trace(0, [(1, "root again"), (3, "right")], named);
        lineage.trace(1, [(1, "another root")], named);
        lineage.trace(1, [], named);
        lineage.add_to(&mut export);

        let read = Lineage::parse(&export.files[Lineage::PATH]).unwrap();
        let lines: Vec<_> = (0..5).map(|entry| titles(&read, entry)).collect();
        let expected: [&[&str]; 5] =
            [&["root", "left"], &["root", "right"], &["another root"], &[], &[]];
        assert_eq!(lines, expected);
    }

    #[test]
    fn a_loop_in_a_damaged_file_is_cut() {
        let node = |parent, title| format!(r#"{{"parent":{parent},"title":"{title}","notes":[]}}"#);
        let nodes = [node(1, "a"), node(0, "b")].join(",");
        let text = format!(r#"{{"format":1,"about":"","forebears":[{nodes}],"best":[1,7]}}"#);
        let read = Lineage::parse(text.as_bytes()).unwrap();
        assert_eq!((titles(&read, 0), titles(&read, 1)), (vec!["a", "b"], vec![]));
    }
}
