//! The craft as it was read, drawn to scale and listed, so that a mistake in its file shows.

mod labels;
mod views;

use super::parts::{figures, table, text};
use crate::outline::Outline;
use foilborne_core::Flight;
use foilborne_core::craft::{Craft, Foil, Xyz};
use foilborne_results::Analysis;
use foilborne_study::words::{listed, setting, significant};
use foilborne_study::{Role, Study};
use maud::{Markup, html};
use views::Waterline;

pub(super) fn section(analysis: &Analysis) -> Markup {
    let study = &analysis.study;
    let craft = &unshifted_craft(study);
    let (waterline, about_water) = waterline(analysis);
    let outline = Outline::of(craft, study.axes());
    let inertia = craft.inertia;
    let moments = [inertia.xx, inertia.yy, inertia.zz].map(setting).join(", ");
    let changed = study
        .axes()
        .iter()
        .any(|axis| axis.role == Role::Craft && axis.values.len() > 1);
    html! {
        p {
            "Mass " (setting(craft.mass)) " kg; CG at " (position(craft.cg)) " m; moments of inertia "
            (moments) " kg m². " (effects_off(craft))
        }
        p.note {
            "To scale, in the craft file's axes, with foils at zero incidence. " (about_water)
            @if changed { " The sweep changes the craft; this is the first that it makes." }
        }
        (figures(&outline.keys(), &views::draw(&outline, waterline)))
        details {
            summary { "Table of foils" }
            (table(FOIL_HEADER, craft.foils.iter().map(foil_row)))
        }
    }
}

/// The first craft of the sweep, which may set any number of the file, before its CG is shifted.
fn unshifted_craft(study: &Study) -> Craft {
    let mut craft = Craft::clone(&study.condition(0).craft);
    for axis in study.axes() {
        if let Role::CgShift(along) = axis.role {
            craft.cg[along] = ((craft.cg[along] - axis.values[0]) * 1e9).round() / 1e9;
        }
    }
    craft
}

/// Where the water stands in the first condition, and a sentence that says so.
fn waterline(analysis: &Analysis) -> (Waterline, String) {
    let study = &analysis.study;
    let (calm, design) = (study.condition(0).in_calm_water(), study.describe_design(0));
    let as_stated = |why: String| {
        let (height, pitch) = (calm.craft.flying_height, 0.0);
        let words = format!("The waterline is at the stated flying height, as {why}.");
        (Waterline { height, pitch }, words)
    };
    if !analysis.has_own_numerics() {
        return as_stated("this program would not trim the craft as it was flown".to_owned());
    }
    match Flight::new(&calm).as_ref().map(Flight::trim) {
        Ok(trim) => {
            let (height, pitch) = (significant(trim.height), trim.pitch.to_degrees());
            let pitch = setting((pitch * 100.0).round() / 100.0);
            let words = format!(
                "The waterline is that of trim at {design}: the origin {height} m above the water, and {pitch}° of pitch."
            );
            (
                Waterline {
                    height: trim.height,
                    pitch: trim.pitch,
                },
                words,
            )
        }
        Err(cause) => as_stated(format!("there is no trim at {design}: {cause}")),
    }
}

fn position(at: Xyz) -> String {
    format!("[{}]", at.map(setting).join(", "))
}

fn effects_off(craft: &Craft) -> String {
    let on = craft.effects;
    let effects = [
        ("finite_span", on.finite_span),
        ("free_surface", on.free_surface),
        ("unsteady_lift", on.unsteady_lift),
        ("added_mass", on.added_mass),
        ("downwash", on.downwash),
        ("ventilation", on.ventilation),
        ("cavitation", on.cavitation),
    ];
    let off = effects.iter().filter(|(_, on)| !on);
    match off.map(|(name, _)| name.to_string()).collect::<Vec<_>>() {
        off if off.is_empty() => "Every effect is on.".to_owned(),
        off => format!("Switched off: {}.", listed(&off, "and")),
    }
}

const FOIL_HEADER: [&str; 8] = [
    "Foil",
    "Root (m)",
    "Tip (m)",
    "Chord (m)",
    "Mirrored",
    "Area in all (m²)",
    "Incidence (deg)",
    "Panels a side",
];

fn foil_row(foil: &Foil) -> [Markup; 8] {
    let span = (foil.tip[1] - foil.root[1]).hypot(foil.tip[2] - foil.root[2]);
    let area = span * (foil.chord[0] + foil.chord[1]) / if foil.mirror { 1.0 } else { 2.0 };
    [
        foil.name.clone(),
        position(foil.root),
        position(foil.tip),
        foil.chord.map(setting).join(" to "),
        (if foil.mirror { "yes" } else { "no" }).to_owned(),
        significant(area),
        setting(foil.incidence.to_degrees()),
        foil.panels.to_string(),
    ]
    .map(text)
}
