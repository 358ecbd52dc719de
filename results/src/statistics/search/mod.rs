//! Searches each line of wave heights for its limit.
//!
//! A line goes in rounds. When all that it asked for is stored, its [`Rule`] reads runs 0 to n − 1
//! of each height flown, and no others, and asks for more. So the search cannot depend on when,
//! where or how often they were flown. Failed craft get the intact one's runs, and never steer.

mod rule;
#[cfg(test)]
mod tests;

use super::in_order::InOrder;
use super::{Confidence, Estimate, Judge, Point, RareRate, Tally, Watch};
use crate::runs::{Row, Segment};
use foilborne_study::{Lines, Study, Subject};
use rule::Rule;
use std::collections::{BTreeMap, HashMap};

/// After its first round, a line takes about as many runs as this many heights would in full.
const USUAL_HEIGHTS: u64 = 3;

/// Where every line stands.
pub(crate) struct Search {
    lines: Lines,
    rule: Rule,
    pub watch: Watch,
    confidence: Confidence,
    /// The lines with some runs whose limit is not found yet.
    open: HashMap<usize, Track>,
    found: Vec<bool>,
    /// What `[rare]` estimates, if a criterion limits it, and its rate in each condition that has one.
    awaited: Option<Subject>,
    rates: HashMap<usize, Option<RareRate>>,
    /// Runs that finished lines will never need.
    pub saved: u64,
}

/// One line. Both are by step.
struct Track {
    wanted: BTreeMap<usize, u64>,
    /// Stored runs may come before they are wanted, so every look at them is kept.
    flown: BTreeMap<usize, (InOrder, Vec<Point>)>,
}

impl Search {
    pub fn new(study: &Study, lines: Lines) -> Self {
        Self {
            rule: Rule {
                judge: Judge::of(study),
                runs: study.runs(),
                heights: lines.heights().to_vec(),
            },
            watch: Watch::of_criteria(study),
            confidence: Confidence::published(),
            open: HashMap::new(),
            found: vec![false; lines.count()],
            awaited: study.rare().map(|rare| rare.subject).filter(|&subject| {
                (study.assessment().criteria.iter()).any(|each| each.subject == subject)
            }),
            rates: HashMap::new(),
            saved: 0,
            lines,
        }
    }

    /// The runs of a condition that are wanted before any is flown.
    pub fn first_runs(&self, condition: usize) -> u64 {
        let (line, step) = self.lines.locate(condition);
        let is_rung = (self.rule.ladder(self.lines.kept(line))).any(|rung| rung == step);
        if is_rung { self.rule.first_runs() } else { 0 }
    }

    /// The runs of the first round, and about how many the whole search takes.
    pub fn cost(&self) -> [u64; 2] {
        let mut total = [0, 0];
        for kept in (0..self.lines.count()).map(|line| self.lines.kept(line)) {
            let (first, most) = (self.rule.first_runs(), self.rule.runs.max);
            let ladder = self.rule.ladder(kept).count() as u64 * first;
            total[0] += ladder;
            total[1] += (ladder + USUAL_HEIGHTS * most).min(kept as u64 * most);
        }
        total.map(|runs| runs * self.lines.with_failures(0).len() as u64)
    }

    /// About how many conditions the whole search flies.
    pub fn usual_heights(&self) -> u64 {
        let kept = (0..self.lines.count()).map(|line| self.lines.kept(line));
        let flown = |kept| (self.rule.ladder(kept).count() as u64 + USUAL_HEIGHTS).min(kept as u64);
        kept.map(flown).sum::<u64>() * self.lines.with_failures(0).len() as u64
    }

    /// Takes in a run, in any order and any number of times; returns the runs it makes wanted.
    /// `is_random` tells whether its condition's sea is.
    pub fn observe(&mut self, row: &Row, is_random: impl FnOnce() -> bool) -> Vec<Segment> {
        let (line, step) = self.lines.locate(row.condition);
        if self.found[line] || row.condition != self.lines.condition(line, step) {
            return Vec::new();
        }
        let (rule, watch, kept) = (&self.rule, &self.watch, self.lines.kept(line));
        let track = self.open.entry(line).or_insert_with(|| Track {
            wanted: (rule.ladder(kept).map(|rung| (rung, rule.first_runs()))).collect(),
            flown: BTreeMap::new(),
        });
        let start = || (InOrder::new(watch, is_random()), Vec::new());
        let (runs, looks) = track.flown.entry(step).or_insert_with(start);
        let seen = looks.len();
        runs.add(watch, row, |tally| {
            if rule.looks_at(tally.runs()) {
                looks.push(point(rule, step, tally, (watch, &self.confidence)));
            }
        });
        match looks.len() > seen {
            true => self.advance(line),
            false => Vec::new(),
        }
    }

    /// Takes in what is found of a condition's rare rate, if anything; returns the runs it makes wanted.
    pub fn learn(&mut self, condition: usize, rate: Option<RareRate>) -> Vec<Segment> {
        if self.awaited.is_none() {
            return Vec::new();
        }
        self.rates.insert(condition, rate);
        self.advance(self.lines.locate(condition).0)
    }

    /// `None` until all that a line wants is there.
    fn points(&self, line: usize) -> Option<Vec<Point>> {
        let track = self.open.get(&line)?;
        let point = |(&step, &runs): (&usize, &u64)| {
            let (_, looks) = track.flown.get(&step)?;
            let mut point = looks.iter().find(|look| look.runs() == runs)?.clone();
            if self.awaited.is_some()
                && let Some(rate) = self.rates.get(&self.lines.condition(line, step))?
            {
                let own = self.rule.judge.criteria.iter().zip(&mut point.estimates);
                for (_, estimate) in own.filter(|(each, _)| Some(each.subject) == self.awaited) {
                    *estimate = rate.or(*estimate).map(Estimate::as_kept);
                }
            }
            Some(point)
        };
        track.wanted.iter().map(point).collect()
    }

    /// Goes through as many rounds as the stored runs allow.
    fn advance(&mut self, line: usize) -> Vec<Segment> {
        let mut asked = Vec::new();
        while let Some(points) = self.points(line)
            && let Some(track) = self.open.get_mut(&line)
        {
            let steps: Vec<usize> = track.wanted.keys().copied().collect();
            let orders = self.rule.orders(&steps, &points);
            for &(step, runs) in &orders {
                let wanted = track.wanted.entry(step).or_default();
                let conditions = self.lines.with_failures(self.lines.condition(line, step));
                asked.extend(
                    conditions
                        .filter(|_| runs > *wanted)
                        .map(|condition| Segment {
                            condition,
                            runs: *wanted..runs,
                        }),
                );
                *wanted = runs.max(*wanted);
            }
            if orders.is_empty() {
                let most = self.lines.kept(line) as u64 * self.rule.runs.max;
                let crafts = self.lines.with_failures(0).len() as u64;
                self.saved += crafts * (most - track.wanted.values().sum::<u64>());
                self.found[line] = true;
                self.open.remove(&line);
            }
        }
        asked
    }
}

fn point(rule: &Rule, step: usize, tally: &Tally, (watch, level): (&Watch, &Confidence)) -> Point {
    let criteria = rule.judge.criteria.iter();
    let estimates = criteria.map(|each| tally.estimate(watch, each.subject, level));
    Point {
        hs: rule.heights[step],
        outcomes: tally.outcomes,
        estimates: estimates.map(|each| each.map(Estimate::as_kept)).collect(),
    }
}
