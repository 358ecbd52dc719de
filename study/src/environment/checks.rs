//! Seas that cannot exist, or that the study would not do justice to.

use super::Environment;
use super::formula::height_and_period;
use super::waves::Waves;
use crate::document::Node;
use crate::problem::Report;
use crate::sweep::{LeaveOut, Role, Sweep};
use crate::words::rounded;
use foilborne_core::GRAVITY;
use foilborne_core::sea::{Irregular, Sea, Spectrum, wavenumber};
use std::f64::consts::TAU;

/// Height over length at which a wave breaks in deep water (Miche's limit).
pub const BREAKING: f64 = 1.0 / 7.0;
/// Hs over the deep-water length at Tp that measured seas seldom pass.
pub const STEEPEST_SEEN: f64 = 1.0 / 15.0;
/// Height over depth at which a wave breaks in shallow water.
const DEPTH_BREAKING: f64 = 0.78;
/// Waves in a run below which its RMS values are uncertain and its peaks biased low.
const FEWEST_WAVES: f64 = 30.0;

/// Checks the seas at the corners of the sweep, where each of these faults is worst.
///
/// `draught` is the depth of the craft's deepest point.
pub fn check(
    environment: &Environment,
    sweep: &Sweep,
    tree: &Node,
    draught: f64,
    report: &mut Report,
) {
    let mut worst = Worst::default();
    for at in corners(sweep) {
        let depth = environment.water(&at).depth;
        match environment.sea(&at) {
            Sea::Calm => {}
            Sea::Regular {
                height, frequency, ..
            } => {
                worst.regular(
                    height,
                    frequency,
                    depth,
                    environment.waves.line().unwrap_or(1),
                );
            }
            Sea::Irregular(sea) => {
                let before = worst.steepness.ratio;
                let is_left_out = sweep.leave_out.contains(&LeaveOut::Steep);
                worst.irregular(&sea, depth, environment, is_left_out);
                if worst.steepness.ratio > before {
                    worst.is_only_a_corner = is_only_a_corner(environment, sweep, &at);
                }
            }
        }
    }
    worst.report_steepness(report);
    worst.report_sampling(environment, tree, report);
    if let Some(depth) = &environment.depth
        && let Some(shallow) = depth.values().iter().find(|&&depth| depth <= draught)
    {
        let cause = format!(
            "the water is {shallow} m deep, and the craft's foils reach {} m below the surface",
            rounded(draught)
        );
        report.error(depth.line, cause);
    }
    if let (Waves::Calm { .. }, None, None, Some(heading)) = (
        &environment.waves,
        &environment.swell,
        &environment.wind,
        &environment.heading,
    ) && heading.values().len() > 1
    {
        report.warning(
            heading.line,
            "the water is calm, so heading matters only to `rao`",
        );
    }
}

/// Whether this sea's height is possible at another period of the sweep, and its period at another
/// height. A grid that covers a scatter table has such a corner without any value being a mistake.
fn is_only_a_corner(environment: &Environment, sweep: &Sweep, at: &[usize]) -> bool {
    let is_possible = |at: &[usize]| match environment.sea(at) {
        Sea::Irregular(sea) => {
            (sea.systems.iter()).all(|system| steepness(&system.spectrum) <= BREAKING)
        }
        _ => false,
    };
    [Role::Height, Role::Period].into_iter().all(|role| {
        let mut axes = sweep.axes().iter().enumerate();
        axes.find(|(_, axis)| axis.role == role)
            .is_some_and(|(along, axis)| {
                (0..axis.values.len()).any(|place| {
                    let mut other = at.to_vec();
                    other[along] = place;
                    is_possible(&other)
                })
            })
    })
}

/// Hs over the deep-water length at Tp.
fn steepness(spectrum: &Spectrum) -> f64 {
    let (hs, tp) = height_and_period(spectrum);
    TAU * hs / (GRAVITY * tp * tp)
}

/// Every record, with each other number of the sea at its least and at its greatest.
pub fn corners(sweep: &Sweep) -> impl Iterator<Item = Vec<usize>> {
    let places: Vec<Vec<usize>> = (sweep.axes().iter())
        .map(|axis| {
            let all = 0..axis.values.len();
            let order = |a: &usize, b: &usize| axis.values[*a].total_cmp(&axis.values[*b]);
            match axis.role {
                Role::Record => all.collect(),
                Role::Height | Role::Period | Role::Environment if all.len() > 1 => all
                    .clone()
                    .min_by(order)
                    .into_iter()
                    .chain(all.max_by(order))
                    .collect(),
                _ => vec![0],
            }
        })
        .collect();
    (0..places.iter().map(Vec::len).product()).map(move |mut rest: usize| {
        let next = |choices: &Vec<usize>| {
            let place = choices[rest % choices.len()];
            rest /= choices.len();
            place
        };
        places.iter().map(next).collect()
    })
}

/// A sea by which a limit is approached or passed.
#[derive(Default)]
struct Offender {
    ratio: f64,
    line: usize,
    description: String,
}

impl Offender {
    fn offer(&mut self, ratio: f64, line: usize, description: impl FnOnce() -> String) {
        if ratio > self.ratio {
            *self = Self {
                ratio,
                line,
                description: description(),
            };
        }
    }
}

