//! A time series of height, period and direction, in which each entry is one sea state.

mod dates;
mod names;
pub(super) mod netcdf;
pub(super) mod table;

use super::{Bin, Scatter, ScatterCell, check_steepness};
use crate::{Convention, Fault, Parsed, Place};
use names::Chosen;
use std::collections::BTreeMap;
use std::sync::Arc;

/// Of a cell, in metres and seconds: finer than any limit is known.
const WIDTHS: [f64; 2] = [0.1, 0.5];
/// Of a width: single precision must not put a sea on the wrong side of an edge.
const ROUNDING: f64 = 1e-4;
/// Over five hundred years of hours.
const MOST_SEAS: usize = 5_000_000;
/// No sea is as high or as long as this, in metres or seconds. So 99, 999 and 9999 mean no value.
const LARGEST: f64 = 50.0;
/// A month with less than this share of the average month's seas is warned of.
const THIN_MONTH: f64 = 0.5;

/// The seas from which a scatter table was counted.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    /// The names of the columns or variables that were used.
    pub used: Vec<String>,
    pub place: Option<Place>,
    /// Whether it names a direction, even if that was not read.
    pub has_directions: bool,
    pub seas: Vec<Observed>,
}

/// One sea state of a time series.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Observed {
    /// Its place among the table's cells.
    pub cell: u32,
    /// From 1. All have one or none has.
    pub month: Option<u8>,
    /// In compass degrees. It is read only for a course.
    pub going_to: Option<f32>,
}

/// Gathers the entries of a series.
struct Counter {
    chosen: Chosen,
    cells: BTreeMap<[u32; 2], Sums>,
    seas: Vec<Observed>,
    /// How many entries hold no sea, and the line of the first.
    gaps: (usize, Option<usize>),
}

struct Sums {
    /// In the order in which cells were first met.
    index: u32,
    count: f64,
    hs: f64,
    period: f64,
    heights: [f64; 2],
}

impl Counter {
    fn new(chosen: Chosen) -> Self {
        Self {
            chosen,
            cells: BTreeMap::new(),
            seas: Vec::new(),
            gaps: (0, None),
        }
    }

    /// Takes the chosen columns in metres, seconds or hertz, and degrees. False if they hold no sea.
    fn add(
        &mut self,
        line: Option<usize>,
        [hs, period, direction]: [Option<f64>; 3],
        month: Option<u8>,
    ) -> Result<bool, Fault> {
        let period = period.map(|value| {
            if self.chosen.is_frequency {
                1.0 / value
            } else {
                value
            }
        });
        let hs = hs.filter(|hs| (0.0..LARGEST).contains(hs));
        let Some((hs, period)) = hs.zip(period.filter(|&period| period > 0.0 && period < LARGEST))
        else {
            self.gaps = (self.gaps.0 + 1, self.gaps.1.or(line));
            return Ok(false);
        };
        if self.seas.len() == MOST_SEAS {
            return Err(Fault::new(format!(
                "the series is over the limit of {MOST_SEAS} sea states"
            )));
        }
        let bin = [hs / WIDTHS[0], period / WIDTHS[1]].map(|steps| (steps + ROUNDING) as u32);
        let index = self.cells.len() as u32;
        let sums = self.cells.entry(bin).or_insert(Sums {
            index,
            count: 0.0,
            hs: 0.0,
            period: 0.0,
            heights: [hs; 2],
        });
        (sums.count, sums.hs, sums.period) = (sums.count + 1.0, sums.hs + hs, sums.period + period);
        sums.heights = [sums.heights[0].min(hs), sums.heights[1].max(hs)];
        let direction =
            direction.filter(|&degrees| (-180.0..=360.0).contains(&degrees) && degrees != -99.0);
        let going_to =
            |(convention, degrees): (Convention, f64)| convention.going_to(degrees) as f32;
        self.seas.push(Observed {
            cell: sums.index,
            month,
            going_to: self.chosen.convention.zip(direction).map(going_to),
        });
        Ok(true)
    }

    fn finish(
        mut self,
        place: Option<Place>,
        mut warnings: Vec<Fault>,
    ) -> Result<Parsed<Scatter>, Fault> {
        let ((gaps, line), total) = (self.gaps, self.seas.len());
        let used = Vec::from_iter(
            self.chosen
                .columns
                .iter()
                .flatten()
                .map(|each| each.name.clone()),
        );
        if total == 0 {
            return Err(Fault {
                line,
                ..Fault::new(format!("no entry has both {} and {}", used[0], used[1]))
            });
        }
        if gaps > 0 {
            let cause = format!(
                "left out {gaps} of {} entries, for want of {} or {}",
                total + gaps,
                used[0],
                used[1]
            );
            warnings.push(Fault {
                line,
                ..Fault::new(cause)
            });
        }
        warnings.extend(uneven_months(&self.seas));
        let mut places = vec![0; self.cells.len()];
        for (place, sums) in (0..).zip(self.cells.values()) {
            places[sums.index as usize] = place;
        }
        self.seas
            .iter_mut()
            .for_each(|sea| sea.cell = places[sea.cell as usize]);
        let cell = |(bin, sums): (&[u32; 2], &Sums)| ScatterCell {
            // Those that were seen, since many sources round to the very edges of the bins.
            hs: Bin {
                low: sums.heights[0],
                high: sums.heights[1],
                centre: (sums.hs / sums.count).clamp(sums.heights[0], sums.heights[1]),
            },
            period: Bin {
                low: (f64::from(bin[1]) * WIDTHS[1]).min(sums.period / sums.count),
                high: f64::from(bin[1] + 1) * WIDTHS[1],
                centre: sums.period / sums.count,
            },
            share: sums.count / total as f64,
        };
        let cells = Vec::from_iter(self.cells.iter().map(cell));
        check_steepness(
            cells
                .iter()
                .map(|cell| [cell.hs.centre, cell.period.centre, cell.share]),
        )
        .map_err(|fault| {
            fault.help(format!(
                "check that {} is a height in metres and {} a period",
                used[0], used[1]
            ))
        })?;
        let series = Series {
            used,
            place,
            has_directions: self.chosen.has_directions,
            seas: self.seas,
        };
        let value = Scatter {
            period: self.chosen.period,
            cells,
            series: Some(Arc::new(series)),
        };
        Ok(Parsed { value, warnings })
    }
}

/// A series that favours some seasons does not stand for the year.
fn uneven_months(seas: &[Observed]) -> Option<Fault> {
    let mut counts = [0; 12];
    for sea in seas {
        counts[usize::from(sea.month?) - 1] += 1;
    }
    let is_thin = |month: &usize| f64::from(counts[*month]) < THIN_MONTH * seas.len() as f64 / 12.0;
    let thin = Vec::from_iter((0..12).filter(is_thin).map(|month| crate::MONTHS[month]));
    (!thin.is_empty()).then(|| {
        Fault::new(format!(
            "the series has few or no seas in {}, so it does not stand for a whole year",
            thin.join(", ")
        ))
    })
}
