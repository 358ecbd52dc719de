//! The intervals and the stopping rule, on populations whose truth is known.

use super::*;
use crate::runs::Row;
use foilborne_core::{Metric, MetricKind, Outcome};
use foilborne_study::{Bound, Criterion, Runs, Subject};
use proptest::prelude::*;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use statrs::distribution::{ContinuousCDF, Gamma};

pub(super) const REPETITIONS: usize = 1000;
pub(super) const HOUR: f64 = 3600.0;
pub(super) const ONLY: Subject = Subject::Metric(0);
const EULER: f64 = 0.577_215_664_9;

pub(super) struct Dice(pub ChaCha8Rng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn exponential(&mut self) -> f64 {
        -(1.0 - self.0.random::<f64>()).ln()
    }

    pub fn normal(&mut self) -> f64 {
        (2.0 * self.exponential()).sqrt() * (std::f64::consts::TAU * self.0.random::<f64>()).cos()
    }

    fn gumbel(&mut self) -> f64 {
        -self.exponential().ln()
    }

    /// Events in Poisson groups, whose sizes are geometric with this mean.
    pub fn events(&mut self, groups: f64, mean_size: f64) -> f64 {
        let (mut time, mut events) = (self.exponential(), 0.0);
        while time < groups {
            events += 1.0;
            while self.0.random_bool(1.0 - 1.0 / mean_size) {
                events += 1.0;
            }
            time += self.exponential();
        }
        events
    }
}

pub(super) fn watch(kind: MetricKind) -> Watch {
    let metric = Metric {
        name: "x".into(),
        unit: "",
        kind,
    };
    Watch {
        metrics: vec![(0, metric)],
        duration: HOUR,
    }
}

/// A run of an hour, or one that crashed after a shorter `exposure`.
pub(super) fn row(run: u64, exposure: f64, values: &[f64]) -> Row<'_> {
    let outcome = if exposure < HOUR {
        Outcome::Crashed
    } else {
        Outcome::Completed
    };
    Row {
        finding: None,
        condition: 0,
        run,
        outcome,
        ending: None,
        reason: None,
        exposure,
        values,
    }
}

fn estimate(
    kind: MetricKind,
    runs: impl IntoIterator<Item = (f64, f64)>,
    level: &Confidence,
) -> Option<Estimate> {
    let watch = watch(kind);
    let mut tally = Tally::new(&watch);
    runs.into_iter()
        .for_each(|(exposure, value)| tally.add(&watch, &row(0, exposure, &[value])));
    tally.estimate(&watch, ONLY, level)
}

/// Requires 93% coverage, and a median width of at most `widest`.
fn assert_honest(
    case: &str,
    truth: f64,
    widest: f64,
    mut trial: impl FnMut(&mut Dice, &Confidence) -> Estimate,
) {
    let (mut dice, level) = (Dice::new(1), Confidence::published());
    let trials: Vec<Estimate> = (0..REPETITIONS).map(|_| trial(&mut dice, &level)).collect();
    let covered = trials
        .iter()
        .filter(|e| e.low <= truth && truth <= e.high)
        .count();
    let mut widths: Vec<f64> = trials.iter().map(|e| e.high - e.low).collect();
    widths.sort_by(f64::total_cmp);
    let width = widths[REPETITIONS / 2] / widest;
    println!("{case}: covers {covered} of {REPETITIONS}, with {width:.2} of the width allowed");
    assert!(covered >= 930, "{case}: covers only {covered}");
    assert!(width <= 1.0, "{case}: {width} times too wide");
}

/// With at most 1.3 times the width that knowing the true spread would give.
fn assert_mean_is_honest(
    case: &str,
    kind: MetricKind,
    (mean, spread): (f64, f64),
    draw: fn(&mut Dice) -> f64,
) {
    for runs in [16, 64] {
        let widest = 1.3 * 2.0 * 1.96 * spread / f64::from(runs).sqrt();
        assert_honest(
            &format!("{case}, {runs} runs"),
            mean,
            widest,
            |dice, level| estimate(kind, (0..runs).map(|_| (HOUR, draw(dice))), level).unwrap(),
        );
    }
}

#[test]
fn intervals_of_means_cover_normal_and_skewed_populations() {
    use MetricKind::{Mean, Peak};
    assert_mean_is_honest("normal", Mean, (-2.0, 0.1), |dice| {
        0.1 * dice.normal() - 2.0
    });
    assert_mean_is_honest("Gumbel", Peak, (8.0 + EULER, 1.2825), |dice| {
        8.0 + dice.gumbel()
    });
    assert_mean_is_honest("skewed down", Mean, (-EULER, 1.2825), |dice| -dice.gumbel());
    assert_mean_is_honest("exponential", Peak, (1.0, 1.0), Dice::exponential);
    assert_mean_is_honest("lognormal", Peak, (1.1331, 0.6039), |dice| {
        (0.5 * dice.normal()).exp()
    });
}

