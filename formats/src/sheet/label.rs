//! The labels of bins: `1.5`, `1-2`, `[1, 2)`, `< 1`, `6+`, `1 ≤ Hs < 2 m`.

use super::number::{Decimal, number_length};
use super::quoted;
use crate::{Fault, MONTHS};

/// The quantity's name, which a label may repeat. Longer ones first.
const NAMES: [&str; 10] = [
    "tm01", "tm02", "hm0", "swh", "t01", "t02", "hs", "tp", "tz", "te",
];
const UNITS: [&str; 9] = [
    "m", "metres", "meters", "cm", "ft", "feet", "s", "sec", "seconds",
];
const BETWEEN: [&str; 11] = [
    "-", "--", "to", "..", "...", "~", "<<", "-<", "to<", "–", "_",
];
const BELOW: [&str; 5] = ["<", "under", "below", "upto", "lessthan"];
const ABOVE: [&str; 4] = [">", "over", "above", "morethan"];
const AND_ABOVE: [&str; 8] = [
    "+", "-", "<", "andover", "andabove", "ormore", "-inf", "–inf",
];
/// No label is longer, so longer cells need no second look.
const LONGEST: usize = 48;
/// Above any height, even in centimetres, and any period.
const LARGEST: f64 = 9999.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Label {
    Point(f64),
    Range(f64, f64),
    Below(f64),
    Above(f64),
}

/// A label taken apart, before its numbers are read.
struct Parts {
    numbers: Vec<String>,
    build: fn(&[f64]) -> Label,
    unit: Option<&'static str>,
}

impl Label {
    pub fn fits(cell: &str) -> bool {
        Parts::of(cell).is_some()
    }

    pub(super) fn read(
        cell: &str,
        line: usize,
        decimal: Decimal,
    ) -> Result<(Self, Option<&'static str>), Fault> {
        let parts = Parts::of(cell).ok_or_else(|| not_a_label(cell, line))?;
        let numbers = parts
            .numbers
            .iter()
            .map(|digits| decimal.parse(line, digits));
        let numbers = numbers.collect::<Result<Vec<_>, _>>()?;
        match (parts.build)(&numbers) {
            _ if numbers.iter().any(|&number| number > LARGEST) => Err(not_a_label(cell, line)),
            Self::Range(low, high) if low >= high => Err(not_a_label(cell, line)),
            label => Ok((label, parts.unit)),
        }
    }

    pub fn times(self, scale: f64) -> Self {
        match self {
            Self::Point(at) => Self::Point(at * scale),
            Self::Range(low, high) => Self::Range(low * scale, high * scale),
            Self::Below(high) => Self::Below(high * scale),
            Self::Above(low) => Self::Above(low * scale),
        }
    }
}

fn not_a_label(cell: &str, line: usize) -> Fault {
    let lower = cell.to_lowercase();
    let dated = MONTHS
        .iter()
        .any(|month| lower.contains(&month.to_lowercase()))
        || lower.matches(['/', '-', '.']).count() == 2 && lower.len() >= 8;
    let help = match dated && lower.contains(|c: char| c.is_ascii_digit()) {
        true => "a spreadsheet may have turned a label like 1-2 into a date; write \"1 to 2\"",
        false => "label a bin by its middle or its edges, as in 1.5, 1-2, <1 or >6",
    };
    Fault::at(
        line,
        format!("{} is not a bin of height or period", quoted(cell)),
    )
    .help(help)
}

impl Parts {
    fn of(cell: &str) -> Option<Self> {
        if cell.len() > LONGEST || !cell.contains(|c: char| c.is_ascii_digit()) {
            return None;
        }
        // metocean-stats puts each bin's own total in its label: `6-8 | 30.00%`.
        let margin = cell.split_once('|').filter(|(_, total)| is_per_cent(total));
        let text = simplify(margin.map_or(cell, |(bin, _)| bin));
        let (mut numbers, mut gaps, mut unit) = (Vec::new(), vec![String::new()], None);
        let mut rest = text.as_str();
        while let Some(first) = rest.chars().next() {
            let after_dot = gaps.last()?.ends_with('.');
            let number = if first == '.' && after_dot {
                0
            } else {
                number_length(rest)
            };
            let word = rest
                .find(|c: char| !c.is_alphabetic())
                .unwrap_or(rest.len());
            let (token, tail) = rest.split_at(number.max(word).max(first.len_utf8()));
            if number > 0 {
                numbers.push(token.to_owned());
                gaps.push(String::new());
            } else if token == "cm" && numbers.is_empty() {
                // A moment coefficient, as in `Cm 0.25`.
                return None;
            } else if let Some(known) = UNITS.iter().find(|&&known| known == token) {
                unit = Some(*known);
            } else if !matches!(first, ' ' | '=' | '(' | ')' | '[' | ']') {
                gaps.last_mut()?.push_str(token);
            }
            rest = tail;
        }
        let gaps: Vec<&str> = gaps.iter().map(String::as_str).collect();
        let build: fn(&[f64]) -> Label = match gaps[..] {
            ["", ""] => |n| Label::Point(n[0]),
            [before, ""] if BELOW.contains(&before) => |n| Label::Below(n[0]),
            [before, ""] if ABOVE.contains(&before) => |n| Label::Above(n[0]),
            ["", after] if AND_ABOVE.contains(&after) => |n| Label::Above(n[0]),
            ["" | ">", between, ""] if BETWEEN.contains(&between) => |n| Label::Range(n[0], n[1]),
            _ => return None,
        };
        Some(Self {
            numbers,
            build,
            unit,
        })
    }
}

fn is_per_cent(text: &str) -> bool {
    let number = text.trim().strip_suffix('%').map(str::trim_end);
    number.is_some_and(|number| !number.is_empty() && number_length(number) == number.len())
}

/// Lower case, one spelling of each sign, and without the quantity's name.
fn simplify(cell: &str) -> String {
    let mut text = cell.to_lowercase().replace('≤', "<").replace('≥', ">");
    // In an interval such as (1.0, 2.0] the comma parts the edges.
    if text.starts_with(['(', '[', ']']) && !text.contains('-') {
        let parting = if text.contains(';') { ';' } else { ',' };
        text = text.replace(parting, "–");
    }
    for name in NAMES {
        if !text.contains("meters") {
            text = text.replace(&format!("{name}_"), " ").replace(name, " ");
        }
    }
    text
}
