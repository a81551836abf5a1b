//! The kinds that a program knows.

use std::sync::Arc;

use crate::Kind;
use crate::engine::{Plan, plan};
use crate::input::{Document, InputError, Invalid, choose};

/// The kinds that a coordinator, a worker or a client knows.
#[derive(Clone, Default)]
pub struct Catalog {
    entries: Vec<Entry>,
}

#[derive(Clone)]
struct Entry {
    name: &'static str,
    template: &'static str,
    plan: fn(&Document) -> Result<Arc<dyn Plan>, InputError>,
}

impl Catalog {
    /// Adds a kind.
    #[must_use]
    pub fn with<K: Kind>(mut self) -> Self {
        self.entries.push(Entry { name: K::NAME, template: K::TEMPLATE, plan: plan::<K> });
        self
    }

    /// The kinds' names, in the order in which they were added.
    pub fn names(&self) -> Vec<&'static str> {
        self.entries.iter().map(|entry| entry.name).collect()
    }

    /// A commented job file of the named kind.
    pub fn template(&self, kind: &str) -> Result<&'static str, Invalid> {
        Ok(self.find(kind)?.template)
    }

    /// Checks a job, and prepares its kind.
    #[doc(hidden)]
    pub fn plan(&self, job: &Document) -> Result<Arc<dyn Plan>, InputError> {
        let entry = match job.deserialize_key::<String>("kind")? {
            Some(kind) => self.find(&kind),
            None => Err(Invalid::new(
                "kind",
                format!("is missing; start the job with kind = one of {:?}", self.names()),
            )),
        };
        (entry.map_err(|invalid| job.locate(invalid))?.plan)(job)
    }

    fn find(&self, kind: &str) -> Result<&Entry, Invalid> {
        let index = choose("kind", kind, &self.names()).map_err(|e| Invalid::new("kind", e))?;
        Ok(&self.entries[index])
    }
}
