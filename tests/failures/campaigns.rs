//! Failures beside the intact craft, in the tables and the report.

use crate::*;
use common::Table;
use std::fs;

const INTACT: &str = "runs = 3\nsettle = 8\nduration = 16\n\
    sea = { spectrum = 'jonswap', tp = 4, components = 64 }\n\
    sweep = { hs = [0.2, 0.4], heading = 150, speed = '22 kn' }\n\
    criteria.preset = 'hsc-level-1'\n";
const DIVE: &str = "[[failure]]\nname = 'dive'\nat = 4\nsurface = 'elevator'\nkind = 'hard-over'\n\
    to = 'max'\nreaction = { after = 1, throttle = 0 }\n";
const POD: &str = "[[failure]]\nname = 'pod'\nat = 4\nfor = 1\nthruster = 'port'\nkind = 'lost'\n";

fn bytes(site: &Site) -> Vec<u8> {
    fs::read(site.path().join("out/runs.parquet")).unwrap()
}

#[test]
fn failed_craft_follow_the_intact_one_on_its_seas_and_stay_out_of_its_envelope() {
    let (alone, site) = (
        Site::new(&taxi(), INTACT),
        Site::new(&taxi(), &format!("{INTACT}{DIVE}{POD}")),
    );
    let ((_, intact), (conditions, runs)) = (alone.run(), site.run());
    let names = ["none", "dive", "pod"].map(|name| [name; 6]).concat();
    assert_eq!(runs.words("failure"), names);
    assert_eq!(conditions.len(), 6);
    assert_eq!(conditions[2]["failure"], "dive");
    for column in [
        "accel_horizontal_peak_g",
        "bow_struts_bending_range_n_m",
        "condition_key",
    ] {
        assert_eq!(runs.numbers(column)[..6], intact.numbers(column));
    }
    let waves = runs.numbers("wave_rms_m");
    (0..6).for_each(|run| assert_near(waves[12 + run], waves[run], 0.05));
    let envelope =
        |site: &Site| common::json(site.path(), &["report", "out", "--table", "envelope"]);
    assert_eq!(envelope(&site), envelope(&alone));

    assert_eq!(runs.words("outcome"), ["completed"; 18]);
    assert_eq!(
        runs.words("ending"),
        ["flying", "landed", "flying"].map(|end| [end; 6]).concat()
    );
    let slams = runs.numbers("hull_impact_force_peak_n");
    assert!(
        (slams.iter().enumerate()).all(|(row, &force)| (force > 0.0) == (6..12).contains(&row))
    );

    let points = ["", "helm_", "aft_bench_"]
        .map(|point| runs.numbers(&format!("{point}accel_horizontal_peak_g")));
    let [in_lower_sea, worst] = [9, 12].map(|end| {
        (points.iter().flat_map(|peaks| &peaks[6..end])).fold(0.0, |most, peak| peak.max(most))
    });
    let level = |peak: f64| ["1", "2", "none"][[0.2, 0.35].partition_point(|&most| most < peak)];
    let level = match [in_lower_sea, worst].map(level) {
        [lower, both] if lower == both => both.to_owned(),
        [lower, both] => format!("{both} ({lower} up to 0.2 m)"),
    };
    let summary = common::succeeds(site.path(), &["report", "out"]);
    let mut rows = summary.lines().filter(|line| line.starts_with("dive"));
    let cells = Vec::from_iter(rows.next().unwrap().split_whitespace());
    assert_near(cells[1].parse().unwrap(), worst, 0.005);
    let verdict = Vec::from_iter(rows.next().unwrap().split_whitespace());
    assert_eq!(verdict.join(" "), format!("dive {level} 6 landed of 6"));
    let page = fs::read_to_string(site.path().join("out/report.html")).unwrap();
    assert!(page.contains("Level met") && page.contains("6 landed of 6"));

    // Of the intact craft alone, which passes in both seas.
    let bendings = runs.numbers("bow_wings_bending_peak_n_m");
    let largest = bendings[..6].iter().copied().fold(0.0, f64::max);
    let (_, row) = page.split_once("Bending moment (bow_wings)").unwrap();
    assert!(
        row[..100].contains(&format!(">{largest:.0} N m<")),
        "{largest}"
    );
}