#[derive(Default)]
struct Worst {
    /// Over the height at which it breaks.
    regular: Offender,
    steepness: Offender,
    /// Of the steepest sea.
    is_only_a_corner: bool,
    over_depth: Offender,
    longest_period: f64,
    share_outside_band: f64,
}

impl Worst {
    fn regular(&mut self, height: f64, frequency: f64, depth: Option<f64>, line: usize) {
        let wavenumber = wavenumber(frequency, depth);
        let length = TAU / wavenumber;
        let highest = BREAKING * length * depth.map_or(1.0, |depth| libm::tanh(wavenumber * depth));
        self.regular.offer(height / highest, line, || {
            format!(
                "a wave {height} m high and {} m long is too steep to exist: it breaks at {} m",
                rounded(length),
                rounded(highest)
            )
        });
        self.longest_period = self.longest_period.max(TAU / frequency);
    }

    /// `leaves_out_steep` spares the main system, and not a swell.
    fn irregular(
        &mut self,
        sea: &Irregular,
        depth: Option<f64>,
        environment: &Environment,
        leaves_out_steep: bool,
    ) {
        let swell_line = environment.swell.as_ref().map(|swell| swell.formula.line());
        let lines = [environment.waves.line().or(swell_line), swell_line];
        for (system, line) in sea.systems.iter().zip(lines.into_iter().flatten()) {
            let (hs, tp) = height_and_period(&system.spectrum);
            let description = || format!("a sea of Hs {} m and Tp {} s", rounded(hs), rounded(tp));
            // A sea that was measured exists.
            let is_spared = leaves_out_steep && Some(line) == environment.waves.line();
            if !is_spared && !matches!(system.spectrum, Spectrum::Measured(_)) {
                self.steepness
                    .offer(steepness(&system.spectrum), line, description);
            }
            self.over_depth
                .offer(depth.map_or(0.0, |depth| hs / depth), line, description);
            self.longest_period = self.longest_period.max(tp);
        }
        let is_known = |spectrum: &Spectrum| spectrum.density(1.0).is_finite();
        if sea.frequency_range.is_some()
            && sea.systems.iter().all(|system| is_known(&system.spectrum))
        {
            self.share_outside_band = self.share_outside_band.max(1.0 - sea.share_in_band());
        }
    }

    fn report_steepness(&self, report: &mut Report) {
        if self.regular.ratio > 1.0 {
            report
                .error(self.regular.line, &self.regular.description)
                .help("lower the height, or lengthen the wave");
        }
        let Offender {
            ratio,
            line,
            description,
        } = &self.steepness;
        let slope = format!("Hs is 1/{:.1} of the peak wave's length", 1.0 / ratio);
        let too_steep =
            format!("{description} is too steep to exist: {slope}, and waves break at 1/7");
        if *ratio > BREAKING && self.is_only_a_corner {
            report.warning(*line, too_steep).help(
                "its results describe no real sea; leave_out = \"steep\" under [sweep] spares flying it",
            );
        } else if *ratio > BREAKING {
            report.error(*line, too_steep).help(format!(
                "lower hs by at least {:.0}%, or lengthen the period by at least {:.0}%",
                (100.0 * (1.0 - BREAKING / ratio)).ceil(),
                (100.0 * ((ratio / BREAKING).sqrt() - 1.0)).ceil()
            ));
        } else if *ratio > STEEPEST_SEEN {
            report.warning(
                *line,
                format!(
                    "{description} is steeper than real seas: {slope}, and they seldom pass 1/15"
                ),
            );
        }
        let Offender {
            ratio,
            line,
            description,
        } = &self.over_depth;
        if *ratio > DEPTH_BREAKING {
            let cause = format!("{description} is too high to exist in water of this depth");
            report
                .error(*line, cause)
                .help(format!("waves break at {DEPTH_BREAKING} of the depth"));
        }
    }

    fn report_sampling(&self, environment: &Environment, tree: &Node, report: &mut Report) {
        let band = &tree["sea"]["frequency_range"];
        let cause = format!(
            "frequency_range leaves out {:.0}% of a sea's variance",
            100.0 * self.share_outside_band
        );
        if self.share_outside_band > 0.99 {
            report
                .error(band, cause)
                .help("check whether it is in Hz or rad/s, or remove it");
        } else if self.share_outside_band > 0.1 {
            report
                .warning(band, cause)
                .help("the rest is scaled up to the stated Hs, which distorts the sea");
        }
        let duration = tree["duration"].number();
        let needed = if environment.is_random() {
            FEWEST_WAVES
        } else {
            3.0
        };
        // A take-off, a landing or a failure is one event, and its statistics come from the number of runs.
        let cruises = !["take-off", "landing"].contains(&tree["manoeuvre"].text());
        if cruises && !tree["failure"].given && duration < needed * self.longest_period {
            let waves = duration / self.longest_period;
            let cause = format!(
                "a duration of {duration} s is too short for its statistics: it holds about {waves:.0} waves of {} s",
                rounded(self.longest_period)
            );
            let help = format!(
                "a bare number is in seconds; fly at least {:.0} s",
                (needed * self.longest_period).ceil()
            );
            report.warning(&tree["duration"], cause).help(help);
        }
        if tree["settle"].number() < 2.0 * self.longest_period {
            let cause = format!(
                "settle is raised to two peak periods, up to {} s, so that the sea can be ramped in",
                rounded(2.0 * self.longest_period)
            );
            report.warning(&tree["settle"], cause);
        }
    }
}
