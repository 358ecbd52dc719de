//! The search and the limit's interval, on responses whose limits are known.

use super::{Rule, point};
use crate::statistics::tests::{Dice, HOUR, ONLY, REPETITIONS, at_most, row, watch};
use crate::statistics::{Confidence, Judge, Lies, Point, Reading, Tally};
use foilborne_core::MetricKind;
use foilborne_study::{Runs, Subject};
use rand::RngExt;
use std::collections::BTreeMap;

/// A run's exposure and value, from its height as a share of the true limit, its own luck, which
/// is the same at every height, and fresh dice.
type Response = fn(f64, f64, &mut Dice) -> (f64, f64);

struct Case {
    name: &'static str,
    kind: MetricKind,
    subject: Subject,
    limit: f64,
    response: Response,
}

/// Rice's law, with 3000 waves an hour and `at_limit` events.
fn rice(share: f64, at_limit: f64) -> f64 {
    3000.0 * (at_limit / 3000.0).powf(1.0 / (share * share))
}

const fn of_metric(name: &'static str, kind: MetricKind, limit: f64, response: Response) -> Case {
    Case {
        name,
        kind,
        subject: ONLY,
        limit,
        response,
    }
}

const CASES: [Case; 6] = [
    of_metric("RMS, same seas", MetricKind::Rms, 1.0, |share, luck, _| {
        (HOUR, share * (1.0 + 0.2 * luck).max(0.0).sqrt())
    }),
    of_metric(
        "peak, fresh seas",
        MetricKind::Peak,
        1.0,
        |share, _, dice| (HOUR, share * share * (0.8 + 0.2 * dice.exponential())),
    ),
    of_metric("single events", MetricKind::Count, 3.0, |share, _, dice| {
        (HOUR, dice.events(rice(share, 3.0).min(40.0), 1.0))
    }),
    of_metric("groups of 3", MetricKind::Count, 6.0, |share, _, dice| {
        (HOUR, dice.events(rice(share, 2.0).min(15.0), 3.0))
    }),
    of_metric(
        "slowly growing events",
        MetricKind::Count,
        2.0,
        |share, _, dice| (HOUR, dice.events(2.0 * share * share, 1.0)),
    ),
    Case {
        subject: Subject::CrashRate,
        ..of_metric("crashes", MetricKind::Mean, 0.5, |share, _, dice| {
            (HOUR * (dice.exponential() / rice(share, 0.5)).min(1.0), 0.0)
        })
    },
];

fn rule(case: &Case, [min, max]: [u64; 2], heights: Vec<f64>) -> Rule {
    let counts_events = case.kind == MetricKind::Count || case.subject != ONLY;
    Rule {
        judge: Judge::new(vec![at_most(case.subject, case.limit)], vec![counts_events]),
        runs: Runs {
            min,
            max,
            precision: None,
        },
        heights,
    }
}

fn tenths() -> Vec<f64> {
    (5..=50).map(|tenths| f64::from(tenths) / 10.0).collect()
}

/// Flies what is ordered, and what that leads to if `searches`.
fn fly(
    (case, rule, truth): (&Case, &Rule, f64),
    mut orders: Vec<(usize, u64)>,
    searches: bool,
    (dice, level): (&mut Dice, &Confidence),
) -> Vec<Point> {
    let (watch, mut tallies) = (watch(case.kind), BTreeMap::new());
    let luck: Vec<f64> = (0..rule.runs.max).map(|_| dice.normal()).collect();
    loop {
        for (step, runs) in orders {
            assert!(rule.looks_at(runs));
            let tally = tallies.entry(step).or_insert_with(|| Tally::new(&watch));
            for run in tally.runs()..runs {
                let share = rule.heights[step] / truth;
                let (exposure, value) = (case.response)(share, luck[run as usize], dice);
                tally.add(&watch, &row(run, exposure, &[value]));
            }
        }
        let look = |(&step, tally): (&usize, &Tally)| point(rule, step, tally, (&watch, level));
        let points: Vec<Point> = tallies.iter().map(look).collect();
        orders = rule.orders(&Vec::from_iter(tallies.keys().copied()), &points);
        if orders.is_empty() || !searches {
            return points;
        }
    }
}

fn ladder(rule: &Rule) -> Vec<(usize, u64)> {
    let rungs = rule.ladder(rule.heights.len());
    rungs.map(|rung| (rung, rule.first_runs())).collect()
}

