//! From the labels along one axis to bins with edges.

use super::Bin;
use crate::Fault;
use crate::sheet::Label;
use std::cmp::Ordering;

/// The bin of each label, given with its line.
pub(super) fn resolve(
    labels: impl Iterator<Item = (usize, Label)> + Clone,
    warnings: &mut Vec<Fault>,
) -> Result<Vec<Bin>, Fault> {
    let mut axis: Vec<(usize, Label)> = labels.clone().collect();
    axis.sort_by(|a, b| order(a.1, b.1));
    axis.dedup_by_key(|(_, label)| *label);
    let mut limits = axis
        .iter()
        .filter(|(_, label)| matches!(label, Label::Below(_)));
    if let Some((line, _)) = limits.nth(1) {
        let cause =
            "each \"<\" bin is taken to start where the last one ends, not as a running sum";
        warnings.push(Fault::at(*line, cause));
    }
    let mut bins: Vec<Bin> = Vec::new();
    for (at, &(line, label)) in axis.iter().enumerate() {
        let before = at
            .checked_sub(1)
            .map(|before| (axis[before].1, bins[before]));
        let bin = edges(label, before, axis.get(at + 1).map(|after| after.1));
        if before.is_some_and(|(_, before)| bin.low < before.high - 1e-9)
            || ![bin.low, bin.centre, bin.high].is_sorted()
        {
            return Err(
                Fault::at(line, format!("the bin at {} overlaps another", bin.centre))
                    .help("give each sea state once, not as a running sum or an exceedance"),
            );
        }
        bins.push(bin);
    }
    let place = |label| axis.partition_point(|(_, other)| order(*other, label).is_lt());
    Ok(labels.map(|(_, label)| bins[place(label)]).collect())
}

/// Near enough to sort by, and to judge steepness.
pub(super) fn rough_centre(label: Label) -> f64 {
    match label {
        Label::Point(at) | Label::Below(at) | Label::Above(at) => at,
        Label::Range(low, high) => 0.5 * (low + high),
    }
}

fn order(a: Label, b: Label) -> Ordering {
    let rank = |label| match label {
        Label::Below(_) => -2.0,
        Label::Point(_) => -1.0,
        Label::Range(low, _) => low,
        Label::Above(_) => f64::INFINITY,
    };
    (rough_centre(a).total_cmp(&rough_centre(b))).then(rank(a).total_cmp(&rank(b)))
}

fn edges(label: Label, before: Option<(Label, Bin)>, after: Option<Label>) -> Bin {
    let closed = |low: f64, high: f64| Bin {
        low,
        high,
        centre: 0.5 * (low + high),
    };
    match label {
        Label::Range(low, high) => closed(low, high),
        Label::Below(high) => match (before, after) {
            (Some((Label::Below(low), _)), _) => closed(low, high),
            (_, after) => Bin {
                centre: (high - after.map_or(high, |after| half_width(after, high)))
                    .max(0.5 * high),
                ..closed(0.0, high)
            },
        },
        Label::Above(low) => Bin {
            low,
            high: f64::INFINITY,
            centre: low + before.map_or(0.0, |(_, bin)| 0.5 * (bin.high - bin.low).min(low)),
        },
        Label::Point(centre) => {
            let high = after.map(|after| match after {
                Label::Point(next) => 0.5 * (centre + next),
                Label::Range(edge, _) | Label::Above(edge) | Label::Below(edge) => edge,
            });
            let low = before.map(|(_, bin)| bin.high.min(centre));
            // An end bin reaches as far outwards as inwards.
            let mirrored = |edge: Option<f64>| edge.map_or(centre, |edge| 2.0 * centre - edge);
            Bin {
                low: low.unwrap_or(mirrored(high).max(0.0)),
                high: high.unwrap_or(mirrored(low)),
                centre,
            }
        }
    }
}

/// Of the bin that starts at `edge`.
fn half_width(label: Label, edge: f64) -> f64 {
    match label {
        Label::Below(high) => 0.5 * (high - edge),
        Label::Above(_) => edge,
        _ => rough_centre(label) - edge,
    }
}
