//! From the bytes of a file to its text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::InputError;

const MAX_FILE_BYTES: u64 = 64 << 20;

/// A file's text, with `\n` for every line ending, whichever usual encoding it was saved in.
///
/// What is not Unicode is read as Windows-1252. Nothing marks a code page, so that logs a warning.
pub fn read_text(path: &Path) -> Result<String, InputError> {
    let fail = |problem: String| InputError::new(path.display(), problem);
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| fail(format!("{error}; check the path, and that you may read it")))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        let limit = MAX_FILE_BYTES >> 20;
        return Err(fail(format!("is over {limit} MiB; check that it is the right file")));
    }

    let Decoded { text, guessed_line } =
        decode(&bytes).ok_or_else(|| fail("is not text; save it as UTF-8".to_owned()))?;
    if let Some(index) = guessed_line {
        // Only the guessed letters are shown: the rest of the line could be an access file's token.
        let line = text.lines().nth(index).unwrap_or_default();
        let letters: String = line.chars().filter(|c| !c.is_ascii()).take(20).collect();
        tracing::warn!(
            "{}:{}: this is not UTF-8, so it was read as Windows-1252, which gives {letters:?}; \
             if it is in another code page, save it as UTF-8",
            path.display(),
            index + 1
        );
    }
    Ok(text)
}

struct Decoded {
    text: String,
    /// The first line whose encoding is a guess, counting from 0.
    guessed_line: Option<usize>,
}

fn decode(bytes: &[u8]) -> Option<Decoded> {
    let Decoded { text, guessed_line } = match marked_encoding(bytes) {
        Some((encoding, mark)) => {
            let text =
                encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..])?;
            Decoded { text: text.into_owned(), guessed_line: None }
        }
        None => decode_each_line(bytes),
    };
    // Old Windows tools end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    (!text.contains('\0')).then(|| Decoded { text: with_plain_endings(text), guessed_line })
}

fn with_plain_endings(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// The encoding that the bytes show for certain, and the length of any byte-order mark.
fn marked_encoding(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or_else(|| match bytes {
        // Our formats all start with an ASCII character, so a zero byte beside it means UTF-16.
        [1..=255, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=255, ..] => Some((UTF_16BE, 0)),
        _ if str::from_utf8(bytes).is_ok() => Some((UTF_8, 0)),
        _ => Some((declared_in_xml(bytes)?, 0)),
    })
}

/// The code page in `<?xml version="1.0" encoding="…"?>`.
fn declared_in_xml(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, rest) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let encoding = Encoding::for_label(rest.split(['"', '\'']).nth(1)?.as_bytes())?;
    // An editor that saves in a code page leaves the declaration saying Unicode.
    (encoding.output_encoding() != UTF_8).then_some(encoding)
}

/// A line that was pasted in from a code page must not garble the lines that are UTF-8.
fn decode_each_line(bytes: &[u8]) -> Decoded {
    let mut text = String::with_capacity(bytes.len());
    let mut guessed_line = None;
    for line in bytes.split_inclusive(|byte| b"\r\n".contains(byte)) {
        if let Ok(line) = str::from_utf8(line) {
            text.push_str(line);
        } else {
            guessed_line.get_or_insert_with(|| with_plain_endings(&text).lines().count());
            text.push_str(&WINDOWS_1252.decode_without_bom_handling(line).0);
        }
    }
    Decoded { text, guessed_line }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "# café €\nseed = 1\n";

    fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(to_bytes).collect()
    }

    #[test]
    fn files_as_editors_save_them_read_like_clean_ones() {
        let marked = format!("\u{feff}{CLEAN}");
        for saved in [
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(CLEAN, u16::to_le_bytes),
            utf16(CLEAN, u16::to_be_bytes),
            b"# caf\xe9 \x80\nseed = 1\n".to_vec(),
            CLEAN.replace('\n', "\r\n").into_bytes(),
            CLEAN.replace('\n', "\r").into_bytes(),
        ] {
            assert_eq!(decode(&saved).unwrap().text, CLEAN, "{saved:?}");
        }
    }

    #[test]
    fn binary_files_are_not_text() {
        assert!(decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR").is_none());
    }

    #[test]
    fn only_lines_that_nothing_vouches_for_are_guessed() {
        let mixed = decode(b"caf\xc3\xa9\r\n\r\ncaf\xe9").unwrap();
        assert_eq!((&*mixed.text, mixed.guessed_line), ("café\n\ncafé", Some(2)));

        for (label, letter, guessed_line) in [("windows-1251", 'й', None), ("UTF-8", 'é', Some(1))]
        {
            let declaration = format!("<?xml version='1.0' encoding='{label}'?>\n");
            let xml = decode(&[declaration.as_bytes(), b"\xe9"].concat()).unwrap();
            assert_eq!((xml.text.chars().last(), xml.guessed_line), (Some(letter), guessed_line));
        }
    }
}
