//! The one place where bytes become text.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{InputError, InputErrorKind};

/// Reads a file of at most `limit` bytes.
pub(crate) fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, InputError> {
    let unreadable = |error: std::io::Error| {
        InputError::new(format!("cannot read it: {error}"), "check the file's name and permissions")
            .of_kind(InputErrorKind::Io)
            .in_file(path)
    };
    let too_large = || {
        let cause = format!("it is larger than the limit of {} MB", limit >> 20);
        InputError::new(cause, "check that it is the right file, or split it")
            .of_kind(InputErrorKind::LimitExceeded)
            .in_file(path)
    };
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    if size > limit {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(size as usize);
    // A pipe or a device has no size to check beforehand.
    file.take(limit + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 > limit { Err(too_large()) } else { Ok(bytes) }
}

/// Reads a text file of at most `limit` bytes; see [`decode`].
pub(crate) fn read_text(path: &Path, limit: u64) -> Result<String, InputError> {
    let clean = |text: &str| {
        !text.starts_with('\u{feff}')
            && !text.bytes().take(2).any(|b| b == 0)
            && !text.contains('\r')
    };
    Ok(match String::from_utf8(read_bytes(path, limit)?) {
        Ok(text) if clean(&text) => text,
        Ok(text) => decode(text.as_bytes()),
        Err(other) => decode(other.as_bytes()),
    })
}

/// Decodes UTF-8, UTF-16 or Windows-1252, drops a byte order mark and ends lines with `\n`.
pub(crate) fn decode(bytes: &[u8]) -> String {
    decode_in_place(bytes).into_owned()
}

/// As [`decode`], with no copy of text that is clean already.
pub(crate) fn decode_in_place(bytes: &[u8]) -> Cow<'_, str> {
    let encoding = match (Encoding::for_bom(bytes), bytes) {
        (Some((marked, _)), _) => marked,
        (None, [1..=255, 0, ..]) => UTF_16LE,
        (None, [0, 1..=255, ..]) => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => legacy_encoding(bytes),
    };
    let text = encoding.decode(bytes).0;
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text }
}

/// For bytes that are not valid UTF-8: the encoding that an XML declaration names, or UTF-8 with a
/// few stray bytes, or else the code page that a DXF header names, or Windows-1252.
fn legacy_encoding(bytes: &[u8]) -> &'static Encoding {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    let label = head.strip_prefix("<?xml").and_then(|rest| rest.split_once("encoding"));
    let declared =
        label.and_then(|(_, rest)| Encoding::for_label(rest.split(['"', '\'']).nth(1)?.as_bytes()));
    let (sound, stray) = bytes.utf8_chunks().fold((0, 0), |(sound, stray), chunk| {
        let wide = chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        (sound + wide, stray + chunk.invalid().len())
    });
    let guessed = if sound >= stray { UTF_8 } else { code_page(bytes).unwrap_or(WINDOWS_1252) };
    declared.filter(|&named| named != UTF_8 && named.is_ascii_compatible()).unwrap_or(guessed)
}

fn code_page(dxf: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&dxf[..dxf.len().min(1000)]).to_lowercase();
    let name = head.split_once("$dwgcodepage")?.1.split_whitespace().nth(1)?;
    let label = match name.strip_prefix("ansi_")? {
        "932" => "shift_jis".to_owned(),
        "936" => "gbk".to_owned(),
        "950" => "big5".to_owned(),
        number => format!("windows-{number}"),
    };
    Encoding::for_label(label.as_bytes())
}

/// As much of the start of `text` as a message has room for.
pub(crate) fn excerpt(text: &str) -> &str {
    text.char_indices().nth(40).map_or(text, |(end, _)| &text[..end])
}

/// A message that may quote a file, made short and unable to steer a terminal.
pub(crate) fn printable(message: String) -> String {
    const KEPT_AT_EACH_END: usize = 450;
    let starts = || message.char_indices().map(|(start, _)| start);
    let message = match (starts().nth(KEPT_AT_EACH_END), starts().nth_back(KEPT_AT_EACH_END)) {
        (Some(head), Some(tail)) if head < tail => {
            format!("{}…{}", &message[..head], &message[tail..])
        }
        _ => message,
    };
    if message.contains(char::is_control) {
        message.replace(char::is_control, "\u{fffd}")
    } else {
        message
    }
}

/// The one of `known` that `word` is most likely a misspelling of.
pub(crate) fn closest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    let scored =
        known.into_iter().map(|name| (strsim::jaro_winkler(&word, &name.to_lowercase()), name));
    let (score, name) = scored.max_by(|a, b| a.0.total_cmp(&b.0))?;
    (score > 0.75).then_some(name)
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn text_that_is_not_utf_8_keeps_its_letters() {
        assert_eq!(decode(b"K\xfcche \x80\r\n"), "Küche €\n");
        assert_eq!(decode(b"K\xc3\xbcche \xff"), "Küche \u{fffd}");
        assert!(decode(b"9\n$DWGCODEPAGE\n 3\nANSI_1251\n\xc4\xee\xec").ends_with("Дом"));
        assert!(
            decode(b"<?xml version='1.0' encoding='windows-1251'?>\xc4\xee\xec").ends_with("Дом")
        );
    }
}
