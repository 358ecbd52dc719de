//! Physical dimensions and the ways that people spell their units.

use crate::words::KNOT;
use foilborne_core::GRAVITY;
use foilborne_formats::FOOT;
use std::f64::consts::{PI, TAU};

const INCH: f64 = 0.0254;
const POUND: f64 = 0.453_592_37;
const POUND_FORCE: f64 = POUND * GRAVITY;
const SLUG: f64 = POUND_FORCE / FOOT;
const RADIAN: f64 = 180.0 / PI;

/// A kind of physical quantity.
#[derive(Debug, PartialEq)]
pub struct Dimension {
    /// As in "that is a length".
    pub noun: &'static str,
    /// The unit of a bare number, in which checked values are held.
    pub unit: &'static str,
    /// The units to offer where a bare number is not allowed; empty if it is.
    pub must_name: &'static [&'static str],
    /// Spellings between commas, the usual one first, with their size in `unit`.
    units: &'static [(&'static str, f64)],
}

impl Dimension {
    const fn new(
        noun: &'static str,
        unit: &'static str,
        units: &'static [(&'static str, f64)],
    ) -> Self {
        Self {
            noun,
            unit,
            must_name: &[],
            units,
        }
    }

    const fn naming(self, must_name: &'static [&'static str]) -> Self {
        Self { must_name, ..self }
    }

    /// The size of the unit spelt `written`, if it is one of this dimension's.
    pub fn size_of(&self, written: &str) -> Option<f64> {
        let written = normalise(written);
        let matches = |spellings: &str| spellings.split(',').any(|s| normalise(s) == written);
        self.units
            .iter()
            .find(|unit| matches(unit.0))
            .map(|unit| unit.1)
    }

    /// The usual spelling of each unit.
    pub fn usual_units(&self) -> Vec<&'static str> {
        self.units
            .iter()
            .filter_map(|unit| unit.0.split(',').next())
            .collect()
    }

    /// A value with its unit, in full.
    pub fn show(&self, number: f64) -> String {
        let plain = number == 0.0 || (1e-6..1e12).contains(&number.abs());
        let number = if plain {
            number.to_string()
        } else {
            format!("{number:e}")
        };
        format!("{number} {}", self.unit).trim_end().to_owned()
    }

    /// The dimension that has the unit spelt `written`.
    pub fn with_unit(written: &str) -> Option<&'static Self> {
        ALL.into_iter()
            .find(|dimension| dimension.size_of(written).is_some())
    }
}

/// One spelling for `kg·m²`, `KG M^2` and `kg-m2`.
fn normalise(unit: &str) -> String {
    let lower = unit.to_lowercase().replace("per ", "/").replace("sec", "s");
    let letters = lower.chars().filter_map(|letter| match letter {
        '¹' => Some('1'),
        '²' => Some('2'),
        '³' => Some('3'),
        '⁻' | '−' => Some('-'),
        'º' | '˚' => Some('°'),
        '′' | '’' => Some('\''),
        '″' | '”' => Some('"'),
        '^' | '*' | '·' | '⋅' | '.' | '_' | '(' | ')' => None,
        other => (!other.is_whitespace()).then_some(other),
    });
    let mut letters = letters.peekable();
    let mut normal = String::new();
    while let Some(letter) = letters.next() {
        // A hyphen is a product unless it is the sign of a power.
        if letter != '-' || letters.peek().is_none_or(char::is_ascii_digit) {
            normal.push(letter);
        }
    }
    normal
}

static ALL: [&Dimension; 17] = [
    &LENGTH,
    &TIME,
    &MASS,
    &SPEED,
    &ANGLE,
    &ACCELERATION,
    &FREQUENCY,
    &ANGULAR_RATE,
    &AREA,
    &INERTIA,
    &FORCE,
    &MOMENT,
    &POWER,
    &DENSITY,
    &PRESSURE,
    &PER_ANGLE,
    &SHARE,
];

