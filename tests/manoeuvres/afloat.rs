//! A prism of V section at rest, against its closed forms.

use crate::*;

const LENGTH: f64 = 10.0;
const PRISM_MASS: f64 = 4000.0;
const DEAD_RISE: f64 = 30.0;

/// With its keel at the origin, and its chines above the water.
fn prism(mass: f64, [x, y, height]: [f64; 3]) -> String {
    let station =
        |x| format!("{{ keel = [{x}, 0, 0], beam = 3, dead_rise = {DEAD_RISE}, length = 1 }}");
    format!(
        "mass = {mass}\ncg = [{x}, {y}, {}]\ninertia = {{ xx = 3000, yy = 25000, zz = 26000 }}\n\
         flying_height = -0.4\nhull.station = [{}]",
        -height,
        [4.5, 3.5, 2.5, 1.5, 0.5, -0.5, -1.5, -2.5, -3.5, -4.5]
            .map(station)
            .join(", ")
    )
}

/// The draught, and the height of the metacentre above the keel.
fn closed_forms() -> [f64; 2] {
    let slope = DEAD_RISE.to_radians().tan();
    let draught = (PRISM_MASS / DENSITY / LENGTH * slope).sqrt();
    [draught, 2.0 / 3.0 * draught * (1.0 + 1.0 / (slope * slope))]
}

fn floated(mass: f64, cg: [f64; 3]) -> Value {
    let study = "free = ['heave']\n[sweep]\nspeed = '2 m/s'";
    let site = Site::new(&format!("trim = 'none'\n{}", prism(mass, cg)), study);
    site.json("check")["designs"][0].take()
}

#[test]
fn prism_floats_at_its_displacement_with_the_metacentric_height_of_its_section() {
    let [draught, metacentre] = closed_forms();
    for height in [0.5, 1.6] {
        let found = floated(PRISM_MASS, [0.0, 0.0, height]);
        assert_near(number(&found["draught_m"]), draught, 0.005);
        assert_near(
            number(&found["metacentric_height_m"]),
            metacentre - height,
            0.02,
        );
        assert!(number(&found["floating_trim_deg"]).abs() < 0.01);
    }
}

#[test]
fn cg_off_centre_heels_and_trims_the_prism_by_its_metacentric_heights() {
    let [draught, metacentre] = closed_forms();
    let heeled = floated(PRISM_MASS, [0.0, 0.01, 0.5]);
    let heel = number(&heeled["floating_heel_deg"]).to_radians();
    assert_near(heel, 0.01 / (metacentre - 0.5), 0.03);

    let lengthwise = 2.0 / 3.0 * draught + LENGTH * LENGTH / (6.0 * draught) - 0.5;
    let trimmed = floated(PRISM_MASS, [-0.1, 0.0, 0.5]);
    let trim = number(&trimmed["floating_trim_deg"]).to_radians();
    assert_near(trim, 0.1 / lengthwise, 0.05);
}

#[test]
fn hull_that_is_far_too_small_is_said_to_sink() {
    let found = floated(100.0 * PRISM_MASS, [0.0, 0.0, 0.5]);
    assert!(found["draught_m"].is_null());
    assert!(
        found["floating_reason"]
            .as_str()
            .unwrap()
            .contains("cannot float")
    );
}

#[test]
fn top_heavy_craft_cannot_start_a_take_off() {
    let craft = ferry_with("cg = [0, 0, -2.2]", "cg = [0, 0, -9]");
    let said = Site::new(&craft, &format!("{TAKE_OFF}{AT_43_KNOTS}")).messages(2);
    assert!(said.contains("does not float upright"), "{said}");
}

#[test]
fn cruise_that_starts_with_a_wet_hull_is_warned_of() {
    let study = |heave| format!("duration = 5{AT_43_KNOTS}[initial]\nheave = {heave}");
    let wet = Site::new(&ferry(), &study(-2.2));
    // The keel flies 1.9 m above the water.
    let warning = "starts with its hull 0.30 m in the water";
    assert!(wet.messages(0).contains(warning));
    assert!(common::succeeds(wet.path(), &["run", "study.toml", "-o", "out"]).contains(warning));
    assert_eq!(Site::new(&ferry(), &study(-1.5)).messages(0), "");
}
