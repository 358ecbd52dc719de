//! What a craft file comes to.

use crate::*;
use foilborne_core::craft::*;

#[test]
fn a_craft_of_two_foils_is_complete() {
    let study = load(PLAIN, CALM);
    let craft = study.craft();
    assert_eq!(
        (craft.mass, craft.inertia.yy, craft.trim),
        (6000.0, 37500.0, TrimMode::Attitude)
    );
    assert_eq!(craft.effects, Effects::all(true));
    assert_eq!(craft.crash, CrashLimits::default());
    assert_eq!(
        (craft.foils[0].chord, craft.foils[1].chord),
        ([0.5, 0.5], [0.6, 0.4])
    );
    let linear = LinearSection {
        lift_slope: 5.0,
        cl0: 0.2,
        ..LinearSection::default()
    };
    assert_eq!(
        craft.foils[1].section,
        Section::new(Coefficients::Linear(linear))
    );
    assert_eq!(warnings(&study), "");
}

#[test]
fn blocks_are_sorted_so_that_each_reads_earlier_ones() {
    let study = load(&fitted(), CALM);
    let Autopilot { sensors, blocks } = &study.craft().autopilot;
    let term = |signal, gain| Term { signal, gain };
    assert_eq!(
        (blocks[0].name.as_str(), &blocks[0].kind, blocks[0].limit),
        ("drift", &BlockKind::Integrator, Some(5.0))
    );
    assert_eq!(
        blocks[1].inputs,
        [term(Signal::Block(0), 1.0), term(Signal::Sensor(0), 3.0)]
    );
    let lead = TransferFunction {
        numerator: vec![0.2, 1.0],
        denominator: vec![0.05, 1.0],
    };
    assert_eq!(blocks[1].kind, BlockKind::Transfer(lead));
    assert_eq!(
        study.craft().surfaces[0].command,
        [
            term(Signal::Command(Command::Roll), 0.5),
            term(Signal::Block(1), -2.0)
        ]
    );
    assert_close(
        sensors[0].dynamics.as_ref().unwrap().denominator[2],
        3947.84,
        1e-6,
    );
    assert_eq!(sensors[1].kind, SensorKind::Height([4.0, 0.0, 0.0]));
    assert_eq!(sensors[1].dynamics, Some(TransferFunction::lag(0.05)));
    assert_eq!(warnings(&study), "");
}

#[test]
fn stations_share_out_their_keel_line() {
    let study = load(&fitted(), CALM);
    let resistance = study.craft().hull.as_ref().unwrap().resistance.as_ref();
    assert_eq!(resistance.unwrap().loads, [1e4, 3e4]);
    assert_eq!(resistance.unwrap().drag[1], [300.0, 3000.0]);
    let stations = &study.craft().hull.as_ref().unwrap().stations;
    let places: Vec<_> = stations
        .iter()
        .map(|station| (station.keel[1], station.length))
        .collect();
    assert_eq!(
        places,
        [
            (1.0, 1.5),
            (-1.0, 1.5),
            (1.0, 4.0),
            (-1.0, 4.0),
            (1.0, 2.5),
            (-1.0, 2.5)
        ]
    );
}

#[test]
fn every_part_arrives_in_si_units_and_radians() {
    let study = load(&fitted(), CALM);
    let craft = study.craft();
    let [aileron, rudder] = &craft.surfaces[..] else {
        panic!()
    };
    assert_eq!(
        (aileron.foil, aileron.side, aileron.span),
        (1, Side::Opposed, [0.5, 1.0])
    );
    assert_close(aileron.rate_limit, 1.0, 1e-12);
    assert_close(aileron.travel[0], -0.174533, 1e-5);
    assert_eq!(
        (rudder.kind, rudder.travel[0]),
        (SurfaceKind::Incidence, -rudder.travel[1])
    );
    let [_, _, strut, middle] = &craft.foils[..] else {
        panic!()
    };
    assert_eq!(
        (strut.chord[1], &strut.fences[..], strut.section.thickness),
        (0.5, &[0.6, 0.8][..], 0.1)
    );
    assert_close(strut.section.ventilation_angle.unwrap(), 0.15708, 1e-4);
    assert_eq!(strut.section.rewetting_angle, None);
    assert!(
        matches!(&strut.section.coefficients, Coefficients::Polar(polar) if polar.cl[3] == 1.0)
    );
    assert!(
        matches!(&middle.section.coefficients, Coefficients::Measured(tank) if tank.cavitated.is_some())
    );
    let limits = middle.section.limits.as_ref().unwrap();
    assert_eq!(limits.positive_rewet.intercepts, [0.3, 0.3]);
    assert_close(limits.positive_unwet.per_depth, 0.328084, 1e-6);
    assert_close(limits.per_angle, 0.572958, 1e-6);
    assert_eq!(
        middle.pivot,
        Some(Pivot {
            arm: 0.2,
            centre_shift: 0.05,
            shift_depth: 1.0
        })
    );
    let propulsion = craft.propulsion.as_ref().unwrap();
    assert_eq!(
        (
            propulsion.speed_gain,
            propulsion.thrusters[1].position[1],
            propulsion.thrusters[1].max_thrust
        ),
        (0.5, -0.5, 8000.0)
    );
    assert_eq!(
        craft.windage.as_ref().unwrap().coefficients[1],
        [0.0, -2.0, 0.0, 0.0, 0.0, 0.0]
    );
    assert_eq!(
        (
            craft.planing[0].beam,
            craft.crash.hull_time,
            craft.effects.downwash
        ),
        (0.254, Some(4.0), false)
    );
}

