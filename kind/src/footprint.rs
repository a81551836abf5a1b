//! How large a job will grow, so that a coordinator can refuse one that it could not hold.

/// What holding a task costs beyond its bytes: its buffers, its score and the scheduler's record.
const TASK_OVERHEAD_BYTES: f64 = 450.0;
const MEMBER_OVERHEAD_BYTES: f64 = 200.0;
const RUN_OVERHEAD_BYTES: f64 = 8192.0;

/// An estimate of one run at its largest. Each size is of one item as it is saved, in bytes.
///
/// ```
/// use ludoforge_kind::Footprint;
///
/// // A generation of 200 genomes of 1 kB, and an archive of 5,000 that all get exported.
/// let footprint = Footprint::of_tasks(200, 1000)
///     .keeping(5000, 1000)
///     .exporting(5000, 4000)
///     .sized_by("`population` or `maze.cells`");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Footprint {
    tasks: f64,
    task_bytes: f64,
    members: f64,
    member_bytes: f64,
    scratch_bytes: f64,
    export_bytes: f64,
    settings: &'static str,
}

impl Footprint {
    /// A run whose generations have `count` tasks. Count a large score as part of its task.
    pub fn of_tasks(count: u64, bytes_each: u64) -> Self {
        let tasks = count as f64;
        let task_bytes = tasks * bytes_each as f64;
        Self { tasks, task_bytes, settings: "`population`", ..Self::default() }
    }

    /// Adds what the search remembers between generations, such as a population or an archive.
    #[must_use]
    pub fn keeping(mut self, count: u64, bytes_each: u64) -> Self {
        self.members += count as f64;
        self.member_bytes += count as f64 * bytes_each as f64;
        self
    }

    /// Adds memory that a job needs once, however many runs it has, and does not save.
    #[must_use]
    pub fn with_scratch(mut self, bytes: u64) -> Self {
        self.scratch_bytes += bytes as f64;
        self
    }

    /// Adds results, with the memory that each takes to export: its files and its part of the report.
    #[must_use]
    pub fn exporting(mut self, count: u64, bytes_each: u64) -> Self {
        self.export_bytes += count as f64 * bytes_each as f64;
        self
    }

    /// Names the settings to lower, besides `runs`, when a job is too large.
    #[must_use]
    pub fn sized_by(mut self, settings: &'static str) -> Self {
        self.settings = settings;
        self
    }

    /// What `runs` such runs ask of a coordinator, each with `window` generations out, or enough
    /// for `width` tasks.
    pub(crate) fn demand(self, runs: u32, window: usize, width: u64) -> Demand {
        let runs = f64::from(runs);
        let window = (window as f64).max((width as f64 / self.tasks.max(1.0)).ceil());
        let tasks = self.tasks * window;
        let task_bytes = self.task_bytes * window;
        let saved = task_bytes + self.member_bytes;

        // A decoded genome is up to twice its saved size, and a task is also held encoded.
        let decoded = 2.0 * saved + self.members * MEMBER_OVERHEAD_BYTES + RUN_OVERHEAD_BYTES;
        let held = decoded + 2.0 * task_bytes + tasks * TASK_OVERHEAD_BYTES;
        // Every run is encoded at once. SQLite then copies one at a time, twice.
        let saving = 1.5 * runs * saved + 2.0 * saved;

        Demand {
            checkpoint_bytes: saved as u64,
            saved_bytes: (runs * saved) as u64,
            memory_bytes: (runs * held + saving + self.scratch_bytes) as u64,
            export_bytes: (runs * (saved + decoded + self.export_bytes)) as u64,
            settings: self.settings,
        }
    }
}

/// What a whole job is expected to ask of its coordinator.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Demand {
    /// The saved size of one run.
    pub checkpoint_bytes: u64,
    /// The saved size of all its runs.
    pub saved_bytes: u64,
    /// The most memory that running it takes.
    pub memory_bytes: u64,
    /// The memory that an export takes, on top of that.
    pub export_bytes: u64,
    /// The settings that these follow from, besides `runs`.
    pub settings: &'static str,
}