#[test]
fn intervals_of_an_rms_cover_short_and_long_records() {
    // The mean square of k normal samples has a variance of 2/k, and its root about 1/2k.
    fn rms<const K: u32>(dice: &mut Dice) -> f64 {
        ((0..K).map(|_| dice.normal().powi(2)).sum::<f64>() / f64::from(K)).sqrt()
    }
    assert_mean_is_honest("RMS of 4", MetricKind::Rms, (1.0, 0.3536), rms::<4>);
    assert_mean_is_honest("RMS of 50", MetricKind::Rms, (1.0, 0.1), rms::<50>);
}

#[test]
fn intervals_of_rates_cover_rare_and_grouped_events() {
    let rare = [0.3, 1.0, 2.0, 3.0, 5.0, 10.0, 30.0, 300.0];
    for (size, groups) in [(1.0, &rare[..]), (2.0, &rare), (5.0, &rare[5..])] {
        for &groups in groups {
            // Garwood's exact interval, if the dispersion were known.
            let dispersion = 2.0 * size - 1.0;
            let counts = groups * size / dispersion;
            let quantile = |shape, level| Gamma::new(shape, 1.0).unwrap().inverse_cdf(level);
            let ideal =
                (quantile(counts + 1.0, 0.975) - quantile(counts, 0.025)) * dispersion / 32.0;
            let widest = ideal * if groups < 3.0 { 1.8 } else { 1.3 };
            let case = format!("{groups} groups of {size} in 32 runs");
            assert_honest(&case, groups * size / 32.0, widest, |dice, level| {
                let runs = (0..32).map(|_| (HOUR, dice.events(groups / 32.0, size)));
                estimate(MetricKind::Count, runs, level).unwrap()
            });
        }
    }
}

#[test]
fn no_events_give_an_upper_bound_of_two_poisson_bounds() {
    let rate = estimate(
        MetricKind::Count,
        [(HOUR, 0.0); 10],
        &Confidence::published(),
    )
    .unwrap();
    assert_eq!((rate.value, rate.low), (0.0, 0.0));
    assert!((rate.high / (2.0 * -0.025_f64.ln() / 10.0) - 1.0).abs() < 0.01);
}

#[test]
fn intervals_of_crash_probability_cover_rare_and_common_crashes() {
    for probability in [0.002_f64, 0.02, 0.1, 0.5, 0.97] {
        let widest =
            1.3 * 2.0 * 1.96 * (probability * (1.0 - probability) / 64.0).sqrt() + 2.0 / 64.0;
        assert_honest(
            &format!("crashes at {probability}"),
            probability,
            widest,
            |dice, level| {
                level.share(
                    (0..64).filter(|_| dice.0.random_bool(probability)).count() as u64,
                    64,
                )
            },
        );
    }
    let none = Confidence::published().share(0, 16);
    assert!((none.high - (1.0 - 0.025_f64.powf(1.0 / 16.0))).abs() < 1e-9);
}

#[test]
fn intervals_of_peak_quantiles_cover_a_gumbel_population() {
    for level in [0.5_f64, 0.9, 0.95] {
        let density = -level * level.ln();
        let widest = 1.4 * 2.0 * 1.96 * (level * (1.0 - level) / 256.0).sqrt() / density;
        assert_honest(
            &format!("quantile {level}"),
            -(-level.ln()).ln(),
            widest,
            |dice, confidence| {
                let mut peaks = Peaks::default();
                (0..256).for_each(|_| peaks.add(dice.gumbel(), true));
                peaks.quantiles([level], confidence)[0].unwrap()
            },
        );
    }
}

#[test]
fn too_few_runs_leave_an_interval_open() {
    let level = Confidence::published();
    let single = estimate(MetricKind::Rms, [(HOUR, 0.2)], &level).unwrap();
    assert_eq!((single.value, single.high), (0.2, f64::INFINITY));
    // All of n runs lie below the 95th percentile with probability 0.95^n, under 2.5% from 72 on.
    for (runs, bounded) in [(71, false), (72, true)] {
        let mut peaks = Peaks::default();
        (0..runs).for_each(|run| peaks.add(run.into(), true));
        assert_eq!(
            peaks.quantiles([0.95], &level)[0].unwrap().high.is_finite(),
            bounded
        );
    }
}

