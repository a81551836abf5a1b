//! The kinds that a program knows.

use std::sync::Arc;

use crate::Kind;
use crate::engine::{Plan, plan};
use crate::input::{Document, InputError, Invalid, choose};

/// The kinds that a coordinator, a worker or a client knows.
///
/// Start from the empty [`Catalog::default`], and add each [`Kind`] with [`with`](Self::with).
/// A job's `kind` is looked up here by [`Kind::NAME`], so the coordinator and the workers that run
/// the job must all have that kind in their catalogs.
///
/// ```
/// # use ludoforge_kind::input::Invalid;
/// # use ludoforge_kind::{Export, History, Job, Kind, Rng, Scored, Seed, Size, Summary};
/// # struct Mazes;
/// # impl Kind for Mazes {
/// #     const NAME: &str = "mazes";
/// #     const TEMPLATE: &str = "kind = \"mazes\"\n";
/// #     const STATE_FORMAT: u32 = 1;
/// #     type Settings = ();
/// #     type Search = ();
/// #     type Task = ();
/// #     type Score = ();
/// #     fn default_size(_: &()) -> Size { Size { runs: 1, generations: 1, population: 1 } }
/// #     fn new(_: &Job, _: ()) -> Result<Self, Invalid> { Ok(Self) }
/// #     fn start(&self, _: &mut Rng) {}
/// #     fn ask(&self, _: &mut (), _: &mut Rng) -> Vec<()> { Vec::new() }
/// #     fn evaluate(&self, _: &(), _: Seed) -> Result<(), String> { Ok(()) }
/// #     fn check(&self, _: &()) -> Result<(), String> { Ok(()) }
/// #     fn tell(&self, _: &mut (), _: Vec<Scored<Self>>) -> Summary { Summary::default() }
/// #     fn export(&self, _: &[()], _: &History) -> Export { Export::default() }
/// # }
/// use ludoforge_kind::Catalog;
///
/// let catalog = Catalog::default().with::<Mazes>();
///
/// assert_eq!(catalog.names(), ["mazes"]);
/// assert_eq!(catalog.template("mazes").ok(), Some(Mazes::TEMPLATE));
/// assert!(catalog.template("caves").is_err());
/// ```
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
