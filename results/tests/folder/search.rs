//! A search for the limit, as a campaign.

use crate::made_up::{CRAFT, Site, chunk, cut, ordinary, page};
use crate::shards::race;
use crate::{assert_as_if_undisturbed, assert_near, rows};
use foilborne_results::{Folder, TableName};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Roll has an RMS of 0.1007 Hs.
const SEARCH: &str = "hs = { from = 0.5, to = 4, resolution = 0.1 }\ntp = 8\n\
    heading = [0, 90, 180]\nspeed = \"25 kn\"\n[criteria]\nroll_rms_deg = 0.2";

#[test]
fn a_search_finds_the_limits_of_the_full_grid_and_lists_only_what_it_flew() {
    let [searched, full] = [SEARCH, &SEARCH.replace("resolution", "step")].map(|sweep| {
        let site = Site::new();
        let (analysis, flown) = site.complete(&site.study("32", sweep), ordinary);
        assert_eq!(
            (analysis.progress.wanted, analysis.progress.most),
            (flown, flown)
        );
        let [limits, conditions] =
            [TableName::Envelope, TableName::Conditions].map(|each| rows(&analysis, each));
        assert!(conditions.iter().all(|row| row["runs"] != 0));
        (limits, flown)
    });
    assert!(5 * searched.1 < full.1, "{} of {}", searched.1, full.1);
    for (searched, full) in searched.0.iter().zip(&full.0) {
        assert_near(
            &searched["limiting_hs_m"],
            full["limiting_hs_m"].as_f64().unwrap(),
        );
    }
}

#[test]
fn a_search_does_not_depend_on_timing_or_restarts() {
    for seed in 0..3 {
        let (site, mut random) = (Site::new(), ChaCha8Rng::seed_from_u64(seed));
        let study = site.study("{ min = 4, max = 40 }", SEARCH);
        let mut store = site.open(&study, None);
        while let Some(segments) =
            cut(store.missing(), random.random_range(3..30)).choose(&mut random)
        {
            store
                .commit(&chunk(&study, segments, ordinary), segments)
                .unwrap();
            if random.random_bool(0.2) {
                let before = (store.progress(), store.missing(), store.outcomes());
                assert_eq!(before.2.iter().sum::<u64>(), before.0.done);
                store = site.open(&study, None);
                assert_eq!(
                    (store.progress(), store.missing(), store.outcomes()),
                    before
                );
            }
        }
        store.merge(page).unwrap();
        assert_as_if_undisturbed(&site, &study);
    }
}

#[test]
fn shards_take_whole_lines_and_a_merge_names_the_one_that_is_missing() {
    let site = Site::new();
    let study = site.study("16", SEARCH);
    assert!(
        race(&site, &study, &[0, 2], 3)
            .iter()
            .all(|&flown| flown > 0)
    );
    let folder = Folder::open(&site.out()).unwrap();
    let message = folder.merge(page).unwrap_err().to_string();
    assert!(message.contains("shard 1 of 3 is unfinished"), "{message}");
    race(&site, &study, &[1], 3);
    folder.merge(page).unwrap();
    assert_as_if_undisturbed(&site, &study);
}

#[test]
fn a_search_takes_over_a_coarse_grid_and_a_full_grid_takes_over_the_search() {
    let site = Site::new();
    let coarse = SEARCH.replace("resolution = 0.1", "step = 0.5");
    let mut flown = site.complete(&site.study("16", &coarse), ordinary).1;
    for sweep in [
        SEARCH,
        &SEARCH.replace("0.2", "0.12"),
        &SEARCH.replace("resolution", "step"),
    ] {
        let study = site.study("16", sweep);
        flown += site.complete(&study, ordinary).1;
        assert_as_if_undisturbed(&site, &study);
    }
    assert_eq!(flown, 36 * 3 * 16);
}

#[test]
fn other_criteria_are_judged_between_the_heights_that_were_flown() {
    let site = Site::new();
    site.complete(&site.study("16", SEARCH), |run| {
        run.set("roll_rms_deg", 0.1 * run.hs)
    });
    let folder = Folder::open(&site.out()).unwrap();
    let mut judge = folder.study_as_edited().unwrap();
    (judge.reassess(&site.write("new.toml", "[criteria]\nroll_rms_deg = 0.333"))).unwrap();
    let analysis = folder.report(judge, page).unwrap();
    assert_near(
        &rows(&analysis, TableName::Envelope)[0]["limiting_hs_m"],
        3.33,
    );
}

const FLAP: &str = "[[surface]]\nname = \"flap\"\nfoil = \"aft\"\nkind = \"flap\"\nchord_fraction = 0.2\n\
    lag = 0.05\nrate_limit = 60\ntravel = [-9, 9]\ncommand = { roll = 1 }";

#[test]
fn failed_craft_fly_the_heights_of_the_intact_one_and_never_steer_the_search() {
    let failure = "[[failure]]\nname = \"stuck\"\nat = 20\nsensor = \"roll\"\nkind = \"zero\"";
    let [alone, beside] = ["", failure].map(|failure| {
        let site = Site::new();
        site.write(
            "craft.toml",
            &format!("{CRAFT}[[sensor]]\nname = \"roll\"\nkind = \"roll\"\n{FLAP}"),
        );
        let study = site.study("16", &format!("{SEARCH}\n{failure}"));
        race(&site, &study, &[0, 1], 2);
        let analysis = Folder::open(&site.out()).unwrap().merge(page).unwrap();
        assert_eq!(analysis.progress.most, analysis.progress.done);
        let rows = rows(&analysis, TableName::Conditions).into_iter();
        Vec::from_iter(rows.map(|row| ["hs_m", "heading_deg", "runs"].map(|key| row[key].clone())))
    });
    assert_eq!(beside, [alone.clone(), alone].concat());
}