pub static PURE: Dimension = Dimension::new("a pure number", "", &[]);

pub static SHARE: Dimension = Dimension::new("a share", "", &[("%,percent,per cent,pct", 0.01)]);

pub static LENGTH: Dimension = Dimension::new(
    "a length",
    "m",
    &[
        ("m,metre,metres,meter,meters", 1.0),
        ("cm,centimetre,centimetres,centimeter,centimeters", 0.01),
        ("mm,millimetre,millimetres,millimeter,millimeters", 0.001),
        ("km", 1000.0),
        ("ft,foot,feet,'", FOOT),
        ("in,inch,inches,\"", INCH),
        ("fathom,fathoms", 6.0 * FOOT),
    ],
);

pub static AREA: Dimension = Dimension::new(
    "an area",
    "m2",
    &[
        ("m2,sq m", 1.0),
        ("cm2", 1e-4),
        ("mm2", 1e-6),
        ("ft2,sq ft", FOOT * FOOT),
        ("in2,sq in", INCH * INCH),
    ],
);

pub static TIME: Dimension = Dimension::new(
    "a time",
    "s",
    &[
        ("s,secs,second,seconds", 1.0),
        ("ms,millisecond,milliseconds", 0.001),
        ("min,mins,minute,minutes", 60.0),
        ("h,hr,hrs,hour,hours", 3600.0),
        ("day,days", 86400.0),
    ],
);

pub static MASS: Dimension = Dimension::new(
    "a mass",
    "kg",
    &[
        ("kg,kgs,kilogram,kilograms", 1.0),
        ("t,tonne,tonnes,metric ton,metric tons", 1000.0),
        ("g,gram,grams", 0.001),
        ("lb,lbs,lbm,pound,pounds", POUND),
        ("slug,slugs", SLUG),
        ("long ton,long tons,lt", 2240.0 * POUND),
        ("short ton,short tons", 2000.0 * POUND),
    ],
);

pub static INERTIA: Dimension = Dimension::new(
    "a moment of inertia",
    "kg m2",
    &[
        ("kg m2", 1.0),
        ("t m2,tonne m2", 1000.0),
        ("kg cm2", 1e-4),
        ("kg mm2", 1e-6),
        (
            "slug ft2,slugs ft2,lbf ft s2,lb ft s2,ft lb s2",
            SLUG * FOOT * FOOT,
        ),
        ("lb ft2,lbm ft2", POUND * FOOT * FOOT),
        ("lb in2,lbm in2", POUND * INCH * INCH),
    ],
);

pub static DENSITY: Dimension = Dimension::new(
    "a density",
    "kg/m3",
    &[
        ("kg/m3,kg m-3", 1.0),
        ("t/m3,g/cm3,kg/l,kg/dm3", 1000.0),
        ("slug/ft3,slugs/ft3,slug ft-3", SLUG / (FOOT * FOOT * FOOT)),
        ("lb/ft3,lbm/ft3", POUND / (FOOT * FOOT * FOOT)),
    ],
);

pub static FORCE: Dimension = Dimension::new(
    "a force",
    "N",
    &[
        ("N,newton,newtons", 1.0),
        ("kN", 1000.0),
        ("lbf,lb,lbs", POUND_FORCE),
        ("kgf", GRAVITY),
        ("tf", 1000.0 * GRAVITY),
    ],
);

pub static MOMENT: Dimension = Dimension::new(
    "a moment",
    "N m",
    &[
        ("N m", 1.0),
        ("kN m", 1000.0),
        ("lbf ft,ft lbf,lb ft,ft lb", POUND_FORCE * FOOT),
        ("kgf m", GRAVITY),
        ("tf m", 1000.0 * GRAVITY),
    ],
);

pub static ENERGY_PER_DISTANCE: Dimension = Dimension::new(
    "an energy per distance",
    "kWh/nmi",
    &[("kWh/nmi,kWh/nm", 1.0), ("kWh/km", 1.852)],
);

