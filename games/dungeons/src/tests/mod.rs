mod learning;
mod playing;
mod shapes;
mod studying;

use std::sync::Arc;

use ludoforge_kind::Catalog;
use ludoforge_kind::engine::{Plan, kind_of};
use ludoforge_kind::input::{Document, InputError};

use crate::Dungeons;

fn plan(lines: &str) -> Result<Arc<dyn Plan>, InputError> {
    let job = Document::parse("job", &format!("kind = 'dungeons'\n{lines}"))?;
    Catalog::default().with::<Dungeons>().plan(&job)
}

fn rules(plan: &Arc<dyn Plan>) -> &Dungeons {
    kind_of(&**plan).unwrap()
}
