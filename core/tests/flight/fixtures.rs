//! Small craft and conditions to vary.

use foilborne_core::craft::*;
use foilborne_core::sea::{Amplitudes, Irregular, Sea, Spectrum, Spreading, WaveSystem};
use foilborne_core::*;
use std::sync::Arc;

pub const DENSITY: f64 = 1025.0;
pub const SPEED: f64 = 15.0;

pub fn section(lift_slope: f64, cl0: f64, cd0: f64) -> Section {
    Section::new(Coefficients::Linear(LinearSection {
        lift_slope,
        cl0,
        cd0,
        ..LinearSection::default()
    }))
}

pub fn foil(name: &str, root: Xyz, tip: Xyz, chord: f64, section: Section) -> Foil {
    Foil {
        name: name.into(),
        root,
        tip,
        chord: [chord; 2],
        mirror: root[1] != 0.0 || tip[1] != 0.0,
        panels: 1,
        incidence: 0.0,
        section,
        fences: Vec::new(),
        aspect_ratio: None,
        pivot: None,
        pierces: None,
        attached: [false; 2],
    }
}

/// Six tonnes with its origin and CG a metre above the water, untrimmed and with no effects.
pub fn craft(foils: Vec<Foil>) -> Craft {
    Craft {
        name: "test".into(),
        mass: 6000.0,
        cg: [0.0; 3],
        inertia: Inertia {
            xx: 9000.0,
            yy: 37500.0,
            zz: 42000.0,
            ..Inertia::default()
        },
        flying_height: 1.0,
        trim: TrimMode::None,
        foils,
        surfaces: Vec::new(),
        planing: Vec::new(),
        hull: None,
        propulsion: None,
        windage: None,
        autopilot: Autopilot::default(),
        points: Vec::new(),
        effects: Effects::all(false),
        crash: CrashLimits::default(),
        fatigue_exponent: Craft::USUAL_FATIGUE_EXPONENT,
    }
}

/// Two surface-piercing V foils, stable without an autopilot, with every effect on.
pub fn tandem() -> Craft {
    let vee = |name, x, cl0| Foil {
        panels: 2,
        ..foil(
            name,
            [x, 0.0, 2.1],
            [x, 4.5, 0.0],
            0.5,
            section(5.5, cl0, 0.008),
        )
    };
    let fin = foil(
        "fin",
        [-4.5, 0.0, 0.0],
        [-4.5, 0.0, 2.1],
        0.6,
        section(5.5, 0.0, 0.008),
    );
    Craft {
        trim: TrimMode::Attitude,
        effects: Effects::all(true),
        ..craft(vec![vee("forward", 3.2, 0.3), vee("aft", -3.8, 0.2), fin])
    }
}

/// A flat foil of 2 m² and aspect ratio 8, this deep, under the CG.
pub fn flat_foil(depth: f64, section: Section) -> Foil {
    foil(
        "main",
        [0.0, 0.0, 1.0 + depth],
        [0.0, 2.0, 1.0 + depth],
        0.5,
        section,
    )
}

pub fn surface(foil: usize, kind: SurfaceKind, command: Vec<Term>) -> ControlSurface {
    ControlSurface {
        name: "flap".into(),
        foil,
        side: Side::Both,
        span: [0.0, 1.0],
        kind,
        axis: 0.25,
        lag: 0.05,
        rate_limit: 10.0,
        travel: [-0.5, 0.5],
        command,
    }
}

/// Of 4 kN, this far to starboard.
pub fn thruster(y: f64) -> Thruster {
    Thruster {
        name: String::new(),
        position: [-3.0, y, 0.0],
        inclination: 0.0,
        max_thrust: 4000.0,
        falloff: None,
        intake: None,
        efficiency: Thruster::USUAL_EFFICIENCY,
    }
}

