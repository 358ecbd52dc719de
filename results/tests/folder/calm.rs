//! Calm water and regular waves, alone or at the start of a sweep.

use crate::made_up::{Site, ordinary, study_text};
use crate::rows;
use foilborne_core::Outcome;
use foilborne_results::{Analysis, TableName, Verdict};
use foilborne_study::Subject;

const REST: &str = "tp = 8\nspeed = \"25 kn\"\n[criteria]\nroll_rms_deg = 5";

fn flown(site: &Site, runs: &str, heights: &str) -> Analysis {
    let study = site.study(runs, &format!("hs = {heights}\n{REST}"));
    site.complete(&study, ordinary).0
}

#[test]
fn one_run_decides_calm_water_and_no_random_sea() {
    for heights in ["[0, 1, 2]", "[2, 1, 0]"] {
        for summary in flown(&Site::new(), "1", heights).conditions.summaries() {
            let expected = match summary.hs {
                0.0 => Verdict::Pass,
                _ => Verdict::Undecided,
            };
            assert_eq!(summary.verdict, expected, "{} of {heights}", summary.hs);
        }
    }
}

#[test]
fn adaptive_runs_stop_after_one_only_in_calm_water() {
    let analysis = flown(&Site::new(), "{ min = 1, max = 64 }", "[0, 1]");
    let summaries = analysis.conditions.summaries();
    assert_eq!(summaries[0].runs(), 1);
    assert!(summaries[1].runs() > 1);
}

#[test]
fn the_seas_after_a_calm_one_are_taken_as_random() {
    let site = Site::new();
    // Clopper and Pearson's bound for none in 8.
    let conditions = flown(&site, "8", "[0, 1]").conditions;
    let chance = conditions.estimate(1, Subject::CrashProbability);
    assert!((chance.unwrap().high - (1.0 - 0.025_f64.powf(1.0 / 8.0))).abs() < 1e-6);
}

#[test]
fn regular_waves_keep_the_name_of_their_limit() {
    let site = Site::new();
    let text = study_text("1", &format!("height = [0, 1]\n{REST}"));
    let (analysis, _) = site.complete(&site.load(&text.replace("jonswap", "regular")), ordinary);
    let limit = rows(&analysis, TableName::Envelope).remove(0);
    assert_eq!(limit["limiting_wave_height_low_m"], 1.0);
}

#[test]
fn a_crash_at_one_phase_of_a_regular_wave_leaves_its_probability_open() {
    let site = Site::new();
    let sweep = format!("height = [1, 2]\n{REST}\ncrash_probability = 0.2");
    let study = site.load(&study_text("8", &sweep).replace("jonswap", "regular"));
    let (analysis, _) = site.complete(&study, |run| {
        run.set("roll_rms_deg", 1.0);
        if run.index == 3 && run.condition == 1 {
            run.lose(Outcome::Crashed);
        }
    });
    let verdicts = [0, 1].map(|each| analysis.conditions.summaries()[each].verdict);
    assert_eq!(verdicts, [Verdict::Pass, Verdict::Undecided]);
}
