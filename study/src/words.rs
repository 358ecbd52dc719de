//! Numbers, lists and paths as people read them, in every message, table and picture.

use std::path::Path;

/// Metres a second in a knot.
pub const KNOT: f64 = 1852.0 / 3600.0;

/// A unit that the user chose.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    /// Empty for a pure number.
    pub name: &'static str,
    /// In the unit that the values are held in.
    pub size: f64,
}

impl Unit {
    /// A value that the user chose, in this unit and without its name.
    pub fn setting(self, value: f64) -> String {
        setting(value / self.size)
    }
}

/// A result to three figures; what is only rounding error reads as zero.
pub fn significant(value: f64) -> String {
    match value.abs() {
        size if size < 5e-7 => "0".to_owned(),
        size if !(1e-4..1e7).contains(&size) => format!("{value:.1e}"),
        size => {
            let decimals = (2.0 - (size * 1.0005).log10().floor()).max(0.0) as usize;
            format!("{value:.decimals$}")
        }
    }
}

/// Four figures, with an exponent only for the very large or small. Nothing is taken for zero.
pub fn precise(value: f64) -> String {
    match value.abs() {
        0.0 => "0".to_owned(),
        size @ 1e-3..1e6 => {
            let decimals = (3.0 - size.log10().floor()).max(0.0) as usize;
            format!("{value:.decimals$}")
        }
        _ => format!("{value:.3e}"),
    }
}

/// With this many decimals, and never as a negative zero.
pub fn fixed(value: f64, decimals: i32) -> String {
    let scale = 10f64.powi(decimals);
    let value = (value * scale).round() / scale + 0.0;
    format!("{value:.*}", decimals as usize)
}

/// The nearest number of four figures, which a message can print as it is.
pub fn rounded(value: f64) -> f64 {
    format!("{value:.3e}").parse().unwrap_or(value)
}

/// A number that the user chose, without the digits that a change of unit leaves behind.
pub fn setting(value: f64) -> String {
    let rounded: f64 = format!("{value:.4e}").parse().unwrap_or(value);
    (rounded + 0.0).to_string()
}

/// A span of time, in the unit that suits it.
pub fn duration(seconds: f64) -> String {
    let (size, unit) = match seconds {
        ..0.1 => return "under 0.1 s".to_owned(),
        ..120.0 => (1.0, "s"),
        ..7200.0 => (60.0, "min"),
        _ => (3600.0, "h"),
    };
    format!("{} {unit}", (seconds / size * 10.0).round() / 10.0)
}

/// Such as "1 run" or "2 runs".
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "a, b or c", with `last` before the last.
pub fn listed<T: AsRef<str>>(words: &[T], last: &str) -> String {
    let words: Vec<&str> = words.iter().map(AsRef::as_ref).collect();
    match &words[..] {
        [most @ .., end] if !most.is_empty() => format!("{} {last} {end}", most.join(", ")),
        _ => words.concat(),
    }
}

/// A path as it must be typed in a command.
pub fn shell_word(path: &Path) -> String {
    let text = path.to_string_lossy();
    let guard = if text.starts_with('-') { "./" } else { "" };
    format!("{guard}{}", shlex::try_quote(&text).unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_three_figures_at_any_size() {
        let shown = [0.0, 1e-9, 2.5e-5, 0.001234, -0.5, 9.999, 1234.5].map(significant);
        let expected = ["0", "0", "2.5e-5", "0.00123", "-0.500", "10.0", "1234"];
        assert_eq!(shown, expected);
    }
}
