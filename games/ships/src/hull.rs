//! A hull: an outline with weapons and thrusters, grown from a genome or read from a file.

use std::path::Path;

use ludoforge_kind::input::{InputError, Invalid, known_format, parse_json, read_text, within};
use serde::{Deserialize, Serialize};

use super::geometry::Point;

const FORMAT: u32 = 1;
const MAX_POINTS: usize = 10_000;
const MAX_COORDINATE: f64 = 1e9;

/// The outline of a ship, and what is mounted on it. +Y is forward.
#[derive(Clone, Debug, PartialEq)]
pub struct Hull {
    pub(super) points: Vec<Point>,
    pub(super) attachments: Vec<Attachment>,
}

/// Something mounted on a hull.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Attachment {
    /// The index of its point, counting from 0.
    pub point: usize,
    /// What it is.
    pub kind: Equipment,
}

/// What can be mounted on a hull.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Equipment {
    /// Fires along +Y.
    Weapon,
    /// Fires along -Y.
    Thruster,
}

#[derive(Serialize, Deserialize)]
struct HullFile {
    format: Option<u32>,
    points: Vec<Point>,
    #[serde(default)]
    attachments: Vec<Attachment>,
}

impl Hull {
    /// Reads a hull file.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::parse(&path.display().to_string(), &read_text(path)?)
    }

    /// Like [`read`](Self::read), for text that errors will call `name`.
    pub fn parse(name: &str, text: &str) -> Result<Self, InputError> {
        let file: HullFile = parse_json(name, text)?;
        file.into_hull().map_err(|invalid| InputError::new(name, invalid))
    }

    /// The text of its hull file.
    pub fn to_json(&self) -> String {
        let Self { points, attachments } = self.clone();
        ludoforge_network::one_item_a_line(&HullFile { format: Some(FORMAT), points, attachments })
    }

    /// The corners, in order. None repeats the one before it.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The weapons and thrusters.
    pub fn attachments(&self) -> &[Attachment] {
        &self.attachments
    }

    /// Where each attachment of one kind is.
    pub fn mounts(&self, kind: Equipment) -> impl Iterator<Item = Point> {
        let of_kind = self.attachments.iter().filter(move |attachment| attachment.kind == kind);
        of_kind.map(|attachment| self.points[attachment.point])
    }

    /// Makes one point of each run of equal ones, which a flat spot in a network gives, as does a
    /// drawing tool that repeats the first point at the end.
    pub(super) fn merged(mut points: Vec<Point>, mut attachments: Vec<Attachment>) -> Self {
        let mut renumbered = Vec::with_capacity(points.len());
        renumbered.push(0);
        for pair in points.windows(2) {
            renumbered.push(renumbered[renumbered.len() - 1] + usize::from(pair[0] != pair[1]));
        }
        points.dedup();
        if points.len() > 1 && points.first() == points.last() {
            points.pop();
        }
        attachments.iter_mut().for_each(|it| it.point = renumbered[it.point] % points.len());
        attachments.sort_unstable();
        attachments.dedup();
        Self { points, attachments }
    }
}

impl HullFile {
    fn into_hull(self) -> Result<Hull, Invalid> {
        known_format(self.format.unwrap_or(FORMAT), FORMAT)?;
        check_corners(&self.points, MAX_COORDINATE).map_err(|invalid| invalid.under("points"))?;
        for (index, attachment) in self.attachments.iter().enumerate() {
            let key = format!("attachments[{index}].point");
            within(&key, attachment.point, 0..=self.points.len() - 1)?;
        }
        Ok(Hull::merged(self.points, self.attachments))
    }
}

/// Refuses too few or too many corners, or one that is further out than `limit`.
pub(super) fn check_corners(points: &[Point], limit: f64) -> Result<(), Invalid> {
    let next = points.iter().cycle().skip(1);
    let count = points.iter().zip(next).filter(|(a, b)| a != b).count();
    if count < 3 || points.len() > MAX_POINTS {
        let count = if count < 3 { count.max(points.len().min(1)) } else { points.len() };
        let problem = format!("has {count} different points; give 3 to {MAX_POINTS}");
        return Err(Invalid::new("", problem));
    }
    for (index, point) in points.iter().enumerate() {
        if let Some(far) = point.iter().find(|value| !(-limit..=limit).contains(*value)) {
            let problem = format!("{far:e} is too far out; keep within -{limit} to {limit}");
            return Err(Invalid::new(format!("[{index}]"), problem));
        }
    }
    Ok(())
}
