//! The points at which a CPPN is activated.

use ludoforge_kind::input::Invalid;

use crate::settings::PartSettings;

/// The inputs' names, and their values in columns: the coordinates, the distance from 0, and a bias.
pub(super) fn cppn_inputs(
    settings: &PartSettings,
    most_points: usize,
) -> Result<(Vec<String>, Vec<f32>), Invalid> {
    let points = match (&settings.grid, &settings.points) {
        (Some(sides), _) => grid_points(sides, most_points)?,
        (None, Some(points)) if (1..=most_points).contains(&points.len()) => points.clone(),
        (None, Some(_)) => {
            return Err(Invalid::new("points", format!("give 1 to {most_points} points")));
        }
        (None, None) => Vec::new(),
    };

    let dimensions = points.first().map_or(2, Vec::len);
    let is_sound =
        |point: &Vec<f64>| point.len() == dimensions && point.iter().all(|x| x.abs() <= 1e6);
    if let Some(at) =
        points.iter().position(|point| !is_sound(point) || !(1..=64).contains(&dimensions))
    {
        let cure = "every point needs the same 1 to 64 coordinates, each within ±1e6";
        return Err(Invalid::new(format!("points[{at}]"), cure));
    }

    let name = |axis: usize| {
        if dimensions <= 3 { ["x", "y", "z"][axis].to_owned() } else { format!("x{axis}") }
    };
    let names = (0..dimensions).map(name).chain(["distance", "bias"].map(String::from)).collect();

    let coordinates = (0..dimensions).flat_map(|axis| points.iter().map(move |point| point[axis]));
    let distances = points.iter().map(|point| point.iter().map(|x| x * x).sum::<f64>().sqrt());
    let columns = coordinates.chain(distances).chain(points.iter().map(|_| 1.0));
    Ok((names, columns.map(|value| value as f32).collect()))
}

/// Evenly spaced over -1..1, with the first axis running fastest.
fn grid_points(sides: &[u32], most: usize) -> Result<Vec<Vec<f64>>, Invalid> {
    let count = sides.iter().fold(1_usize, |count, &side| count.saturating_mul(side as usize));
    if !(1..=3).contains(&sides.len()) || !(1..=most).contains(&count) {
        return Err(Invalid::new(
            "grid",
            format!("give 1 to 3 sides, which together make 1 to {most} points"),
        ));
    }

    let point = |mut index: usize| {
        let coordinate = |&side: &u32| {
            let at = index % side as usize;
            let last = f64::from(side - 1);
            index /= side as usize;
            (2.0 * at as f64 - last) / last.max(1.0)
        };
        sides.iter().map(coordinate).collect()
    };
    Ok((0..count).map(point).collect())
}
