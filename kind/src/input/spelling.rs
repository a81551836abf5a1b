//! Matching what a person typed to the names that we know.

/// Names are equal whatever their letter case, and whether `-`, `_` or a space joins their words.
pub(super) fn same_name(a: &str, b: &str) -> bool {
    fold(a).eq(fold(b))
}

fn fold(name: &str) -> impl Iterator<Item = char> {
    name.trim().chars().map(|c| if matches!(c, '-' | ' ') { '_' } else { c.to_ascii_lowercase() })
}

/// The index of `typed` among `names`, in any letter case and with `-`, `_` or a space between words.
pub fn position_of(typed: &str, names: &[&str]) -> Option<usize> {
    names.iter().position(|name| same_name(name, typed))
}

/// The index of `typed` among `names`, or a message with the nearest valid spelling.
///
/// `noun` says what the names are, as in "unknown key".
pub fn choose(noun: &str, typed: &str, names: &[&str]) -> Result<usize, String> {
    if let Some(index) = position_of(typed, names) {
        return Ok(index);
    }

    let shown: String = typed.chars().take(80).collect();
    let folded: String = fold(&shown).collect();
    let likeness = |name: &str| {
        let name: String = fold(name).collect();
        strsim::normalized_damerau_levenshtein(&name, &folded)
            + strsim::jaro_winkler(&name, &folded)
    };

    let unknown = format!("unknown {noun} `{}`", shown.escape_debug());
    Err(match names.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(nearest) if names.len() > 1 => {
            format!("{unknown}; did you mean `{nearest}`? Choose from {}", names.join(", "))
        }
        Some(only) => format!("{unknown}; did you mean `{only}`?"),
        None => format!("{unknown}; remove it"),
    })
}
