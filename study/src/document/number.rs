//! Reading a number with its unit.

use super::units::Dimension;
use super::{Node, Quantity, Value, tidy};
use crate::problem::Report;
use crate::spelling::narrow;

/// A number as it was written, and the size of its unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Written {
    pub number: f64,
    pub unit_size: f64,
}

impl Written {
    /// In the unit of a bare number. `"150 cm"` and `1.5` give the same bits.
    pub fn converted(self) -> f64 {
        let converted = match self.unit_size {
            1.0 => self.number,
            size => tidy(self.number * size),
        };
        converted + 0.0 // −0 becomes 0
    }
}

/// Reads the value of `key` and checks its range.
pub fn read_number(raw: &Node, quantity: Quantity, key: &str, report: &mut Report) -> Option<f64> {
    let number = read_written(raw, quantity.dimension, key, report)?.converted();
    let Some(rule) = quantity.objection(number) else {
        return Some(number);
    };
    report.error(raw, format!("{key} is {}, but must be {rule}", raw.value));
    None
}

/// Reads the value of `key` without converting it.
pub fn read_written(
    raw: &Node,
    dimension: &Dimension,
    key: &str,
    report: &mut Report,
) -> Option<Written> {
    let value = &raw.value;
    let (cause, help) = match interpret(value, dimension) {
        Ok(written) => return Some(written),
        Err(Slip::NotANumber) if matches!(value, Value::List(_) | Value::Table(_)) => (
            format!("{key} is {value}, which is not a number"),
            "write one value; several go in a list under [sweep] in the study".to_owned(),
        ),
        Err(Slip::NotANumber) => {
            let example = dimension
                .usual_units()
                .first()
                .map(|unit| format!(" such as \"1.5 {unit}\""));
            let help = format!("write {}{}", dimension.noun, example.unwrap_or_default());
            (format!("{key} is {value}, which is not a number"), help)
        }
        Err(Slip::NotFinite) => (
            format!("{key} is {value}, which is not a finite number"),
            "write a number, or leave out a key that is optional".to_owned(),
        ),
        Err(Slip::AmbiguousComma(digits)) => (
            format!("{key} {value} is ambiguous: its comma may mark decimals or thousands"),
            format!(
                "write {} or {}",
                digits.replace(',', "."),
                digits.replace(',', "")
            ),
        ),
        Err(Slip::NoUnit(number)) => {
            let offers = dimension
                .must_name
                .iter()
                .map(|unit| format!("\"{number} {unit}\""));
            let help = format!("write {}", offers.collect::<Vec<_>>().join(" or "));
            (format!("{key} {value} has no unit"), help)
        }
        Err(Slip::WrongUnit(unit)) => {
            let cause = match Dimension::with_unit(&unit) {
                Some(other) => format!("{key} {value} is {}, not {}", other.noun, dimension.noun),
                None if unit.to_lowercase().starts_with("ton") => {
                    format!("{key} {value} is ambiguous: a ton may be metric, long or short")
                }
                None => format!("{key} {value} has an unknown unit"),
            };
            let help = match dimension.usual_units().join(", ") {
                units if units.is_empty() => "write it without a unit".to_owned(),
                units => format!("the units of {} are {units}", dimension.noun),
            };
            (cause, help)
        }
    };
    report.error(raw, cause).help(help);
    None
}

#[derive(Debug, PartialEq)]
enum Slip {
    NotANumber,
    NotFinite,
    AmbiguousComma(String),
    NoUnit(f64),
    WrongUnit(String),
}

fn interpret(value: &Value, dimension: &Dimension) -> Result<Written, Slip> {
    let plain;
    let (number, unit) = match value {
        Value::Integer(number) => (*number as f64, ""),
        Value::Float(number) => (*number, ""),
        Value::Text(text) => {
            plain = narrow(text);
            split(plain.trim())?
        }
        _ => return Err(Slip::NotANumber),
    };
    if !number.is_finite() {
        return Err(Slip::NotFinite);
    }
    let unit_size = match unit {
        // Zero is the same in every unit.
        "" if dimension.must_name.is_empty() || number == 0.0 => 1.0,
        "" => return Err(Slip::NoUnit(number)),
        unit => dimension
            .size_of(unit)
            .ok_or_else(|| Slip::WrongUnit(unit.to_owned()))?,
    };
    Ok(Written { number, unit_size })
}

