//! What the words above a matrix say of its axes.

use super::{Labels, metres_in, period_named};
use crate::Fault;
use crate::sheet::{quoted, words};

pub(super) const HEIGHT_WORDS: [&str; 7] = ["hs", "hm0", "swh", "hsig", "vhm0", "height", "h"];
/// The names that can only be of the significant height.
const SIGNIFICANT: [&str; 7] = ["hs", "hm0", "swh", "hsig", "vhm0", "significant", "sig"];
const OTHER_HEIGHTS: [&str; 15] = [
    "hmax",
    "hrms",
    "hmean",
    "h10",
    "h110",
    "rms",
    "crest",
    "individual",
    "wind",
    "ws",
    "wspd",
    "u10",
    "current",
    "speed",
    "amplitude",
];
const OTHER_PERIODS: [&str; 9] = [
    "tmax",
    "thmax",
    "direction",
    "dir",
    "mwd",
    "sector",
    "frequency",
    "wavelength",
    "month",
];
const EDGE_WORDS: [&str; 9] = [
    "limit",
    "limits",
    "edge",
    "edges",
    "bound",
    "bounds",
    "boundary",
    "boundaries",
    "end",
];

fn has_any(words: &[String], list: &[&str]) -> bool {
    words.iter().any(|word| list.contains(&word.as_str()))
}

/// Refuses a table of something else than significant height and period. The first title is the header.
pub(super) fn check_quantities(titles: &[String], line: usize) -> Result<(), Fault> {
    let refuse = |title: &str, what| {
        let cause = format!("{} does not seem to be a table of {what}", quoted(title));
        Err(Fault::at(line, cause)
            .help("it must count seas by Hs and period, headed like \"Hs (m) \\ Tp (s)\""))
    };
    // The nearest title that speaks of each axis decides.
    for (title, words) in titles.iter().map(|title| (title, words(title))) {
        let is_height = has_any(&words, &HEIGHT_WORDS);
        let is_other = has_any(&words, &OTHER_HEIGHTS)
            || (is_height && has_any(&words, &["max", "maximum", "highest", "mean"]))
            || title.replace(' ', "").to_lowercase().contains("h1/10");
        match (has_any(&words, &SIGNIFICANT), is_other) {
            (false, true) => return refuse(title, "significant wave heights"),
            (false, false) if !is_height => {}
            _ => break,
        }
    }
    let header = &titles[0];
    match period_named(header).is_none() && has_any(&words(header), &OTHER_PERIODS) {
        true => refuse(header, "wave periods"),
        false => Ok(()),
    }
}

/// What single numbers along the heights, and along the periods, are said to be.
pub(super) fn labels(titles: &[String]) -> [Option<Labels>; 2] {
    let mut found = [None; 2];
    for (place, title) in titles.iter().enumerate() {
        // In the header a word belongs to the axis that is named beside it.
        let said = title.replace("m/s", "");
        for words in said.split(['/', '\\', ';']).map(words) {
            let Some(labels) = said_by(&words, place == 0) else {
                continue;
            };
            let names = [
                has_any(&words, &HEIGHT_WORDS),
                period_named(&words.join(" ")).is_some(),
            ];
            for (found, is_named) in found.iter_mut().zip(names) {
                if is_named || names == [false; 2] {
                    found.get_or_insert(labels);
                }
            }
        }
    }
    found
}

/// Outside the header, such a word counts only in a phrase like "upper limit".
fn said_by(words: &[String], is_header: bool) -> Option<Labels> {
    let kinds: [(Labels, &[&str]); 3] = [
        (Labels::Upper, &["upper", "max", "maximum", "top"]),
        (Labels::Lower, &["lower", "min", "minimum", "bottom"]),
        (
            Labels::Middle,
            &[
                "middle", "middles", "mid", "centre", "centres", "center", "centers",
            ],
        ),
    ];
    let is_of_bins = is_header || has_any(words, &EDGE_WORDS) || has_any(words, &["bin", "class"]);
    let mut said = kinds
        .iter()
        .filter(|(_, list)| is_of_bins && has_any(words, list));
    // Both edges are the headings of two columns, which leave no doubt.
    said.next()
        .filter(|_| said.next().is_none())
        .map(|kind| kind.0)
}

/// The size of a unit of length that follows the name of the height, or stands in a row of units.
pub(super) fn height_unit(title: &str) -> Option<f64> {
    let words = words(title);
    let name = words
        .iter()
        .position(|word| HEIGHT_WORDS.contains(&&**word));
    let only_units = (words.iter()).all(|word| metres_in(word).is_some() || word.starts_with('s'));
    let after = name.or(only_units.then_some(0))?;
    words[after..]
        .iter()
        .take(4)
        .find_map(|word| metres_in(word))
}

pub(super) fn periods_come_first(header: &str) -> bool {
    let words = words(header);
    let height = words
        .iter()
        .position(|word| HEIGHT_WORDS.contains(&&**word));
    let period = words.iter().position(|word| period_named(word).is_some());
    period.is_some_and(|period| height.is_none_or(|height| period < height))
}
