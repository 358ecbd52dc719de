//! The one place where input bytes become text.

use super::{Fault, Parsed};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;
use std::borrow::Cow;
use std::io::Read;

/// The most bytes in any input file, also once it is unzipped.
pub const LARGEST_FILE: usize = 256 << 20;

const SAVE_AS_XLSX: &str = "save it as xlsx without a password, or the sheet as CSV";
const ONLY_SEAS: &str = "only spectra and time series of seas are read from it";
const USE_GZIP: &str = "unpack it; only gzip is read directly";

/// The first bytes of files that are easily given by mistake.
const NOT_TEXT: [(&[u8], &str, &str); 10] = [
    (
        b"PK\x03\x04",
        "a workbook or a zip archive",
        "give a text file",
    ),
    (
        b"\xD0\xCF\x11\xE0",
        "an old or a locked Excel workbook",
        SAVE_AS_XLSX,
    ),
    (b"CDF\x01", "NetCDF", ONLY_SEAS),
    (b"CDF\x02", "NetCDF", ONLY_SEAS),
    (b"\x89HDF", "NetCDF or HDF5", ONLY_SEAS),
    (b"GRIB\0", "GRIB", "download it as NetCDF"),
    (b"BZh9", "compressed with bzip2", USE_GZIP),
    (b"\xFD7zXZ", "compressed with xz", USE_GZIP),
    (b"\x28\xB5\x2F\xFD", "compressed with zstd", USE_GZIP),
    (b"{\\rtf", "rich text", "save it as plain text"),
];

/// Turns a file into text whose lines end in `\n`, however it was saved.
///
/// Reads gzip, UTF-8, UTF-16 and UTF-32. Anything else is taken as Windows-1252, with a warning.
pub fn decode(bytes: &[u8]) -> Result<Parsed<String>, Fault> {
    let bytes = unzip(bytes, LARGEST_FILE)?;
    if let Some((_, kind, help)) = NOT_TEXT.iter().find(|kind| bytes.starts_with(kind.0)) {
        return Err(Fault::new(format!("the file is {kind}, not plain text")).help(*help));
    }
    let mut warnings = Vec::new();
    let text = match wide_encoding(&bytes) {
        Some(Wide::Utf16(encoding)) => utf16(&bytes, encoding)?,
        Some(Wide::Utf32(number)) => utf32(&bytes, number)?,
        None => narrow(&bytes, &mut warnings),
    };
    let text = tidy(&text);
    match text.find('\0') {
        Some(at) => Err(Fault::at(
            line_at(&text.as_bytes()[..at]),
            "the file holds zero bytes, so it is damaged or is not text",
        )),
        None => Ok(Parsed {
            value: text,
            warnings,
        }),
    }
}

pub(crate) fn unzip(bytes: &[u8], limit: usize) -> Result<Cow<'_, [u8]>, Fault> {
    let too_large = |when: &str| {
        Fault::new(format!(
            "the file is over the limit of {} MiB{when}",
            limit >> 20
        ))
        .help("keep only the places and times that the study needs")
    };
    if bytes.len() > limit {
        return Err(too_large(""));
    }
    if !bytes.starts_with(b"\x1F\x8B") {
        return Ok(Cow::Borrowed(bytes));
    }
    let damaged = |error| Fault::new(format!("the gzip file is damaged or cut short: {error}"));
    let unzipped = || MultiGzDecoder::new(bytes).take(limit as u64 + 1);
    // Measured first, so that a file over the limit is refused without filling memory.
    let size = std::io::copy(&mut unzipped(), &mut std::io::sink()).map_err(damaged)?;
    if size > limit as u64 {
        return Err(too_large(" once unzipped"));
    }
    let mut plain = Vec::with_capacity(size as usize);
    unzipped().read_to_end(&mut plain).map_err(damaged)?;
    Ok(Cow::Owned(plain))
}

enum Wide {
    Utf16(&'static Encoding),
    Utf32(fn([u8; 4]) -> u32),
}

/// By the byte-order mark or, without one, by the zero halves of digits and Latin letters.
fn wide_encoding(bytes: &[u8]) -> Option<Wide> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] => return Some(Wide::Utf32(u32::from_le_bytes)),
        [0, 0, 0xFE, 0xFF, ..] => return Some(Wide::Utf32(u32::from_be_bytes)),
        [0xFF, 0xFE, ..] => return Some(Wide::Utf16(UTF_16LE)),
        [0xFE, 0xFF, ..] => return Some(Wide::Utf16(UTF_16BE)),
        _ => {}
    }
    let pairs = &bytes.as_chunks::<2>().0[..(bytes.len() / 2).min(2048)];
    let mostly_zero = |half: usize| {
        let latin = |pair: &&[u8; 2]| pair[half] == 0 && pair[1 - half] != 0;
        2 * pairs.iter().filter(latin).count() > pairs.len()
    };
    let mut orders = [(1, UTF_16LE), (0, UTF_16BE)].into_iter();
    orders.find_map(|(half, encoding)| mostly_zero(half).then_some(Wide::Utf16(encoding)))
}

