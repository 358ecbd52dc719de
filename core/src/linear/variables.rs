//! What each state of the model stands for, and how large it typically is.

use crate::Freedoms;
use crate::craft::Craft;
use crate::metric::snake_case;
use crate::model::state::{RATE, ROLL};
use crate::trim::Trimmed;

const BODY_NAMES: [&str; 2 * RATE] = [
    "x_m",
    "y_m",
    "z_m",
    "roll_rad",
    "pitch_rad",
    "yaw_rad",
    "u_m_s",
    "v_m_s",
    "z_rate_m_s",
    "roll_rate_rad_s",
    "pitch_rate_rad_s",
    "yaw_rate_rad_s",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A displacement or rate along this freedom.
    Body(usize),
    /// Lift lag, or a wake on its way aft.
    Flow,
    /// A servo, sensor or block.
    Control,
    /// The speed's integral, or the thrust's lag.
    Governor,
}

#[derive(Clone, Debug)]
pub(super) struct Variable {
    /// Unique.
    pub name: String,
    /// The motion or device that it belongs to, in words.
    pub part: String,
    pub kind: Kind,
    /// A change that alters the forces about as much as the forces themselves.
    pub scale: f64,
}

/// The plain states, then those of the filters.
pub(super) fn variables(trimmed: &Trimmed) -> Vec<Variable> {
    let (craft, speed) = (&trimmed.condition.craft, trimmed.condition.speed);
    let chords = craft
        .foils
        .iter()
        .map(|foil| (foil.chord[0] + foil.chord[1]) / 2.0);
    let chord = chords.fold(craft_length(craft), f64::min);
    let mut all = Vec::new();
    for (index, name) in BODY_NAMES.into_iter().enumerate() {
        let scale = match (index < RATE, index % RATE < ROLL) {
            (true, true) => chord,
            (true, false) => 1.0,
            (false, true) => speed,
            (false, false) => speed / craft_length(craft),
        };
        let part = Freedoms::NAMES[index % RATE].into();
        all.push(Variable {
            name: name.into(),
            part,
            kind: Kind::Body(index % RATE),
            scale,
        });
    }
    for part in &trimmed.steady.layout.names[2 * RATE..] {
        let kind = match part.as_str() {
            "speed integral" => Kind::Governor,
            _ => Kind::Control,
        };
        all.push(Variable::of(part, kind, 1.0));
    }
    for (index, filter) in trimmed.steady.layout.filters.iter().enumerate() {
        let is_flow = index < trimmed.steady.layout.flow_filters;
        let is_thrust = trimmed.steady.model.propulsion.filter() == Some(index);
        let kind = match (is_flow, is_thrust) {
            (true, _) => Kind::Flow,
            (_, true) => Kind::Governor,
            _ => Kind::Control,
        };
        let scale = if is_thrust {
            craft.mass * crate::GRAVITY
        } else {
            1.0
        };
        all.extend(
            filter
                .states
                .clone()
                .map(|_| Variable::of(&filter.name, kind, scale)),
        );
    }
    number_repeats(&mut all);
    all
}

impl Variable {
    fn of(part: &str, kind: Kind, scale: f64) -> Self {
        Self {
            name: snake_case(part),
            part: part.into(),
            kind,
            scale,
        }
    }
}

fn number_repeats(all: &mut [Variable]) {
    let names: Vec<String> = all.iter().map(|variable| variable.name.clone()).collect();
    let count = |among: &[String], name: &str| among.iter().filter(|other| *other == name).count();
    for (index, variable) in all.iter_mut().enumerate().skip(2 * RATE) {
        if count(&names, &variable.name) > 1 {
            variable.name = format!(
                "{}_{}",
                variable.name,
                count(&names[..=index], &variable.name)
            );
        }
    }
}

/// The aftmost and foremost x of the parts that carry the craft.
pub(super) fn supports(craft: &Craft) -> [f64; 2] {
    let foils = craft.foils.iter().flat_map(|foil| {
        let chord = foil.chord[0].max(foil.chord[1]);
        [
            foil.root[0].min(foil.tip[0]) - chord,
            foil.root[0].max(foil.tip[0]) + chord,
        ]
    });
    let planing = craft
        .planing
        .iter()
        .flat_map(|surface| [surface.stern[0], surface.stern[0] + surface.length]);
    let stations =
        (craft.hull.iter().filter(|_| craft.is_hullborne())).flat_map(|hull| &hull.stations);
    let hull =
        stations.flat_map(|station| [-0.5, 0.5].map(|way| station.keel[0] + way * station.length));
    foils
        .chain(planing)
        .chain(hull)
        .fold([f64::MAX, f64::MIN], |[aft, fore], x| {
            [aft.min(x), fore.max(x)]
        })
}

/// The length over the parts that carry the craft.
pub fn craft_length(craft: &Craft) -> f64 {
    let [aft, fore] = supports(craft);
    fore - aft
}
