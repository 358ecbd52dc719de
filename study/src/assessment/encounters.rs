//! A time series' seas, by month and by the swept heading at which the craft meets them.

use foilborne_formats::{Observed, Series};
use std::collections::BTreeMap;

/// In degrees. A sea is shared between the headings on either side if they are no further apart than
/// this. Otherwise it belongs to one that is within half of this, or to none.
pub const WIDEST_GAP: f64 = 90.0;

/// How often each cell of a time series' scatter table is met.
#[derive(Clone, Debug, PartialEq)]
pub struct Encounters {
    /// On a course, the share of the time at each swept heading. With `unmet` they add up to 1.
    pub weights: Option<Vec<f64>>,
    /// All the time, and then each month that has seas.
    spans: Vec<Span>,
}

#[derive(Clone, Debug, PartialEq)]
struct Span {
    month: Option<u8>,
    seas: usize,
    /// For each heading, or one for all: cells with their share of the span, over the heading's weight.
    cells: Vec<Vec<(usize, f64)>>,
    unmet: f64,
}

/// Of a span: its seas, and for each heading how many of them lie in each cell.
type Counts = (usize, Vec<BTreeMap<usize, f64>>);

/// Whether headings lie on one side of the craft, so that they stand for the other side too.
pub fn are_one_sided(headings: &[f64]) -> bool {
    let any_within = |from: f64| {
        (headings
            .iter()
            .map(|heading| (heading - from).rem_euclid(360.0)))
        .any(|angle| 0.0 < angle && angle < 180.0)
    };
    any_within(0.0) != any_within(180.0)
}

/// The swept headings and the mirror images that they stand for, each with its place in the sweep.
struct Rose(Vec<(f64, usize)>);

impl Rose {
    fn new(headings: &[f64]) -> Self {
        let signs = [1.0, -1.0]
            .into_iter()
            .take(1 + usize::from(are_one_sided(headings)));
        let turned = |sign: f64| {
            (headings
                .iter()
                .map(move |heading| (sign * heading + 360.0) % 360.0))
            .zip(0..)
        };
        let mut all = Vec::from_iter(signs.flat_map(turned));
        all.sort_by(|a, b| a.0.total_cmp(&b.0));
        all.dedup_by_key(|each| each.0);
        Self(all)
    }

    /// The shares fall short of 1 if no heading is near.
    fn shares(&self, heading: f64) -> [(usize, f64); 2] {
        let (all, heading) = (&self.0, heading.rem_euclid(360.0));
        let next = all.partition_point(|each| each.0 <= heading);
        let (before, after) = (
            all[(next + all.len() - 1) % all.len()],
            all[next % all.len()],
        );
        let [past, short] =
            [heading - before.0, after.0 - heading].map(|angle| angle.rem_euclid(360.0));
        let is_near = |angle: f64| f64::from(angle <= WIDEST_GAP / 2.0);
        match past + short {
            _ if past == 0.0 => [(before.1, 1.0), (after.1, 0.0)],
            gap if gap <= WIDEST_GAP + 1e-9 => [(before.1, short / gap), (after.1, past / gap)],
            _ => [(before.1, is_near(past)), (after.1, is_near(short))],
        }
    }
}

impl Encounters {
    /// Each of the `courses` takes an equal time. Without any, directions play no part.
    pub(super) fn new(series: &Series, headings: &[f64], courses: &[f64]) -> Self {
        let rose = (!courses.is_empty()).then(|| Rose::new(headings));
        let width = rose.as_ref().map_or(1, |_| headings.len());
        let met = |sea: &Observed| -> Option<Vec<(usize, f64)>> {
            let Some(rose) = &rose else {
                return Some(vec![(0, 1.0)]);
            };
            let going_to = f64::from(sea.going_to?);
            let shares = courses
                .iter()
                .flat_map(|course| rose.shares(going_to - course));
            Some(
                shares
                    .map(|(place, share)| (place, share / courses.len() as f64))
                    .collect(),
            )
        };
        // A sea without a direction is met as the others are, which leaves these weights as they are.
        let (mut weights, mut directed) = (vec![0.0; width], 0.0);
        for shares in series.seas.iter().filter_map(met) {
            shares
                .iter()
                .for_each(|&(place, share)| weights[place] += share);
            directed += 1.0;
        }
        weights.iter_mut().for_each(|weight| *weight /= directed);

        let mut counts = BTreeMap::new();
        for sea in &series.seas {
            let shares = met(sea).unwrap_or_else(|| weights.iter().copied().enumerate().collect());
            for month in [None].into_iter().chain(sea.month.map(Some)) {
                let (seas, cells) = counts
                    .entry(month)
                    .or_insert_with(|| (0, vec![BTreeMap::new(); width]));
                *seas += 1;
                for &(place, share) in shares.iter().filter(|each| each.1 > 0.0) {
                    *cells[place].entry(sea.cell as usize).or_insert(0.0) += share;
                }
            }
        }
        let span = |(month, (seas, cells)): (Option<u8>, Counts)| {
            let met: f64 = cells.iter().flat_map(BTreeMap::values).sum();
            let shares = |(cells, weight): (&BTreeMap<usize, f64>, &f64)| {
                Vec::from_iter(
                    cells
                        .iter()
                        .map(|(&cell, count)| (cell, count / seas as f64 / weight)),
                )
            };
            Span {
                month,
                seas,
                cells: cells.iter().zip(&weights).map(shares).collect(),
                unmet: Some(1.0 - met / seas as f64)
                    .filter(|&share| share > 1e-9)
                    .unwrap_or(0.0),
            }
        };
        Self {
            spans: counts.into_iter().map(span).collect(),
            weights: rose.map(|_| weights),
        }
    }

    /// Those that have seas, from 1, with how many.
    pub fn months(&self) -> impl Iterator<Item = (u8, usize)> {
        self.spans
            .iter()
            .filter_map(|span| Some((span.month?, span.seas)))
    }

    /// The share of a month, or of all the time, at headings that no swept one stands for.
    pub fn unmet(&self, month: Option<u8>) -> f64 {
        self.span(month).map_or(0.0, |span| span.unmet)
    }

    /// Times the weight of the heading in this place, each is a share of the month or of all the time.
    pub(crate) fn cells(&self, month: Option<u8>, heading: usize) -> &[(usize, f64)] {
        let place = self.weights.as_ref().map_or(0, |_| heading);
        self.span(month).map_or(&[], |span| &span.cells[place])
    }

    fn span(&self, month: Option<u8>) -> Option<&Span> {
        self.spans.iter().find(|span| span.month == month)
    }
}
