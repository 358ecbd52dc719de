//! Trim and stability of each distinct craft and speed in a study.

use super::blame::blame;
use super::margins::margins;
use super::{Blame, MarginReport, Named, TrimReport, UNTRIMMABLE, cells};
use foilborne_core::linear::{
    CgScan, Derivatives, Mode, OpenLoop, Plane, Scope, Stability, StateSpace, Verdict,
};
use foilborne_core::{Condition, Flight, Freedoms};
use foilborne_study::tuning::Number;
use foilborne_study::{Role, Study};
use rayon::prelude::*;
use serde::Serialize;
use serde_json::Value;
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, Default)]
pub struct StabilityOptions {
    pub scope: Scope,
    /// Whether surge is free, in place of what the study says.
    pub surge: Option<bool>,
    /// Leaves out the search for the CG at which stability is lost, which takes most of the time.
    pub skip_cg_limits: bool,
}

impl StabilityOptions {
    /// The names of the freedoms that these options leave free in a study.
    pub fn free(&self, study: &Study) -> Vec<&'static str> {
        let free = self.condition(study, 0).free.0;
        let in_scope = |freedom| {
            self.scope
                .plane
                .is_none_or(|plane| plane == Plane::of(freedom))
        };
        let analysed = (0..free.len()).filter(|&freedom| free[freedom] && in_scope(freedom));
        analysed.map(|freedom| Freedoms::NAMES[freedom]).collect()
    }

    fn condition(&self, study: &Study, design: usize) -> Condition {
        let mut condition = study.condition(design).in_calm_water();
        let [surge, ..] = &mut condition.free.0;
        *surge = self.surge.unwrap_or(*surge);
        condition
    }
}

/// One craft at one speed. If it cannot be trimmed, the lists are empty and the options `None`.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct StabilityReport {
    /// `speed_m_s`, the CG shifts, and whatever else of the craft is swept.
    #[serde(flatten)]
    pub design: Named<Value>,
    pub description: String,
    pub free: Vec<&'static str>,
    pub autopilot: bool,
    /// True only if every root has a negative real part.
    pub stable: bool,
    /// `stable`, `neutral`, `unstable` or `untrimmable`.
    pub verdict: &'static str,
    /// Why it is untrimmable.
    pub reason: Option<String>,
    pub longitudinal: Option<&'static str>,
    pub lateral: Option<&'static str>,
    /// Real and imaginary parts in 1/s, from the least stable down.
    pub roots: Vec<[f64; 2]>,
    /// Monic, highest power first.
    pub polynomial: Option<Vec<f64>>,
    pub routh_hurwitz: Option<RouthReport>,
    pub modes: Vec<ModeReport>,
    /// See [`Stability::least_damped`].
    pub least_damped: Option<ModeReport>,
    /// By surface. Empty for an unstable craft, and with the autopilot off.
    pub margins: Named<MarginReport>,
    /// Only for an unstable craft with its autopilot on.
    pub blame: Option<Blame>,
    pub trim: Option<TrimReport>,
    pub static_margin_m: Option<f64>,
    pub depth_margin_m: Option<f64>,
    pub yaw_margin_m: Option<f64>,
    pub cg_x_m: f64,
    /// The stable range that holds the CG, or else the nearest.
    pub cg_limits: Option<CgLimits>,
    /// For each variable, the slopes of X, Y, Z, K, M and N.
    pub derivatives: Named<Named<f64>>,
    pub state_space: Option<StateSpaceReport>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct RouthReport {
    pub verdict: &'static str,
    pub sign_changes: usize,
    /// Divided out before the test.
    pub neutral_roots: usize,
    pub first_column: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct ModeReport {
    pub root: [f64; 2],
    pub period_s: Option<f64>,
    pub frequency_hz: Option<f64>,
    pub damping: Option<f64>,
    pub time_to_half_s: Option<f64>,
    pub time_to_double_s: Option<f64>,
    pub motion: String,
    /// `None` for a mode of a lag or a filter, in which the craft hardly moves.
    pub plane: Option<&'static str>,
    pub shares: Named<f64>,
}

/// In craft axes, each with what ends the stable range there.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct CgLimits {
    pub aft_x_m: f64,
    pub aft_cause: &'static str,
    pub forward_x_m: f64,
    pub forward_cause: &'static str,
}

/// See [`StateSpace`].
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct StateSpaceReport {
    pub states: Vec<String>,
    pub inputs: Vec<String>,
    pub outputs: Vec<String>,
    #[serde(flatten)]
    pub matrices: Named<Vec<Vec<f64>>>,
}

/// One report for each of [`Study::designs`], worked out on all cores.
pub fn stability(study: &Study, options: StabilityOptions) -> Vec<StabilityReport> {
    let numbers = study.tuning().numbers;
    let report = |design| StabilityReport::new(study, design, options, &numbers);
    let mut reports: Vec<_> = study.designs().into_par_iter().map(report).collect();
    if !options.skip_cg_limits {
        add_cg_limits(study, options, &mut reports);
    }
    reports
}

