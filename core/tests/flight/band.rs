//! How far up the spectrum a craft's runs reach.

use crate::fixtures::*;
use foilborne_core::craft::*;
use foilborne_core::sea::{Irregular, Sea, Spreading};
use foilborne_core::*;
use std::f64::consts::TAU;

const PERIOD: f64 = 6.0;
const PEAK: f64 = TAU / PERIOD;

/// The tandem at a quarter of its size, with the same Froude number.
fn small(heading: f64, top: Option<f64>) -> Condition {
    let mut model = tandem();
    for foil in &mut model.foils {
        (foil.root, foil.tip) = (foil.root.map(|at| at / 4.0), foil.tip.map(|at| at / 4.0));
        foil.chord = foil.chord.map(|chord| chord / 4.0);
    }
    let Inertia { xx, yy, zz, .. } = model.inertia;
    [model.inertia.xx, model.inertia.yy, model.inertia.zz] =
        [xx, yy, zz].map(|moment| moment / 1024.0);
    (model.mass, model.flying_height) = (model.mass / 64.0, model.flying_height / 4.0);
    Condition {
        speed: SPEED / 2.0,
        free: free(&["heave", "roll", "pitch"]),
        sea: Sea::Irregular(Irregular {
            frequency_range: top.map(|top| [0.0, top * PEAK]),
            ..jonswap(0.15, PERIOD, heading, Spreading::Cos2, 256)
        }),
        ..held(model)
    }
}

/// The spectral estimates, and the RMS over many runs, of the two accelerations and of Wk.
fn accelerations(condition: &Condition) -> ([f64; 2], [f64; 3]) {
    let response = linear::Response::new(&flight(condition));
    let estimates = response.rms(&[&condition.sea]).remove(0).unwrap();
    let estimate = |name| {
        estimates[response
            .outputs()
            .iter()
            .position(|output| output.name == name)
            .unwrap()]
    };
    let results = fly(Engine::Fast, condition, 96);
    let flown = ["accel_z_rms_g", "accel_y_rms_g", "accel_wk_rms_m_s2"].map(|name| {
        let squares = results
            .iter()
            .map(|run| value(condition, run, name).powi(2));
        (squares.sum::<f64>() / 96.0).sqrt()
    });
    (["accel_z", "accel_y"].map(estimate), flown)
}

#[test]
fn wider_band_than_the_chosen_one_adds_little_where_four_times_the_peak_misses_much() {
    for (heading, kept_by_the_narrow) in [(0.0, 0.7), (180.0, 0.95)] {
        let [narrow, chosen, wide] =
            [Some(4.0), None, Some(24.0)].map(|top| accelerations(&small(heading, top)));
        for axis in 0..2 {
            assert_near(chosen.0[axis], wide.0[axis], 0.02);
            assert_near(chosen.1[axis], wide.1[axis], 0.03);
        }
        assert_near(chosen.1[2], wide.1[2], 0.05);
        assert!(
            narrow.1[2] < kept_by_the_narrow * wide.1[2],
            "{narrow:?} {wide:?}"
        );
    }
}

#[test]
fn stated_band_wins_and_a_stated_step_cuts_the_chosen_one() {
    let top = |condition: &Condition| flight(condition).strata().band().unwrap()[1] / PEAK;
    let chosen = small(180.0, None);
    let coarse = Condition {
        step: Some(0.1),
        ..chosen.clone()
    };
    assert_near(top(&small(180.0, Some(3.0))), 3.0, 1e-9);
    assert!((4.0..top(&chosen)).contains(&top(&coarse)));
    assert_eq!(
        [&chosen, &coarse].map(|one| flight(one).band_is_cut()),
        [false, true]
    );
}