#[test]
fn capsize_after_a_failure_and_a_fall_without_a_hull_are_crashes() {
    let roll = "[[failure]]\nname = 'roll'\nat = 4\nsensor = 'roll'\nkind = 'bias'\nvalue = 30\n";
    let tender = format!("crash.roll = 6\n{}", taxi());
    let (_, runs) = Site::new(&tender, &format!("{INTACT}{roll}")).run();
    assert_eq!(runs.words("outcome")[6..], ["crashed"; 6]);
    assert_eq!(runs.words("ending")[6..], ["capsized"; 6]);

    let craft = taxi();
    let (start, end) = (
        craft.find("[hull]").unwrap(),
        craft.find("[[thruster]]").unwrap(),
    );
    let bare = [&craft[..start], &craft[end..]].concat();
    let (_, runs) = Site::new(&bare, &format!("{INTACT}{DIVE}")).run();
    assert_eq!(runs.words("outcome")[6..], ["crashed"; 6]);
}

#[test]
fn noise_and_failures_give_the_same_bytes_however_the_work_is_done() {
    let study = format!("{INTACT}{DIVE}{POD}");
    let flown = |flags: &[&str], instructions: Option<&str>| {
        let site = Site::new(&taxi(), &study);
        let mut run = common::foilborne(
            site.path(),
            &[&["run", "study.toml", "-o", "out"], flags].concat(),
        );
        run.envs(instructions.map(|name| ("FOILBORNE_SIMD", name)));
        run.output().unwrap().status.success().then(|| bytes(&site))
    };
    let expected = flown(&["--threads", "1"], None);
    assert!(expected.is_some());
    assert!(flown(&["--threads", "3", "--chunk-size", "2"], None) == expected);
    assert!(flown(&[], Some("portable")) == expected);
    // Not every processor has it.
    assert!(flown(&[], Some("avx2")).is_none_or(|bytes| Some(bytes) == expected));

    let grown = Site::new(&taxi(), INTACT);
    for failures in ["", POD, &format!("{DIVE}{POD}")] {
        fs::write(
            grown.path().join("study.toml"),
            format!("craft = 'craft.toml'\n{INTACT}{failures}"),
        )
        .unwrap();
        grown.run();
    }
    assert!(Some(bytes(&grown)) == expected);
    let later = format!(
        "craft = 'craft.toml'\n{}",
        study.replace("at = 4", "at = 5")
    );
    fs::write(grown.path().join("study.toml"), later).unwrap();
    let refusal = common::messages(grown.path(), &["run", "study.toml", "-o", "out"], 2);
    assert!(refusal.contains("failure \"dive\""), "{refusal}");
}

#[test]
fn noise_makes_runs_in_calm_water_differ_and_the_foils_carry_the_weight() {
    let site = Site::new(&taxi(), "settle = 5\nduration = 5\nsweep.speed = '22 kn'");
    let (conditions, _) = site.run();
    let runs = Table::read(&site.path().join("out/runs.parquet"));
    let shaking = runs.numbers("accel_z_rms_g");
    assert!(shaking.len() == 32 && shaking[0] != shaking[1]);
    assert!(number(&conditions[0]["accel_z_rms_high_g"]) > number(&conditions[0]["accel_z_rms_g"]));

    let history = site.history();
    let mean =
        |name| history.numbers(name).iter().sum::<f64>() / history.numbers(name).len() as f64;
    // The bow wings are a pair, and the halves of the stern wing meet.
    let carried = 2.0 * mean("bow_wings_force_n") + mean("stern_wing_force_n");
    assert_near(carried, 4500.0 * 9.80665, 0.005);
    assert_near(mean("bow_struts_force_n"), mean("bow_wings_force_n"), 0.005);
    assert_near(
        mean("power_w"),
        mean("thrust_n") * mean("speed_m_s") / 0.68,
        1e-3,
    );
}

#[test]
fn levels_of_the_code_hold_at_every_point_and_loads_take_units() {
    let study = "runs = 1\nduration = 1\nsweep.speed = '22 kn'\n[criteria]\npreset = 'hsc-level-2'\n\
        stern_wing_bending_peak = '2 kN m'\npower_mean = '80 kW'\nelevator_hinge_range = '100 lbf ft'";
    let site = Site::new(&taxi(), study);
    assert_eq!(site.run().0[0]["governing"], "stern_wing_bending_peak_n_m");
    let page = fs::read(site.path().join("out/conditions.parquet")).unwrap();
    let text = String::from_utf8_lossy(&page);
    for limit in [
        r#""accel_horizontal_peak_g":{"max":0.35}"#,
        r#""aft_bench_accel_horizontal_peak_g":{"max":0.35}"#,
        r#""power_mean_w":{"max":80000.0}"#,
        r#""elevator_hinge_range_n_m":{"max":135.58"#,
    ] {
        assert!(text.contains(limit), "{limit}");
    }
}

#[test]
fn examples_are_sound() {
    for study in [
        "examples/ferry/failures.toml",
        "examples/catamaran/study.toml",
    ] {
        assert_eq!(
            common::messages(&common::in_repository(""), &["check", study], 0),
            ""
        );
    }
}
