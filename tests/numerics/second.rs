//! Folders that release 0.2.0 flew with numerics 2, from the studies in their `inputs/`.

use crate::common::Table;
use crate::{RUN, Site, assert_says};
use foilborne_core::NUMERICS;

/// A search with a time series and rare broaches.
const SEARCHED: &str = "numerics-2/searched";
/// Shard 0 of 2 of the same study.
const HALF: &str = "numerics-2/half";
/// A take-off, with a failure on the way.
const TAKE_OFF: &str = "numerics-2/take-off";

#[test]
fn finished_folders_give_the_answers_that_they_were_written_with() {
    let answers = [
        (SEARCHED, "conditions", "accel_z_rms_g"),
        (SEARCHED, "envelope", "limiting_hs_m"),
        (SEARCHED, "operability", "operability_pct"),
        (SEARCHED, "months", "operability_pct"),
        (SEARCHED, "rare", "rate_high_per_hour"),
        (TAKE_OFF, "conditions", "take_off_time_s"),
        (TAKE_OFF, "conditions", "aft_bending_range_n_m"),
    ];
    for (fixture, table, column) in answers {
        let site = Site::new(fixture);
        let path = site.path(&format!("out/{table}.parquet"));
        let (runs, written) = (site.read("out/runs.parquet"), Table::read(&path));
        std::fs::remove_file(&path).unwrap();
        site.succeeds("report out");
        let written = written.optional_numbers(column);
        assert!(written.iter().any(Option::is_some), "{column}");
        assert_eq!(Table::read(&path).optional_numbers(column), written);
        assert!(site.read("out/runs.parquet") == runs);
        let status = &site.json("status out")[0];
        assert_eq!(status["state"], "finished");
        assert_eq!(status["numerics"], 2);
    }
}

#[test]
fn stored_runs_are_reproduced_and_resumed_until_the_numerics_change() {
    let replayed = Site::new(TAKE_OFF).json("replay out --condition 1 --run 1");
    let (half, whole) = (Site::new(HALF), Site::new(SEARCHED));
    if NUMERICS > 2 {
        assert_eq!(replayed[0]["stored_numerics"], 2);
        return assert_says(&half.messages(RUN, 2), &["numerics 2", "--refly"]);
    }
    assert_eq!(replayed[0]["reproduced"], true);
    half.succeeds(RUN);
    for (table, column) in [("runs", "heave_rms_m"), ("estimates", "flown_s")] {
        let [resumed, stored] = [&half, &whole]
            .map(|site| Table::read(&site.path(&format!("out/{table}.parquet"))).numbers(column));
        assert_eq!(resumed, stored);
    }
}
