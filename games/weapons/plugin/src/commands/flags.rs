//! Flags that several commands share.

use std::path::Path;

use ludoforge_kind::input::{Document, InputError, read_text};
use ludoforge_weapons::{Ballistics, Pattern, parse_genome};

#[derive(clap::Args)]
pub(super) struct BallisticsFlag {
    /// Change one of the ballistics, as in particles=15. Repeat it for more
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

impl BallisticsFlag {
    /// The pattern of the weapon in a genome file.
    pub(super) fn fly(&self, file: &Path) -> Result<Pattern, InputError> {
        let genome = parse_genome(&file.display().to_string(), &read_text(file)?)?;

        let mut settings = Document::parse("--set", "")?;
        self.set.iter().try_for_each(|change| settings.set(change))?;
        let ballistics: Ballistics = settings.deserialize()?;
        ballistics.check().map_err(|invalid| settings.locate(invalid))?;

        Ok(Pattern::new(&genome, &ballistics))
    }
}
