//! What a craft that cannot be balanced is told.

use crate::fixtures::*;
use foilborne_core::craft::*;
use foilborne_core::*;

const SLOPE: f64 = 5.0;
const AREA: f64 = 2.0;

/// One foil that lifts by its camber and by turning up to 0.1 rad.
fn trimmed_by_its_surface(cl0: f64, speed: f64, freedoms: &[&str]) -> Condition {
    let mut probe = craft(vec![flat_foil(3.0, section(SLOPE, cl0, 0.0))]);
    probe.trim = TrimMode::Controls;
    probe.cg[0] = 0.5;
    let flap = SurfaceKind::Flap {
        chord_fraction: 0.25,
        effectiveness: Some(0.5),
    };
    probe.surfaces = vec![ControlSurface {
        travel: [-0.1, 0.1],
        ..surface(0, flap, Vec::new())
    }];
    Condition {
        speed,
        free: free(freedoms),
        ..held(probe)
    }
}

fn reason(condition: &Condition) -> String {
    Flight::new(condition).unwrap_err().to_string()
}

#[test]
fn surface_that_is_far_short_is_given_the_lift_at_its_stop_and_no_angle() {
    let slow = trimmed_by_its_surface(0.3, 4.0, &["heave"]);
    let lift = 0.5 * slow.water.density * 16.0 * AREA * (0.3 + SLOPE * 0.5 * 0.1);
    let short = 100.0 * (1.0 - lift / (slow.craft.mass * GRAVITY));
    assert_eq!(
        reason(&slow),
        format!(
            "surface \"flap\" runs out of travel at 5.7 deg, \
             where the lift is {short:.0}% short of the weight"
        )
    );
}

#[test]
fn surface_that_is_a_little_short_is_given_the_angle_that_it_needs() {
    let condition = trimmed_by_its_surface(0.3, 9.0, &["heave"]);
    let wanted = condition.craft.mass * GRAVITY / (0.5 * condition.water.density * 81.0 * AREA);
    let needed = ((wanted - 0.3) / (SLOPE * 0.5)).to_degrees();
    assert!(reason(&condition).contains(&format!("needs {needed:.1} deg")));
}

#[test]
fn moment_that_nothing_balances_is_named_with_its_sense_and_not_blamed_on_the_lift() {
    let mut condition = trimmed_by_its_surface(0.3, 14.0, &["heave", "pitch"]);
    let craft = std::sync::Arc::make_mut(&mut condition.craft);
    (craft.surfaces[0].kind, craft.cg[0]) = (SurfaceKind::Incidence, 0.5);
    let reason = reason(&condition);
    assert!(reason.contains("balances the pitching moment"), "{reason}");
    assert!(
        reason.contains("bow down, as if the CG were 0.49 m further forward"),
        "{reason}"
    );
}
