//! Floating, thrust, the calm-water curve, take-off and landing, as a user meets them.

#[path = "../common/mod.rs"]
mod common;

mod afloat;
mod campaigns;
mod mistakes;
mod passage;
mod thrust;

use common::site::*;
use serde_json::Value;
use std::fs;

const GRAVITY: f64 = 9.80665;
const DENSITY: f64 = 1025.0;
const KNOT: f64 = 1852.0 / 3600.0;
/// Of the ferry.
const MASS: f64 = 110e3;
const TAKE_OFF: &str = "manoeuvre = 'take-off'\n";
const LANDING: &str = "manoeuvre = 'landing'\n";
const AT_43_KNOTS: &str = "\n[sweep]\nspeed = '43 kn'\n";

/// The ferry, with these keys in place of its water jets' `max_thrust`.
fn ferry_driven_by(keys: &str) -> String {
    ferry_with("max_thrust = \"70 kN\"", keys)
}
