//! Whole searches on the starter craft.

use crate::common::site::{Site, number};
use crate::common::{Table, succeeds};
use crate::{WAVES, after, assert_says, launch, read, stability, tune, words, zeroed};

#[test]
fn gains_of_zero_become_mirrored_and_sound_at_every_speed_and_cg() {
    let study = WAVES.replace(
        "\"26 kn\"",
        "[\"23 kn\", \"29 kn\"], cg_shift_x = [-0.2, 0, 0.2]",
    );
    let site = Site::new(
        &zeroed(&launch(&[])),
        &format!("{study}tune.phase_margin = 45"),
    );
    let tuned = tune(&site, "2s");
    assert_eq!(
        (&tuned["before"]["verdict"], &tuned["verdict"]),
        (&"unstable".into(), &"better".into())
    );
    let reports = stability(&site, "tuned/study.toml");
    assert_eq!(reports.len(), 6);
    for report in &reports {
        assert_eq!(report["verdict"], "stable");
        let loops = report["margins"].as_object().unwrap();
        assert_eq!(loops.len(), 4);
        for margins in loops.values() {
            assert!(
                margins["gain_margin_db"]
                    .as_f64()
                    .is_none_or(|margin| margin >= 6.0)
            );
            assert!(
                margins["phase_margin_deg"]
                    .as_f64()
                    .is_none_or(|margin| margin >= 45.0)
            );
        }
    }
    for (signal, sign) in [
        ("pitch", 1.0),
        ("pitch_rate", 1.0),
        ("roll", -1.0),
        ("roll_rate", -1.0),
    ] {
        let [port, starboard] = ["port", "starboard"]
            .map(|side| after(&tuned, &format!("surface.{side}_flap.command.{signal}")));
        assert!(port != 0.0 && port == sign * starboard, "{signal}");
    }

    let candidates = Table::read(&site.path().join("tuned/candidates.parquet"));
    let (stages, gains) = (
        candidates.words("stage"),
        candidates.numbers("surface_rudder_command_heading"),
    );
    assert!(stages.iter().filter(|stage| *stage == "flown").count() >= 48);
    assert_eq!((gains[0], stages[0].as_str()), (0.0, "original"));
    assert_eq!(
        gains.last(),
        Some(&after(&tuned, "surface.rudder.command.heading"))
    );
    assert_says(
        &read(&site, "tuned/tune.html"),
        &[
            "is better",
            "Which numbers mattered",
            "surface.rudder.command.heading",
        ],
    );
}

#[test]
fn a_flying_height_is_raised_out_of_the_waves_and_held_gains_stay() {
    let craft = launch(&[("flying_height = 0.8", "flying_height = \"300 mm\"")]);
    let study = format!(
        "{WAVES}tune = {{ gains = false, flying_height = [0.25, 0.8], cg_shift_x = [-0.1, 0.1] }}"
    );
    let site = Site::new(&craft, &study.replace("hs = 0.5", "hs = 0.8"));
    let tuned = tune(&site, "1s");
    let height = after(&tuned, "flying_height");
    assert!((0.5..=0.8).contains(&height), "{height}");
    assert_eq!(tuned["verdict"], "better");
    assert_eq!(after(&tuned, "surface.rudder.command.heading"), -0.6);
    assert_says(
        &read(&site, "tuned/craft.toml"),
        &[&format!("flying_height = \"{height} m\"")],
    );
    let trim = &stability(&site, "tuned/study.toml")[0]["trim"];
    assert!((number(&trim["height_m"]) - height).abs() < 1e-9);
}

#[test]
fn operability_is_that_of_a_campaign_and_failures_are_not_flown() {
    let study = r#"
        runs = 32
        duration = 30
        settle = 10
        sea = { spectrum = "jonswap", components = 16 }
        sweep = { hs = [0.2, 0.5, 0.8], tp = [4, 6], heading = [90, 180], speed = "26 kn" }
        criteria.bow_accel_z_rms_g = 0.06
        operability = { scatter = "site.csv", heading_weights = { 90 = 1, 180 = 3 } }
        tune = { gains = false, "surface.forward_flap.command.climb" = [-12, -3] }
    "#;
    let failure = "failure = [{ name = 'flap', at = 1, surface = 'port_flap', kind = 'hard-over', to = 'max' }]";
    let site = Site::new(&launch(&[]), &format!("{study}{failure}"));
    let scatter = "Hs (m) \\ Tp (s),3.5-4.5,4.5-5.5,5.5-6.5\n0-0.2,4,2,1\n0.2-0.4,3,5,2\n0.4-0.6,1,3,3\n0.6-0.8,,1,2\n0.8-1,,,1";
    std::fs::write(site.path().join("site.csv"), scatter).unwrap();
    let tuned = tune(&site, "5s");
    assert_eq!(tuned["objective"], "operability");
    assert_eq!(tuned["comparisons"][1]["before"], 0.0);
    let intact = read(&site, "study.toml").replace(failure, "");
    std::fs::write(site.path().join("study.toml"), intact).unwrap();
    succeeds(site.path(), &words("run study.toml -o out"));
    let campaign =
        Table::read(&site.path().join("out/operability.parquet")).numbers("operability_pct")[0];
    let own = number(&tuned["comparisons"][0]["before"]);
    assert!(
        (20.0..90.0).contains(&campaign) && (own - campaign).abs() < 3.0,
        "{own} for {campaign}"
    );
}