/// Parts `"1,5 m"` into its number and its unit.
fn split(text: &str) -> Result<(f64, &str), Slip> {
    let starts_with_digits =
        |rest: &str, count| rest.bytes().take_while(u8::is_ascii_digit).count() == count;
    let mut digits = String::new();
    let mut unit = "";
    for (at, letter) in text.char_indices() {
        let rest = &text[at + letter.len_utf8()..];
        let exponent_follows = || !starts_with_digits(rest.trim_start_matches(['+', '-', '−']), 0);
        match letter {
            '0'..='9' | '.' | ',' => digits.push(letter),
            '+' | '-' | '−' | '–' if digits.is_empty() || digits.ends_with('e') => {
                digits.push(if letter == '+' { '+' } else { '-' });
            }
            'e' | 'E' if exponent_follows() => digits.push('e'),
            ' ' | '\u{a0}' | '\u{202f}' | '\u{2009}' | '_' | '\''
                if starts_with_digits(rest, 3) => {}
            _ => {
                unit = text[at..].trim();
                break;
            }
        }
    }
    let number = without_commas(digits)?
        .parse()
        .map_err(|_| Slip::NotANumber)?;
    Ok((number, unit))
}

/// Rewrites decimal commas and marks of thousands, where it is certain which they are.
fn without_commas(digits: String) -> Result<String, Slip> {
    let Some(comma) = digits.rfind(',') else {
        return Ok(digits);
    };
    let in_thousands = |whole: &str, mark: char| {
        let mut groups = whole.trim_start_matches(['+', '-']).split(mark);
        let first = groups.next().unwrap_or_default();
        (1..=3).contains(&first.len()) && !first.starts_with('0') && groups.all(|g| g.len() == 3)
    };
    let commas = digits.matches(',').count();
    match digits.rfind('.') {
        None if commas == 1 && in_thousands(&digits, ',') => Err(Slip::AmbiguousComma(digits)),
        None if commas == 1 => Ok(digits.replace(',', ".")),
        None if in_thousands(&digits, ',') => Ok(digits.replace(',', "")),
        Some(point) if point > comma && in_thousands(&digits[..point], ',') => {
            Ok(digits.replace(',', ""))
        }
        Some(point) if point < comma && in_thousands(&digits[..comma], '.') => {
            Ok(digits.replace('.', "").replace(',', "."))
        }
        _ => Err(Slip::NotANumber),
    }
}

#[cfg(test)]
mod tests {
    use super::super::units::*;
    use super::*;

    fn read(text: &str, dimension: &Dimension) -> Result<f64, Slip> {
        interpret(&text.into(), dimension).map(Written::converted)
    }

    /// The factors are those of NIST Special Publication 811, appendix B.
    #[test]
    fn units_have_their_published_sizes() {
        let cases = [
            ("1 slug", &MASS, 14.59390),
            ("1 lb", &MASS, 0.4535924),
            ("1 long ton", &MASS, 1016.047),
            ("1 slug ft²", &INERTIA, 1.355818),
            ("1 lb-ft^2", &INERTIA, 4.214011e-2),
            ("1 slug/ft3", &DENSITY, 515.3788),
            ("1 lb/ft³", &DENSITY, 16.01846),
            ("1 lbf", &FORCE, 4.448222),
            ("1 psi", &PRESSURE, 6894.757),
            ("1 KTS", &SPEED, 0.5144444),
            ("1 mph", &SPEED, 0.44704),
            ("1 ft/sec", &SPEED, 0.3048),
            ("1 m s⁻¹", &SPEED, 1.0),
            ("1 rad", &ANGLE, 57.29578),
            ("1 Hz", &FREQUENCY, 6.2831854),
            ("0.1 per deg", &PER_ANGLE, 5.729578),
            ("2 1/s", &PER_SECOND, 2.0),
            ("2 per minute", &EVENT_RATE, 120.0),
        ];
        for (text, dimension, expected) in cases {
            let ratio = read(text, dimension).unwrap() / expected;
            assert!((ratio - 1.0).abs() < 1e-6, "{text}");
        }
    }

    #[test]
    fn spellings_of_one_value_give_the_same_bits() {
        for text in [
            "1234.5",
            "1234,5 m",
            "1,234.5m",
            "1.234,5 Metres",
            "1 234,5 m",
            "123450 cm",
            "1.2345e3 m",
            "+1.2345 km",
        ] {
            assert_eq!(read(text, &LENGTH), Ok(1234.5), "{text}");
        }
        assert_eq!(read("−0,125°", &ANGLE), Ok(-0.125));
        assert_eq!(read("1,000,000", &MASS), Ok(1e6));
    }

    #[test]
    fn what_could_mean_two_things_is_refused() {
        assert_eq!(
            read("1,500 kg", &MASS),
            Err(Slip::AmbiguousComma("1,500".into()))
        );
        assert_eq!(read("40", &SPEED), Err(Slip::NoUnit(40.0)));
        assert_eq!(read("1,5,2", &LENGTH), Err(Slip::NotANumber));
        assert_eq!(read("1e999", &LENGTH), Err(Slip::NotFinite));
        for text in ["6 ton", "6 m", "6 7", "6-8 kg"] {
            assert!(
                matches!(read(text, &MASS), Err(Slip::WrongUnit(_))),
                "{text}"
            );
        }
    }
}
