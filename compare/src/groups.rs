//! Sorts jobs by their settings, and names each group by what sets it apart.

use std::collections::{BTreeMap, BTreeSet};

use ludoforge_kind::input::InputError;
use toml::{Table, Value};

use crate::job_output::JobOutput;

/// A longer value is cut short in a group's name.
const LONGEST_VALUE: usize = 40;

/// Each value by its dotted key.
type Settings = BTreeMap<String, String>;

/// The groups with their names, in the order of their first jobs.
pub(crate) fn by_setting(jobs: &[JobOutput]) -> Result<Vec<(String, Vec<&JobOutput>)>, InputError> {
    let mut groups: Vec<(Settings, Vec<&JobOutput>)> = Vec::new();
    for job in jobs {
        let mut settings = Settings::new();
        flatten(&job.settings, "", &mut settings);
        settings.remove("seed");

        let Some((_, group)) = groups.iter_mut().find(|(known, _)| *known == settings) else {
            groups.push((settings, vec![job]));
            continue;
        };
        if let Some(twin) =
            group.iter().find(|it| it.settings.get("seed") == job.settings.get("seed"))
        {
            let problem = format!(
                "has the same settings and seed as {}, so it is no new sample; leave one out",
                twin.name
            );
            return Err(InputError::new(&job.name, problem));
        }
        group.push(job);
    }

    let mut keys: BTreeSet<&String> = groups.iter().flat_map(|(all, _)| all.keys()).collect();
    keys.retain(|&key| groups.iter().any(|(all, _)| all.get(key) != groups[0].0.get(key)));
    Ok(groups.iter().map(|(settings, jobs)| (name(settings, &keys), jobs.clone())).collect())
}

fn flatten(table: &Table, prefix: &str, settings: &mut Settings) {
    for (key, value) in table {
        let key = format!("{prefix}{key}");
        match value {
            Value::Table(inner) => flatten(inner, &format!("{key}."), settings),
            Value::String(text) => _ = settings.insert(key, text.clone()),
            other => _ = settings.insert(key, other.to_string()),
        }
    }
}

fn name(settings: &Settings, differing: &BTreeSet<&String>) -> String {
    let describe = |&key: &&String| match settings.get(key) {
        Some(value) if value.chars().count() > LONGEST_VALUE => {
            format!("{key}={}…", String::from_iter(value.chars().take(LONGEST_VALUE)))
        }
        Some(value) => format!("{key}={value}"),
        None => format!("no {key}"),
    };
    let parts: Vec<String> = differing.iter().map(describe).collect();
    if parts.is_empty() { "all".to_owned() } else { parts.join(", ") }
}
