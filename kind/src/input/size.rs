//! The limit on the text of a job.

use toml::Value;

use super::InputError;

/// A job's text is stored whole, and sent to every worker.
pub const MAX_JOB_BYTES: usize = 1 << 20;

/// Refuses the text of a job that no coordinator would take, and names the setting to shorten.
pub fn check_job_size(name: &str, job: &str) -> Result<(), InputError> {
    if job.len() <= MAX_JOB_BYTES {
        return Ok(());
    }
    let cure = match largest_setting(job) {
        Some(key) => format!("shorten `{key:.80}`, its largest setting"),
        None => "shorten it".to_owned(),
    };
    let bytes = job.len();
    let limit = format!("a job may not be over {MAX_JOB_BYTES} bytes (1 MiB)");
    Err(InputError::new(name, format!("is {bytes} bytes as it is sent, and {limit}; {cure}")))
}

/// The key of the innermost value or table that takes over a third of the limit.
fn largest_setting(job: &str) -> Option<String> {
    let root = Value::Table(job.parse().ok()?);
    let mut value = &root;
    let mut keys = Vec::new();
    while let Some(table) = value.as_table() {
        let sizes = table.iter().map(|(key, inner)| (inner.to_string().len(), key, inner));
        let largest = sizes.max_by_key(|&(bytes, ..)| bytes);
        let Some((_, key, inner)) = largest.filter(|it| it.0 > MAX_JOB_BYTES / 3) else { break };
        keys.push(key.as_str());
        value = inner;
    }
    (!keys.is_empty()).then(|| keys.join("."))
}
