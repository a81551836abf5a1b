//! Presents the `custom` kind, which has the shared commands and pages, and takes `--from`.

use ludoforge_host::Plugin;

/// The kind, with all that it adds to the program.
pub fn plugin() -> Plugin {
    Plugin::from_core(ludoforge_custom::add_to).with_start_from("custom.start")
}