pub static POWER: Dimension = Dimension::new(
    "a power",
    "W",
    &[
        ("kW,kilowatt,kilowatts", 1000.0),
        ("MW,megawatt,megawatts", 1e6),
        ("W,watt,watts", 1.0),
        ("hp,shp,bhp", 550.0 * FOOT * POUND_FORCE),
    ],
)
.naming(&["kW", "hp"]);

pub static PRESSURE: Dimension = Dimension::new(
    "a pressure",
    "Pa",
    &[
        ("Pa,N/m2", 1.0),
        ("kPa", 1000.0),
        ("hPa,mbar", 100.0),
        ("bar", 1e5),
        ("psi", POUND_FORCE / (INCH * INCH)),
        ("psf,lbf/ft2,lb/ft2", POUND_FORCE / (FOOT * FOOT)),
    ],
);

pub static SPEED: Dimension = Dimension::new(
    "a speed",
    "m/s",
    &[
        ("kn,kt,kts,kns,knot,knots", KNOT),
        ("m/s,m s-1,mps,metres/second,meters/second", 1.0),
        ("km/h,km/hr,kmh,kph,km h-1", 1.0 / 3.6),
        ("ft/s,fps,ft s-1,feet/second", FOOT),
        ("mph,mi/h", 5280.0 * FOOT / 3600.0),
    ],
)
.naming(&["kn", "m/s"]);

pub static ACCELERATION: Dimension = Dimension::new(
    "an acceleration",
    "m/s2",
    &[
        ("g", GRAVITY),
        ("m/s2,m s-2,m/s/s", 1.0),
        ("ft/s2,ft s-2,ft/s/s", FOOT),
    ],
)
.naming(&["g", "m/s2"]);

pub static FREQUENCY: Dimension = Dimension::new(
    "a frequency",
    "rad/s",
    &[("Hz,hertz,cps", TAU), ("rad/s,rad s-1,radians/second", 1.0)],
)
.naming(&["Hz", "rad/s"]);

pub static ANGLE: Dimension = Dimension::new(
    "an angle",
    "deg",
    &[
        ("deg,°,degs,degree,degrees", 1.0),
        ("rad,rads,radian,radians", RADIAN),
    ],
);

pub static ANGULAR_RATE: Dimension = Dimension::new(
    "an angular rate",
    "deg/s",
    &[
        ("deg/s,°/s,deg s-1,degrees/s,degrees/second", 1.0),
        ("rad/s,rad s-1,radians/second", RADIAN),
        ("deg/min,°/min", 1.0 / 60.0),
    ],
);

pub static PER_ANGLE: Dimension = Dimension::new(
    "a slope per angle",
    "1/rad",
    &[
        ("/rad,1/rad,rad-1,/radian", 1.0),
        ("/deg,1/deg,deg-1,/degree,/°,1/°", RADIAN),
    ],
);

pub static PER_LENGTH: Dimension = Dimension::new(
    "a slope per length",
    "1/m",
    &[("/m,1/m,m-1", 1.0), ("/ft,1/ft,ft-1", 1.0 / FOOT)],
);

pub static PER_SECOND: Dimension = Dimension::new(
    "a rate",
    "1/s",
    &[("/s,1/s,s-1,/second", 1.0), ("/min,1/min", 1.0 / 60.0)],
);

pub static EVENT_RATE: Dimension = Dimension::new(
    "a rate of events",
    "1/h",
    &[
        ("/h,1/h,h-1,/hr,1/hr,/hour", 1.0),
        ("/min,1/min,/minute", 60.0),
        ("/day,1/day", 1.0 / 24.0),
    ],
)
.naming(&["/h", "/min"]);

pub static DOSE: Dimension = Dimension::new(
    "a motion-sickness dose",
    "m/s1.5",
    &[("m/s1.5,m s-1.5", 1.0)],
);
