//! A job's budget: the settings that may grow after it has begun.

use toml::{Table, Value};

/// `generations` and `stop.evaluations`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    pub generations: u64,
    /// Nothing for no limit.
    pub evaluations: Option<u64>,
}

impl Budget {
    pub fn of(job: &crate::Job) -> Self {
        Self { generations: job.generations.into(), evaluations: job.stop.evaluations }
    }

    /// Whether the resolved job `later` is `earlier` with a larger budget, and no other change.
    pub fn has_grown(earlier: &str, later: &str) -> bool {
        let Some(((small, rest), (large, same))) = split(earlier).zip(split(later)) else {
            return false;
        };
        let evaluations = |budget: Self| budget.evaluations.unwrap_or(u64::MAX);
        let is_no_less =
            large.generations >= small.generations && evaluations(large) >= evaluations(small);
        rest.to_string() == same.to_string() && is_no_less && large != small
    }

    /// The text of the resolved job, with this budget in place of its own.
    pub fn apply(self, resolved: &str) -> Option<String> {
        let (_, mut job) = split(resolved)?;
        let number = |count: u64| Value::Integer(count.try_into().unwrap_or(i64::MAX));
        job.insert("generations".to_owned(), number(self.generations));

        if let Some(evaluations) = self.evaluations {
            let stop = job.entry("stop").or_insert_with(|| Table::new().into()).as_table_mut()?;
            stop.insert("evaluations".to_owned(), number(evaluations));
        }
        Some(job.to_string())
    }
}

/// A resolved job's budget, and the rest of it.
fn split(resolved: &str) -> Option<(Budget, Table)> {
    let mut job: Table = resolved.parse().ok()?;
    let count = |value: Value| u64::try_from(value.as_integer()?).ok();
    let generations = count(job.remove("generations")?)?;

    let stop = job.get_mut("stop").and_then(Value::as_table_mut);
    let evaluations = stop.and_then(|stop| stop.remove("evaluations")).and_then(count);
    job.retain(|key, value| key != "stop" || value.as_table().is_some_and(|it| !it.is_empty()));
    Some((Budget { generations, evaluations }, job))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_budget_has_grown_only_if_no_limit_is_lower_and_nothing_else_differs() {
        let earlier = "seed = 1\ngenerations = 5\nstop.evaluations = 100";
        for (later, has_grown) in [
            ("seed = 1\ngenerations = 6\nstop.evaluations = 100", true),
            ("seed = 1\ngenerations = 5\nstop.evaluations = 101", true),
            ("seed = 1\ngenerations = 5", true),
            (earlier, false),
            ("seed = 1\ngenerations = 6\nstop.evaluations = 99", false),
            ("seed = 2\ngenerations = 6\nstop.evaluations = 100", false),
            ("seed = 1\ngenerations = 6\nstop.seconds = 100", false),
        ] {
            assert_eq!(Budget::has_grown(earlier, later), has_grown, "{later}");
        }
    }
}
