//! Reads a score's file or a sample map, however it was saved.

use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::limits::FILE_BYTES;

/// How files begin that people may take for text.
const DOCUMENTS: [(&[u8], &str); 5] = [
    (b"PK\x03\x04", "it is a word processor's document or an archive; save the score as plain text"),
    (b"\xd0\xcf\x11\xe0", "it is a word processor's document; save the score as plain text"),
    (b"%PDF-", "it is a PDF document; save the score as plain text"),
    (b"\xff\xfe\0\0", "it is in UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "it is in UTF-32; save it as UTF-8"),
];

/// UTF-8 or UTF-16, with or without a byte order mark, or else Windows-1252. Every line of the result ends with LF.
///
/// A file that is far too long for a score is only read so far, which leaves it too long, so that compiling says where.
pub fn decode(reader: impl Read) -> io::Result<String> {
    let mut bytes = Vec::new();
    let is_cut = reader.take(FILE_BYTES as u64).read_to_end(&mut bytes)? == FILE_BYTES;
    if let Some((_, kind)) = DOCUMENTS.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(io::Error::other(*kind));
    }
    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or_else(|| (unmarked(&bytes), 0));
    let (text, is_damaged) = if encoding == UTF_8 {
        (mostly_utf8(&bytes[mark..]), false)
    } else {
        let (text, has_errors) = encoding.decode_without_bom_handling(&bytes[mark..]);
        (text.into_owned(), has_errors && !is_cut)
    };
    if is_damaged || text.contains('\0') {
        return Err(io::Error::other("it is not text in UTF-8, UTF-16 or Windows-1252"));
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// The encoding of a text that has no byte order mark.
///
/// A score is mostly ASCII, which in UTF-16 has a zero in every other byte. Windows-1252 can spell two bytes of UTF-8
/// by chance, as in `É”`, but hardly three.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let pairs = bytes.as_chunks::<2>().0;
    let has_zeros = |side: usize| 2 * pairs.iter().filter(|pair| pair[side] == 0).count() > pairs.len();
    let has_long_letters =
        || bytes.utf8_chunks().any(|chunk| chunk.valid().chars().any(|letter| letter.len_utf8() > 2));
    match (has_zeros(0), has_zeros(1)) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() || has_long_letters() => UTF_8,
        _ => WINDOWS_1252,
    }
}

/// A file that two editors have saved can be UTF-8 with stray bytes of Windows-1252.
fn mostly_utf8(bytes: &[u8]) -> String {
    let stray = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), stray(chunk.invalid())]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "// CAFÉ”\ns(“bd sd”)\n";

    #[test]
    fn every_encoding_gives_the_same_text() {
        let wide = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
        let marked = format!("\u{feff}{}", TEXT.replace('\n', "\r\n"));
        for bytes in [
            marked.clone().into_bytes(),
            wide(&marked, u16::to_le_bytes),
            wide(&marked, u16::to_be_bytes),
            wide(TEXT, u16::to_le_bytes),
            wide(TEXT, u16::to_be_bytes),
            b"// CAF\xc9\x94\rs(\x93bd sd\x94)\r".to_vec(),
            [b"// CAF\xc9", "”\ns(“bd sd”)\n".as_bytes()].concat(),
        ] {
            assert_eq!(decode(&*bytes).unwrap(), TEXT, "{bytes:?}");
        }
    }

    #[test]
    fn what_is_no_text_is_named() {
        let why = |bytes: &[u8]| decode(bytes).unwrap_err().to_string();
        assert!(why(b"PK\x03\x04abc").contains("word processor"));
        assert!(why(b"\xff\xfe\0\0a\0\0\0").contains("UTF-32"));
        assert!(why(b"RIFF\0\0\0\0WAVE").contains("not text"));
    }
}
