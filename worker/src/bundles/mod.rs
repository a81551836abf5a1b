//! The code that jobs bring with them.
//!
//! A bundle is fetched once, and cached as it came. Each job unpacks a copy of its own, so that
//! nothing which one job's evaluator writes can change another's scores.

mod cache;
mod download;
mod scratch;
mod unpack;

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use ludoforge_proto::bundle::is_name;
use parking_lot::Mutex;
use tempfile::TempDir;
use tracing::{info, warn};

use self::cache::Cache;
use self::download::Downloader;
pub(crate) use self::download::Unavailable;
pub(crate) use self::scratch::Scratch;
use crate::Config;

/// A bundle that cannot be used is not fetched again for every task that needs it.
const RETRY_PAUSE: Duration = Duration::from_secs(5);

pub(crate) struct Bundles {
    cache: Cache,
    downloader: Downloader,
    scratch: PathBuf,
    /// Each is locked while its bundle is fetched or unpacked, so that one thread does it for all.
    in_use: Mutex<HashMap<String, Arc<Mutex<BundleState>>>>,
}

#[derive(Default)]
struct BundleState {
    /// Each lasts as long as one of its job's children does.
    folders: Vec<(Weak<()>, Weak<TempDir>)>,
    failure: Option<(Instant, String)>,
}

impl BundleState {
    fn is_needed(&mut self) -> bool {
        self.folders.retain(|(_, folder)| folder.strong_count() > 0);
        self.failure.take_if(|(at, _)| at.elapsed() > RETRY_PAUSE);
        !self.folders.is_empty() || self.failure.is_some()
    }
}

impl Bundles {
    /// Call it inside the async runtime that is to do the fetching.
    pub(crate) fn new(config: &Config, instance: u64, scratch: &Scratch) -> Self {
        let scratch = scratch.path().to_owned();
        let folder = config.bundle_cache.clone().unwrap_or_else(|| scratch.clone());
        Self {
            cache: Cache { folder, max_bytes: config.bundle_cache_bytes },
            downloader: Downloader::new(config, instance),
            scratch,
            in_use: Mutex::default(),
        }
    }

    /// The job's copy of the bundle `name`. This blocks while it is fetched.
    pub(crate) fn folder(&self, job: &Weak<()>, name: &str) -> Result<Arc<TempDir>, Unavailable> {
        if !is_name(name) {
            return Err(Unavailable::Failed("the name of its bundle is damaged".to_owned()));
        }

        let state = self.state_of(name);
        let mut state = state.lock();
        let mut of_job = state.folders.iter().filter(|(owner, _)| owner.ptr_eq(job));
        if let Some(folder) = of_job.find_map(|(_, folder)| folder.upgrade()) {
            return Ok(folder);
        }
        if let Some((_, reason)) = &state.failure {
            return Err(Unavailable::Failed(reason.clone()));
        }

        match self.unpack(name).map(Arc::new) {
            Ok(folder) => {
                state.folders.push((job.clone(), Arc::downgrade(&folder)));
                Ok(folder)
            }
            Err(Unavailable::Failed(problem)) => {
                let reason = format!("this worker cannot use the job's bundle: {problem}");
                state.failure = Some((Instant::now(), reason.clone()));
                Err(Unavailable::Failed(reason))
            }
            Err(interrupted) => Err(interrupted),
        }
    }

    fn state_of(&self, name: &str) -> Arc<Mutex<BundleState>> {
        let mut in_use = self.in_use.lock();
        in_use.retain(|_, state| {
            let is_needed = state.try_lock().is_none_or(|mut state| state.is_needed());
            is_needed || Arc::strong_count(state) > 1
        });
        Arc::clone(in_use.entry(name.to_owned()).or_default())
    }

    fn unpack(&self, name: &str) -> Result<TempDir, Unavailable> {
        if let Some(cached) = self.cache.open(name) {
            match unpack::unpack(cached, name, &self.scratch) {
                Ok(folder) => return Ok(folder),
                Err(reason) => warn!(bundle = name, reason, "cannot use a cached bundle"),
            }
        }

        let fetched = self.downloader.fetch(name, &self.scratch)?;
        info!(bundle = name, "fetched a bundle");
        let file = self.cache.insert(name, fetched);
        unpack::unpack(file, name, &self.scratch).map_err(Unavailable::Failed)
    }
}
