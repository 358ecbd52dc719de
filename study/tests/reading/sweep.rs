//! From a sweep to its conditions.

use crate::*;
use foilborne_core::craft::Command;
use foilborne_core::sea::{Sea, Spectrum, Spreading};
use foilborne_study::{Cell, Role};

const FULL: &str = r#"
format = 1
seed = 1
runs = 64
duration = "30 min"
settle = "1 min"
free = ["heave", "pitch"]
[water]
density = 1025
[sea]
spectrum = "jonswap"
gamma = 3.3
spreading = "cos2"
components = 512
frequency_range = ["0.4 rad/s", "3 rad/s"]
[sweep]
hs = [1.5, 2.5]
tp = 8
heading = { from = 0, to = 180, step = 30 }
speed = ["38 kn", "43 kn"]
cg_shift_x = [-0.3, 0, 0.3]
"#;

fn values(study: &Study, key: &str) -> Vec<f64> {
    study
        .axes()
        .iter()
        .find(|axis| axis.key == key)
        .unwrap()
        .values
        .clone()
}

#[test]
fn every_combination_is_a_condition() {
    let study = load(PLAIN, FULL);
    assert_eq!(
        (study.condition_count(), study.runs().max, study.designs()),
        (84, 64, 0..6)
    );
    assert_eq!(warnings(&study), "");
    let index = study.index_at(&[1, 0, 5, 1, 2, 0, 0]);
    assert_eq!(study.coordinates(index), [1, 0, 5, 1, 2, 0, 0]);
    let condition = study.condition(index);
    assert_eq!(
        (condition.craft.cg, condition.duration, condition.settle),
        ([0.3, 0.0, 0.0], 1800.0, 60.0)
    );
    assert_eq!(condition.craft.foils, study.craft().foils);
    assert_close(condition.speed, 43.0 * KNOT, 1e-14);
    let Sea::Irregular(sea) = &condition.sea else {
        panic!()
    };
    assert_eq!(
        (sea.components, sea.frequency_range),
        (512, Some([0.4, 3.0]))
    );
    let system = &sea.systems[0];
    assert_eq!(
        system.spectrum,
        Spectrum::Jonswap {
            hs: 2.5,
            tp: 8.0,
            gamma: 3.3
        }
    );
    assert_eq!(
        (&system.spreading, system.heading),
        (&Spreading::Cos2, 150f64.to_radians())
    );
    assert_eq!(
        study.cells(index),
        [2.5, 8.0, 150.0, condition.speed, 0.3, 0.0, 0.0].map(Cell::Number)
    );
    assert_eq!(
        study.describe(index),
        "Hs 2.5 m, Tp 8 s, heading 150° (seas on the port bow), 43 kn, CG +0.3 m in x"
    );
    assert_eq!(study.describe_design(index - 1), "43 kn, CG 0 m in x");
    assert_eq!(study.describe_design(index - 2), "43 kn, CG -0.3 m in x");
}

#[test]
fn a_study_needs_only_a_speed() {
    let study = load(PLAIN, CALM);
    assert_eq!(
        (
            study.condition_count(),
            study.runs().max,
            study.condition(0).sea
        ),
        (1, 1, Sea::Calm)
    );
    let names: Vec<&str> = study
        .columns()
        .iter()
        .map(|column| column.name.as_str())
        .collect();
    assert_eq!(
        names,
        [
            "hs_m",
            "tp_s",
            "heading_deg",
            "speed_m_s",
            "cg_shift_x_m",
            "cg_shift_y_m",
            "cg_shift_z_m"
        ]
    );
    assert_eq!(
        study.cells(0)[..3],
        [Cell::Number(0.0), Cell::Null, Cell::Null]
    );
}

#[test]
fn a_range_gives_the_values_of_the_list() {
    let cases = [
        (
            "cg_shift_x",
            "{ from = -0.3, to = 0.3, step = 0.1 }",
            "[-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]",
        ),
        (
            "cg_shift_x",
            "{ from = 0.3, to = 0.1, step = -0.1 }",
            "[0.3, 0.2, 0.1]",
        ),
        (
            "cg_shift_x",
            "{ from = 0, to = \"3 ft\", count = 4 }",
            "[0, \"1 ft\", \"2 ft\", \"36 in\"]",
        ),
        (
            "cg_shift_x",
            "{ from = \"10 cm\", to = 0.3, step = \"100 mm\" }",
            "[0.1, 0.2, 0.3]",
        ),
        (
            "cg_shift_x",
            "[-1, { from = 1, to = 1, step = 1 }]",
            "[-1, 1]",
        ),
        (
            "speed",
            "{ from = \"30 kn\", to = \"35 kn\", step = \"2.5 kt\" }",
            "[\"30 kn\", \"32.5 kn\", \"35 kn\"]",
        ),
    ];
    for (key, range, list) in cases {
        let start = if key == "speed" { "[sweep]\n" } else { CALM };
        let [range, list] = [range, list]
            .map(|series| values(&load(PLAIN, &format!("{start}{key} = {series}")), key));
        assert_eq!(range, list);
    }
}