fn utf16<'a>(bytes: &'a [u8], encoding: &'static Encoding) -> Result<Cow<'a, str>, Fault> {
    (encoding.decode_without_bom_handling_and_without_replacement(bytes))
        .ok_or_else(|| Fault::new("the file is UTF-16, but damaged or cut short"))
}

fn utf32(bytes: &[u8], number: fn([u8; 4]) -> u32) -> Result<Cow<'_, str>, Fault> {
    let (units, rest) = bytes.as_chunks::<4>();
    let text: Option<String> = units
        .iter()
        .map(|&unit| char::from_u32(number(unit)))
        .collect();
    (text.filter(|_| rest.is_empty()).map(Cow::Owned))
        .ok_or_else(|| Fault::new("the file is UTF-32, but damaged or cut short"))
}

/// Line by line, since a UTF-8 file may have had lines added by an older editor.
fn narrow<'a>(bytes: &'a [u8], warnings: &mut Vec<Fault>) -> Cow<'a, str> {
    let error = match str::from_utf8(bytes) {
        Ok(text) => return Cow::Borrowed(text),
        Err(error) => error,
    };
    let line = line_at(&bytes[..error.valid_up_to()]);
    warnings.push(
        Fault::at(line, "this line is not UTF-8, and is read as Windows-1252")
            .help("numbers are not affected; if names look wrong, save the file as UTF-8"),
    );
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    let lines = bytes.split_inclusive(|&byte| byte == b'\n');
    let line = |line| match str::from_utf8(line) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(line).0,
    };
    Cow::Owned(lines.map(line).collect())
}

/// Drops byte-order marks, which joined files have inside too, and end-of-file padding.
fn tidy(text: &str) -> String {
    let text = text.trim_end_matches(['\0', '\x1A']);
    if !text.contains('\r') && !text.contains('\u{FEFF}') {
        return text.to_owned();
    }
    // Windows text written twice in text mode ends its lines in two returns.
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n");
    text.replace('\r', "\n").replace('\u{FEFF}', "")
}

/// The number of the line that follows this much text.
fn line_at(before: &[u8]) -> usize {
    1 + before.iter().filter(|&&byte| byte == b'\n').count()
}

#[cfg(test)]
mod tests {
    use super::*;
    use flate2::{Compression, write::GzEncoder};
    use std::io::Write;

    const TEXT: &str = "alpha (°),cl\n1,0.2\n";

    fn gzip(bytes: &[u8]) -> Vec<u8> {
        let mut zipped = GzEncoder::new(Vec::new(), Compression::fast());
        zipped.write_all(bytes).unwrap();
        zipped.finish().unwrap()
    }

    #[test]
    fn every_unicode_form_and_line_end_gives_the_same_text() {
        for (mark, end) in [("", "\n"), ("\u{FEFF}", "\r\n"), ("", "\r"), ("", "\r\r\n")] {
            let text = format!("{mark}{}", TEXT.replace('\n', end));
            let wide = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
            let utf32 = "\u{FEFF}".chars().chain(text.chars());
            let forms: [Vec<u8>; 5] = [
                text.clone().into(),
                wide(u16::to_le_bytes),
                wide(u16::to_be_bytes),
                utf32
                    .flat_map(|letter| u32::from(letter).to_le_bytes())
                    .collect(),
                gzip(text.as_bytes()),
            ];
            for bytes in forms {
                let read = decode(&bytes).unwrap();
                assert_eq!((read.value.as_str(), read.warnings.len()), (TEXT, 0));
            }
        }
    }

    #[test]
    fn a_windows_code_page_is_read_with_a_warning_on_its_line() {
        let read = decode(b"title\r\nalpha (\xB0)\r\n\x1A").unwrap();
        assert_eq!(read.value, "title\nalpha (°)\n");
        assert_eq!(read.warnings[0].line, Some(2));
    }

    #[test]
    fn gzip_that_is_too_large_or_cut_short_is_refused() {
        let zipped = gzip(&[b' '; 5000]);
        assert_eq!(unzip(&zipped, 5000).unwrap().len(), 5000);
        assert!(unzip(&zipped, 4999).unwrap_err().cause.contains("unzipped"));
        let cut = decode(&zipped[..zipped.len() - 5]).unwrap_err();
        assert!(cut.cause.contains("cut short"));
    }

    proptest::proptest! {
        #![proptest_config(crate::tests::seeded())]

        #[test]
        fn any_bytes_give_tidy_text_or_a_fault(kind in 0..5usize, rest: Vec<u8>) {
            let marks: [&[u8]; 5] = [b"", b"\xFF\xFE", b"\xFE\xFF", b"\xFF\xFE\0\0", b"\x1F\x8B\x08"];
            if let Ok(text) = decode(&[marks[kind], &rest].concat()) {
                assert!(!text.value.contains(['\r', '\0', '\u{FEFF}']));
            }
        }
    }

    #[test]
    fn a_workbook_is_named_as_one() {
        assert!(
            decode(b"PK\x03\x04\x14\0")
                .unwrap_err()
                .cause
                .contains("workbook")
        );
    }
}
