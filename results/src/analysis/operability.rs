//! The share of the time that the craft can operate, over a scatter table or measured seas.

use super::crashes::CrashSum;
use super::grid::Grid;
use super::line::{Evidence, Half};
use super::quantity::interval_columns;
use super::tables::{TableDraft, named};
use super::{Basis, Setting, TableName, headings, months};
use crate::Estimate;
use crate::error::StoreError;
use crate::statistics::{Point, Reading};
use crate::table::{Kind, Value, sweep_column};
use foilborne_study::{Overlay, Patch, Role, Study};

/// The operability of one craft at one speed. All are per cent of the time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Operability {
    /// The interval's ends are what the harshest and the kindest ends of all intervals give.
    pub operable: Estimate,
    /// In seas that the runs say nothing about, which count as not operable.
    pub uncovered: f64,
    /// In seas lower than the lowest flown, which are judged as that one is.
    pub below_sweep: f64,
}

impl Operability {
    /// What operability is taken over; all else that is swept gets a figure of its own.
    pub const SEAWAY: [Role; 5] = [
        Role::Record,
        Role::Height,
        Role::Period,
        Role::Heading,
        Role::Course,
    ];
}

/// The seas that one setting meets.
pub(super) struct Seaway<'a> {
    evidence: &'a Evidence<'a>,
    routes: Vec<Route>,
    /// Of all the time, at periods or headings that no line stands for.
    beyond: f64,
}

/// One heading, and over a scatter table one period.
struct Route {
    /// A line, or else every record.
    conditions: Vec<usize>,
    /// Of the heading.
    weight: f64,
    /// `None` for records, which each count once.
    patches: Option<Vec<Patch>>,
}

impl<'a> Seaway<'a> {
    /// Of the setting that has this condition, in one month from 1 or in all. `None` if nothing says
    /// how often each sea is met.
    pub fn new(evidence: &'a Evidence<'a>, origin: usize, month: Option<u8>) -> Option<Self> {
        let (study, grid) = (evidence.study, Grid(evidence.study));
        let overlay = Overlay::new(study, origin);
        if overlay.is_none() && grid.axis(Role::Record).is_none() {
            return None;
        }
        let records = |line| {
            let mut records = grid.along(line, Role::Record);
            records.retain(|&each| month.is_none() || months::of_record(study, each) == month);
            records
        };
        let (turning, weights) = headings::weights(study);
        let mut beyond = overlay.as_ref().map_or(0.0, |overlay| overlay.unmet(month));
        let mut routes = Vec::new();
        for (heading, (origin, weight)) in grid
            .along(origin, turning)
            .into_iter()
            .zip(weights)
            .enumerate()
        {
            let table = overlay
                .as_ref()
                .map(|overlay| overlay.patches_met(month, heading));
            let at = |period| (table.iter().flatten()).filter(move |patch| patch.period == period);
            beyond += weight * at(None).map(|patch| patch.share).sum::<f64>();
            let lines = grid.along(origin, Role::Period).into_iter().enumerate();
            routes.extend(lines.map(|(period, line)| Route {
                conditions: match table {
                    Some(_) => evidence.line(line),
                    None => records(line),
                },
                weight,
                patches: (table.as_ref()).map(|_| at(Some(period)).copied().collect()),
            }));
        }
        Some(Self {
            evidence,
            routes,
            beyond,
        })
    }

    /// Per cent of the time.
    pub fn operable(&self, reading: Reading, half: Half) -> f64 {
        let judge = &self.evidence.judge;
        self.per_cent(half, |route, points| match route.patches {
            Some(_) => route.share_within(&judge.allowed(points, reading)),
            None => share_of(points, |point| judge.allows(point, reading) == Some(true)),
        })
    }

    pub fn operability(&self) -> Operability {
        let [value, low, high] = Reading::ALL.map(|reading| self.operable(reading, None));
        let uncovered = self.per_cent(None, |route, points| match route.patches {
            Some(_) => {
                let all = route.share_within(&[[f64::NEG_INFINITY, f64::INFINITY]]);
                (all - route.share_within(&known(points))).max(0.0)
            }
            None => share_of(points, |point| point.runs() == 0),
        });
        let below_sweep = self.per_cent(None, |route, points| {
            let lowest = points.first().map_or(0.0, |point| point.hs);
            let patches = route.patches.iter().flatten();
            patches.map(|patch| patch.share_below(lowest)).sum()
        });
        Operability {
            operable: Estimate {
                value,
                low: low.min(value),
                high: high.max(value),
            },
            uncovered: uncovered + 100.0 * self.beyond,
            below_sweep,
        }
    }