#[test]
fn a_rough_crashed_run_raises_the_rms_by_its_share_of_the_time() {
    let runs = [(HOUR, 1.0), (HOUR, 1.0), (0.5 * HOUR, 4.0)];
    let rms = estimate(MetricKind::Rms, runs, &Confidence::published()).unwrap();
    assert!((rms.value - (10.0_f64 / 2.5).sqrt()).abs() < 1e-12);
    assert_eq!(
        estimate(MetricKind::Rms, [(1.0, 0.001); 4], &Confidence::published()),
        None
    );
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: proptest::test_runner::RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn crashed_runs_never_make_a_condition_calmer(
        runs in prop::collection::vec((prop_oneof![Just(HOUR), 0.0..HOUR], 0..20_u8), 0..24),
    ) {
        use MetricKind::*;
        let level = Confidence::published();
        let all = || runs.iter().map(|&(exposure, value)| (exposure, value.into())).chain([(HOUR, 3.0)]);
        let completed = || all().filter(|run| run.0 == HOUR);
        let no_calmer = |a: Estimate, b: Estimate| a.value >= b.value && a.low >= b.low && a.high >= b.high;
        for kind in [Rms, Mean, Peak, Count, Dose] {
            let (with, without) = (estimate(kind, all(), &level), estimate(kind, completed(), &level));
            prop_assert!(no_calmer(with.unwrap(), without.unwrap()), "{kind:?}");
        }
        let (mut with, mut without) = (Peaks::default(), Peaks::default());
        all().for_each(|(exposure, peak)| with.add(peak, exposure == HOUR));
        completed().for_each(|(_, peak)| without.add(peak, true));
        let median = |peaks: &mut Peaks| peaks.quantiles([0.5], &level)[0].unwrap().value;
        prop_assert!(median(&mut with) >= median(&mut without));
    }
}

pub(super) fn at_most(subject: Subject, limit: f64) -> Criterion {
    Criterion {
        name: "x".into(),
        subject,
        bound: Bound::AtMost,
        limit,
        unit: "",
        preset: None,
    }
}

fn rule(
    kind: MetricKind,
    criteria: &[Criterion],
    max: u64,
    precision: Option<f64>,
) -> StoppingRule {
    StoppingRule::new(
        Runs {
            min: 16,
            max,
            precision,
        },
        criteria.to_vec(),
        watch(kind),
    )
}

/// The verdicts and runs of many conditions flown adaptively, all from one population.
fn fly_adaptively(
    rule: StoppingRule,
    criteria: &[Criterion],
    mut draw: impl FnMut(&mut Dice) -> (f64, f64),
) -> Vec<(Verdict, u64)> {
    let (mut dice, level) = (Dice::new(2), Confidence::published());
    let mut schedule = Schedule::new(rule, REPETITIONS);
    let fly = |condition| {
        let (mut tally, mut wanted) = (Tally::new(&schedule.rule.watch), 16);
        while tally.runs() < wanted {
            let (exposure, value) = draw(&mut dice);
            let values = [value];
            let row = Row {
                finding: None,
                condition,
                ..row(tally.runs(), exposure, &values)
            };
            tally.add(&schedule.rule.watch, &row);
            wanted = wanted.max(schedule.observe(&row, || true).end);
        }
        let estimate = |subject| tally.estimate(&schedule.rule.watch, subject, &level);
        (judge(&tally.outcomes, criteria, estimate).0, wanted)
    };
    (0..REPETITIONS).map(fly).collect()
}

#[test]
fn adaptive_verdicts_are_rarely_wrong_even_at_the_limit() {
    type Draw = fn(&mut Dice) -> (f64, f64);
    let crashes: Draw = |dice| (if dice.0.random_bool(0.1) { 0.0 } else { HOUR }, 1.0);
    let cases: [(&str, MetricKind, Subject, f64, Draw); 5] = [
        ("normal", MetricKind::Mean, ONLY, 5.0, |dice| {
            (HOUR, 5.0 + dice.normal())
        }),
        ("Gumbel", MetricKind::Peak, ONLY, 8.0 + EULER, |dice| {
            (HOUR, 8.0 + dice.gumbel())
        }),
        ("RMS", MetricKind::Rms, ONLY, 1.0, |dice| {
            (HOUR, dice.exponential().sqrt())
        }),
        ("groups", MetricKind::Count, ONLY, 1.5, |dice| {
            (HOUR, dice.events(0.5, 3.0))
        }),
        (
            "crashes",
            MetricKind::Mean,
            Subject::CrashProbability,
            0.1,
            crashes,
        ),
    ];
    // With the truth at the limit, either verdict is wrong for a truth a hair to the other side.
    for (case, kind, subject, truth, draw) in cases {
        let criteria = [at_most(subject, truth)];
        let flown = fly_adaptively(rule(kind, &criteria, 1024, None), &criteria, draw);
        for wrong in [Verdict::Pass, Verdict::Fail] {
            let count = flown
                .iter()
                .filter(|(verdict, _)| *verdict == wrong)
                .count();
            println!("{case}: {count} of {REPETITIONS} {}", wrong.name());
            assert!(count <= 50, "{case}: {count} times {wrong:?}");
        }
    }
}