/// Requires 93% coverage. Gives the median width, and the mean number of runs.
fn assert_covers(case: &Case, rule: &Rule, orders: &[(usize, u64)], searches: bool) -> (f64, f64) {
    let (mut dice, level) = (Dice::new(3), Confidence::published());
    let (mut covered, mut widths, mut runs) = (0, Vec::new(), 0);
    for _ in 0..REPETITIONS {
        let truth = dice.0.random_range(1.5..4.0);
        let points = fly(
            (case, rule, truth),
            orders.to_vec(),
            searches,
            (&mut dice, &level),
        );
        let [_, harsh, lenient] = Reading::ALL.map(|each| rule.judge.ascend(&points, each));
        let is_open = lenient.lies == Lies::AboveSweep;
        covered += usize::from(harsh.hs <= truth && (truth <= lenient.hs || is_open));
        widths.push(lenient.hs - harsh.hs);
        runs += points.iter().map(Point::runs).sum::<u64>();
    }
    widths.sort_by(f64::total_cmp);
    let (name, width) = (case.name, widths[REPETITIONS / 2]);
    let (runs, Runs { min, max, .. }) = (runs as f64 / REPETITIONS as f64, rule.runs);
    println!("{name}, {min} to {max} runs: covers {covered}, {width:.2} m wide, in {runs:.0} runs");
    assert!(covered >= 930, "{name}: covers only {covered}");
    (width, runs)
}

#[test]
fn a_searched_limit_is_covered_in_under_a_fifth_of_the_grids_runs() {
    for case in &CASES {
        for runs in [[16, 16], [8, 64]] {
            let rule = rule(case, runs, tenths());
            let (_, flown) = assert_covers(case, &rule, &ladder(&rule), true);
            assert!(flown < 46.0 * runs[1] as f64 / 5.0, "{}", case.name);
        }
    }
}

#[test]
fn a_rates_limit_is_covered_by_less_than_the_gap_between_two_heights() {
    for case in &CASES[2..4] {
        let rule = rule(
            case,
            [64; 2],
            (2..10).map(|halves| f64::from(halves) / 2.0).collect(),
        );
        let grid: Vec<_> = (0..8).map(|step| (step, 64)).collect();
        let (width, _) = assert_covers(case, &rule, &grid, false);
        assert!(width < 0.25, "{}: {width}", case.name);
    }
}

fn searched(response: Response) -> (f64, Vec<Point>) {
    let case = of_metric("", MetricKind::Mean, 1.0, response);
    let rule = rule(&case, [16; 2], tenths());
    let chance = (&mut Dice::new(1), &Confidence::published());
    let points = fly((&case, &rule, 1.0), ladder(&rule), true, chance);
    (rule.judge.ascend(&points, Reading::Best).hs, points)
}

#[test]
fn a_band_of_bad_seas_sets_the_limit_although_higher_seas_pass() {
    let (limit, _) = searched(|hs, _, _| (HOUR, 1.5 - (hs - 1.55).abs()));
    assert!((limit - 1.05).abs() < 1e-6, "{limit}");
}

#[test]
fn a_peak_between_two_rungs_that_both_pass_is_found() {
    // The rungs at 1.7 and 2.3 m use 0.9 and 0.7 of the limit.
    let (limit, _) = searched(|hs, _, _| (HOUR, 1.1 - (hs - 1.9).abs()));
    assert!((limit - 1.8).abs() < 1e-6, "{limit}");
}

#[test]
fn the_last_sea_without_a_crash_has_had_all_its_runs() {
    // The luckiest run of 16 crashes lowest, and is not among the first four.
    let (limit, points) = searched(|hs, luck, _| match hs > 3.0 - 0.5 * luck {
        true => (HOUR / 2.0, 0.0),
        false => (HOUR, 0.0),
    });
    let mut dice = Dice::new(1);
    let luck: Vec<f64> = (0..16).map(|_| dice.normal()).collect();
    let lowest = |luck: &[f64]| 3.0 - 0.5 * luck.iter().copied().fold(f64::MIN, f64::max);
    assert!(lowest(&luck) + 0.1 < lowest(&luck[..4]));
    assert_eq!(limit, (10.0 * lowest(&luck)).floor() / 10.0);
    assert!(
        points
            .iter()
            .any(|each| each.hs == limit && each.runs() == 16)
    );
}
