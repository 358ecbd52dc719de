//! Harwood, Young and Ceccio 2016: a surface-piercing strut, wetted and ventilated.

use crate::cases::{error, median, study, table};
use crate::harwood_data::{Series, VENTILATED, WETTED};
use foilborne_core::craft::Craft;
use foilborne_core::{Condition, GRAVITY, Trimmed};
use std::sync::LazyLock;

const IMMERSIONS: [f64; 2] = [0.5, 1.5];
const DEFAULT_PANELS: usize = 4;
const MANY_PANELS: usize = 32;

struct Regime {
    name: &'static str,
    measured: &'static [Series],
    /// Both regimes exist at one yaw, so this angle in degrees selects the one that was measured.
    ventilation_angle: f64,
    allowed: f64,
}

const REGIMES: [Regime; 2] = [
    Regime {
        name: "Wetted",
        measured: WETTED,
        ventilation_angle: 45.0,
        allowed: 0.12,
    },
    Regime {
        name: "Ventilated",
        measured: VENTILATED,
        ventilation_angle: 0.5,
        allowed: 0.20,
    },
];

static TOWED: LazyLock<Condition> = LazyLock::new(|| study("harwood/study").condition(0));

impl Regime {
    /// The depth Froude number, yaw and error of each point at this immersion.
    fn errors(&self, immersion: f64, panels: usize) -> Vec<[f64; 3]> {
        let series = self.measured.iter().filter(|series| series.0 == immersion);
        let points =
            series.flat_map(|&(_, froude, points)| points.iter().map(move |point| (froude, point)));
        let error_at = |(froude, &[yaw, measured]): (f64, &[f64; 2])| {
            let mut craft = Craft::clone(&TOWED.craft);
            let strut = &mut craft.foils[0];
            let depth = immersion * strut.chord[0];
            (strut.incidence, strut.panels) = (yaw.to_radians(), panels);
            strut.section.ventilation_angle = Some(self.ventilation_angle.to_radians());
            craft.flying_height = -depth;
            let condition = Condition {
                craft: craft.into(),
                speed: froude * (GRAVITY * depth).sqrt(),
                ..TOWED.clone()
            };
            let lift = Trimmed::new(&condition).unwrap().trim().foils[0].lift_coefficient;
            [froude, yaw, error(lift, measured)]
        };
        points.map(error_at).collect()
    }

    fn median_error(&self, immersion: f64, panels: usize) -> f64 {
        median(
            self.errors(immersion, panels)
                .iter()
                .map(|point| point[2].abs()),
        )
    }
}

#[test]
fn side_force_has_a_median_error_under_12_per_cent_wetted_and_20_ventilated() {
    for regime in &REGIMES {
        for immersion in IMMERSIONS {
            for panels in [DEFAULT_PANELS, MANY_PANELS] {
                let found = regime.median_error(immersion, panels);
                assert!(
                    found < regime.allowed,
                    "{} at {immersion}: {found}",
                    regime.name
                );
            }
        }
    }
}

pub fn side_force_table() -> String {
    let row = |regime: &Regime, immersion: f64| {
        let errors = regime.errors(immersion, MANY_PANELS);
        let [froude, yaw, worst] = *errors
            .iter()
            .max_by(|a, b| a[2].abs().total_cmp(&b[2].abs()))
            .unwrap();
        let [usual, many] = [DEFAULT_PANELS, MANY_PANELS]
            .map(|panels| 100.0 * regime.median_error(immersion, panels));
        format!(
            "{} | {immersion} | {} | {usual:.0}% | {many:.0}% | {:+.0}% at {yaw:.1}° and Froude {froude}",
            regime.name,
            errors.len(),
            100.0 * worst
        )
    };
    table(
        "Flow | Chords deep | Points | Median error, 4 panels | 32 panels | Largest",
        REGIMES
            .iter()
            .flat_map(|regime| IMMERSIONS.map(|immersion| row(regime, immersion))),
    )
}