#[test]
fn a_tank_model_in_feet_and_slugs_with_its_cg_under_water_is_accepted() {
    let model = r#"
        mass = "0.1205 slug"
        inertia = { xx = "0.176 slug ft2", yy = "0.176 slug ft²", zz = "0.176 slug·ft^2" }
        flying_height = "-0.3 ft"
        section.vee = { lift_slope = 5.94, cl0 = 0.458, cd0 = 0 }
        foil = [
          { name = "vee", root = ["1.5 ft", 0, "0.223 ft"], tip = ["1.5 ft", "1 ft", "-0.777 ft"], chord = "2 in", mirror = true, section = "vee" },
          { name = "flat", root = ["-1.5 ft", "-0.52 ft", "0.248 ft"], tip = ["-1.5 ft", "0.52 ft", "0.248 ft"], chord = "2 in" },
        ]"#;
    let study = load(
        model,
        "free = [\"heave\", \"pitch\"]\nduration = 5\n[water]\ndensity = \"1.94 slug/ft3\"\n[sweep]\nspeed = \"5 ft/s\"",
    );
    assert_eq!(warnings(&study), "");
    let condition = study.condition(0);
    assert_close(condition.craft.mass, 1.75857, 1e-5);
    assert_close(condition.water.density, 999.835, 1e-5);
    assert_eq!(
        (condition.speed, condition.free.0),
        (1.524, [false, false, true, false, true, false])
    );
}

#[test]
fn the_origin_may_be_far_from_the_craft() {
    let craft = edit(PLAIN, "cg = [0, 0, 0]", "cg = [100, 0, -20]")
        .replace("= [3.5", "= [103.5")
        .replace("[-3.5", "[96.5");
    let craft = craft
        .replace("1.9]", "-18.1]")
        .replace("2.7, 0]", "2.7, -20]")
        .replace("1.8]", "-18.2]");
    assert_eq!(
        warnings(&load(&edit(&craft, "height = 1.0", "height = -19"), CALM)),
        ""
    );
}

#[test]
fn a_dry_rung_of_a_ladder_is_only_a_warning() {
    let rung = "[[foil]]\nname = \"upper\"\nroot = [3.5, 0, 0.8]\ntip = [3.5, 1, 0.8]\nchord = 0.3\nmirror = true";
    let study = load(&format!("{PLAIN}{rung}"), CALM);
    assert!(warnings(&study).contains("foil `upper` is 0.2 m above the water"));
}

#[test]
fn suspicious_crafts_are_accepted_with_a_warning() {
    let cases = [
        ("mass = \"6 t\"", "mass = 6", "a bare mass is in kg"),
        ("lift_slope = 5.0", "lift_slope = 0.1", "\"0.1 /deg\""),
        ("mirror = true\n", "", "lopsided"),
        (
            "[section.main]",
            "[section.spare]\n[section.main]",
            "no foil uses section `spare`",
        ),
    ];
    for (old, new, expected) in cases {
        let said = warnings(&load(&edit(PLAIN, old, new), CALM));
        assert!(said.contains(expected), "{said}");
    }
    let said = warnings(&load(&edit(&fitted(), ", altimeter = 0.1", ""), CALM));
    assert!(said.contains("`altimeter` is wired to nothing"), "{said}");
}

#[test]
fn letter_case_does_not_matter() {
    let shouted = fitted()
        .to_uppercase()
        .replace("TRUE", "true")
        .replace("FALSE", "false");
    let shouted = shouted
        .replace("DATA/WETTED.CSV", "data/wetted.csv")
        .replace("DATA/POLAR.CSV", "data/polar.csv");
    let study = load(
        &edit(&shouted, "SECTION = \"MAIN\"", "SECTION = \"main\""),
        "[Sweep]\nSpeed = \"25 Knots\"",
    );
    let usual = load(&fitted(), CALM);
    let debug = |study: &Study| format!("{:?}", study.condition(0)).to_lowercase();
    assert_eq!(debug(&study), debug(&usual));
}
