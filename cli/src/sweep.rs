//! Reads `--sweep KEY=A,B,C`, and makes every combination of several.

use ludoforge_kind::input::InputError;

/// As many as a coordinator holds open.
const MAX_JOBS: usize = 1000;

/// For each job, a `key=value` from each sweep. With no sweep there is one job, with none.
pub(crate) fn points(sweeps: &[String]) -> Result<Vec<Vec<String>>, InputError> {
    let mut points = vec![Vec::new()];
    for sweep in sweeps {
        let fail = |problem: &str| InputError::new(format!("--sweep {sweep}"), problem);
        let (key, list) = sweep.split_once('=').ok_or_else(|| fail("write KEY=A,B,C"))?;
        let values = values(list).map_err(fail)?;
        if points.len() * values.len() > MAX_JOBS {
            return Err(fail(&format!("makes over {MAX_JOBS} jobs in all; give fewer values")));
        }

        let with_each = |point: &Vec<String>| {
            let with = |value| [&point[..], &[format!("{}={value}", key.trim())]].concat();
            values.iter().map(with).collect::<Vec<_>>()
        };
        points = points.iter().flat_map(with_each).collect();
    }
    Ok(points)
}

/// Spells out each range of whole numbers, which has both its ends.
fn values(list: &str) -> Result<Vec<String>, &'static str> {
    let mut values = Vec::new();
    for item in items(list) {
        let whole = |text: &str| text.trim().parse::<i64>().ok();
        match item.split_once("..").and_then(|(first, last)| whole(first).zip(whole(last))) {
            Some((first, last)) if first > last => return Err("write a range's lower end first"),
            Some((first, last)) => {
                values.extend((first..=last).take(MAX_JOBS + 1).map(|it| it.to_string()));
            }
            None if item.is_empty() => return Err("has an empty value; write KEY=A,B,C"),
            None => values.push(item.to_owned()),
        }
    }
    Ok(values)
}

/// Splits at the commas that are outside brackets, braces and quotes.
fn items(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let mut quote = None;
    let is_separator = move |letter: char| {
        match (quote, letter) {
            (Some(open), _) if open == letter => quote = None,
            (Some(_), _) => {}
            (None, '"' | '\'') => quote = Some(letter),
            (None, '[' | '{') => depth += 1,
            (None, ']' | '}') => depth -= 1,
            (None, _) => return letter == ',' && depth == 0,
        }
        false
    };
    list.split(is_separator).map(str::trim)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sweeps_multiply_and_keep_lists_and_quotes_whole() {
        let sweeps = ["bounds=[0, 1], 'a,b'".to_owned(), "seed=1..2,9".to_owned()];
        let all: Vec<_> = points(&sweeps).unwrap().iter().map(|point| point.join(" ")).collect();
        assert_eq!(
            all[..3],
            ["bounds=[0, 1] seed=1", "bounds=[0, 1] seed=2", "bounds=[0, 1] seed=9"]
        );
        assert_eq!((all.len(), &*all[5]), (6, "bounds='a,b' seed=9"));
    }
}