#[test]
fn any_number_of_the_craft_can_be_swept() {
    let paths = r#"
        mass = ["5 t", "7 t"]
        foil.forward.incidence = 2
        "foil[1].tip[1]" = "6 ft"
        "Foil.aft.chord.tip" = 0.3
        foil.aft.panels = 7
        section.main.cm0 = -0.05
        surface.aileron.command.smoothed = -4
        "hull.station.0.beam" = 0.8
        "block.smoothed.denominator.0" = 0.1
        [sweep.craft]
        propulsion.speed_gain = 0"#;
    let study = load(&fitted(), &format!("{CALM}{paths}"));
    let names: Vec<&str> = study.columns()[7..]
        .iter()
        .map(|column| column.name.as_str())
        .collect();
    let expected = "block_smoothed_denominator_0 foil_aft_chord_tip_m foil_aft_panels foil_aft_tip_y_m foil_forward_incidence_deg \
        hull_station_0_beam_m mass_kg propulsion_speed_gain_per_s section_main_cm0 surface_aileron_command_smoothed";
    assert_eq!(names.join(" "), expected);
    assert_eq!(column(&study, "mass_kg"), [Some(5000.0), Some(7000.0)]);
    let edits = [
        ("\"6 t\"", "7000"),
        ("incidence = 0", "incidence = 2"),
        ("1.5, 1.8]", "1.8288, 1.8]\npanels = 7"),
        ("0.6, 0.4]", "0.6, 0.3]"),
        ("cl0 = 0.2", "cl0 = 0.2\ncm0 = -0.05"),
        ("smoothed = -2", "smoothed = -4"),
        ("beam = 1\n", "beam = 0.8\n"),
        ("[0.05, 1]", "[0.1, 1]"),
        ("speed_gain = 0.5", "speed_gain = 0"),
    ];
    let by_hand = edits
        .iter()
        .fold(fitted(), |craft, (old, new)| edit(&craft, old, new));
    assert_eq!(study.condition(1), load(&by_hand, CALM).condition(0));
}

#[test]
fn a_longer_strut_carries_its_foil_down() {
    let sweep = "[sweep.\"foil.strut.tip.z\"]\nvalues = [1.8, 2.3]\ncarry = [\"foil.aft.root.z\", \"foil.aft.tip.z\", \"flying_height\"]";
    let study = load(&fitted(), &format!("{CALM}{sweep}"));
    assert_eq!(study.axes().last().unwrap().role, Role::Craft);
    assert_eq!(study.condition(0).craft, *study.craft());
    let long = study.condition(1).craft;
    assert_eq!(
        [
            long.foils[2].tip[2],
            long.foils[1].root[2],
            long.foils[1].tip[2],
            long.flying_height
        ],
        [2.3, 2.3, 2.3, 1.5]
    );
}

#[test]
fn a_million_conditions_are_made_on_demand() {
    let sweep = "hs = { from = 0.01, to = 1, count = 100 }\nheading = { from = 1, to = 100, step = 1 }\ncg_shift_x = { from = 0.01, to = 1, step = 0.01 }";
    let study = load(PLAIN, &edit(WAVES, "hs = 1", sweep));
    assert_eq!(study.condition_count(), 1_000_000);
    let cells = study.cells(123_456);
    assert_eq!(
        [&cells[0], &cells[2], &cells[4]].map(Cell::number),
        [0.13, 35.0, 0.57].map(Some)
    );
}

#[test]
fn a_coordinated_turn_banks_by_its_speed_and_rate() {
    let schedule = r#"
        schedule = [
          { at = 30, speed = "20 m/s" },
          { at = 10, over = 2, turn_rate = "0.2 rad/s", turn = "coordinated", height = "20 cm" },
          { at = 50, turn_rate = 0, height = 0 },
        ]
        [sweep]
        speed = "10 m/s""#;
    let ramps = load(&fitted(), schedule).condition(0).schedule;
    let changes = |command| {
        ramps
            .iter()
            .filter(|ramp| ramp.command == command)
            .map(|ramp| (ramp.start, ramp.change))
            .collect::<Vec<_>>()
    };
    assert_eq!(changes(Command::Height), [(10.0, 0.2), (50.0, -0.2)]);
    assert_eq!(changes(Command::Speed), [(30.0, 10.0)]);
    // atan(2 / g) = 0.20118 and atan(4 / g) = 0.38729.
    let roll = changes(Command::Roll);
    assert_eq!(roll.len(), 3);
    for ((_, change), expected) in roll.into_iter().zip([0.20118, 0.38729 - 0.20118, -0.38729]) {
        assert_close(change, expected, 1e-4);
    }
}

#[test]
fn a_disturbance_is_watched_from_the_start() {
    let condition = load(
        PLAIN,
        &format!("[initial]\nheave = \"10 cm\"\npitch_rate = 180\n{CALM}"),
    )
    .condition(0);
    assert_eq!(
        (condition.settle, condition.disturbance.displacement[2]),
        (0.0, 0.1)
    );
    assert_eq!(condition.disturbance.rate[4], std::f64::consts::PI);
}

#[test]
fn millions_of_conditions_are_warned_of_with_the_memory_that_merging_takes() {
    let warnings = |speeds: u32| {
        let sweep = format!(
            "[sweep]\nspeed = {{ from = \"20 kn\", to = \"30 kn\", count = {speeds} }}\n\
             cg_shift_x = {{ from = 0, to = 0.1, count = 1000 }}"
        );
        crate::warnings(&load(PLAIN, &sweep))
    };
    assert!(warnings(5000).contains("5000000 conditions takes about 1.0 GB"));
    assert!(!warnings(2000).contains("GB"));
}
