//! Operability over a time series: by month, and with the headings that its directions give.

use crate::made_up::{Model, Site};
use crate::{assert_near, rows};
use foilborne_results::TableName;
use serde_json::Value;

/// Limits of 3 m in head seas, 2 m from port, 1 m from starboard and 0.5 m from astern.
const BY_HEADING: Model = |run| {
    let limit = match run.heading as u32 {
        180 => 3.0,
        90 => 2.0,
        270 => 1.0,
        _ => 0.5,
    };
    run.set("roll_rms_deg", run.hs / limit);
};

/// Each sea is its month, its Hs and where it comes from. Gives the year's row and the months'.
fn operability(headings: &str, course: &str, seas: &[(u8, f64, f64)]) -> (Value, Vec<Value>) {
    let site = Site::new();
    let row = |(day, (month, hs, from)): (usize, &(u8, f64, f64))| {
        format!("2020-{month:02}-{:02},{hs},8,{from}\n", day + 1)
    };
    site.write(
        "series.csv",
        &format!(
            "time,hs,tp,mwd\n{}",
            String::from_iter(seas.iter().enumerate().map(row))
        ),
    );
    let study = format!(
        "hs = [0.25, 4]\ntp = 8\nspeed = '25 kn'\nheading = {headings}\n\
         [criteria]\nroll_rms_deg = 1\n[operability]\nscatter = 'series.csv'\n{course}"
    );
    let analysis = site.complete(&site.study("2", &study), BY_HEADING).0;
    (
        rows(&analysis, TableName::Operability).remove(0),
        rows(&analysis, TableName::Months),
    )
}

const ALL_ROUND: &str = "[0, 90, 180, 270]";

#[test]
fn each_sea_is_judged_at_the_heading_that_its_own_direction_gives() {
    // The high seas all come from the west. Weighing headings apart from heights would give 75% on any course.
    let seas = [
        (1, 2.5, 270.0),
        (1, 2.5, 270.0),
        (7, 0.4, 90.0),
        (7, 0.4, 90.0),
    ];
    for (course, expected) in [("270", 100.0), ("90", 50.0), ("[90, 270]", 75.0)] {
        let (year, _) = operability(ALL_ROUND, &format!("course = {course}"), &seas);
        assert_near(&year["operability_pct"], expected);
    }
}

#[test]
fn seas_from_the_west_meet_a_northbound_craft_on_its_port_side() {
    let seas = [(1, 1.5, 270.0)];
    let share =
        |headings, course| operability(headings, course, &seas).0["operability_pct"].clone();
    assert_near(&share(ALL_ROUND, "course = 0"), 100.0);
    assert_near(&share(ALL_ROUND, "course = 180"), 0.0);
    // A sweep of one side stands for the other.
    assert_near(&share("[0, 90, 180]", "course = 180"), 100.0);
    // A third of the way from the bow to the starboard beam.
    assert_near(&share(ALL_ROUND, "course = 240"), 200.0 / 3.0);
}

#[test]
fn seas_far_from_any_swept_heading_are_not_covered() {
    let seas = [
        (1, 1.0, 0.0),
        (1, 1.0, 40.0),
        (2, 1.0, 50.0),
        (2, 1.0, 180.0),
    ];
    let (year, months) = operability("180", "course = 0", &seas);
    assert_near(&year["operability_pct"], 50.0);
    assert_near(&year["uncovered_pct"], 50.0);
    assert_near(&months[1]["uncovered_pct"], 100.0);
}

#[test]
fn a_sea_without_a_direction_is_met_as_the_others_are() {
    let seas = [
        (1, 0.4, 0.0),
        (1, 0.4, 0.0),
        (1, 0.4, 0.0),
        (1, 0.4, 180.0),
        (2, 2.5, 999.0),
    ];
    let (_, months) = operability(ALL_ROUND, "course = 0", &seas);
    assert_near(&months[1]["operability_pct"], 75.0);
}

#[test]
fn each_month_has_its_own_share_and_together_they_give_the_years() {
    let seas = [(1, 3.5, 0.0), (1, 2.5, 0.0), (1, 1.5, 0.0), (7, 0.7, 0.0)];
    let (year, months) = operability(ALL_ROUND, "", &seas);
    assert_eq!(
        Vec::from_iter(months.iter().map(|row| (&row["month"], &row["sea_states"]))),
        [(&1.into(), &3.into()), (&7.into(), &1.into())]
    );
    assert_near(&months[0]["operability_pct"], (0.0 + 25.0 + 50.0) / 3.0);
    assert_near(&months[1]["operability_pct"], 75.0);
    assert_near(&year["operability_pct"], (25.0 + 50.0 + 75.0) / 4.0);
}
