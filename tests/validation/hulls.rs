//! Varying the hulls of the example files, and recording their runs.

use foilborne_core::craft::{Craft, Hull, Station};
use foilborne_core::{Condition, Engine, Flight, Outcome};
use std::sync::Arc;

pub fn changed(condition: &Condition, change: impl FnOnce(&mut Craft)) -> Condition {
    let mut craft = Craft::clone(&condition.craft);
    change(&mut craft);
    Condition {
        craft: craft.into(),
        ..condition.clone()
    }
}

/// From each station's x, keel height, beam and dead rise in degrees, stern first.
pub fn hull_of(offsets: &[[f64; 4]]) -> Option<Hull> {
    let station = |(index, &[x, rise, beam, dead_rise]): (usize, &[f64; 4])| {
        let [aft, fore] = [index.saturating_sub(1), (index + 1).min(offsets.len() - 1)];
        Station {
            keel: [x, 0.0, -rise],
            beam,
            dead_rise: dead_rise.to_radians(),
            length: (offsets[fore][0] - offsets[aft][0]) / 2.0,
        }
    };
    Some(Hull::new(offsets.iter().enumerate().map(station).collect()))
}

/// These channels of one run, over its counted time.
pub fn record<const N: usize>(
    engine: Engine,
    condition: &Condition,
    run: u64,
    names: [&str; N],
) -> [Vec<f64>; N] {
    let flight = Arc::new(Flight::new(condition).unwrap());
    let channels = flight.channels();
    let places = names.map(|name| channels.iter().position(|own| own == name).expect(name));
    let mut histories = names.map(|_| Vec::new());
    let mut keep = |row: &[f64]| {
        for (history, place) in histories.iter_mut().zip(places) {
            history.extend((row[0] >= 0.0).then_some(row[place]));
        }
    };
    let result = engine.record(&flight, run, &mut keep).unwrap();
    assert_eq!(result.outcome, Outcome::Completed, "{:?}", result.reason);
    histories
}

pub fn greatest(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::MIN, f64::max)
}
