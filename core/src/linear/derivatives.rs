//! Stability derivatives in craft axes, and the static margins that follow from them.

use super::plant::{NOISE, STEP, slope};
use super::variables::{Variable, craft_length, variables};
use crate::metric::column_of;
use crate::model::Loads;
use crate::model::rigid_body::euler_components;
use crate::model::state::{HEAVE, PITCH, RATE, ROLL, YAW};
use crate::number::Vec3;
use crate::trim::{Steady, Trimmed};
use nalgebra::{DVector, Matrix6, Vector6};

/// The variables before the deflections, and the states that they set.
const MOTIONS: [(&str, usize); 9] = [
    ("u", RATE),
    ("v", RATE + 1),
    ("w", RATE + 2),
    ("p", RATE + ROLL),
    ("q", RATE + PITCH),
    ("r", RATE + YAW),
    ("z", HEAVE),
    ("phi", ROLL),
    ("theta", PITCH),
];

/// Slopes of the water's and the air's force and moment about the CG, in SI units and radians.
///
/// The autopilot is off, and lift lag and downwash have settled. Weight and thrust are left out.
#[derive(Clone, Debug, PartialEq)]
pub struct Derivatives {
    /// Each variable with its [`Self::FORCES`]: velocities and rates in craft axes, depth, roll and
    /// pitch, each deflection, and the accelerations.
    pub columns: Vec<(String, [f64; 6])>,
    pub margins: Margins,
}

/// Where the change of force acts, in metres behind the CG. `None` where the force does not change.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Margins {
    /// For a change in angle of attack: the static margin. Positive is stable.
    pub pitch: Option<f64>,
    /// For a change in depth. To hold its height unaided, a craft needs this ahead of the former.
    pub depth: Option<f64>,
    /// For sideslip. Positive turns the craft into the flow.
    pub yaw: Option<f64>,
}

impl Derivatives {
    pub const FORCES: [&str; 6] = ["X", "Y", "Z", "K", "M", "N"];

    pub fn new(trimmed: &Trimmed) -> Self {
        let tank = Tank::new(trimmed);
        let surfaces = trimmed
            .condition
            .craft
            .surfaces
            .iter()
            .zip(&trimmed.steady.model.servos);
        let deflections = surfaces
            .map(|(surface, servo)| (column_of(&surface.name, "deflection"), servo.deflection));
        let motions = MOTIONS.map(|(name, state)| (name.to_owned(), state));
        let slopes = motions.into_iter().chain(deflections);
        let mut columns: Vec<_> = slopes
            .map(|(name, state)| (name, tank.slopes(state)))
            .collect();
        let added_mass = added_mass(&tank.steady.clone().loads());
        // Mirrored panels cancel only to within rounding.
        let noise = NOISE * added_mass.amax();
        let added_mass = added_mass.map(|mass| if mass.abs() < noise { 0.0 } else { mass });
        for ((name, _), mass) in MOTIONS.iter().zip(added_mass.column_iter()) {
            columns.push((
                format!("{name}_dot"),
                std::array::from_fn(|force| 0.0 - mass[force]),
            ));
        }
        let [v, w, z] = [1, 2, 6].map(|column| columns[column].1);
        let arm = |moment: f64, force: f64| (force != 0.0).then(|| moment / force);
        let margins = Margins {
            pitch: arm(w[4], w[2]),
            depth: arm(z[4], z[2]),
            yaw: arm(-v[5], v[1]),
        };
        Self { columns, margins }
    }
}

/// Holds the craft in a steady motion and weighs the forces, as a towing tank does.
struct Tank {
    steady: Steady,
    variables: Vec<Variable>,
    length: f64,
}

impl Tank {
    fn new(trimmed: &Trimmed) -> Self {
        let mut steady = trimmed.steady.clone();
        steady.model.propulsion.trimmed_thrust = 0.0;
        Self {
            steady,
            variables: variables(trimmed),
            length: craft_length(&trimmed.condition.craft),
        }
    }

    fn slopes(&self, variable: usize) -> [f64; 6] {
        let scale = self.variables[variable].scale;
        let slopes = slope(STEP * scale, |change| self.forces(variable, change));
        std::array::from_fn(|force| {
            let typical = self.steady.weight() * if force < ROLL { 1.0 } else { self.length };
            if slopes[force].abs() * scale < NOISE * typical {
                0.0
            } else {
                slopes[force]
            }
        })
    }

    /// With one variable changed, and the other velocities in craft axes as they are at trim.
    fn forces(&self, variable: usize, change: f64) -> DVector<f64> {
        let mut steady = self.steady.clone();
        let (body, state) = (&steady.model.body, &mut steady.state);
        let mut velocities = [body.motion(state).velocity.to_array(), [0.0; 3]];
        match variable.checked_sub(RATE) {
            Some(axis @ 0..RATE) => velocities[axis / 3][axis % 3] += change,
            _ => state.plain[variable] += change,
        }
        let [velocity, spin] = velocities.map(Vec3::from);
        let attitude = body.motion(state);
        let over_ground = attitude.rotation.times(velocity) - Vec3::new(body.speed, 0.0, 0.0);
        state.plain[RATE..RATE + 3].copy_from_slice(&over_ground.to_array());
        state.plain[RATE + 3..2 * RATE]
            .copy_from_slice(&euler_components(&attitude, spin).to_array());

        let loads = steady.loads();
        let joined = |a: Vec3<f64>, b: Vec3<f64>| Vector6::new(a.x, a.y, a.z, b.x, b.y, b.z);
        // Steady velocities in turning axes are an acceleration, which the added mass resists.
        let resisted = added_mass(&loads) * joined(spin.cross(velocity), Vec3::zero());
        DVector::from_column_slice((joined(loads.force, loads.moment) - resisted).as_slice())
    }
}

fn added_mass(loads: &Loads<f64>) -> Matrix6<f64> {
    Matrix6::from_fn(|row, column| match row.min(column) {
        0 => 0.0,
        least => loads.added_mass[least - 1][row.max(column) - 1],
    })
}
