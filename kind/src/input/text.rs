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

    let text = decode(&bytes).ok_or_else(|| fail("is not text; save it as UTF-8".to_owned()))?;
    if Encoding::for_bom(&bytes).is_none() && guess(&bytes) == WINDOWS_1252 {
        warn_of_code_page(path, &text);
    }
    Ok(text)
}

fn warn_of_code_page(path: &Path, text: &str) {
    let Some((number, line)) = (1..).zip(text.lines()).find(|(_, line)| !line.is_ascii()) else {
        return;
    };
    // Only the guessed letters are shown: the rest of the line could be an access file's token.
    let guessed: String = line.chars().filter(|c| !c.is_ascii()).take(20).collect();
    tracing::warn!(
        "{}:{number}: this is not UTF-8, so it was read as Windows-1252, which gives {guessed:?}; \
         if it is in another code page, save it as UTF-8",
        path.display()
    );
}

fn decode(bytes: &[u8]) -> Option<String> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..])?;
    // Old Windows tools end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    (!text.contains('\0')).then(|| text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// Our formats all start with an ASCII character, so a zero byte beside it means UTF-16.
fn guess(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, ..] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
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
            assert_eq!(decode(&saved).as_deref(), Some(CLEAN), "{saved:?}");
        }
    }

    #[test]
    fn binary_files_are_not_text() {
        assert_eq!(decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"), None);
    }
}
