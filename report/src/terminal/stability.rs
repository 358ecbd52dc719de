//! Trim, derivatives, modes and margins as tables.

use super::table::{or_dash, say, section};
use crate::margin_words;
use foilborne_design::{ModeReport, StabilityReport, TrimReport, least_margins};
use foilborne_study::words::{fixed, precise};
use std::io;

/// A polynomial of higher order is left to the JSON.
const LONGEST_POLYNOMIAL: usize = 8;

pub fn print_stability(reports: &[StabilityReport], brief: bool) -> io::Result<()> {
    let Some(first) = reports.first() else {
        return Ok(());
    };
    let free = if first.free.is_empty() {
        "nothing".into()
    } else {
        first.free.join(", ")
    };
    say(format_args!(
        "Free: {free}. Autopilot: {}.",
        if first.autopilot { "on" } else { "off" }
    ))?;
    for report in reports.iter().filter(|_| !brief) {
        say(format_args!(
            "\n== {}: {}",
            report.description, report.verdict
        ))?;
        if let Some(reason) = &report.reason {
            say(reason)?;
        }
        if let Some(trim) = &report.trim {
            print_trim(trim)?;
            print_derivatives(report)?;
            print_modes(&report.modes)?;
            print_loops(report)?;
            print_polynomial(report)?;
        }
        print_margins(report)?;
    }
    match brief || reports.len() > 1 {
        true => print_summary(reports),
        false => Ok(()),
    }
}

fn print_trim(trim: &TrimReport) -> io::Result<()> {
    say(format_args!(
        "\nTrim: height {} m, pitch {}°, roll {}°, drift {}°, thrust {} N, lift/drag {}",
        fixed(trim.height_m, 3),
        fixed(trim.pitch_deg, 2),
        fixed(trim.roll_deg, 2),
        fixed(trim.drift_deg, 2),
        precise(trim.lift_to_drag.map_or(0.0, |_| trim.thrust_n)),
        or_dash(trim.lift_to_drag.map(|ratio| fixed(ratio, 1))),
    ))?;
    if !trim.holds_course {
        say("Nothing balances the yawing moment, so the craft will turn.")?;
    }
    for (surface, deflection) in &trim.deflections_deg.0 {
        say(format_args!(
            "  {surface} is deflected {}°",
            fixed(*deflection, 2)
        ))?;
    }
    for (surface, load) in &trim.planing_loads_n.0 {
        say(format_args!(
            "  {surface} planes, and carries {} N",
            precise(*load)
        ))?;
    }
    let header = [
        "foil",
        "incidence (deg)",
        "load (N)",
        "weight (%)",
        "CL",
        "depth (m)",
        "cavitation margin",
        "flow",
    ];
    let rows = trim.foils.0.iter().map(|(name, foil)| {
        let flow = match (foil.wetted_area_m2 > 0.0, foil.unwetted) {
            (false, _) => "dry",
            (true, false) => "wetted",
            (true, true) => "unwetted",
        };
        vec![
            name.clone(),
            fixed(foil.incidence_deg, 2),
            fixed(foil.load_n, 1),
            fixed(foil.weight_pct, 1),
            fixed(foil.lift_coefficient, 3),
            fixed(foil.depth_m, 3),
            or_dash(foil.cavitation_margin.map(|margin| fixed(margin, 2))),
            flow.into(),
        ]
    });
    section("Foils", &header, rows)
}

fn print_derivatives(report: &StabilityReport) -> io::Result<()> {
    let acting = report
        .derivatives
        .0
        .iter()
        .filter(|(_, slopes)| slopes.0.iter().any(|(_, slope)| *slope != 0.0));
    let rows = acting.map(|(variable, slopes)| {
        let slopes = slopes.0.iter().map(|&(_, slope)| precise(slope));
        std::iter::once(variable.clone()).chain(slopes).collect()
    });
    section(
        "Stability derivatives, in craft axes, SI units and radians",
        &["per", "X", "Y", "Z", "K", "M", "N"],
        rows,
    )
}

fn root([real, imaginary]: [f64; 2]) -> String {
    match imaginary {
        0.0 => precise(real),
        _ => format!("{} ± {}i", precise(real), precise(imaginary)),
    }
}

fn print_modes(modes: &[ModeReport]) -> io::Result<()> {
    let is_shown = |mode: &&ModeReport| mode.plane.is_some() || mode.time_to_half_s.is_none();
    let rows = modes.iter().filter(is_shown).map(|mode| {
        let fate = match (mode.time_to_half_s, mode.time_to_double_s) {
            (Some(time), _) => format!("halves in {} s", precise(time)),
            (_, Some(time)) => format!("DOUBLES in {} s", precise(time)),
            _ => "neutral".into(),
        };
        vec![
            root(mode.root),
            or_dash(mode.period_s.map(precise)),
            or_dash(mode.damping.map(|damping| fixed(damping, 3))),
            fate,
            mode.motion.clone(),
            or_dash(mode.plane.map(String::from)),
        ]
    });
    section(
        "Modes",
        &[
            "root (1/s)",
            "period (s)",
            "damping",
            "disturbance",
            "dominant motion",
            "plane",
        ],
        rows,
    )?;
    match modes.len() - modes.iter().filter(is_shown).count() {
        0 => Ok(()),
        hidden => say(format_args!(
            "Stable modes of lags, wakes and filters, listed by --json: {hidden}"
        )),
    }
}

