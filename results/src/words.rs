//! Numbers, lists and paths as people read them.

use std::path::Path;

pub use foilborne_study::KNOT;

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

/// A number that the user chose, without the digits that a change of unit leaves behind.
pub fn setting(value: f64) -> String {
    let rounded: f64 = format!("{value:.4e}").parse().unwrap_or(value);
    (rounded + 0.0).to_string()
}

/// Such as "1 run" or "2 runs".
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Such as "a, b and c".
pub(crate) fn listed(words: &[String]) -> String {
    foilborne_study::listed(words, "and")
}

/// A path as it must be typed in a command.
pub(crate) fn shell_word(path: &Path) -> String {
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
