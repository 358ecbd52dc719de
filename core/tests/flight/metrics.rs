//! What a run's figures mean.

use crate::fixtures::*;
use foilborne_core::craft::*;
use foilborne_core::sea::{Sea, Spreading};
use foilborne_core::*;

#[test]
fn every_peak_is_the_extreme_of_the_time_history() {
    let mut listing = tandem();
    listing.cg[1] = 0.05;
    listing.points.push(NamedPoint {
        name: "bow".into(),
        position: [5.0, 1.0, 0.0],
    });
    let calm = Condition {
        craft: listing.clone().into(),
        ..seaway(0.0, 0.0)
    };
    listing.hull = Some(Hull::new(vec![Station {
        keel: [0.0, 0.0, flight(&calm).trim().height - 0.1],
        beam: 1.0,
        dead_rise: 0.6,
        length: 1.0,
    }]));
    let condition = Condition {
        craft: listing.into(),
        ..seaway(0.8, 120.0)
    };
    for engine in [Engine::Fast, Engine::Reference] {
        let history = History::of(engine, &condition);
        let peaks = metrics(&condition.craft, condition.manoeuvre).into_iter();
        let peaks: Vec<_> = peaks
            .filter(|metric| metric.kind == MetricKind::Peak)
            .collect();
        assert!(peaks.len() >= 8);
        for peak in peaks {
            let values = history.get(&peak.name.replace("_peak", ""));
            let extreme = values.into_iter().map(f64::abs).fold(0.0, f64::max);
            assert!(extreme > 0.0, "{}", peak.name);
            assert_near(
                value(&condition, &history.result, &peak.name),
                extreme,
                1e-5,
            );
        }
    }
}

/// Of a held V, a metre deep and half a metre in chord, with its tips this far under.
fn broaches(tip_depth: f64, pierces: Option<bool>) -> f64 {
    let vee = Foil {
        pierces,
        ..foil(
            "vee",
            [0.0, 0.0, 2.0],
            [0.0, 2.0, 1.0 + tip_depth],
            0.5,
            section(5.0, 0.0, 0.0),
        )
    };
    broaches_of(vee)
}

fn broaches_of(foil: Foil) -> f64 {
    let condition = Condition {
        sea: Sea::Irregular(jonswap(1.6, 5.0, 180.0, Spreading::None, 64)),
        ..held(craft(vec![foil]))
    };
    mean(&condition, &fly(Engine::Fast, &condition, 16), "broaches")
}

fn assert_no_jump(counts: &[f64]) {
    let most = counts.iter().copied().fold(0.0, f64::max);
    assert!(most > 5.0, "{counts:?}");
    assert!(
        counts
            .windows(2)
            .all(|pair| (pair[1] - pair[0]).abs() < 0.25 * most),
        "{counts:?}"
    );
}

#[test]
fn broaches_do_not_jump_as_a_tip_goes_under_or_a_foil_leaves_the_water() {
    let tips = (-5..=30).map(|step| broaches(0.02 * f64::from(step), None));
    assert_no_jump(&Vec::from_iter(tips));
    let dipping = (-3..=20).map(|step| {
        let foot = [0.0, 0.0, 1.0 + 0.01 * f64::from(step)];
        broaches_of(foil(
            "rung",
            foot,
            [0.0, 2.0, 0.0],
            0.5,
            section(5.0, 0.0, 0.0),
        ))
    });
    assert_no_jump(&Vec::from_iter(dipping));
}

#[test]
fn file_can_say_whether_a_foil_pierces() {
    assert_eq!(broaches(0.6, Some(true)), broaches(-0.3, None));
    assert_eq!(broaches(0.6, Some(false)), broaches(0.6, None));
    assert!(broaches(0.05, Some(false)) > 5.0 * broaches(0.05, Some(true)));
}