/// For an unstable craft with an autopilot.
fn blame(report: &StabilityReport) -> Option<String> {
    (report.autopilot && report.verdict == "unstable")
        .then(|| margin_words::blame(report.blame.as_ref()))
}

fn print_loops(report: &StabilityReport) -> io::Result<()> {
    if let Some(blame) = blame(report) {
        say(format_args!("\n{blame}"))?;
    }
    let rows = report.margins.0.iter().map(|(surface, own)| {
        let shown =
            |margin: Option<f64>, decimals| or_dash(margin.map(|size| fixed(size, decimals)));
        vec![
            surface.clone(),
            shown(own.gain_up_db, 1),
            shown(own.gain_down_db, 1),
            or_dash(own.gain_margin_rad_s.map(precise)),
            shown(own.phase_margin_deg, 1),
            or_dash(own.phase_margin_rad_s.map(precise)),
            or_dash(own.delay_margin_s.map(precise)),
        ]
    });
    section(
        "Margins at each command, with the other loops closed; a dash is no limit",
        &[
            "surface",
            "gain up (dB)",
            "gain down (dB)",
            "the lesser at (rad/s)",
            "phase (deg)",
            "at (rad/s)",
            "delay (s)",
        ],
        rows,
    )
}

fn print_polynomial(report: &StabilityReport) -> io::Result<()> {
    let order = report.roots.len();
    let coefficients = match &report.polynomial {
        Some(polynomial) if order <= LONGEST_POLYNOMIAL => polynomial
            .iter()
            .map(|&c| precise(c))
            .collect::<Vec<_>>()
            .join(", "),
        Some(_) => "--json gives its coefficients".into(),
        None => "its coefficients are too large to write".into(),
    };
    say(format_args!(
        "\nCharacteristic polynomial of order {order}: {coefficients}"
    ))?;
    match &report.routh_hurwitz {
        Some(routh) => say(format_args!(
            "Routh-Hurwitz: {} (changes of sign: {}, neutral roots: {})",
            routh.verdict, routh.sign_changes, routh.neutral_roots
        )),
        None => say("Routh-Hurwitz: lost to rounding at this order; the verdict is from the roots"),
    }
}

fn print_margins(report: &StabilityReport) -> io::Result<()> {
    let margins = [
        ("Static margin", "angle of attack", report.static_margin_m),
        ("Depth margin", "depth", report.depth_margin_m),
        ("Yaw margin", "sideslip", report.yaw_margin_m),
    ];
    for (name, cause, margin) in margins {
        if let Some(margin) = margin {
            let side = if margin < 0.0 { "ahead of" } else { "behind" };
            say(format_args!(
                "{name}: {} m (a change of {cause} acts {side} the CG)",
                fixed(margin, 3)
            ))?;
        }
    }
    match &report.cg_limits {
        Some(limits) => say(format_args!(
            "CG at x = {} m; no mode grows from {} m ({}) to {} m ({})",
            fixed(report.cg_x_m, 3),
            fixed(limits.aft_x_m, 3),
            limits.aft_cause,
            fixed(limits.forward_x_m, 3),
            limits.forward_cause
        )),
        None => Ok(()),
    }
}

fn print_summary(reports: &[StabilityReport]) -> io::Result<()> {
    let header = [
        "speed and craft",
        "verdict",
        "least damped root",
        "its motion",
        "least margins",
        "static margin (m)",
        "CG x (m)",
        "stable CG x (m)",
    ];
    let rows = reports.iter().map(|report| {
        let worst = report.least_damped.as_ref();
        let loops = &report.margins.0;
        let margins = margin_words::margins(least_margins(loops.iter().map(|own| &own.1)));
        let limits = report.cg_limits.as_ref();
        vec![
            format!("at {}", report.description),
            report.verdict.into(),
            or_dash(worst.map(|mode| root(mode.root))),
            or_dash(worst.map(|mode| mode.motion.clone())),
            or_dash((!loops.is_empty()).then(|| margins.join(", "))),
            or_dash(report.static_margin_m.map(|margin| fixed(margin, 3))),
            fixed(report.cg_x_m, 3),
            or_dash(limits.map(|limits| {
                format!(
                    "{} to {}",
                    fixed(limits.aft_x_m, 3),
                    fixed(limits.forward_x_m, 3)
                )
            })),
        ]
    });
    section("Summary", &header, rows)?;
    let blamed = reports
        .iter()
        .filter_map(|report| Some((blame(report)?, &report.description)));
    for alike in blamed.collect::<Vec<_>>().chunk_by(|a, b| a.0 == b.0) {
        let (blame, first) = &alike[0];
        match alike.len() - 1 {
            0 => say(format_args!("At {first}. {blame}"))?,
            more => say(format_args!("At {first}, and {more} more. {blame}"))?,
        }
    }
    Ok(())
}
