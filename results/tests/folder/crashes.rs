//! Crashes an hour, against Garwood's table of Poisson limits.

use crate::made_up::{Model, Site};
use crate::{assert_near, rows};
use foilborne_core::Outcome;
use foilborne_results::TableName;
use serde_json::Value;

/// At 2 m, two of 21 half-hour runs crash half way: 10 hours in all.
const TWO_IN_TEN_HOURS: Model = |run| {
    if run.hs == 2.0 && run.index < 2 {
        run.lose(Outcome::Crashed);
        run.result.exposure = 900.0;
    }
};

fn tables(rest: &str) -> [Vec<Value>; 2] {
    let site = Site::new();
    site.write("site.csv", "Hs\\Tp,7-9\n0-1,60\n1-2,40");
    let sweep = "hs = [1, 2]\ntp = 8\nspeed = \"25 kn\"\n[operability]\nscatter = \"site.csv\"";
    let study = site.study("21", &format!("{sweep}\n{rest}"));
    let analysis = site.complete(&study, TWO_IN_TEN_HOURS).0;
    [TableName::Conditions, TableName::Operability].map(|table| rows(&analysis, table))
}

#[test]
fn a_conditions_rate_is_its_crashes_over_the_time_before_them() {
    let [conditions, _] = tables("");
    assert_near(&conditions[0]["crashes_per_hour"], 0.0);
    assert_near(&conditions[0]["crashes_high_per_hour"], 3.6889 / 10.5);
    assert_near(&conditions[1]["crashes_per_hour"], 0.2);
    assert_near(&conditions[1]["crashes_low_per_hour"], 0.02422);
    assert_near(&conditions[1]["crashes_high_per_hour"], 0.72247);
}

#[test]
fn a_limit_on_the_rate_takes_the_place_of_no_crash_at_all() {
    let verdicts = [
        "",
        "crashes_per_hour = 1",
        "crashes = \"12 /day\"",
        "crashes_per_hour = 0.02",
    ]
    .map(|limit| tables(&format!("[criteria]\n{limit}"))[0][1]["verdict"].clone());
    assert_eq!(verdicts, ["fail", "pass", "undecided", "fail"]);
}

#[test]
fn the_rate_is_weighted_over_the_seas_in_which_the_craft_may_operate() {
    // The seas from 1 to 2 m lean half on either height.
    let [_, everywhere] = tables("[criteria]\ncrashes_per_hour = 1");
    assert_near(&everywhere[0]["crashes_per_hour"], 0.4 / 2.0 * 0.2);
    let [_, up_to_one_metre] = tables("");
    assert_near(&up_to_one_metre[0]["operability_pct"], 60.0);
    assert_near(&up_to_one_metre[0]["crashes_per_hour"], 0.0);
    assert_near(&up_to_one_metre[0]["crashes_high_per_hour"], 3.6889 / 10.5);
}
