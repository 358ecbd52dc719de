//! Whether a trimmed craft recovers from a small disturbance.

use super::algebra::{Routh, from_roots};
use super::modes::{Loop, Mode, Unsolved, Verdict};
use super::state_space::StateSpace;
use super::system::System;
use super::{Plane, Scope};
use crate::trim::Trimmed;
use num_complex::Complex64;
use std::fmt;

/// The roots of a flight's free motions, and what follows from them.
#[derive(Clone, Debug, PartialEq)]
pub struct Stability {
    /// From the least stable down.
    pub modes: Vec<Mode>,
    pub state_space: StateSpace,
}

impl Stability {
    pub fn new(trimmed: &Trimmed, scope: Scope) -> Result<Self, Unsolved> {
        let system = System::new(trimmed, scope);
        let states = system.feedback_states();
        let loops = Loop::all(&system, &states)?;
        let mut modes: Vec<Mode> = loops
            .iter()
            .flat_map(|group| group.modes(|_| true))
            .collect();
        modes.sort_by(|a, b| b.root.re.total_cmp(&a.root.re));
        Ok(Self {
            modes,
            state_space: StateSpace::new(&system, &states),
        })
    }

    pub fn verdict(&self) -> Verdict {
        self.modes
            .first()
            .map_or(Verdict::Stable, |worst| Verdict::of(worst.root))
    }

    /// The mode that grows fastest or does not decay, if there is one. Otherwise it is the least
    /// damped of the craft's handling, and the slowest among equals.
    pub fn least_damped(&self) -> Option<&Mode> {
        let first = self.modes.first();
        let handling = self.modes.iter().filter(|mode| mode.is_handling);
        let damping = |mode: &Mode| mode.damping().unwrap_or_default();
        match self.verdict() {
            Verdict::Stable => {
                (handling.min_by(|a, b| damping(a).total_cmp(&damping(b)))).or(first)
            }
            _ => first,
        }
    }

    /// `None` if nothing is free in that plane.
    pub fn verdict_in(&self, plane: Plane) -> Option<Verdict> {
        let worst = self.modes.iter().find(|mode| mode.plane == Some(plane));
        worst.map(|mode| Verdict::of(mode.root))
    }

    /// In 1/s, from the least stable down, with both of each complex pair.
    pub fn roots(&self) -> Vec<Complex64> {
        let both = |root: Complex64| [Some(root), (root.im > 0.0).then(|| root.conj())];
        self.modes
            .iter()
            .flat_map(|mode| both(mode.root))
            .flatten()
            .collect()
    }

    /// Monic, highest power first. `None` if a coefficient is too large for a double.
    pub fn polynomial(&self) -> Option<Vec<f64>> {
        from_roots(&self.roots())
    }

    /// The test of the polynomial that is left when neutral roots are divided out.
    ///
    /// `None` if rounding spoils it, which happens at orders of about a hundred.
    pub fn routh(&self) -> Option<Routh> {
        let mut roots = self.roots();
        roots.retain(|root| root.re != 0.0);
        let growing = roots.iter().filter(|root| root.re > 0.0).count();
        Some(Routh::new(&from_roots(&roots)?)).filter(|routh| routh.sign_changes == growing)
    }
}

/// The fastest-growing mode of an unstable craft. It displays as a one-line warning.
#[derive(Clone, Debug, PartialEq)]
pub struct Instability(pub Mode);

/// Whether this flight, with its autopilot, is stable or only neutral; or else how it is unstable.
pub fn recovery(trimmed: &Trimmed) -> Result<Verdict, Instability> {
    match least_stable(trimmed, Scope::default(), |root| root.re >= 0.0) {
        Ok(Some(mode)) if mode.root.re > 0.0 => Err(Instability(mode)),
        Ok(Some(_)) => Ok(Verdict::Neutral),
        _ => Ok(Verdict::Stable),
    }
}

/// `None` unless a small disturbance of this flight, with its autopilot, grows exponentially.
pub fn instability(trimmed: &Trimmed) -> Option<Instability> {
    recovery(trimmed).err()
}

pub(super) fn fastest_growing(trimmed: &Trimmed, scope: Scope) -> Result<Option<Mode>, Unsolved> {
    least_stable(trimmed, scope, |root| root.re > 0.0)
}

/// Only the roots that are `wanted` have their shapes worked out, which takes most of the time.
fn least_stable(
    trimmed: &Trimmed,
    scope: Scope,
    wanted: fn(Complex64) -> bool,
) -> Result<Option<Mode>, Unsolved> {
    let system = System::new(trimmed, scope);
    let loops = Loop::all(&system, &system.feedback_states())?;
    let modes = loops.iter().flat_map(|group| group.modes(wanted));
    Ok(modes.max_by(|a, b| a.root.re.total_cmp(&b.root.re)))
}

impl fmt::Display for Instability {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self(mode) = self;
        write!(out, "unstable in {}: ", mode.dominant_motion())?;
        match mode.period() {
            Some(period) => write!(out, "an oscillation of period {period:.2} s")?,
            None => write!(out, "a divergence")?,
        }
        write!(
            out,
            " doubles every {:.2} s",
            mode.time_scale().unwrap_or_default()
        )
    }
}
