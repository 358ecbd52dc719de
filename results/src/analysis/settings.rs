//! The answer for each speed and craft, and their order of merit.

use super::grid::Grid;
use super::line::{Evidence, Half};
use super::operability::Seaway;
use super::{Limit, Month, Operability, envelope, months};
use crate::statistics::{Confidence, Halves, Reading, difference};
use crate::{Estimate, Lies};
use foilborne_study::{Role, Study, Subject};
use std::cmp::Ordering;
use std::collections::BTreeMap;

/// Figures this close differ only by rounding.
const SAME: f64 = 1e-9;

/// One craft at one speed, in one environment, over all its seas and headings.
#[derive(Clone, Debug, PartialEq)]
pub struct Setting {
    /// One of its conditions, which tells its speed and craft.
    pub condition: usize,
    /// `None` unless several heights are swept.
    pub clearance: Option<Clearance>,
    /// Given a scatter table or measured seas.
    pub operability: Option<Operability>,
    /// Those that have seas, if the seas have dates.
    pub months: Vec<Month>,
    /// An hour. With an operability, over the time in which the craft may operate; without, at the
    /// worst of the highest seas in which it may. `None` if it may in none.
    pub crashes: Option<Estimate>,
    /// `None` if there is nothing to rank it by.
    pub standing: Option<Standing>,
}

/// The height up to which the craft may operate at every heading and period, in seas that occur.
#[derive(Clone, Debug, PartialEq)]
pub struct Clearance {
    /// In metres. Unless the limit lies within the sweep, it is the height that bounds it.
    pub hs: f64,
    /// The 95% interval. Without a low end, the runs do not show that even the lowest sea passes.
    pub low: Option<f64>,
    pub high: Option<f64>,
    /// The limit that sets it; `None` if no sea that occurs reaches one.
    pub limit: Option<Limit>,
}

/// A setting against the best in the same environment, by operability or else by clearance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Standing {
    /// From 1. Settings that cannot be told apart from the first of a rank share that rank.
    pub rank: u64,
    /// How much better the best is, on the same seas. The intervals of all settings hold together.
    pub behind: Estimate,
}

impl Setting {
    /// What it is ranked by.
    fn score(&self) -> Option<f64> {
        let operable = self.operability.map(|each| each.operable.value);
        operable.or(self.clearance.as_ref().map(Clearance::score))
    }

    /// The better is the greater.
    fn against(&self, other: &Self) -> Ordering {
        let merit = |each: &Self| [each.score(), each.clearance.as_ref().map(Clearance::score)];
        (merit(self).partial_cmp(&merit(other))).unwrap_or(Ordering::Equal)
    }
}

impl Clearance {
    pub fn lies(&self) -> Lies {
        (self.limit.as_ref()).map_or(Lies::AboveSweep, |limit| limit.lies)
    }

    fn score(&self) -> f64 {
        match self.lies() {
            Lies::BelowSweep => 0.0,
            _ => self.hs,
        }
    }

    fn new(evidence: &Evidence, lines: &[usize], half: Half) -> Option<Self> {
        evidence.lines.filter(|lines| lines.heights().len() > 1)?;
        let limits = (lines.iter()).filter_map(|&line| envelope::limit(evidence, line, half));
        let limits: Vec<Limit> = limits.filter(|limit| limit.ceiling > 0.0).collect();
        let flown =
            |at: Option<&usize>| at.map_or(0.0, |&at| evidence.conditions.summaries()[at].hs);
        let reached = |limit: &Limit| match limit.lies {
            Lies::AboveSweep => flown(limit.conditions.last()),
            _ => limit.order().max(0.0),
        };
        let binding = limits.iter().filter(|limit| reached(limit) < limit.ceiling);
        let limit = binding.min_by(|a, b| reached(a).total_cmp(&reached(b)));
        let highest = limits.iter().map(|limit| limit.ceiling).reduce(f64::max)?;
        let hs = limit.map_or(highest, |limit| match limit.lies {
            Lies::BelowSweep => flown(limit.conditions.first()),
            _ => reached(limit),
        });
        // It may be as low as any of its lines may be.
        let lower = |so_far: f64, limit: &Limit| {
            let low = limit.low?;
            Some(if low < limit.ceiling {
                so_far.min(low)
            } else {
                so_far
            })
        };
        Some(Self {
            hs,
            low: limits.iter().try_fold(hs, lower),
            high: limit.and_then(|limit| limit.high.filter(|&high| high < limit.ceiling)),
            limit: limit.cloned(),
        })
    }
}

/// `rivals` is the number of settings in each environment.
pub(super) fn by_merit(settings: &[Setting], rivals: usize) -> Vec<&Setting> {
    let mut environments: Vec<Vec<&Setting>> =
        (settings.chunks(rivals).map(|each| each.iter().collect())).collect();
    for settings in &mut environments {
        let rank = |setting: &Setting| setting.standing.map(|standing| standing.rank);
        settings.sort_by(|a, b| rank(a).cmp(&rank(b)).then(b.against(a)));
    }
    environments.sort_by(|a, b| a[0].against(b[0]));
    environments.concat()
}

