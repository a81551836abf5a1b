//! Ignore files, as gitignore(5) defines them.

use std::path::{Path, PathBuf};

use ludoforge_kind::input::{InputError, read_text};

/// The rules that hold in a folder, the weakest first.
#[derive(Default)]
pub(super) struct Rules(Vec<Rule>);

struct Rule {
    /// The folder of its file.
    base: PathBuf,
    /// A pattern for each name of a path from `base`. Nothing stands for any number of names.
    parts: Vec<Option<Vec<Token>>>,
    only_folders: bool,
    takes_back: bool,
}

enum Token {
    Star,
    /// One character, in one of these ranges or in none.
    OneOf {
        ranges: Vec<(char, char)>,
        is_negated: bool,
    },
}

impl Rules {
    /// Adds the rules in `file`, if there is one, for the paths under `base`.
    pub(super) fn read(&mut self, file: &Path, base: &Path) -> Result<(), InputError> {
        if file.is_file() {
            self.0.extend(read_text(file)?.lines().filter_map(|line| Rule::parse(line, base)));
        }
        Ok(())
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    /// Whether the last rule that matches leaves `path` out. Nothing if none matches.
    pub(super) fn verdict(&self, path: &Path, is_folder: bool) -> Option<bool> {
        self.0.iter().rfind(|rule| rule.matches(path, is_folder)).map(|rule| !rule.takes_back)
    }
}

impl Rule {
    /// Nothing for a blank line, a comment, or a pattern that Git would never match.
    fn parse(line: &str, base: &Path) -> Option<Self> {
        let trimmed = line.trim_end_matches(' ');
        let escapes_a_space = trimmed.ends_with('\\') && trimmed.len() < line.len();
        let line = &line[..trimmed.len() + usize::from(escapes_a_space)];
        if line.is_empty() || line.starts_with('#') {
            return None;
        }

        let takes_back = line.starts_with('!');
        let line = line.strip_prefix('!').unwrap_or(line);
        let only_folders = line.ends_with('/');
        let line = line.strip_suffix('/').unwrap_or(line);

        let mut parts = if line.contains('/') { Vec::new() } else { vec![None] };
        for name in line.strip_prefix('/').unwrap_or(line).split('/') {
            parts.push(if name == "**" { None } else { Some(tokens(name)?) });
        }
        // `a/**` is what is inside `a`, and not `a` itself.
        if line.ends_with("/**") {
            parts.push(Some(vec![Token::Star]));
        }
        Some(Self { base: base.to_owned(), parts, only_folders, takes_back })
    }

    fn matches(&self, path: &Path, is_folder: bool) -> bool {
        let Ok(inside) = path.strip_prefix(&self.base) else { return false };
        let names: Vec<Vec<char>> =
            inside.iter().map(|name| name.to_string_lossy().chars().collect()).collect();

        let fits_character = |token: &Token, found: &char| match token {
            Token::Star => true,
            Token::OneOf { ranges, is_negated } => {
                ranges.iter().any(|(low, high)| (low..=high).contains(&found)) != *is_negated
            }
        };
        let fits_name = |part: &Option<Vec<Token>>, name: &Vec<char>| {
            let tokens = part.as_deref().unwrap_or_default();
            wildcard_match(tokens, name, |token| matches!(token, Token::Star), fits_character)
        };
        (is_folder || !self.only_folders)
            && wildcard_match(&self.parts, &names, Option::is_none, fits_name)
    }
}

fn tokens(pattern: &str) -> Option<Vec<Token>> {
    let exactly = |one| Token::OneOf { ranges: vec![(one, one)], is_negated: false };
    let mut rest = pattern.chars();
    let mut tokens = Vec::new();
    while let Some(next) = rest.next() {
        tokens.push(match next {
            '*' => Token::Star,
            '?' => Token::OneOf { ranges: Vec::new(), is_negated: true },
            '[' => class(&mut rest)?,
            '\\' => exactly(rest.next()?),
            plain => exactly(plain),
        });
    }
    Some(tokens)
}

/// Reads on from a `[`.
fn class(rest: &mut std::str::Chars) -> Option<Token> {
    let member = |rest: &mut std::str::Chars| match rest.next()? {
        '\\' => rest.next(),
        plain => Some(plain),
    };
    let is_negated = rest.as_str().starts_with(['!', '^']) && rest.next().is_some();

    let mut ranges = Vec::new();
    while ranges.is_empty() || !rest.as_str().starts_with(']') {
        let low = member(rest)?;
        let is_range = rest.as_str().starts_with('-') && !rest.as_str().starts_with("-]");
        let high = if is_range { rest.next().and_then(|_| member(rest))? } else { low };
        ranges.push((low, high));
    }
    rest.next();
    Some(Token::OneOf { ranges, is_negated })
}

/// Whether `items` fit `pattern`, in which a star stands for any number of them.
fn wildcard_match<P, T>(
    pattern: &[P],
    items: &[T],
    is_star: impl Fn(&P) -> bool,
    fits: impl Fn(&P, &T) -> bool,
) -> bool {
    // Whether the pattern so far matches the first so many items.
    let mut matched = vec![false; items.len() + 1];
    matched[0] = true;

    for part in pattern {
        if is_star(part) {
            (1..matched.len()).for_each(|count| matched[count] |= matched[count - 1]);
            continue;
        }
        for (at, item) in items.iter().enumerate().rev() {
            matched[at + 1] = matched[at] && fits(part, item);
        }
        matched[0] = false;
    }
    matched[items.len()]
}
