//! The calm-water curves that `drag` finds.

use super::table::{or_dash, say, section};
use crate::drag_words::{findings, knots};
use foilborne_design::{DragCurve, DragPoint};
use foilborne_study::words::{fixed, significant};
use std::io;

const HEADER: [&str; 8] = [
    "speed kn", "drag N", "thrust N", "margin %", "trim deg", "height m", "foils %", "state",
];

pub fn print_drag(craft: &str, curves: &[DragCurve]) -> io::Result<()> {
    say(format_args!("{craft} in calm water"))?;
    for curve in curves {
        let title = format!("Set for {}", curve.description);
        match curve.points.is_empty() {
            true => say(format_args!("\n{title}"))?,
            false => section(&title, &HEADER, curve.points.iter().map(row))?,
        }
        findings(curve).iter().try_for_each(say)?;
    }
    Ok(())
}

fn row(point: &DragPoint) -> Vec<String> {
    let state = if point.is_flying() {
        "flying"
    } else {
        "hull wet"
    };
    let cavities = if point.unwetted {
        ", a foil unwetted"
    } else {
        ""
    };
    vec![
        knots(point.speed_m_s),
        significant(point.drag_n),
        or_dash(point.thrust_n.map(significant)),
        or_dash(point.margin_pct.map(|margin| fixed(margin, 0))),
        fixed(point.trim_deg, 2),
        fixed(point.height_m, 3),
        fixed(point.foil_lift_pct, 0),
        format!("{state}{cavities}"),
    ]
}
