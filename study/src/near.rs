//! Choosing a file's place by its latitude and longitude.

use crate::document::units::ANGLE;
use crate::document::{Key, Node, Quantity};
use crate::problem::Report;
use foilborne_formats::Place;

/// In metres. The nearest point of a half-degree grid is never as far.
const FAR: f64 = 50e3;

pub fn key() -> Key {
    let position = vec![
        Key::new(
            "latitude",
            Quantity::within(&ANGLE, -90.0, 90.0),
            "North is positive",
        )
        .required(),
        Key::new(
            "longitude",
            Quantity::within(&ANGLE, -180.0, 360.0),
            "East is positive",
        )
        .required(),
    ];
    Key::new(
        "near",
        position,
        "Only the file's place that is nearest to this one, of those with waves",
    )
}

/// The longitude and latitude in a table that has this key and `location`.
pub fn read(table: &Node, report: &mut Report) -> Option<[f64; 2]> {
    let near = Some(&table["near"]).filter(|near| near.is_table())?;
    report.unwanted(table, &["location"], "beside near");
    Some([near["longitude"].optional()?, near["latitude"].optional()?])
}

/// What to warn of, if the place that was found is not close.
pub fn too_far(place: &Place, near: [f64; 2]) -> Option<String> {
    let kilometres = place.distance_to(near).filter(|&metres| metres > FAR)? / 1e3;
    Some(format!(
        "the file's nearest place with waves, {place}, is {kilometres:.0} km away"
    ))
}
