//! Judging stored runs again, and what is printed.

use crate::common::{Table, json, messages, succeeds};
use crate::{RUN, SMALL, site};
use std::fs;

#[test]
fn report_applies_new_criteria_and_a_scatter_table_to_a_moved_folder() {
    let site = site(SMALL);
    let folder = site.path();
    let printed = succeeds(folder, &RUN);
    assert!(
        printed.starts_with("Deep foil: 6 pass, 0 undecided, 0 fail"),
        "{printed}"
    );
    assert!(
        printed.contains("no [criteria]") && printed.contains("port beam"),
        "{printed}"
    );
    fs::rename(folder.join("out"), folder.join("moved")).unwrap();
    fs::remove_file(folder.join("craft.toml")).unwrap();
    let runs = fs::read(folder.join("moved/runs.parquet")).unwrap();

    fs::write(
        folder.join("strict.toml"),
        "[criteria]\naccel_z_rms_g = 0.004",
    )
    .unwrap();
    fs::write(
        folder.join("seas.csv"),
        "Hs\\Tp,8,12\n0.1,40,0\n0.2,30,0\n0.4,20,10",
    )
    .unwrap();
    let report = [
        "report",
        "moved",
        "--criteria",
        "strict.toml",
        "--scatter",
        "seas.csv",
    ];
    let printed = succeeds(folder, &report);
    assert!(
        printed.starts_with("Deep foil: 3 pass, 0 undecided, 3 fail"),
        "{printed}"
    );
    assert!(printed.contains("do not cover 20.0%"), "{printed}");
    let verdicts = Table::read(&folder.join("moved/conditions.parquet")).words("verdict");
    assert_eq!(verdicts, ["pass", "pass", "pass", "fail", "fail", "fail"]);
    // The bins are 0.05 to 0.15, 0.15 to 0.3 and 0.3 to 0.5 m. Beam seas count twice, for port and
    // starboard.
    let limits = Table::read(&folder.join("moved/envelope.parquet")).numbers("limiting_hs_m");
    let beam = 40.0 + 30.0 * (limits[0] - 0.15) / 0.15;
    let head = 40.0 * (limits[1] - 0.05) / 0.1;
    let rows = json(folder, &[&report[..], &["--table", "operability"]].concat());
    assert!(
        (rows[0]["operability_pct"].as_f64().unwrap() - (2.0 * beam + head) / 3.0).abs() < 1e-9
    );

    assert_eq!(json(folder, &["report", "moved"])[5]["verdict"], "pass");
    assert!(!folder.join("moved/operability.parquet").exists());
    assert!(fs::read(folder.join("moved/runs.parquet")).unwrap() == runs);

    fs::write(
        folder.join("strict.toml"),
        "[criteria]\naccel_z_rsm_g = 0.004",
    )
    .unwrap();
    assert!(messages(folder, &report, 2).contains("strict.toml:2"));
}

#[test]
fn a_thousand_conditions_are_printed_on_a_few_screens() {
    let sweep = SMALL
        .replace("runs = 8", "runs = 1\nsettle = 20")
        .replace("5 min", "10 s")
        .replace("[0.1, 0.2, 0.4]", "{ from = 0.1, to = 1, step = 0.1 }")
        .replace("tp = 8", "tp = { from = 5, to = 9.5, step = 0.5 }")
        .replace("[90, 180]", "{ from = 0, to = 180, step = 20 }");
    let site = site(&sweep);
    let printed = succeeds(site.path(), &RUN);
    assert!(
        printed.contains("of 1000 conditions") && printed.contains("the lowest over"),
        "{printed}"
    );
    assert!(printed.lines().count() < 40, "{printed}");
    let long = succeeds(site.path(), &["report", "out", "--long"]);
    assert!(long.lines().count() > 1100, "{long}");
    for line in printed.lines().chain(long.lines()) {
        assert!(line.chars().count() <= 100, "{line}");
    }
    let mut last = printed.lines().rev().take(3);
    assert!(
        last.any(|line| Some(line) == printed.lines().next()),
        "{printed}"
    );
}

