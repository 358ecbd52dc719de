//! What a calm-water curve shows, for its plot and for the terminal.

use foilborne_design::DragCurve;
use foilborne_study::words::{KNOT, fixed, listed, significant};

pub fn knots(speed: f64) -> String {
    fixed(speed / KNOT, 1)
}

/// The hump, the lowest flying speed and the top speed, a sentence each.
pub fn findings(curve: &DragCurve) -> Vec<String> {
    let Some(last) = curve.points.last() else {
        let reason = curve.reason.as_deref().unwrap_or("no speed is steady");
        return vec![format!("There is no curve: {reason}.")];
    };
    let hump = curve.hump.map(|hump| {
        let margin = match hump.margin_pct {
            Some(margin) if margin < 0.0 => format!("the thrust falls {:.0}% short of it", -margin),
            Some(margin) => format!("the thrust has a margin of {margin:.0}%"),
            None => "the craft has no thrusters".to_owned(),
        };
        let (drag, speed) = (significant(hump.drag_n), knots(hump.speed_m_s));
        format!("Hump: {drag} N of drag at {speed} kn; {margin}.")
    });
    let lift_off = Some(match curve.lift_off_speed_m_s {
        Some(speed) => format!("The hull leaves the water at {} kn.", knots(speed)),
        None => "The hull never leaves the water.".to_owned(),
    });
    let flying = (curve.lowest_flying_speed_m_s)
        .map(|speed| format!("Lowest flying speed: {} kn.", knots(speed)));
    let top = match curve.top_speed_m_s {
        Some(speed) => Some(format!("Top speed: {} kn.", knots(speed))),
        None => (last.margin_pct.filter(|&margin| margin >= 0.0)).map(|_| {
            format!(
                "There is still thrust to spare at {} kn.",
                knots(last.speed_m_s)
            )
        }),
    };
    let unsteady: Vec<String> = curve
        .unsteady_speeds_m_s
        .iter()
        .copied()
        .map(knots)
        .collect();
    let unsteady = (!unsteady.is_empty()).then(|| {
        format!(
            "No steady balance was found at {} kn.",
            listed(&unsteady, "and")
        )
    });
    [hump, lift_off, flying, top, unsteady]
        .into_iter()
        .flatten()
        .collect()
}
