//! Names that release 0.1.0 had, when this crate held every kind's pages.

use crate::kind_pages::KindPages;

/// The former name of [`KindPages`].
#[deprecated = "use `KindPages`"]
pub type Exhibit = KindPages;

macro_rules! moved_to_plugins {
    ($($name:ident = $kind:literal),*) => {$(
        /// The shared pages for this kind. Its own are in its plugin, which this crate cannot see.
        #[deprecated = "use the `pages` of the kind's plugin, or run the studio through `ludoforge::main`"]
        pub const $name: KindPages = KindPages::new($kind);
    )*};
}

moved_to_plugins!(
    ARCADE = "arcade",
    DUNGEONS = "dungeons",
    METROIDVANIA = "metroidvania",
    SHIPS = "ships",
    WEAPONS = "weapons"
);
