//! Per cent operability, against sums made by hand.

use crate::made_up::{Model, Site, study_text};
use crate::{assert_near, rows};
use foilborne_results::{Caveat, TableName};
use serde_json::Value;

const SWEEP: &str = "hs = [1, 2, 3, 4]\ntp = [6, 10]\nspeed = \"25 kn\"";

/// Roll is limited to 1 degree.
fn operability(headings: &str, settings: &str, scatter: &str, model: Model) -> Value {
    let site = Site::new();
    site.write("scatter.csv", scatter);
    let judged = format!(
        "[criteria]\nroll_rms_deg = 1\n[operability]\nscatter = \"scatter.csv\"\n{settings}"
    );
    let study = site.study("2", &format!("{SWEEP}\nheading = {headings}\n{judged}"));
    rows(&site.complete(&study, model).0, TableName::Operability).remove(0)
}

/// Limits of 1.75 m at a peak period of 6 s, and 3.25 m at 10 s.
const BY_PERIOD: Model = |run| {
    run.set(
        "roll_rms_deg",
        run.hs / if run.tp == 6.0 { 1.75 } else { 3.25 },
    )
};

#[test]
fn cells_under_the_limit_are_operable_and_those_outside_the_sweep_are_counted() {
    let scatter = "Hs\\Tp,6,10,14\n0.5,5,5,0\n1.5,10,10,3\n2.5,20,15,0\n3.5,10,15,0\n4.5,2,5,0";
    let row = operability("180", "", scatter, BY_PERIOD);
    assert_near(
        &row["operability_pct"],
        5.0 + 10.0 * 0.75 + 5.0 + 10.0 + 15.0 + 15.0 * 0.25,
    );
    assert_near(&row["uncovered_pct"], 3.0 + 2.0 + 5.0);
    assert_near(&row["below_sweep_pct"], 10.0);
    assert_near(&row["speed_m_s"], 25.0 * 1852.0 / 3600.0);
}

#[test]
fn a_period_between_two_swept_ones_is_shared_between_them() {
    let row = operability("180", "", "Hs\\Tp,7,9\n1.5,0,20\n2.5,80,0", BY_PERIOD);
    assert_near(
        &row["operability_pct"],
        20.0 * (0.75 + 0.25 * 0.75) + 80.0 * 0.25,
    );
}

#[test]
fn a_cell_is_shared_between_all_the_periods_that_lie_in_it() {
    let row = operability("180", "", "Hs\\Tp,4-12\n0-4,100", BY_PERIOD);
    assert_near(&row["operability_pct"], 25.0 * (1.75 + 3.25) / 2.0);
}

#[test]
fn a_table_in_tz_is_laid_over_a_sweep_in_tp_by_the_spectrums_shape() {
    // JONSWAP with gamma 3.3 has Tz 7.541 s at Tp 9.7 s, so Tz 6.219 s is Tp 8 s.
    let row = operability("180", "", "Hs\\Tz,6.219,7\n1.5,0,0\n2.5,100,0", BY_PERIOD);
    assert!(
        (row["operability_pct"].as_f64().unwrap() - 50.0).abs() < 0.2,
        "{row}"
    );
}

#[test]
fn headings_on_one_side_stand_for_both_unless_weights_are_given() {
    let scatter = "Hs\\Tp,6,10\n1,25,25\n2,25,25";
    let beam_fails: Model =
        |run| run.set("roll_rms_deg", if run.heading == 90.0 { 2.0 } else { 0.5 });
    let share = |headings, settings| {
        operability(headings, settings, scatter, beam_fails)["operability_pct"].clone()
    };
    assert_near(&share("[0, 90, 180]", ""), 50.0);
    assert_near(&share("[0, 90, 180, 270]", ""), 75.0);
    assert_near(
        &share(
            "[0, 90, 180]",
            "heading_weights = { 0 = 1, 90 = 1, 180 = 8 }",
        ),
        90.0,
    );
}

#[test]
fn a_sea_that_passes_above_one_that_fails_is_operable() {
    let scatter = "Hs\\Tp,6,10\n1,10,0\n2,20,0\n3,30,0\n4,40,0";
    let row = operability("180", "", scatter, |run| {
        run.set("roll_rms_deg", if run.hs == 2.0 { 3.0 } else { 0.5 });
    });
    // Roll passes its limit a fifth of the way from either neighbour.
    assert_near(
        &row["operability_pct"],
        10.0 * 0.7 + 30.0 * 0.7 + 40.0 * 0.5,
    );
}

#[test]
fn undecided_conditions_lie_between_the_ends_of_the_interval() {
    let scatter = "Hs\\Tp,6,10\n0-4,100,0";
    let row = operability("180", "", scatter, |run| {
        let near_the_limit = [0.94, 0.98][run.index as usize];
        run.set(
            "roll_rms_deg",
            [0.5, near_the_limit, near_the_limit + 0.08, 2.0][run.hs as usize - 1],
        );
    });
    // The seas of 2 and 3 m are undecided, and their estimates cross the limit half way.
    let share = |key: &str| row[key].as_f64().unwrap();
    assert!(
        (25.0..50.0).contains(&share("operability_low_pct")),
        "{row}"
    );
    assert!((share("operability_pct") - 62.5).abs() < 0.1, "{row}");
    assert!(
        (75.0..100.0).contains(&share("operability_high_pct")),
        "{row}"
    );
}

#[test]
fn each_record_of_a_measured_sea_counts_once() {
    let site = Site::new();
    let record = |hs: f64| {
        // A triangle of this peak over 0.1 Hz has a variance of Hs²/16.
        let peak = hs * hs / 16.0 / 0.05;
        format!("r{hs},0.05,0\nr{hs},0.1,{peak}\nr{hs},0.15,0\n")
    };
    let records: String = [1.0, 3.0, 1.5, 2.5, 0.5].map(record).concat();
    site.write(
        "buoy.csv",
        &format!("record,frequency (Hz),density (m2/Hz)\n{records}"),
    );
    let sweep = "heading = [0, 180]\nspeed = [\"25 kn\", \"27 kn\"]\n[criteria]\nroll_rms_deg = 2";
    let text = study_text("2", sweep).replace("spectrum = \"jonswap\"", "file = \"buoy.csv\"");
    let (analysis, _) = site.complete(&site.load(&text), |run| {
        run.set(
            "roll_rms_deg",
            if run.heading == 0.0 { 0.1 } else { run.hs },
        );
    });
    let table = rows(&analysis, TableName::Operability);
    assert_eq!((table.len(), analysis.envelope.len()), (2, 0));
    assert_near(&table[1]["operability_pct"], (100.0 + 60.0) / 2.0);
}

#[test]
fn a_swell_from_one_side_is_not_mirrored_in_silence() {
    let warns = |headings: &str, swell: &str| {
        let site = Site::new();
        site.write("scatter.csv", "Hs\\Tp,6,10\n1,10,0\n2,20,0");
        let rest = format!("[operability]\nscatter = \"scatter.csv\"\n{swell}");
        let study = site.study("2", &format!("{SWEEP}\nheading = {headings}\n{rest}"));
        let caveats = site.complete(&study, |_| {}).0.caveats;
        caveats.contains(&Caveat::MirroredHeadings)
    };
    let swell = "[swell]\nhs = 1\ntp = 14\noffset = 60";
    assert!(warns("[0, 90, 180]", swell));
    assert!(!warns("[0, 90, 180]", ""));
    assert!(!warns("[0, 90, 180, 270]", swell));
}
