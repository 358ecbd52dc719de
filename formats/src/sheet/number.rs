//! Numbers and names in cells, in any country's spelling.

use super::quoted;
use crate::Fault;

/// The rest of a longer cell is dropped; only a note can be that long.
const LONGEST_CELL: usize = 400;
/// A number followed by more than this is a note, such as "10 years of hindcast".
const LONGEST_UNIT: usize = 12;
const MISSING: [&str; 10] = [
    "", "nan", "na", "null", "none", "mm", "div0", "value", "ref", "num",
];

/// Trims and unquotes a cell, and turns full-width and typographic signs into plain ones.
pub(super) fn tidy(cell: &str) -> Box<str> {
    let plain = |letter: char| match letter {
        '\u{FF01}'..='\u{FF5E}' => char::from((u32::from(letter) - 0xFEE0) as u8),
        '\u{2010}'..='\u{2015}' | '\u{2212}' => '-',
        '\u{A0}' | '\u{2009}' | '\u{202F}' | '\u{3000}' => ' ',
        '’' => '\'',
        _ => letter,
    };
    // An apostrophe or `="1-2"` is how a label is kept from becoming a date.
    let cell = cell.trim().trim_start_matches(['=', '\'']);
    let cell =
        cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '"' | '=' | '\u{200B}'));
    cell.chars()
        .take(LONGEST_CELL)
        .map(plain)
        .collect::<String>()
        .into()
}

/// The words of a name, in lower case, with symbols spelt out.
pub(crate) fn words(text: &str) -> Vec<String> {
    let mut spelt = String::new();
    for letter in text.chars().flat_map(char::to_lowercase) {
        match letter {
            '°' | 'º' => spelt.push_str(" deg "),
            '%' => spelt.push_str(" percent "),
            'α' => spelt.push_str("alpha"),
            'δ' => spelt.push_str("delta"),
            'ω' => spelt.push_str("omega"),
            '²' => spelt.push('2'),
            '^' | '*' => {}
            _ if letter.is_alphanumeric() => spelt.push(letter),
            _ => spelt.push(' '),
        }
    }
    spelt.split_whitespace().map(str::to_owned).collect()
}

/// A name without its case, spaces and punctuation: `S(f) in m²/Hz` is `sfm2hz`.
pub(crate) fn squash(text: &str) -> String {
    let mut words = words(text);
    if words.len() > 1 {
        words.retain(|word| word != "per" && word != "in");
    }
    words.concat()
}

/// Whether a cell says that it has no value: empty, a dash, `NaN`, `#N/A` or Fortran's stars.
pub(crate) fn is_missing(cell: &str) -> bool {
    let name = squash(cell);
    let marked = !cell.starts_with('#') || (!name.is_empty() && !cell.contains(' '));
    marked && MISSING.contains(&name.as_str())
}

/// A finite number as a program writes it, also with Fortran's `D` exponent.
pub(crate) fn parse_plain(word: &str) -> Option<f64> {
    let number = word
        .parse()
        .or_else(|_| word.replace(['D', 'd'], "e").parse());
    number.ok().filter(|number: &f64| number.is_finite())
}

/// The length of the unsigned number at the start of `text`; 0 if there is none.
pub(super) fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let digits = |from: usize| {
        let rest = bytes.get(from..).unwrap_or_default();
        rest.iter().take_while(|byte| byte.is_ascii_digit()).count()
    };
    let mut end = digits(0);
    loop {
        let next = digits(end + 1);
        match bytes.get(end) {
            Some(b'.') if next > 0 => {}
            Some(b',') if next > 0 && end > 0 => {}
            Some(b' ' | b'\'') if next == 3 && end > 0 && !text[..end].contains(['.', ',']) => {}
            _ => break,
        }
        end += 1 + next;
    }
    if end > 0 && bytes.get(end) == Some(&b'.') && bytes.get(end + 1) != Some(&b'.') {
        end += 1;
    }
    if end > 0 && matches!(bytes.get(end), Some(b'e' | b'E' | b'd' | b'D')) {
        let start = end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-')));
        if digits(start) > 0 {
            end = start + digits(start);
        }
    }
    end
}

/// Parts `-1.5 deg` into its number and its unit.
pub(super) fn split_unit(cell: &str) -> Option<(&str, &str)> {
    let sign = usize::from(cell.starts_with(['-', '+']));
    let length = number_length(&cell[sign..]);
    let (digits, unit) = cell.split_at(sign + length);
    let unit = unit.trim_start();
    let named = unit.starts_with(|c: char| c.is_alphabetic() || matches!(c, '°' | '%'));
    let alone = unit.len() <= LONGEST_UNIT && !unit.contains([',', ';', '\t', '|', '.']);
    (length > 0 && (unit.is_empty() || (named && alone))).then_some((digits, unit))
}

/// The decimal mark of a table, if its numbers agree on one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Decimal(Option<char>);

impl Decimal {
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>, separator: char) -> Self {
        let (mut point, mut comma) = (false, false);
        let plain = cells.filter(|cell| !cell.starts_with(['(', '[']));
        for run in plain.flat_map(|cell| cell.split(|c: char| !matches!(c, '0'..='9' | '.' | ',')))
        {
            match (with_mark(run, '.').is_some(), with_mark(run, ',').is_some()) {
                (true, false) => point = true,
                (false, true) => comma = true,
                _ => {}
            }
        }
        Self(match (point, comma) {
            (true, false) => Some('.'),
            (false, true) => Some(','),
            (false, false) if matches!(separator, ',' | ' ') => Some('.'),
            _ => None,
        })
    }

    pub fn parse(self, line: usize, digits: &str) -> Result<f64, Fault> {
        match (with_mark(digits, '.'), with_mark(digits, ','), self.0) {
            (Some(number), None, _) | (Some(number), _, Some('.')) => Ok(number),
            (None, Some(number), _) | (_, Some(number), Some(',')) => Ok(number),
            (Some(one), Some(other), _) if one == other => Ok(one),
            (Some(one), Some(other), _) => Err(Fault::at(
                line,
                format!("{} could be {one} or {other}", quoted(digits)),
            )
            .help("save the table without thousands separators and with one decimal mark")),
            (None, None, _) => Err(Fault::at(
                line,
                format!("{} is not a number", quoted(digits)),
            )),
        }
    }
}

/// The number, if it is well formed when `mark` is the decimal mark.
fn with_mark(digits: &str, mark: char) -> Option<f64> {
    let (whole, fraction) = digits.split_once(mark).unwrap_or((digits, ""));
    let grouping = |letter: char| matches!(letter, '.' | ',' | ' ' | '\'');
    if !whole.contains(grouping) {
        return match mark {
            '.' => parse_plain(digits),
            _ => parse_plain(&digits.replace(mark, ".")),
        };
    }
    let mut groups = whole.trim_start_matches(['-', '+']).split(grouping);
    let leads = |first: &str| (1..=3).contains(&first.len()) && !first.starts_with('0');
    let triple = |group: &str| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit());
    let grouped = groups.next().is_some_and(leads) && groups.all(triple);
    grouped.then(|| parse_plain(&format!("{}.{fraction}", whole.replace(grouping, ""))))?
}
