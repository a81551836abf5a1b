//! The words that files, flags and tables use for the protocol's enumerations.

use crate::v1::{JobState, Role};

impl Role {
    /// Every role that has a token.
    pub const ALL: [Self; 3] = [Self::Operator, Self::Worker, Self::Player];

    /// `operator`, `worker` or `player`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unspecified => "unspecified",
            Self::Operator => "operator",
            Self::Worker => "worker",
            Self::Player => "player",
        }
    }
}

impl JobState {
    /// Every state that a job can be in.
    pub const ALL: [Self; 5] =
        [Self::Running, Self::Paused, Self::Succeeded, Self::Failed, Self::Cancelled];

    /// `running`, `paused`, `succeeded`, `failed` or `cancelled`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unspecified => "unspecified",
            Self::Running => "running",
            Self::Paused => "paused",
            Self::Succeeded => "succeeded",
            Self::Failed => "failed",
            Self::Cancelled => "cancelled",
        }
    }

    /// Whether the job has succeeded, failed or been cancelled.
    pub fn has_ended(self) -> bool {
        matches!(self, Self::Succeeded | Self::Failed | Self::Cancelled)
    }
}
