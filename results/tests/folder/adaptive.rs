//! Runs that are spent where they matter.

use crate::made_up::{Site, chunk, cut, ordinary, page};
use crate::{SWEEP, assert_as_if_undisturbed};
use foilborne_results::{Analysis, Folder, Segment, Summary};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub const RUNS: &str = "{ min = 8, max = 100 }";

/// Roll has an RMS of 0.2013 in the 2 m sea.
pub fn limited(roll: f64) -> String {
    format!("{SWEEP}\n[criteria]\nroll_rms_deg = {roll}")
}

fn runs_of(analysis: &Analysis) -> Vec<u64> {
    analysis
        .conditions
        .summaries()
        .iter()
        .map(Summary::runs)
        .collect()
}

#[test]
fn only_conditions_near_their_limit_get_more_runs() {
    let site = Site::new();
    let (analysis, flown) = site.complete(&site.study(RUNS, &limited(0.2013)), ordinary);
    assert_eq!(runs_of(&analysis), [8, 8, 100, 100, 8, 8]);
    assert_eq!(
        (analysis.progress.wanted, analysis.progress.most),
        (flown, flown)
    );
}

#[test]
fn where_conditions_stop_does_not_depend_on_timing_or_restarts() {
    for seed in 0..4 {
        let (site, mut random) = (Site::new(), ChaCha8Rng::seed_from_u64(seed));
        let study = site.study(RUNS, &limited(0.212));
        let mut store = site.open(&study, None);
        while let Some(segments) =
            cut(store.missing(), random.random_range(3..20)).choose(&mut random)
        {
            store
                .commit(&chunk(&study, segments, ordinary), segments)
                .unwrap();
            if random.random_bool(0.3) {
                let before = (store.progress(), store.missing(), store.outcomes());
                assert_eq!(before.2.iter().sum::<u64>(), before.0.done);
                store = site.open(&study, None);
                assert_eq!(
                    (store.progress(), store.missing(), store.outcomes()),
                    before
                );
            }
        }
        assert!(
            runs_of(&store.merge(page).unwrap())
                .iter()
                .any(|&runs| runs > 8)
        );
        assert_as_if_undisturbed(&site, &study);
    }
}

#[test]
fn runs_that_new_criteria_do_not_need_are_kept_for_later() {
    let site = Site::new();
    let (close, clear) = (
        site.study(RUNS, &limited(0.2013)),
        site.study(RUNS, &limited(0.5)),
    );
    site.complete(&close, ordinary);
    for study in [&clear, &clear, &close] {
        assert_eq!(site.complete(study, ordinary).1, 0);
        assert_as_if_undisturbed(&site, study);
    }
}

#[test]
fn spare_runs_have_an_outcome_only_once_they_are_wanted() {
    let site = Site::new();
    let close = site.study(RUNS, &limited(0.2013));
    let clear = site.study(RUNS, &limited(0.5));
    let in_tables = |study| {
        let (analysis, _) = Site::new().complete(study, ordinary);
        let summaries = analysis.conditions.summaries();
        std::array::from_fn(|way| summaries.iter().map(|each| each.outcomes[way]).sum())
    };
    site.complete(&close, ordinary);
    assert_eq!(site.open(&clear, None).outcomes(), in_tables(&clear));

    // Runs that come before their turn, and then those that make them wanted.
    let site = Site::new();
    let store = site.open(&close, None);
    for (runs, outcomes) in [(8..100, [0; 4]), (0..8, in_tables(&close))] {
        let of = |condition| Segment {
            condition,
            runs: runs.clone(),
        };
        store
            .accept(&chunk(&close, &Vec::from_iter((0..6).map(of)), ordinary))
            .unwrap();
        assert_eq!(store.outcomes(), outcomes);
    }
}

#[test]
fn raising_the_maximum_goes_on_only_with_open_conditions() {
    let site = Site::new();
    site.complete(
        &site.study("{ min = 8, max = 24 }", &limited(0.2013)),
        ordinary,
    );
    let study = site.study(RUNS, &limited(0.2013));
    assert_eq!(site.complete(&study, ordinary).1, 2 * (100 - 24));
    assert_as_if_undisturbed(&site, &study);
}

#[test]
fn a_report_with_other_criteria_uses_the_runs_that_were_flown() {
    let site = Site::new();
    let (first, _) = site.complete(&site.study(RUNS, &limited(0.2013)), ordinary);
    let folder = Folder::open(&site.out()).unwrap();
    let mut judge = folder.study_as_edited().unwrap();
    judge
        .reassess(&site.write("new.toml", "[criteria]\nroll_rms_deg = 0.1"))
        .unwrap();
    let second = folder.report(judge, page).unwrap();
    assert!(second.progress.is_complete());
    assert_eq!(runs_of(&second), runs_of(&first));
}
