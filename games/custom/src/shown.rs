//! The picture and the notes that an evaluator may give when it is asked to show a solution.

use std::io::Cursor;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

const MAX_PICTURE_BYTES: usize = 1 << 20;
const MAX_NOTES_BYTES: usize = 16 << 10;
const SVG_NAMESPACE: &str = "http://www.w3.org/2000/svg";

/// What an evaluator showed.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Shown {
    pub(crate) picture: Option<Picture>,
    /// A JSON object.
    notes: Option<String>,
    /// Why something was dropped.
    pub(crate) warnings: Vec<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Picture {
    Svg(String),
    /// In base64.
    Png(String),
}

impl Shown {
    pub(crate) fn read(answer: &Map<String, Value>) -> Self {
        let mut shown = Self::default();
        let given = |name| answer.get(name).filter(|value| !value.is_null());

        match given("picture").map(Picture::read) {
            Some(Ok(picture)) => shown.picture = Some(picture),
            Some(Err(why)) => shown.warnings.push(format!("its `picture` was dropped: {why}")),
            None => {}
        }

        let mut drop_notes = |why| shown.warnings.push(format!("its `notes` were dropped: {why}"));
        match given("notes").map(|notes| (notes.is_object(), notes.to_string())) {
            Some((false, _)) => drop_notes("give an object of names and values"),
            Some((_, text)) if text.len() > MAX_NOTES_BYTES => {
                drop_notes("keep them within 16 KiB")
            }
            Some((_, text)) => shown.notes = Some(text),
            None => {}
        }
        shown
    }

    pub(crate) fn notes(&self) -> Option<Map<String, Value>> {
        serde_json::from_str(self.notes.as_ref()?).ok()
    }

    /// About what it takes to store. An evaluator that shows nothing gives 0.
    pub(crate) fn bytes(&self) -> usize {
        let picture = self.picture.as_ref().map(|(Picture::Svg(text) | Picture::Png(text))| text);
        picture.into_iter().chain(&self.notes).chain(&self.warnings).map(String::len).sum()
    }
}

impl Picture {
    fn read(value: &Value) -> Result<Self, String> {
        let text = value.as_str().ok_or("give SVG text, or a PNG in base64")?.trim();
        if text.len() > MAX_PICTURE_BYTES {
            return Err("keep it within 1 MiB".to_owned());
        }
        if text.starts_with('<') { read_svg(text) } else { read_png(text) }
    }

    pub(crate) fn extension(&self) -> &'static str {
        match self {
            Self::Svg(_) => "svg",
            Self::Png(_) => "png",
        }
    }

    pub(crate) fn file(&self) -> Vec<u8> {
        match self {
            Self::Svg(text) => text.clone().into(),
            Self::Png(text) => BASE64_STANDARD.decode(text).unwrap_or_default(),
        }
    }

    /// The source of an `img`, in which nothing of an SVG runs or loads.
    pub(crate) fn data_url(&self) -> String {
        match self {
            Self::Svg(text) => {
                format!("data:image/svg+xml;base64,{}", BASE64_STANDARD.encode(text))
            }
            Self::Png(text) => format!("data:image/png;base64,{text}"),
        }
    }
}

fn read_svg(text: &str) -> Result<Picture, String> {
    // The parser recurses, and a picture has no need of depth or of entities.
    if text.contains("<!ENTITY") || nesting(text) > 100 {
        return Err("it has entities, or is nested over 100 deep; write plainer SVG".to_owned());
    }
    // Matplotlib writes a DOCTYPE.
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(text, options)
        .map_err(|error| format!("it is not well-formed SVG: {:.200}", error.to_string()))?;

    let root = document.root_element();
    match (root.tag_name().name(), root.tag_name().namespace()) {
        ("svg", Some(SVG_NAMESPACE)) => Ok(Picture::Svg(text.to_owned())),
        // A page forgives a missing namespace, and an image does not.
        ("svg", None) if root.default_namespace().is_none() => {
            let (before, after) = text.split_at(root.range().start + "<svg".len());
            Ok(Picture::Svg(format!("{before} xmlns=\"{SVG_NAMESPACE}\"{after}")))
        }
        _ => Err("its outermost element must be `svg`".to_owned()),
    }
}

/// How deep the elements of some XML go, or more.
fn nesting(text: &str) -> usize {
    let mut depth = 0_usize;
    let mut deepest = 0;
    for tag in text.split('<').skip(1) {
        let is_empty = tag.trim_end().ends_with("/>") && tag.matches('>').count() == 1;
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !is_empty && !tag.starts_with(['!', '?']) {
            depth += 1;
        }
        deepest = deepest.max(depth);
    }
    deepest
}

fn read_png(text: &str) -> Result<Picture, String> {
    let mut text = text.strip_prefix("data:image/png;base64,").unwrap_or(text).to_owned();
    text.retain(|c| !c.is_ascii_whitespace());
    let bytes = BASE64_STANDARD.decode(&text).map_err(|_| "it is neither SVG text nor base64")?;

    png::Decoder::new(Cursor::new(bytes))
        .read_info()
        .and_then(|mut reader| reader.finish())
        .map_err(|error| format!("it is base64, but not of a whole PNG: {error}"))?;
    Ok(Picture::Png(text))
}
