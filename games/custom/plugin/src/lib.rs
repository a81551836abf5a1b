//! Presents the `custom` kind, which has the shared commands and pages, and takes `--from`.

use ludoforge_custom::Custom;
use ludoforge_host::Plugin;

/// The kind, with all that it adds to the program.
pub fn plugin() -> Plugin {
    Plugin::new::<Custom>().with_start_from("custom.start")
}
