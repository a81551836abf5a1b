//! Timelines and logs, as people see them.

use crate::v1::{LogLine, TimeSplit};

impl TimeSplit {
    /// Each account's name in JSON, its name for people, and its share.
    #[doc(hidden)]
    pub fn accounts(&self) -> [(&'static str, &'static str, f64); 7] {
        [
            ("evaluating", "Evaluating", self.evaluating),
            ("waiting", "Waiting for a generation", self.waiting),
            ("breeding", "Breeding", self.breeding),
            ("saving", "Saving", self.saving),
            ("transfer", "Transfer", self.transfer),
            ("repeating", "Repeated or lost", self.repeating),
            ("other_jobs", "Other jobs", self.other_jobs),
        ]
    }
}

impl LogLine {
    /// In UTC, such as `14:05:09Z`.
    #[doc(hidden)]
    pub fn time_of_day(&self) -> String {
        let seconds = self.time as u64;
        format!("{:02}:{:02}:{:02}Z", seconds / 3600 % 24, seconds / 60 % 60, seconds % 60)
    }
}
