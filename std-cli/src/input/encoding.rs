//! Bytes to text, in the encodings that spreadsheets and editors save.

use std::borrow::Cow;

use encoding_rs::{
    BIG5, Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1251,
    WINDOWS_1252, WINDOWS_1254,
};

use crate::error::{Annotate, Code, Diagnostic, Error, Result};

/// Those in which Windows saves the languages that lists are read in.
pub(super) const CODE_PAGES: [&Encoding; 7] = [
    WINDOWS_1252,
    WINDOWS_1250,
    WINDOWS_1251,
    WINDOWS_1254,
    GBK,
    SHIFT_JIS,
    BIG5,
];

/// The text, and a warning if its encoding had to be guessed.
pub(crate) fn decode<'a>(
    bytes: &'a [u8],
    label: Option<&str>,
) -> Result<(Cow<'a, str>, Option<Diagnostic>)> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(Error::unreadable("the file is in UTF-32").advise("save it as UTF-8"));
    }
    let (encoding, mark, is_guessed) = identify(bytes, label)?;
    let (text, is_damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let line_of = |wanted| Some(1 + text[..text.find(wanted)?].matches('\n').count() as u32);
    let damage = line_of('\u{fffd}').filter(|_| is_damaged);
    // A byte pasted into UTF-8 from elsewhere spoils one name, and a code page would spoil all.
    let is_stray = is_guessed && encoding == UTF_8;
    if let Some(line) = line_of('\0').or(damage.filter(|_| !is_stray)) {
        let fault = Error::unreadable(format_args!("this is not {} text", encoding.name()));
        return Err(fault
            .at_line(line)
            .advise("save the file as UTF-8 or as .xlsx"));
    }
    let warning = match damage {
        Some(line) => Some(
            Diagnostic::new(
                Code::Assumed,
                "a byte that is not UTF-8 is read as \u{fffd}",
            )
            .at_line(line),
        ),
        None => (is_guessed && encoding.is_single_byte()).then(|| guessed(encoding)),
    };
    Ok((text, warning))
}

/// The encoding, the length of its byte order mark, and whether it is a guess.
pub(super) fn identify(
    bytes: &[u8],
    label: Option<&str>,
) -> Result<(&'static Encoding, usize, bool)> {
    let named = label.map(|label| {
        let unknown = || {
            Error::new(Code::UnknownName, "is unknown")
                .about(label)
                .in_setting("encoding")
                .advise("try `windows-1250`")
        };
        Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(unknown)
    });
    let is_guessed = named.is_none() && Encoding::for_bom(bytes).is_none();
    let (encoding, mark) =
        Encoding::for_bom(bytes).unwrap_or((named.transpose()?.unwrap_or_else(|| guess(bytes)), 0));
    Ok((encoding, mark, is_guessed))
}

/// Without a byte order mark. The error is the first character that the encoding lacks.
pub(super) fn encode(text: &str, encoding: &'static Encoding) -> Result<Vec<u8>, char> {
    // The crate writes no UTF-16.
    if encoding == UTF_16LE || encoding == UTF_16BE {
        let to_bytes = if encoding == UTF_16LE {
            u16::to_le_bytes
        } else {
            u16::to_be_bytes
        };
        return Ok(text.encode_utf16().flat_map(to_bytes).collect());
    }
    let is_lacking = |character: &char| encoding.encode(character.encode_utf8(&mut [0; 4])).2;
    match encoding.encode(text) {
        (bytes, _, false) => Ok(bytes.into()),
        _ => Err(text.chars().find(is_lacking).unwrap_or_default()),
    }
}

/// The warning for a code page that nothing in the file names.
pub(super) fn guessed(encoding: &'static Encoding) -> Diagnostic {
    let text = format!(
        "the file is not Unicode and was read as {}",
        encoding.name()
    );
    Diagnostic::new(Code::Assumed, text).suggest("encoding", "if names look wrong, give --encoding")
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let start = &bytes[..bytes.len().min(4096)];
    let zeros = |parity: usize| {
        start
            .iter()
            .skip(parity)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    if zeros(0).max(zeros(1)) > start.len() / 8 {
        return if zeros(1) > zeros(0) {
            UTF_16LE
        } else {
            UTF_16BE
        };
    }
    let (mut sound, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        stray += chunk.invalid().len();
    }
    // Text in a code page forms some UTF-8 characters by chance, but never so many.
    if stray == 0 || sound > 3 * stray {
        return UTF_8;
    }
    // Cyrillic letters come in runs, and accented ones among plain letters.
    let pairs = |is_partner: fn(u8) -> bool| {
        bytes
            .windows(2)
            .filter(|pair| pair[0] >= 0xc0 && is_partner(pair[1]))
            .count()
    };
    let has_run = bytes
        .windows(3)
        .any(|run| run.iter().all(|&byte| byte >= 0xc0));
    match has_run && pairs(|byte| byte >= 0xc0) > pairs(|byte| byte.is_ascii_alphabetic()) {
        true => WINDOWS_1251,
        false => WINDOWS_1252,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn usual_encodings_are_recognised() {
        for (encoding, text) in [
            (WINDOWS_1252, "Größe;Tür"),
            (WINDOWS_1251, "name;Полка"),
            (UTF_8, "Полка é"),
        ] {
            let bytes = encoding.encode(text).0;
            let (read, warning) = decode(&bytes, None).unwrap();
            assert_eq!((&*read, warning.is_some()), (text, encoding != UTF_8));
        }
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            for text in ["\u{feff}Tür;2", "Tür;2"] {
                let bytes: Vec<u8> = text.encode_utf16().flat_map(to_bytes).collect();
                assert_eq!(decode(&bytes, None).unwrap().0, "Tür;2");
            }
        }
    }

    #[test]
    fn a_named_encoding_wins_over_the_guess() {
        assert_eq!(
            decode(b"p\xf3\xb3ka", Some("windows-1250")).unwrap(),
            ("półka".into(), None)
        );
    }

    #[test]
    fn a_stray_byte_leaves_the_rest_of_utf_8_whole() {
        let (text, warning) = decode(b"T\xc3\xbcr \xc3\xa4\xc3\xb6\xc3\x9f\n\xe9", None).unwrap();
        assert_eq!(text, "Tür äöß\n\u{fffd}");
        assert_eq!(warning.unwrap().place.line, Some(2));
    }

    #[test]
    fn damage_is_refused_with_its_line() {
        let error = decode(b"\xef\xbb\xbfa\nb\xff", None).unwrap_err();
        assert!(error.to_string().starts_with("line 2"));
    }
}