#[test]
fn one_run_settles_rates_and_crashes_in_regular_waves_but_not_in_random_ones() {
    let criteria = "[criteria]\nbroaches_per_hour = 1\ncrash_probability = 0.01";
    let regular = "duration = 60\n[sea]\nspectrum = \"regular\"\n\
                   [sweep]\nheight = 0.2\nperiod = 8\nspeed = \"15 m/s\"";
    let row = &json(site(&format!("{regular}\n{criteria}")).path(), &RUN)[0];
    assert_eq!(row["verdict"], "pass");
    assert_eq!(row["broaches_high_per_hour"], 0.0);
    assert_eq!(row["crash_probability_high"], 0.0);
    assert_eq!(row["accel_z_peak_p90_high_g"], row["accel_z_peak_g"]);

    // A calm first condition says nothing of the others.
    let random = SMALL.replace("runs = 8", "runs = 1").replace("0.1,", "0,");
    let rows = json(site(&format!("{random}\n{criteria}")).path(), &RUN);
    assert_eq!(rows[5]["verdict"], "undecided");
    assert_eq!(
        rows[5].get("accel_z_rms_high_g"),
        Some(&serde_json::Value::Null)
    );
}

#[test]
fn the_summary_keeps_the_units_of_the_study_file() {
    let study = SMALL
        .replace(
            "[0.1, 0.2, 0.4]",
            "{ from = \"0.2 ft\", to = \"2 ft\", resolution = \"0.1 ft\" }",
        )
        .replace("\"15 m/s\"", "\"54 km/h\"\nmass = [\"6 t\", \"7 t\"]");
    let site = site(&format!("{study}\n[criteria]\nwave_rms_m = \"0.25 ft\""));
    let printed = succeeds(site.path(), &RUN);
    // Hs is four times the RMS of the waves.
    let (_, limit) = printed
        .split_once("it can operate up to Hs ")
        .expect(&printed);
    let (_, interval) = limit.split_once("(95%: ").expect(&printed);
    let (low, high) = interval
        .split_once(')')
        .unwrap()
        .0
        .split_once(" to ")
        .unwrap();
    let [low, high] = [low, high].map(|end| end.parse::<f64>().unwrap());
    assert!((low..high).contains(&1.0) && high - low < 0.2, "{printed}");
    for words in ["54 km/h, mass 7 t", "limit ft", "cannot be told apart"] {
        assert!(printed.contains(words), "{printed}");
    }
    assert!(
        !printed.contains(" kn") && !printed.contains("kg"),
        "{printed}"
    );
}

#[test]
fn a_criterion_that_the_runs_cannot_show_is_named_first_and_never_called_operable() {
    let judged = "[criteria]\nbroaches_per_hour = 5\n[operability]\nscatter = \"seas.csv\"";
    let site = site(&format!("{SMALL}\n{judged}"));
    fs::write(
        site.path().join("seas.csv"),
        "Hs\\Tp,7-9\n0-0.4,80\n0.4-0.8,20",
    )
    .unwrap();
    // No event in 5 minutes bounds the rate at 88 an hour.
    for command in [&["check", "study.toml"][..], &RUN] {
        let said = messages(site.path(), command, 0);
        for words in [
            "broaches_per_hour <= 5 cannot pass",
            "18 runs",
            "misses 20.0%",
        ] {
            assert!(said.contains(words), "{said}");
        }
    }
    let checked = &json(site.path(), &["check", "study.toml"])[0];
    assert_eq!(checked["cannot_pass"][0]["runs_needed"], 18);

    let page = fs::read_to_string(site.path().join("out/report.html")).unwrap();
    for text in [succeeds(site.path(), &["report", "out"]), page] {
        assert!(
            text.contains("not shown to pass") && text.contains("alone suggest 80.0%"),
            "{text}"
        );
        assert!(!text.contains("can operate"), "{text}");
    }
}
