//! Bluetooth addresses.

/// Reads a Bluetooth address such as `00:16:53:0A:0B:0C`.
pub(crate) fn parse_address(text: &str) -> Option<[u8; 6]> {
    let byte = |part: &str| {
        let hex = part.len() == 2 && part.bytes().all(|digit| digit.is_ascii_hexdigit());
        u8::from_str_radix(part, 16).ok().filter(|_| hex)
    };
    text.split([':', '-']).map(byte).collect::<Option<Vec<_>>>()?.try_into().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_six_pairs_of_hex_digits_are_an_address() {
        assert_eq!(parse_address("00:16:53:0a:0B:ff"), Some([0, 0x16, 0x53, 10, 11, 255]));
        for other in ["COM5", "/dev/rfcomm0", "00:16:53:0A:0B", "00:16:53:0A:0B:+C", "0:1:2:3:4:5"]
        {
            assert_eq!(parse_address(other), None, "{other}");
        }
    }
}
