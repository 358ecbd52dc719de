//! What is said before flying, against what the flown campaign then shows.

use crate::made_up::{Model, Site};
use crate::{assert_near, rows};
use foilborne_results::{Forecast, TableName, Verdict};

const SWEEP: &str = "hs = [1, 2]\ntp = [6, 8]\nspeed = \"25 kn\"";

#[test]
fn the_runs_that_are_named_are_the_fewest_that_pass() {
    let spotless: Model = |run| run.set("broaches", 0.0);
    // No event bounds the count at 7.3, or at 3.69 crashes; 5% is in the table of Clopper and Pearson.
    for (criterion, needed) in [
        ("broaches_per_hour = 0.5", 30),
        ("crashes_per_hour = 0.2", 37),
        ("crash_probability = 0.05", 72),
        ("roll_rms_deg = 50", 2),
    ] {
        for runs in [needed - 1, needed] {
            let site = Site::new();
            let study = site.study(
                &runs.to_string(),
                &format!("{SWEEP}\n[criteria]\n{criterion}"),
            );
            let named = Forecast::of(&study)
                .unprovable
                .first()
                .map(|each| each.runs);
            assert_eq!(named, (runs < needed).then_some(needed), "{criterion}");
            let passes = site
                .complete(&study, spotless)
                .0
                .conditions
                .count(Verdict::Pass);
            assert_eq!(passes, if runs < needed { 0 } else { 4 }, "{criterion}");
        }
    }
}

#[test]
fn the_share_of_the_table_that_the_sweep_misses_is_known_before_flying() {
    let site = Site::new();
    site.write(
        "site.csv",
        "Hs\\Tp,5-7,7-9,9-11\n0-1.5,30,30,4\n1.5-2.5,10,20,6",
    );
    let study = site.study(
        "2",
        &format!("{SWEEP}\n[operability]\nscatter = \"site.csv\""),
    );
    let missed = Forecast::of(&study).missed.unwrap();
    for (found, expected) in [
        (missed.by_period, 10.0),
        (missed.by_height, 15.0),
        (missed.below, 40.0),
    ] {
        assert_near(&found.into(), expected);
    }
    let row = rows(&site.complete(&study, |_| {}).0, TableName::Operability).remove(0);
    assert_near(&row["uncovered_pct"], 25.0);
    assert_near(&row["below_sweep_pct"], 40.0);
}