/// Designs that differ only in the CG's x share one scan.
fn add_cg_limits(study: &Study, options: StabilityOptions, reports: &mut [StabilityReport]) {
    let mut families: BTreeMap<Vec<usize>, Vec<(usize, &mut StabilityReport)>> = BTreeMap::new();
    for (design, report) in reports.iter_mut().enumerate() {
        let places = study.coordinates(design).into_iter().zip(study.axes());
        let others = places.filter(|(_, axis)| axis.role != Role::CgShift(0));
        let family = families.entry(others.map(|(place, _)| place).collect());
        family.or_default().push((design, report));
    }
    families.into_par_iter().for_each(|(_, family)| {
        let own: Vec<f64> = family.iter().map(|(_, report)| report.cg_x_m).collect();
        let scan = CgScan::new(&options.condition(study, family[0].0), options.scope, &own);
        for (_, report) in family {
            report.cg_limits = scan.nearest(report.cg_x_m).map(|range| CgLimits {
                aft_x_m: range.aft.x,
                aft_cause: range.aft.loss.name(),
                forward_x_m: range.forward.x,
                forward_cause: range.forward.loss.name(),
            });
        }
    });
}

impl StabilityReport {
    fn new(study: &Study, design: usize, options: StabilityOptions, numbers: &[Number]) -> Self {
        let condition = options.condition(study, design);
        let mut report = Self {
            design: cells(study, design, true),
            description: study.describe_design(design),
            free: options.free(study),
            autopilot: options.scope.autopilot
                && condition
                    .craft
                    .surfaces
                    .iter()
                    .any(|surface| !surface.command.is_empty()),
            verdict: UNTRIMMABLE,
            cg_x_m: condition.craft.cg[0],
            ..Self::default()
        };
        match Flight::new(&condition).map(|flight| (Stability::new(&flight, options.scope), flight))
        {
            Ok((Ok(stability), flight)) => {
                report.add_trim(&flight);
                let is_unstable = stability.verdict() == Verdict::Unstable;
                report.add_roots(stability);
                let open = report
                    .autopilot
                    .then(|| OpenLoop::new(&flight, options.scope));
                match open {
                    Some(Ok(open)) if is_unstable => report.blame = blame(&open, numbers),
                    Some(Ok(open)) => report.margins = margins(&open),
                    _ => {}
                }
            }
            Ok((Err(unsolved), _)) => report.reason = Some(unsolved.to_string()),
            Err(unflyable) => report.reason = Some(unflyable.to_string()),
        }
        report
    }

    fn add_trim(&mut self, flight: &Flight) {
        let Derivatives { columns, margins } = Derivatives::new(flight);
        let by_force = |slopes: [f64; 6]| {
            Derivatives::FORCES
                .map(String::from)
                .into_iter()
                .zip(slopes)
                .collect()
        };
        self.trim = Some(TrimReport::new(flight));
        self.static_margin_m = margins.pitch;
        self.depth_margin_m = margins.depth;
        self.yaw_margin_m = margins.yaw;
        self.derivatives = columns
            .into_iter()
            .map(|(variable, slopes)| (variable, by_force(slopes)))
            .collect();
    }

    fn add_roots(&mut self, stability: Stability) {
        let verdict_in = |plane| stability.verdict_in(plane).map(Verdict::name);
        self.stable = stability.verdict() == Verdict::Stable;
        self.verdict = stability.verdict().name();
        self.longitudinal = verdict_in(Plane::Longitudinal);
        self.lateral = verdict_in(Plane::Lateral);
        self.roots = stability
            .roots()
            .iter()
            .map(|root| [root.re, root.im])
            .collect();
        self.polynomial = stability.polynomial();
        self.routh_hurwitz = stability.routh().map(|routh| {
            let neutral_roots = self.roots.len() + 1 - routh.first_column.len();
            let verdict = match (routh.sign_changes, neutral_roots) {
                (0, 0) => Verdict::Stable,
                (0, _) => Verdict::Neutral,
                _ => Verdict::Unstable,
            };
            RouthReport {
                verdict: verdict.name(),
                sign_changes: routh.sign_changes,
                neutral_roots,
                first_column: routh.first_column,
            }
        });
        self.least_damped = stability.least_damped().cloned().map(ModeReport::new);
        self.modes = stability.modes.into_iter().map(ModeReport::new).collect();
        let StateSpace {
            states,
            inputs,
            outputs,
            a,
            b,
            c,
            d,
        } = stability.state_space;
        let matrices = ["A", "B", "C", "D"]
            .map(String::from)
            .into_iter()
            .zip([a, b, c, d])
            .collect();
        self.state_space = Some(StateSpaceReport {
            states,
            inputs,
            outputs,
            matrices,
        });
    }
}

impl ModeReport {
    pub(crate) fn new(mode: Mode) -> Self {
        Self {
            root: [mode.root.re, mode.root.im],
            period_s: mode.period(),
            frequency_hz: mode.period().map(f64::recip),
            damping: mode.damping(),
            time_to_half_s: mode.time_scale().filter(|_| mode.root.re < 0.0),
            time_to_double_s: mode.time_scale().filter(|_| mode.root.re > 0.0),
            motion: mode.dominant_motion(),
            plane: mode.plane.map(Plane::name),
            shares: Named(mode.parts),
        }
    }
}
