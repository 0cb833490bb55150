//! Binary DXF, which holds the same pairs as the text form.

use std::io::Write;

use crate::file::InputError;
use crate::map::limits;

const SENTINEL_BYTES: usize = 22;

/// The same drawing as ASCII DXF. Lines in messages are counted in that.
pub(in super::super) fn as_text(bytes: &[u8]) -> Result<Vec<u8>, InputError> {
    let (mut rest, mut text) = (bytes.get(SENTINEL_BYTES..).unwrap_or_default(), Vec::new());
    // Up to release 12, a group code is one byte.
    let is_wide = rest.get(1).is_some_and(|&byte| byte <= 3);
    while !text.ends_with(b"\n0\nEOF\n") {
        pair(&mut rest, is_wide, &mut text).ok_or_else(|| {
            let cause = format!(
                "the binary DXF is damaged or cut short at byte {}",
                bytes.len() - rest.len()
            );
            InputError::new(cause, "save it or copy it again")
        })?;
        if text.len() as u64 > 2 * limits::FILE_BYTES {
            return Err(limits::too_many_elements());
        }
    }
    Ok(text)
}

fn take<const N: usize>(rest: &mut &[u8]) -> Option<[u8; N]> {
    rest.split_off(..N)?.try_into().ok()
}

fn pair(rest: &mut &[u8], is_wide: bool, text: &mut Vec<u8>) -> Option<()> {
    let narrow = if is_wide { None } else { Some(take::<1>(rest)?[0]).filter(|&code| code != 255) };
    let code = narrow.map(i16::from).or_else(|| take(rest).map(i16::from_le_bytes))?;
    writeln!(text, "{code}").ok()?;
    match code {
        10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => {
            write!(text, "{:e}", f64::from_le_bytes(take(rest)?))
        }
        60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
            write!(text, "{}", i16::from_le_bytes(take(rest)?))
        }
        90..=99 | 420..=429 | 440..=459 | 1071 => {
            write!(text, "{}", i32::from_le_bytes(take(rest)?))
        }
        160..=169 => write!(text, "{}", i64::from_le_bytes(take(rest)?)),
        290..=299 => write!(text, "{}", take::<1>(rest)?[0]),
        310..=319 | 1004 => {
            let [length] = take(rest)?;
            rest.split_off(..usize::from(length))?;
            write!(text, "00")
        }
        _ => {
            let length = rest.iter().position(|&byte| byte == 0)?;
            let value = &rest.split_off(..=length)?[..length];
            text.extend(
                value.iter().map(|&byte| if b"\r\n".contains(&byte) { b' ' } else { byte }),
            );
            write!(text, "{}", if value.is_empty() { " " } else { "" })
        }
    }
    .ok()?;
    text.push(b'\n');
    Some(())
}
