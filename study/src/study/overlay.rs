//! The site's scatter table, laid over the swept periods.

use super::Study;
use crate::assessment::Site;
use crate::sweep::{Axis, Role};
use foilborne_formats::Bin;

/// Periods this close, as a share of their size, are the same.
const SAME_PERIOD: f64 = 1e-6;

/// Which of the swept periods stand for each cell of a scatter table.
pub struct Overlay<'a> {
    site: &'a Site,
    /// Each with its place on the axis, rising, and of the table's kind. `None` if the sea's period
    /// follows from its height.
    swept: Option<Vec<(usize, f64)>>,
}

/// Seas of the table that one swept period stands for. They are spread evenly over `heights`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Patch {
    /// The place on the axis of periods; `None` beyond the sweep.
    pub period: Option<usize>,
    pub heights: [f64; 2],
    /// Of all the time.
    pub share: f64,
}

impl Patch {
    /// The share of all the time that these seas spend in a range of heights.
    pub fn share_within(&self, [from, to]: [f64; 2]) -> f64 {
        let [low, high] = self.heights;
        match low < high {
            true => self.share * (high.min(to) - low.max(from)).max(0.0) / (high - low),
            false if from <= low && low <= to => self.share,
            false => 0.0,
        }
    }

    /// The same, strictly below a height.
    pub fn share_below(&self, height: f64) -> f64 {
        match self.heights[0] < height {
            true => self.share_within([0.0, height]),
            false => 0.0,
        }
    }
}

/// An open bin reaches as far past its centre as its edge lies before it.
fn edges(bin: Bin) -> [f64; 2] {
    match bin.high.is_finite() {
        true => [bin.low, bin.high],
        false => [bin.low, 2.0 * bin.centre - bin.low],
    }
}

fn holds(bin: Bin, period: f64) -> bool {
    (bin.low * (1.0 - SAME_PERIOD)..=bin.high * (1.0 + SAME_PERIOD)).contains(&period)
}

impl<'a> Overlay<'a> {
    /// In the environment of `condition`. `None` without a table, or without heights to weigh.
    pub fn new(study: &'a Study, condition: usize) -> Option<Self> {
        let site = study.assessment.site.as_deref()?;
        let scatter = &site.scatter;
        let find = |role| (study.axes().iter().enumerate()).find(|(_, axis)| axis.role == role);
        let mut at = study.coordinates(condition);
        // The highest sea, since one of no height has no period.
        let (along, Axis { values, .. }) = find(Role::Height)?;
        at[along] = (0..values.len()).max_by(|&a, &b| values[a].total_cmp(&values[b]))?;
        let swept = find(Role::Period).map(|(along, axis)| {
            let period_at = |place: usize| {
                if axis.key.eq_ignore_ascii_case(scatter.period.name()) {
                    return Some((place, axis.values[place]));
                }
                at[along] = place;
                let statistics = study.environment.sea(&at).statistics()?;
                Some((place, statistics.period(scatter.period)))
            };
            let mut swept: Vec<_> = (0..axis.values.len()).filter_map(period_at).collect();
            swept.sort_by(|a, b| a.1.total_cmp(&b.1));
            swept
        });
        Some(Self { site, swept })
    }

    /// The whole table. Their shares add up to 1.
    pub fn patches(&self) -> Vec<Patch> {
        self.spread(
            self.site
                .scatter
                .cells
                .iter()
                .map(|cell| cell.share)
                .enumerate(),
        )
    }

    /// What is met at the swept heading in this place, in one month from 1 or in all. Times the
    /// heading's weight, each is a share of that time.
    pub fn patches_met(&self, month: Option<u8>, heading: usize) -> Vec<Patch> {
        match &self.site.encounters {
            Some(encounters) => self.spread(encounters.cells(month, heading).iter().copied()),
            None => self.patches(),
        }
    }

    /// The share of that time at headings that no swept one stands for.
    pub fn unmet(&self, month: Option<u8>) -> f64 {
        (self.site.encounters.as_ref()).map_or(0.0, |encounters| encounters.unmet(month))
    }

    /// From the places of cells, each with its share.
    fn spread(&self, cells: impl Iterator<Item = (usize, f64)>) -> Vec<Patch> {
        let mut patches = Vec::new();
        for (place, whole) in cells {
            let cell = &self.site.scatter.cells[place];
            let shares = self.shares(cell.period).into_iter();
            patches.extend(shares.map(|(period, share)| Patch {
                period,
                heights: edges(cell.hs),
                share: share * whole,
            }));
        }
        patches
    }

    /// The highest sea of the cells that hold the period in this place, or lean mostly on it.
    pub(super) fn highest_at(&self, place: usize) -> f64 {
        let mut swept = self.swept.iter().flatten();
        let period = swept.find(|each| each.0 == place).map(|each| each.1);
        let leans = |&(on, share): &(Option<usize>, f64)| on == Some(place) && share >= 0.5;
        let cells = self.site.scatter.cells.iter().filter(|cell| {
            period.is_some_and(|period| holds(cell.period, period))
                || self.shares(cell.period).iter().any(leans)
        });
        cells.map(|cell| edges(cell.hs)[1]).fold(0.0, f64::max)
    }

    /// A bin is cut into a part for each swept period inside it, and each is judged at its middle.
    fn shares(&self, bin: Bin) -> Vec<(Option<usize>, f64)> {
        let Some(swept) = &self.swept else {
            return vec![(Some(0), 1.0)];
        };
        let [low, high] = edges(bin);
        let inside = swept.iter().filter(|each| low < each.1 && each.1 < high);
        let parts = inside.count().max(1);
        let middle = |part: usize| match parts {
            1 => bin.centre,
            _ => low + (high - low) * (part as f64 + 0.5) / parts as f64,
        };
        let shares = (0..parts).flat_map(|part| share_between(swept, middle(part), bin));
        (shares.filter(|each| each.1 > 0.0))
            .map(|(place, share)| (place, share / parts as f64))
            .collect()
    }
}

/// Shares a period between the swept ones on either side. Past the ends of the sweep, it is covered
/// only if the last of them lies within its bin.
fn share_between(swept: &[(usize, f64)], period: f64, bin: Bin) -> [(Option<usize>, f64); 2] {
    let next = swept.partition_point(|each| each.1 < period);
    match (next.checked_sub(1).map(|last| swept[last]), swept.get(next)) {
        (Some(shorter), Some(longer)) => {
            let share = (period - shorter.1) / (longer.1 - shorter.1);
            let share = (share / SAME_PERIOD).round() * SAME_PERIOD;
            [(Some(shorter.0), 1.0 - share), (Some(longer.0), share)]
        }
        (shorter, longer) => {
            let last = shorter.or(longer.copied());
            let covering = last.filter(|last| holds(bin, last.1));
            [(covering.map(|last| last.0), 1.0), (None, 0.0)]
        }
    }
}
