//! Beaver and Zseleczky 2009: the drag of a full-size Moth T-foil, and its parts.

use crate::cases::{error, percent, study, table};
use foilborne_core::craft::{Coefficients, Craft, Section};
use foilborne_core::{Condition, Trimmed};

const POUND: f64 = 4.448_222;
/// In lbf.
const MEASURED: f64 = 9.73;

/// In lbf, with the sections of the foil and of the strut changed.
fn drag(change: impl Fn(usize, &mut Section)) -> f64 {
    let condition = study("moth/study").condition(0);
    let mut craft = Craft::clone(&condition.craft);
    for (index, foil) in craft.foils.iter_mut().enumerate() {
        change(index, &mut foil.section);
    }
    let changed = Condition {
        craft: craft.into(),
        ..condition
    };
    Trimmed::new(&changed).unwrap().trim().thrust / POUND
}

fn without_friction(section: &mut Section) {
    if let Coefficients::Linear(linear) = &mut section.coefficients {
        linear.cd0 = 0.0;
    }
}

#[test]
fn drag_is_within_ten_per_cent() {
    let found = drag(|_, _| {});
    assert!(error(found, MEASURED).abs() < 0.1, "{found}");
}

pub fn drag_table() -> String {
    let whole = drag(|_, _| {});
    let foil = whole
        - drag(|index, section| {
            section.junction_drag = Some(0.0);
            if index == 0 {
                without_friction(section);
            }
        });
    let strut = whole
        - drag(|index, section| {
            if index == 1 {
                without_friction(section);
            }
        });
    let spray = whole - drag(|_, section| section.spray_drag = 0.0);
    let parts = [
        ("Foil and junction", 4.06, foil),
        (
            "Induced, with the foil's waves",
            2.54 + 0.40,
            whole - foil - strut - spray,
        ),
        ("Strut", 2.37, strut),
        ("The strut's spray and waves", 0.35, spray),
        ("All", MEASURED, whole),
    ];
    let rows = parts.map(|(name, measured, found)| {
        format!(
            "{name} | {measured:.2} | {found:.2} | {}",
            percent(error(found, measured))
        )
    });
    table("Drag, lbf | The authors' share | Computed | Error", rows)
}
