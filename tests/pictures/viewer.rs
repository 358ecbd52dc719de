//! What the viewer's page holds, against the same run's time history.

use crate::common::{Table, json, succeeds};
use crate::{WAVES, assert_near, assert_says, crashed, read, site, site_with, words};
use serde_json::Value;
use tempfile::TempDir;

const TAKE_OFF: &str = r#"
    manoeuvre = "take-off"
    duration = 40
    settle = 16
    sea = { spectrum = "jonswap", components = 32 }
    sweep = { hs = 1, tp = 8, heading = 150, speed = "43 kn" }
"#;

/// The page's scene, and the history.
fn filmed(site: &TempDir, command: &str) -> (Value, Table) {
    let command = format!("{command} --plot run.html -o run.parquet");
    succeeds(site.path(), &words(&command));
    let page = read(site, "run.html");
    let (_, scene) = page.split_once("type=\"application/json\">").unwrap();
    let scene = serde_json::from_str(scene.split_once("</script>").unwrap().0).unwrap();
    (scene, Table::read(&site.path().join("run.parquet")))
}

fn rows(list: &Value) -> Vec<Vec<f64>> {
    serde_json::from_value(list.clone()).unwrap()
}

fn starts(scene: &Value, label: &str) -> Vec<f64> {
    let events = scene["events"].as_array().unwrap().iter();
    let own = events.filter(|event| event["label"] == label);
    own.map(|event| event["start"].as_f64().unwrap()).collect()
}

/// The row of the history at a frame's time.
fn row_at(times: &[f64], frame: &[f64]) -> usize {
    times.partition_point(|&time| time < frame[0] - 1e-3)
}

#[test]
fn the_waves_that_are_drawn_are_those_that_the_craft_met() {
    for (study, flags) in [(WAVES, " --run 1"), (WAVES, " --from 5"), (TAKE_OFF, "")] {
        let (scene, history) = filmed(&site(study), &format!("simulate study.toml{flags}"));
        let (waves, ramp) = (rows(&scene["waves"]), &scene["ramp"]);
        let [calm, grown] = [0, 1].map(|end| ramp[end].as_f64().unwrap());
        let (times, met) = (history.numbers("time_s"), history.numbers("wave_m"));
        assert!(met.iter().any(|wave| wave.abs() > 0.3));
        for frame in rows(&scene["frames"]) {
            // The channel's probe is at the trimmed waterline, and swings with roll and pitch.
            let swing = |angle: f64| scene["cgHeight"].as_f64().unwrap() * angle.to_radians();
            let (time, x, y) = (
                frame[0],
                frame[1] + swing(frame[5]),
                frame[2] - swing(frame[4]),
            );
            let wave = |w: &Vec<f64>| w[0] * (w[1] * x + w[2] * y - w[3] * time + w[4]).cos();
            let share = ((time - calm) / (grown - calm)).min(1.0);
            let drawn = waves.iter().map(wave).sum::<f64>() * share * share * (3.0 - 2.0 * share);
            assert_near(drawn, met[row_at(&times, &frame)], 0.01);
        }
    }
}

#[test]
fn the_keel_is_drawn_at_the_hulls_clearance_from_rest_to_flight() {
    let calm = "manoeuvre = 'take-off'\nduration = 40\nsettle = 0\nsweep.speed = '43 kn'";
    let site = site(calm);
    let (scene, history) = filmed(&site, "simulate study.toml");
    let pieces = scene["pieces"].as_array().unwrap().iter();
    let hull = pieces.filter(|piece| piece["part"] == "hull");
    let corners: Vec<_> = hull.flat_map(|piece| rows(&piece["corners"])).collect();
    let [times, clearance] = ["time_s", "hull_clearance_m"].map(|name| history.numbers(name));
    assert!(clearance[0] < -1.0 && clearance[clearance.len() - 1] > 1.0);
    for frame in rows(&scene["frames"]) {
        let cg = scene["cgHeight"].as_f64().unwrap() + frame[3];
        let (sine, cosine) = frame[5].to_radians().sin_cos();
        let heights = corners.iter().map(|at| cg + at[0] * sine - at[2] * cosine);
        let lowest = heights.fold(f64::MAX, f64::min);
        assert_near(lowest, clearance[row_at(&times, &frame)], 0.05);
    }
    let row = json(site.path(), &words("simulate study.toml")).remove(0);
    let took_off = row["take_off_time_s"].as_f64().unwrap();
    assert_eq!(starts(&scene, "take-off"), [took_off]);
    assert_eq!(starts(&scene, "hull in the water"), [0.0]);
}