    /// An hour, over the seas in which the craft may operate; `None` if there are none.
    pub fn crashes(&self) -> Option<Estimate> {
        let (evidence, mut sum) = (self.evidence, CrashSum::default());
        for route in &self.routes {
            let points = evidence.points(&route.conditions, None);
            let is_allowed = |point| evidence.judge.allows(point, Reading::Best) == Some(true);
            let times: Vec<f64> = match route.patches {
                Some(_) => route.times_at(&points, &evidence.judge.allowed(&points, Reading::Best)),
                None => points
                    .iter()
                    .map(|each| f64::from(is_allowed(each)))
                    .collect(),
            };
            let times = times.iter().map(|time| route.weight * time);
            sum.add_line(
                evidence.conditions,
                route.conditions.iter().copied().zip(times),
            );
        }
        sum.per_hour()
    }

    fn per_cent(&self, half: Half, share: impl Fn(&Route, &[Point]) -> f64) -> f64 {
        let weighed = |route: &Route| {
            route.weight * share(route, &self.evidence.points(&route.conditions, half))
        };
        (100.0 * self.routes.iter().map(weighed).sum::<f64>() + 0.0).min(100.0)
    }
}

impl Route {
    fn share_within(&self, ranges: &[[f64; 2]]) -> f64 {
        let patches = self.patches.iter().flatten();
        let each = patches.flat_map(|patch| ranges.iter().map(|&range| patch.share_within(range)));
        each.sum()
    }

    /// Shares the time in these ranges between the points, each sea by its nearness to the two
    /// beside it. A rate that grows ever faster is so never taken too low.
    fn times_at(&self, points: &[Point], ranges: &[[f64; 2]]) -> Vec<f64> {
        let mut times = vec![0.0; points.len()];
        for (place, point) in points.iter().enumerate() {
            let below = place.checked_sub(1).map(|below| points[below].hs);
            for patch in self.patches.iter().flatten() {
                for [from, to] in ranges {
                    let from = (from.max(below.unwrap_or(0.0))).max(patch.heights[0]);
                    let to = to.min(point.hs).min(patch.heights[1]);
                    let time = patch.share_within([from, to]);
                    let nearness = |below| (from.midpoint(to) - below) / (point.hs - below);
                    let upper = below.map_or(1.0, nearness);
                    times[place] += time * upper;
                    times[place.saturating_sub(1)] += time * (1.0 - upper);
                }
            }
        }
        times
    }
}

fn share_of(points: &[Point], holds: impl Fn(&Point) -> bool) -> f64 {
    points.iter().filter(|point| holds(point)).count() as f64 / points.len() as f64
}

/// The ranges of height that lie between points with runs, or below the lowest.
fn known(points: &[Point]) -> Vec<[f64; 2]> {
    let stretches = points.split(|point| point.runs() == 0).enumerate();
    let range = |(index, stretch): (usize, &[Point])| {
        let (first, last) = (stretch.first()?, stretch.last()?);
        Some([if index == 0 { 0.0 } else { first.hs }, last.hs])
    };
    stretches.filter_map(range).collect()
}

/// The places and columns of what tells one setting from another.
pub(super) fn setting_columns(study: &Study) -> (Vec<usize>, Vec<(String, Kind)>) {
    let own = |name: &str| {
        (study.axes().iter())
            .any(|axis| axis.column == name && !Operability::SEAWAY.contains(&axis.role))
    };
    let kept = (study.columns().iter().enumerate()).filter(|(_, column)| own(&column.name));
    kept.map(|(place, column)| (place, sweep_column(column)))
        .unzip()
}

pub(super) fn table(basis: &Basis, settings: &[Setting]) -> Result<TableDraft, StoreError> {
    let study = &basis.study;
    let (kept, mut columns) = setting_columns(study);
    columns.extend(interval_columns("operability", "_pct"));
    columns.extend(named([
        ("uncovered_pct", Kind::Measure),
        ("below_sweep_pct", Kind::Measure),
        ("finished", Kind::Flag),
    ]));
    columns.extend(interval_columns("crashes", "_per_hour"));
    columns.extend(named([("rank", Kind::Integer)]));
    columns.extend(interval_columns("behind_best", "_pct"));
    let mut table = TableDraft::new(basis, TableName::Operability, &columns)?;
    for setting in settings {
        let Some(design) = setting.operability else {
            continue;
        };
        let cells = study.cells(setting.condition);
        table.rows.extend(kept.iter().map(|&place| &cells[place]));
        table.rows.extend(Estimate::cells(Some(design.operable)));
        table.rows.extend([design.uncovered, design.below_sweep]);
        table.rows.push(Value::Flag(basis.progress.is_complete()));
        table.rows.extend(Estimate::cells(setting.crashes));
        table
            .rows
            .push(setting.standing.map(|standing| standing.rank));
        (table.rows).extend(Estimate::cells(
            setting.standing.map(|standing| standing.behind),
        ));
        table.end_row()?;
    }
    Ok(table)
}
