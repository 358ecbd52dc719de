//! Seas that are too steep to be real, or that the site never has.

use crate::made_up::{Model, Site};
use crate::rows;
use foilborne_results::{Analysis, TableName};

/// Real seas reach 1/15 of the peak wave's length: 1.67 m at 4 s, and 6.66 m at 8 s.
const SWEEP: &str = "hs = [1, 2, 3, 4]\ntp = [4, 8]\nspeed = \"25 kn\"";
const CRITERIA: &str = "[criteria]\nroll_rms_deg = 1";
const SITE: &str = "[operability]\nscatter = \"site.csv\"";

/// Limits of 1.8 m at 4 s, and 2.5 m at 8 s.
const BY_PERIOD: Model = |run| {
    run.set(
        "roll_rms_deg",
        run.hs / if run.tp == 4.0 { 1.8 } else { 2.5 },
    )
};

fn flown(site: &Site, leave_out: &str, scatter: &str) -> Analysis {
    site.write("site.csv", scatter);
    let table = if scatter.is_empty() { "" } else { SITE };
    let study = site.study("2", &format!("{SWEEP}\n{leave_out}\n{CRITERIA}\n{table}"));
    site.complete(&study, BY_PERIOD).0
}

fn headline(analysis: &Analysis) -> f64 {
    (analysis.settings[0].clearance.as_ref().unwrap().hs * 1e4).round() / 1e4
}

fn seas(analysis: &Analysis) -> Vec<[f64; 2]> {
    let rows = rows(analysis, TableName::Conditions).into_iter();
    rows.map(|row| ["hs_m", "tp_s"].map(|key| row[key].as_f64().unwrap()))
        .collect()
}

#[test]
fn a_limit_in_seas_that_do_not_occur_never_makes_the_headline() {
    let headline = |scatter| headline(&flown(&Site::new(), "", scatter));
    assert_eq!(headline(""), 2.5);
    assert_eq!(headline("Hs\\Tp,3-5,7-9\n0-1,5,5\n1-2,0,5\n2-3,0,5"), 2.5);
    // The site's own table outranks the rule for steepness.
    assert_eq!(headline("Hs\\Tp,3-5,7-9\n0-1,5,5\n1-2,1,5\n2-3,0,5"), 1.8);
    assert_eq!(headline("Hs\\Tp,3-5,7-9\n0-1,5,5\n1-2,0,5"), 2.0);
}

#[test]
fn steep_seas_are_flown_only_up_to_the_first_height_past_the_real_ones() {
    let site = Site::new();
    let analysis = flown(&site, "leave_out = \"steep\"", "");
    let expected = [[1, 4], [1, 8], [2, 4], [2, 8], [3, 8], [4, 8]];
    assert_eq!(seas(&analysis), expected.map(|sea| sea.map(f64::from)));
}

#[test]
fn leaving_out_absent_seas_changes_no_figure_of_the_answer() {
    let scatter = "Hs\\Tp,3-5,7-9\n0-1,0,5\n1-2,0,5\n2-3,0,5";
    let sites = [Site::new(), Site::new()];
    let all = flown(&sites[0], "", scatter);
    let fewer = flown(&sites[1], "leave_out = [\"absent\"]", scatter);
    assert_eq!(seas(&fewer), [[1.0, 8.0], [2.0, 8.0], [3.0, 8.0]]);
    assert_eq!(headline(&all), headline(&fewer));
    assert_eq!(
        rows(&all, TableName::Operability),
        rows(&fewer, TableName::Operability)
    );
}