#[test]
fn each_counted_broach_is_marked() {
    let rough = WAVES.replace("[1, 2]", "5.5").replace("= 20", "= 120");
    let site = site(&rough);
    let (scene, _) = filmed(&site, "simulate study.toml");
    let row = json(site.path(), &words("simulate study.toml")).remove(0);
    let marks = starts(&scene, "broach of forward");
    let counted = marks.iter().filter(|&&time| time >= 0.0).count();
    assert!(counted > 0);
    assert_eq!(row["forward_broaches"], counted);
}

#[test]
fn a_crash_is_marked_on_the_last_frame() {
    let site = crashed(&WAVES.replace("[1, 2]", "[1, 4]"));
    let (scene, history) = filmed(&site, "replay out --condition 1 --run 1");
    let ending = &Table::read(&site.path().join("out/runs.parquet")).words("ending")[3];
    let end = history.numbers("time_s").pop().unwrap();
    assert_eq!(starts(&scene, &format!("crash: {ending}")), [end]);
    assert_near(rows(&scene["frames"]).pop().unwrap()[0], end, 1e-3);
}

#[test]
fn a_long_run_is_thinned_to_a_bounded_film_and_says_so() {
    let site = site("duration = '2 h'\nsweep.speed = '43 kn'");
    let command = "simulate study.toml --channels heave_m --interval 60";
    let frames = rows(&filmed(&site, command).0["frames"]);
    assert!((12_000..=24_001).contains(&frames.len()));
    assert_near(frames[frames.len() - 1][0], 7200.0, 0.1);
    assert_says(&read(&site, "run.html"), &["hides quick motions"]);
}

#[test]
fn the_page_fetches_nothing_and_no_name_can_end_its_script() {
    let name = "name = '</script><b>'";
    let changes = [("name = \"aft_struts\"", name)];
    let site = site_with(&WAVES.replace("[1, 2]", "9"), &changes);
    let (scene, _) = filmed(&site, "simulate study.toml");
    assert!(scene["events"].to_string().contains("</script><b>"));
    let page = read(&site, "run.html");
    assert_says(&page, &["default-src 'none'"]);
    assert_eq!(page.matches("</script>").count(), 2);
    assert!(!page.contains(" src=") && !page.contains(" href="));
}

#[test]
fn each_channel_has_a_chart_of_its_own_with_no_markers() {
    let site = site(WAVES);
    let command = "simulate study.toml --plot run.svg --channels";
    let channels = "bow_accel_z_g,accel_z_g,off_course_deg";
    succeeds(site.path(), &words(&format!("{command} {channels}")));
    let plot = read(&site, "run.svg");
    assert_eq!(plot.matches("stroke=\"#0072B2\"").count(), 3);
    assert_eq!(plot.matches("Time (s)").count(), 3);
    assert!(!plot.contains("<circle") && !plot.contains("<script"));
}

#[test]
fn a_failure_is_marked_and_brings_the_charts_of_its_loads() {
    let failure =
        "failure = [{ name = 'stuck', at = 3, for = 2, surface = 'rudder', kind = 'jam' }]";
    let site = site(&format!("{failure}{WAVES}"));
    let (scene, _) = filmed(&site, "simulate study.toml --condition 2");
    assert_eq!(starts(&scene, "failure: stuck"), [3.0]);
    assert_eq!(starts(&scene, "failure ends"), [5.0]);
    assert_says(
        &read(&site, "run.html"),
        &["forward_bending_n_m", "bow_accel_horizontal_g"],
    );
}