#[test]
fn a_clear_verdict_stops_at_the_first_look() {
    for (limit, expected) in [(8.0, Verdict::Pass), (2.0, Verdict::Fail)] {
        let criteria = [at_most(ONLY, limit)];
        let rule = rule(MetricKind::Mean, &criteria, 1024, None);
        let flown = fly_adaptively(rule, &criteria, |dice| (HOUR, 5.0 + dice.normal()));
        assert!(flown.iter().all(|&each| each == (expected, 16)));
    }
}

#[test]
fn a_stated_precision_stops_at_the_first_look_that_reaches_it() {
    // 1.96 / √n is 5% of a mean of 5.8 at 46 runs.
    for criteria in [vec![], vec![at_most(ONLY, 5.8)]] {
        let rule = rule(MetricKind::Mean, &criteria, 1024, Some(0.05));
        let flown = fly_adaptively(rule, &criteria, |dice| (HOUR, 5.8 + dice.normal()));
        assert!(flown.iter().filter(|(_, runs)| *runs == 64).count() > 850);
    }
}

#[test]
fn the_order_and_repetition_of_results_do_not_change_where_a_condition_stops() {
    let (mut dice, criteria) = (Dice::new(3), [at_most(ONLY, 0.3)]);
    let mut stops = std::collections::BTreeSet::new();
    for _ in 0..40 {
        let values: Vec<[f64; 1]> = (0..200).map(|_| [dice.normal()]).collect();
        let stop = |order: &[u64]| {
            let mut schedule = Schedule::new(rule(MetricKind::Mean, &criteria, 200, None), 1);
            let each = order
                .iter()
                .map(|&run| schedule.observe(&row(run, HOUR, &values[run as usize]), || true));
            each.map(|opened| opened.end).max()
        };
        let in_order: Vec<u64> = (0..200).collect();
        let mut jumbled = in_order.repeat(2);
        jumbled.shuffle(&mut dice.0);
        assert_eq!(stop(&jumbled), stop(&in_order));
        stops.insert(stop(&in_order));
    }
    assert!(stops.len() >= 3);
}

#[test]
fn one_crash_fails_a_condition_unless_a_probability_is_allowed() {
    let (outcomes, level) = ([199, 1, 0, 0], Confidence::published());
    let crashed = Some(Governing::Lost(Outcome::Crashed));
    assert_eq!(judge(&outcomes, &[], |_| None), (Verdict::Fail, crashed));
    for (limit, expected) in [
        (0.05, Verdict::Pass),
        (0.01, Verdict::Undecided),
        (0.0, Verdict::Fail),
    ] {
        let criteria = [at_most(Subject::CrashProbability, limit)];
        assert_eq!(
            judge(&outcomes, &criteria, |_| Some(level.share(1, 200))).0,
            expected
        );
    }
}

#[test]
fn the_governing_criterion_is_the_most_used_of_the_worst_verdict() {
    let criteria = [1.0, 1.0, 1.0].into_iter().enumerate();
    let criteria: Vec<_> = criteria
        .map(|(i, limit)| at_most(Subject::Metric(i), limit))
        .collect();
    let verdict = |estimates: [(f64, f64); 3]| {
        judge(&[8, 0, 0, 0], &criteria, |subject| {
            let (value, error) = estimates[criteria.iter().position(|c| c.subject == subject)?];
            Some(Estimate {
                value,
                low: value - error,
                high: value + error,
            })
        })
    };
    let by = |index| Some(Governing::Criterion(index));
    assert_eq!(
        verdict([(0.5, 0.1), (0.8, 0.1), (0.2, 0.1)]),
        (Verdict::Pass, by(1))
    );
    assert_eq!(
        verdict([(0.5, 0.6), (0.8, 0.1), (0.2, 0.1)]),
        (Verdict::Undecided, by(0))
    );
    assert_eq!(
        verdict([(2.0, 1.5), (0.8, 0.1), (1.2, 0.1)]),
        (Verdict::Fail, by(2))
    );
}