/// Whether any two settings are ranked against each other.
pub(super) fn are_compared(study: &Study) -> bool {
    let has = |role| Grid(study).axis(role).is_some();
    study.designs().len() > 1 && (has(Role::Height) || has(Role::Record))
}

/// In the order of the sweep.
pub(super) fn ranked(evidence: &Evidence) -> Vec<Setting> {
    let study = evidence.study;
    let summaries = evidence.conditions.summaries();
    let runs = summaries.iter().map(|each| each.runs()).max().unwrap_or(0);
    let halves = if are_compared(study) {
        Halves::count(runs)
    } else {
        0
    };
    let months = months::counted(study);
    let origins = Grid(study).origins(&Operability::SEAWAY);
    let (mut settings, scores): (Vec<Setting>, Vec<Vec<f64>>) = origins
        .map(|origin| assess(evidence, origin, halves, &months))
        .unzip();

    let is_random = study.is_random();
    // A setting must not fall behind because its turn to fly comes later.
    let is_early = (evidence.conditions.wanted()).any(|(_, each)| each.runs() == 0);
    let rivals = study.designs().len();
    let level = Confidence::shared_by(rivals - 1);
    for (settings, scores) in settings.chunks_mut(rivals).zip(scores.chunks(rivals)) {
        rank(settings, |ahead, behind| {
            let lead = difference([&scores[ahead], &scores[behind]], runs, &level);
            match (ahead == behind, is_early) {
                (true, _) => Estimate::exact(0.0),
                (false, true) => Estimate::unbounded(lead.value),
                (false, false) if halves == 0 && !is_random => Estimate::exact(lead.value),
                (false, false) => lead,
            }
        });
    }
    settings
}

/// A setting, and its score from all runs and then from each half.
fn assess(
    evidence: &Evidence,
    origin: usize,
    halves: usize,
    months: &BTreeMap<u8, u64>,
) -> (Setting, Vec<f64>) {
    let grid = Grid(evidence.study);
    let mut lines = vec![origin];
    for role in [Role::Period, Role::Heading, Role::Course] {
        lines = (lines.iter().flat_map(|&line| grid.along(line, role))).collect();
    }
    let seaway = Seaway::new(evidence, origin, None);
    let month = |(&number, &sea_states): (&u8, &u64)| {
        let operability = Seaway::new(evidence, origin, Some(number))?.operability();
        Some(Month {
            number,
            sea_states,
            operability,
        })
    };
    let setting = Setting {
        condition: origin,
        clearance: Clearance::new(evidence, &lines, None),
        operability: seaway.as_ref().map(Seaway::operability),
        months: months.iter().filter_map(month).collect(),
        crashes: match &seaway {
            Some(seaway) => seaway.crashes(),
            None => crashes_at_worst(evidence, &lines),
        },
        standing: None,
    };
    let score = |half| match &seaway {
        Some(seaway) => Some(seaway.operable(Reading::Best, Some(half))),
        None => Clearance::new(evidence, &lines, Some(half)).map(|each| each.score()),
    };
    let scores = (setting.score().into_iter()).chain((0..halves).filter_map(score));
    let scores = scores.collect();
    (setting, scores)
}

/// Over the highest sea that each line allows, and any lower one with crashes.
fn crashes_at_worst(evidence: &Evidence, lines: &[usize]) -> Option<Estimate> {
    let (conditions, mut rates) = (evidence.conditions, Vec::new());
    for mut line in lines.iter().map(|&line| evidence.line(line)) {
        line.retain(|&each| conditions.summaries()[each].occurs);
        let points = evidence.points(&line, None);
        let is_allowed = |point: &&_| evidence.judge.allows(point, Reading::Best) == Some(true);
        let allowed = &line[..points.iter().take_while(is_allowed).count()];
        let telling = |each: &&usize| {
            allowed.last() == Some(each) || conditions.summaries()[**each].lost() > 0
        };
        let rate = |&each: &usize| conditions.estimate(each, Subject::CrashRate);
        rates.extend(allowed.iter().filter(telling).filter_map(rate));
    }
    (rates.into_iter()).max_by(|a, b| a.value.total_cmp(&b.value).then(a.high.total_cmp(&b.high)))
}

/// `lead` is how far one of the settings is ahead of another.
fn rank(settings: &mut [Setting], lead: impl Fn(usize, usize) -> Estimate) {
    let mut order: Vec<usize> = (0..settings.len()).collect();
    order.retain(|&each| settings[each].score().is_some());
    order.sort_by(|&a, &b| settings[b].against(&settings[a]));
    let Some(&best) = order.first() else {
        return;
    };
    let is_tied = |ahead, behind| lead(ahead, behind).low <= SAME;
    order.sort_by_cached_key(|&each| !is_tied(best, each));
    let (mut first, mut rank) = (best, 1);
    for (place, each) in (1..).zip(order) {
        if !is_tied(first, each) {
            (first, rank) = (each, place);
        }
        let behind = lead(best, each);
        settings[each].standing = Some(Standing { rank, behind });
    }
}
