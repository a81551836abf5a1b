//! `--evaluator NAME=COMMAND`, and the flags on how a worker runs evaluators.

use std::collections::BTreeMap;
use std::time::Duration;

use ludoforge_kind::input::InputError;
use ludoforge_worker::Config;

#[derive(clap::Args)]
pub(crate) struct Evaluators {
    /// Offer a shell command to `custom` and `environment` jobs under this name. Repeat it for more; in the variable, one a line
    #[arg(
        long = "evaluator",
        env = "LUDOFORGE_EVALUATOR",
        value_name = "NAME=COMMAND",
        hide_env_values = true
    )]
    given: Vec<String>,
    /// How long an evaluator may take to start, before its first request is timed
    #[arg(long = "evaluator-start", env = "LUDOFORGE_EVALUATOR_START", value_name = "SECONDS")]
    #[arg(default_value_t = Config::EVALUATOR_START.as_secs() as u32)]
    start_seconds: u32,
    /// Keep at most N children of this evaluator, or with no name, of each other one and of all bundles. Each gets its number in LUDOFORGE_SLOT
    #[arg(long = "evaluator-children", env = "LUDOFORGE_EVALUATOR_CHILDREN")]
    #[arg(value_name = "[NAME=]N", value_delimiter = ',')]
    children: Vec<String>,
}

impl Evaluators {
    pub(crate) fn apply(&self, worker: &mut Config) -> Result<(), InputError> {
        worker.evaluators = self.by_name()?;
        worker.evaluator_start = Duration::from_secs(self.start_seconds.into());
        self.children.iter().try_for_each(|entry| limit_children(entry, worker))
    }

    fn by_name(&self) -> Result<BTreeMap<String, String>, InputError> {
        // A command on the command line may have newlines of its own.
        let from_variable =
            std::env::var("LUDOFORGE_EVALUATOR").is_ok_and(|set| self.given == [set]);
        let entries =
            self.given.iter().flat_map(|entry| entry.split(move |c| c == '\n' && from_variable));
        let mut commands = BTreeMap::new();
        for entry in entries.filter(|entry| !entry.trim().is_empty()) {
            let fail = |cure| InputError::new(format!("--evaluator {entry}"), cure);
            let (name, command) =
                (entry.split_once('=').map(|(name, command)| (name.trim(), command.trim())))
                    .filter(|(name, command)| {
                        !name.is_empty() && !name.contains(' ') && !command.is_empty()
                    })
                    .ok_or_else(|| fail("write NAME=COMMAND, as in mine=\"python3 fitness.py\""))?;
            if commands.insert(name.to_owned(), command.to_owned()).is_some() {
                return Err(fail("that name is given twice; keep one"));
            }
        }
        Ok(commands)
    }
}

fn limit_children(entry: &str, worker: &mut Config) -> Result<(), InputError> {
    let fail = |cure: &str| InputError::new(format!("--evaluator-children {entry}"), cure);
    let (name, count) = entry.split_once('=').map_or((None, entry), |(name, n)| (Some(name), n));
    let count = count.trim().parse().ok().filter(|&count| count > 0);
    let count = count.ok_or_else(|| fail("write N or NAME=N, where N is 1 or more"))?;

    match name.map(str::trim) {
        None => worker.default_children = Some(count),
        Some(name) if worker.evaluators.contains_key(name) => {
            worker.evaluator_children.insert(name.to_owned(), count);
        }
        Some(_) => return Err(fail("no --evaluator has that name; for a bundle, give N alone")),
    }
    Ok(())
}
