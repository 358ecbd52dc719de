//! Bins that are labelled by one edge.

use super::{Entry, Listing};
use crate::Fault;
use crate::sheet::Label;

/// What a bin's label is, where that is a single number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Labels {
    Middle,
    Upper,
    Lower,
}

impl Labels {
    pub const ALL: [(&str, Self); 3] = [
        ("middles", Self::Middle),
        ("upper", Self::Upper),
        ("lower", Self::Lower),
    ];

    fn in_words(self) -> &'static str {
        ["the middles", "the upper edges", "the lower edges"][self as usize]
    }
}

const HELP: &str = "say which in the header, as in \"Hs upper limit\", or under [operability] with \
                    labels = \"middles\", \"upper\" or \"lower\"";
const AXES: [fn(&mut Entry) -> &mut Label; 2] = [|entry| &mut entry.hs, |entry| &mut entry.period];

/// Turns labels that are edges into ranges. `stated` is what the study says they are.
pub(super) fn settle(
    table: &mut Listing,
    stated: Option<Labels>,
    warnings: &mut Vec<Fault>,
) -> Result<(), Fault> {
    let points =
        AXES.map(|axis| {
            let mut points = Vec::from_iter(table.entries.iter_mut().filter_map(
                |entry| match *axis(entry) {
                    Label::Point(at) => Some(at),
                    _ => None,
                },
            ));
            points.sort_by(f64::total_cmp);
            points.dedup();
            points
        });
    let said = [0, 1].map(|axis| table.labels[axis].filter(|_| !points[axis].is_empty()));
    if let Some((own, stated)) = said
        .into_iter()
        .flatten()
        .find_map(|own| Some((own, stated.filter(|&it| it != own)?)))
    {
        let (own, stated) = (own.in_words(), stated.in_words());
        return Err(Fault::at(
            table.line,
            format!("the table's labels are {own} of its bins, but the study says {stated}"),
        ));
    }
    let guess = guess(&points[0]);
    let heights = said[0].or(stated).or(guess.map(|(labels, _)| labels));
    let periods = said[1].or(stated).or(heights);
    if let (None, None, Some((labels, true))) = (said[0], stated, guess) {
        let cause = format!(
            "its numbers are taken as {} of their bins, though they could be others",
            labels.in_words()
        );
        warnings.push(Fault::at(table.line, cause).help(HELP));
    } else if let (None, None, Some(edges @ (Labels::Upper | Labels::Lower))) =
        (said[1], stated, periods)
        && !points[1].is_empty()
    {
        let cause = format!(
            "its periods are taken as {} of their bins, as its heights are",
            edges.in_words()
        );
        warnings.push(Fault::at(table.line, cause).help(HELP));
    }
    for ((axis, points), labels) in AXES.iter().zip(&points).zip([heights, periods]) {
        let Some(edges @ (Labels::Upper | Labels::Lower)) = labels.filter(|_| !points.is_empty())
        else {
            continue;
        };
        let Some(least) = smallest_step(points) else {
            let cause = "one edge alone does not say how wide its bin is";
            warnings.push(
                Fault::at(table.line, cause)
                    .help("label it like 1-2")
                    .refusing(),
            );
            continue;
        };
        for entry in &mut table.entries {
            if let Label::Point(at) = *axis(entry) {
                *axis(entry) = bin_at(at, edges, points, table.is_sparse.then_some(least));
            }
        }
    }
    Ok(())
}

fn smallest_step(points: &[f64]) -> Option<f64> {
    points
        .windows(2)
        .map(|pair| pair[1] - pair[0])
        .reduce(f64::min)
}

/// From the heights alone, and whether that is in doubt. No middle is zero, and no edge lies half a
/// step from the round numbers.
fn guess(heights: &[f64]) -> Option<(Labels, bool)> {
    let (first, step) = (*heights.first()?, smallest_step(heights));
    let is_round = step.is_some_and(|step| ((first / step + 0.5).fract() - 0.5).abs() < 0.01);
    Some((
        if first == 0.0 && is_round {
            Labels::Lower
        } else {
            Labels::Middle
        },
        is_round,
    ))
}

/// It reaches to the next label, and at the end of the axis is as wide as its neighbour. In a list,
/// which leaves out empty bins, all have one `width`.
fn bin_at(at: f64, edges: Labels, points: &[f64], width: Option<f64>) -> Label {
    let place = points.partition_point(|&point| point < at);
    let step = |from: usize| points[from + 1] - points[from];
    // Rounded, so that the edges of neighbouring bins are the same number.
    let tidy = |edge: f64| (edge * 1e9).round() / 1e9;
    match edges {
        Labels::Upper if at == 0.0 => Label::Point(0.0),
        Labels::Upper => Label::Range(
            tidy(at - width.unwrap_or(step(place.max(1) - 1))).max(0.0),
            tidy(at),
        ),
        _ => Label::Range(
            tidy(at),
            tidy(at + width.unwrap_or(step(place.min(points.len() - 2)))),
        ),
    }
}