/// A probe that is towed through this sea, with a height sensor called `true` and one called `own`.
pub fn sensing(sea: Sea, delay: f64, sampling: Option<Sampling>) -> Condition {
    let mut probe = craft(vec![flat_foil(3.0, section(5.0, 0.0, 0.0))]);
    let sensor = |name: &str, delay, sampling| Sensor {
        name: name.into(),
        kind: SensorKind::Height([0.0; 3]),
        dynamics: None,
        delay,
        sampling,
    };
    probe.autopilot.sensors = vec![sensor("true", 0.0, None), sensor("own", delay, sampling)];
    Condition {
        sea,
        duration: 20.0,
        step: Some(0.01),
        ..held(probe)
    }
}

pub const SWELL: Sea = Sea::Regular {
    height: 1.0,
    frequency: std::f64::consts::FRAC_PI_2,
    heading: std::f64::consts::PI,
};

pub fn free(names: &[&str]) -> Freedoms {
    Freedoms(Freedoms::NAMES.map(|name| names.contains(&name)))
}

/// A minute in calm water, held on a carriage.
pub fn held(craft: Craft) -> Condition {
    Condition {
        craft: Arc::new(craft),
        speed: SPEED,
        water: Water::default(),
        wind: None,
        sea: Sea::Calm,
        free: free(&[]),
        seed: 1,
        duration: 60.0,
        settle: 0.0,
        step: None,
        disturbance: Disturbance::default(),
        schedule: Vec::new(),
        manoeuvre: Manoeuvre::Cruise,
        failure: None,
    }
}

pub fn jonswap(
    hs: f64,
    tp: f64,
    heading: f64,
    spreading: Spreading,
    components: usize,
) -> Irregular {
    let system = WaveSystem {
        spectrum: Spectrum::Jonswap { hs, tp, gamma: 3.3 },
        spreading,
        heading: heading.to_radians(),
    };
    Irregular {
        systems: vec![system],
        components,
        amplitudes: Amplitudes::Fixed,
        frequency_range: None,
    }
}

/// The tandem, free in all six, in a short-crested sea.
pub fn seaway(hs: f64, heading: f64) -> Condition {
    Condition {
        sea: Sea::Irregular(jonswap(hs, 6.0, heading, Spreading::Cos2, 64)),
        free: Freedoms::ALL,
        ..held(tandem())
    }
}

pub fn flight(condition: &Condition) -> Arc<Flight> {
    Arc::new(Flight::new(condition).unwrap())
}

pub fn fly(engine: Engine, condition: &Condition, runs: u64) -> Vec<RunResult> {
    let flight = flight(condition);
    engine
        .fly_all(&Vec::from_iter((0..runs).map(|run| (flight.clone(), run))))
        .unwrap()
}

pub fn value(condition: &Condition, result: &RunResult, name: &str) -> f64 {
    let index = metrics(&condition.craft, condition.manoeuvre)
        .iter()
        .position(|metric| metric.name == name);
    result.values[index.expect(name)].unwrap_or_else(|| panic!("no {name}: {:?}", result.reason))
}

pub fn mean(condition: &Condition, results: &[RunResult], name: &str) -> f64 {
    results
        .iter()
        .map(|result| value(condition, result, name))
        .sum::<f64>()
        / results.len() as f64
}

pub struct History {
    names: Vec<String>,
    rows: Vec<Vec<f64>>,
    pub result: RunResult,
}

impl History {
    /// Of run 0, from the start of counted time.
    pub fn of(engine: Engine, condition: &Condition) -> Self {
        let (flight, mut rows) = (flight(condition), Vec::new());
        let result = engine
            .record(&flight, 0, &mut |row| {
                rows.extend((row[0] >= 0.0).then(|| row.to_vec()))
            })
            .unwrap();
        Self {
            names: flight.channels(),
            rows,
            result,
        }
    }

    pub fn get(&self, name: &str) -> Vec<f64> {
        let index = self
            .names
            .iter()
            .position(|channel| channel == name)
            .expect(name);
        self.rows.iter().map(|row| row[index]).collect()
    }

    pub fn last(&self, name: &str) -> f64 {
        *self.get(name).last().unwrap()
    }

    pub fn at(&self, time: f64, name: &str) -> f64 {
        self.get(name)[self.get("time_s").partition_point(|&t| t < time - 1e-9)]
    }
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, relative: f64) {
    assert!(
        (found - expected).abs() <= relative * expected.abs(),
        "found {found}, expected {expected}"
    );
}
