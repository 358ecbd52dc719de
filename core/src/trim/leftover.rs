//! The load that is left when a craft cannot be balanced, in words.

use super::Steady;
use crate::model::state::{HEAVE, PITCH, ROLL, SURGE, SWAY};
use std::fmt;

/// The net load along one freedom.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Leftover {
    freedom: usize,
    /// In N or N m.
    size: f64,
    weight: f64,
}

impl Leftover {
    /// Along these freedoms, for the craft's weight and size.
    pub(super) fn largest(steady: &mut Steady, freedoms: &[usize]) -> Self {
        let shares = steady.imbalance();
        let largest =
            (freedoms.iter()).max_by(|&&a, &&b| shares[a].abs().total_cmp(&shares[b].abs()));
        let freedom = largest.copied().unwrap_or(HEAVE);
        Self {
            freedom,
            size: steady.readings.acceleration.imbalance[freedom],
            weight: steady.weight(),
        }
    }

    pub(super) fn load(&self) -> &'static str {
        match self.freedom {
            SURGE => "the drag",
            SWAY => "the side force",
            HEAVE => "the weight",
            ROLL => "the rolling moment",
            PITCH => "the pitching moment",
            _ => "the yawing moment",
        }
    }
}

impl fmt::Display for Leftover {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let way = |positive, negative| if self.size > 0.0 { positive } else { negative };
        let (size, side) = (newtons(self.size.abs()), way("starboard", "port"));
        let share = self.size.abs() / self.weight;
        let as_if = |way: &str| format!("as if the CG were {} m further {way}", digits(share, 2));
        match self.freedom {
            SURGE => write!(out, "{size} still pushes it {}", way("ahead", "astern")),
            SWAY => write!(out, "{size} still pushes it to {side}"),
            HEAVE if self.size > self.weight => write!(out, "the water pulls it down"),
            HEAVE => write!(
                out,
                "the lift is {}% {} the weight",
                digits(100.0 * share, 2),
                way("short of", "over")
            ),
            ROLL => write!(
                out,
                "{size} m still heels it, {}",
                as_if(&format!("to {side}"))
            ),
            PITCH => write!(
                out,
                "{size} m still turns the bow {}, {}",
                way("up", "down"),
                as_if(way("aft", "forward"))
            ),
            _ => write!(out, "{size} m still turns the bow to {side}"),
        }
    }
}

pub(super) fn newtons(force: f64) -> String {
    match force.abs() < 1e3 {
        true => format!("{} N", digits(force, 4)),
        false => format!("{} kN", digits(force / 1e3, 4)),
    }
}

/// With at least so many that count.
fn digits(value: f64, count: usize) -> String {
    let decimals = (count as f64 - 1.0 - libm::log10(value.abs()).floor()).clamp(0.0, 9.0);
    format!(
        "{value:.*}",
        if value == 0.0 { 0 } else { decimals as usize }
    )
}
