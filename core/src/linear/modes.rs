//! The roots of the linear equations, and the motion that goes with each.

use super::Plane;
use super::algebra::{Graph, Participation, eigenvalues};
use super::system::System;
use super::variables::{Kind, Variable};
use crate::model::state::SURGE;
use nalgebra::DMatrix;
use num_complex::Complex64;
use std::f64::consts::{LN_2, TAU};

/// The roots could not be found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unsolved {
    #[error("the forces are not finite near trim")]
    NotFinite,
    #[error("the search for the roots did not converge")]
    NotConverged,
}

/// What becomes of a small disturbance, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Stable,
    /// It neither dies away nor grows exponentially.
    Neutral,
    Unstable,
}

impl Verdict {
    pub fn of(root: Complex64) -> Self {
        match root.re {
            ..0.0 => Self::Stable,
            0.0 => Self::Neutral,
            _ => Self::Unstable,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Stable => "stable",
            Self::Neutral => "neutral",
            Self::Unstable => "unstable",
        }
    }
}

/// A real root, or a pair of complex ones.
#[derive(Clone, Debug, PartialEq)]
pub struct Mode {
    /// In 1/s; of a pair, the one above the real axis.
    pub root: Complex64,
    /// The motions and devices that take part, with their shares, largest first.
    pub parts: Vec<(String, f64)>,
    /// `None` if the craft itself hardly takes part, as in a sensor's or the lift's own lag.
    pub plane: Option<Plane>,
    /// Whether it is mostly of the craft's attitude, path and autopilot, rather than of its speed
    /// and governor or of the flow.
    pub is_handling: bool,
}

/// Parts with a smaller share of a mode are not listed.
const LEAST_SHARE: f64 = 0.01;
/// The craft takes part in a mode from this share on.
const LEAST_BODY_SHARE: f64 = 0.1;

impl Mode {
    /// Of an oscillation, in seconds.
    pub fn period(&self) -> Option<f64> {
        (self.root.im > 0.0).then(|| TAU / self.root.im)
    }

    /// As a share of critical damping; negative if the mode grows.
    pub fn damping(&self) -> Option<f64> {
        (self.root != Complex64::ZERO).then(|| 0.0 - self.root.re / self.root.norm())
    }

    /// Seconds to half amplitude, or to double it if the mode grows.
    pub fn time_scale(&self) -> Option<f64> {
        (self.root.re != 0.0).then(|| LN_2 / self.root.re.abs())
    }

    /// The largest part, and the next if it is at least half as large.
    pub fn dominant_motion(&self) -> String {
        match &self.parts[..] {
            [(first, most), (second, share), ..] if 2.0 * share >= *most => {
                format!("{first} and {second}")
            }
            [(first, _), ..] => first.clone(),
            [] => "many parts".into(),
        }
    }

    fn new(root: Complex64, shares: &[f64], variables: &[&Variable]) -> Self {
        let mut parts: Vec<(String, f64)> = Vec::new();
        let mut planes = [(Plane::Longitudinal, 0.0), (Plane::Lateral, 0.0)];
        let mut handling = 0.0;
        for (variable, &share) in variables.iter().zip(shares) {
            if !matches!(
                variable.kind,
                Kind::Body(SURGE) | Kind::Governor | Kind::Flow
            ) {
                handling += share;
            }
            match parts.iter_mut().find(|(part, _)| *part == variable.part) {
                Some((_, sum)) => *sum += share,
                None => parts.push((variable.part.clone(), share)),
            }
            if let Kind::Body(freedom) = variable.kind {
                planes[Plane::of(freedom) as usize].1 += share;
            }
        }
        parts.retain(|&(_, share)| share >= LEAST_SHARE);
        parts.sort_by(|a, b| b.1.total_cmp(&a.1));
        let (plane, share) = planes[usize::from(planes[1].1 > planes[0].1)];
        // A mode that does not die away belongs to its plane, however small the craft's part.
        let least = if root.re < 0.0 {
            LEAST_BODY_SHARE
        } else {
            1e-9
        };
        Self {
            root,
            parts,
            plane: (share >= least).then_some(plane),
            is_handling: share >= least && handling > 0.5,
        }
    }
}

/// States that feed back on each other, and their roots.
pub(super) struct Loop<'a> {
    variables: Vec<&'a Variable>,
    matrix: DMatrix<f64>,
    pub roots: Vec<Complex64>,
}

impl<'a> Loop<'a> {
    pub fn all(system: &'a System, states: &[usize]) -> Result<Vec<Self>, Unsolved> {
        if !system.slopes.iter().all(|slope| slope.is_finite()) {
            return Err(Unsolved::NotFinite);
        }
        let groups = Graph::new(&system.among(states)).loops();
        let solve = |group: Vec<usize>| {
            let own: Vec<usize> = group.into_iter().map(|index| states[index]).collect();
            let matrix = system.among(&own);
            let roots = eigenvalues(&matrix).ok_or(Unsolved::NotConverged)?;
            Ok(Self {
                variables: own
                    .iter()
                    .map(|&state| &system.plant.variables[state])
                    .collect(),
                roots: roots
                    .into_iter()
                    .map(|root| tidy(root, system.neutral_band()))
                    .collect(),
                matrix,
            })
        };
        groups.into_iter().map(solve).collect()
    }

    /// The modes of those roots that are `wanted`.
    pub fn modes(&self, wanted: impl Fn(Complex64) -> bool) -> Vec<Mode> {
        let roots = self
            .roots
            .iter()
            .filter(|&&root| root.im >= 0.0 && wanted(root));
        let participation = std::cell::LazyCell::new(|| Participation::new(&self.matrix));
        roots
            .map(|&root| Mode::new(root, participation.shares(root).as_slice(), &self.variables))
            .collect()
    }
}

/// Puts a root on an axis if only rounding keeps it off; that splits repeated roots most.
pub(super) fn tidy(root: Complex64, neutral_band: f64) -> Complex64 {
    let beyond = |part: f64, band: f64| if part.abs() > band { part } else { 0.0 };
    Complex64::new(
        beyond(root.re, neutral_band),
        beyond(root.im, neutral_band.max(1e-5 * root.norm())),
    )
}
