//! `merge`, `report` and the printed summary, on campaigns that are really flown.

#[path = "../common/mod.rs"]
mod common;
mod linear;
mod merge;
mod report;

use std::fs;
use tempfile::TempDir;

const MASS: f64 = 6000.0;
const SPEED: f64 = 15.0;
const DEPTH: f64 = 5.0;
const AREA: f64 = 2.0;
const LIFT_SLOPE: f64 = 5.0;

/// One deep foil under the CG with no effects: in heave alone, a linear first-order system.
fn craft() -> String {
    format!(
        r#"
        format = 1
        name = "Deep foil"
        mass = {MASS}
        cg = [0, 0, 0]
        inertia = {{ xx = 9000, yy = 37500, zz = 42000 }}
        flying_height = 1.0
        trim = "incidence"

        [section.flat]
        lift_slope = {LIFT_SLOPE}
        cd0 = 0

        [[foil]]
        name = "main"
        root = [0, -1, {below}]
        tip = [0, 1, {below}]
        chord = {chord}
        section = "flat"

        [effects]
        finite_span = false
        free_surface = false
        unsteady_lift = false
        added_mass = false
        downwash = false
        ventilation = false
        cavitation = false
        "#,
        below = DEPTH + 1.0,
        chord = AREA / 2.0,
    )
}

/// A folder with that craft and a study of it; `rest` follows the study's first lines.
fn site(rest: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    let study = format!("format = 1\ncraft = \"craft.toml\"\nfree = [\"heave\"]\n{rest}");
    fs::write(folder.path().join("craft.toml"), craft()).unwrap();
    fs::write(folder.path().join("study.toml"), study).unwrap();
    folder
}

/// Six quick conditions. The vertical acceleration is about 0.013 g for each metre of Hs in beam
/// seas, and 0.032 g in head seas.
const SMALL: &str = r#"
    runs = 8
    duration = "5 min"
    [sea]
    spectrum = "jonswap"
    components = 64
    [sweep]
    hs = [0.1, 0.2, 0.4]
    tp = 8
    heading = [90, 180]
    speed = "15 m/s"
"#;

const RUN: [&str; 4] = ["run", "study.toml", "-o", "out"];
