//! A craft's parts as faces, lines and points in space.

use crate::plot::style::{
    BLUE, Colour, GREEN, INK, ORANGE, PURPLE, Pen, SKY, SOFT, Shape, VERMILION, faded,
};
use crate::plot::{Key, Mark, Point};
use foilborne_core::craft::{
    ControlSurface, Craft, Foil, Hull, PlaningSurface, SensorKind, Side, Station, SurfaceKind, Xyz,
};
use foilborne_study::{Axis, Role};

/// More edges than this on one foil would only darken it.
const MOST_PANEL_EDGES: usize = 40;
const MOST_CG_MARKS: usize = 40;
/// In chords, on either face. Only for the drawing: the model gives a fence no size.
const FENCE_HEIGHT: f64 = 0.1;

/// In the order in which they are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Hull,
    Planing,
    Foil,
    Surface,
    PanelEdge,
    Fence,
    Thruster,
    Sensor,
    Point,
    SweptCg,
    Cg,
}

pub(crate) enum Look {
    Face {
        colour: Colour,
        opacity: f64,
        edge: f64,
    },
    Line(Colour, f64),
    Dot(Pen),
    HollowDot(Pen),
}

impl Kind {
    pub fn look(self) -> (&'static str, Look) {
        let face = |colour, opacity, edge| Look::Face {
            colour,
            opacity,
            edge,
        };
        match self {
            Self::Hull => ("hull, keel to chine", face(SOFT, 0.08, 0.75)),
            Self::Planing => ("planing surface", face(GREEN, 0.3, 1.5)),
            Self::Foil => ("foil or strut", face(BLUE, 0.25, 2.5)),
            Self::Surface => ("control surface", face(ORANGE, 0.7, 0.5)),
            Self::PanelEdge => ("panel edge", Look::Line(BLUE, 0.75)),
            Self::Fence => ("fence", face(INK, 0.45, 1.5)),
            Self::Thruster => ("thruster", Look::Dot(Pen::new(PURPLE, Shape::Arrow(90.0)))),
            Self::Sensor => (
                "sensor",
                Look::HollowDot(Pen::new(VERMILION, Shape::Square)),
            ),
            Self::Point => ("named point", Look::Dot(Pen::new(GREEN, Shape::Diamond))),
            Self::SweptCg => ("CG as swept", Look::HollowDot(Pen::new(INK, Shape::Circle))),
            Self::Cg => ("CG", Look::Dot(Pen::new(INK, Shape::Circle))),
        }
    }
}

pub(crate) struct Piece {
    pub kind: Kind,
    pub corners: Vec<Xyz>,
    /// The index of the foil that it is the face of.
    pub foil: Option<usize>,
}

impl Piece {
    /// `corners` are its own, as a view sees them.
    pub fn marks(&self, corners: Vec<Point>) -> Vec<Mark> {
        match self.kind.look().1 {
            Look::Face {
                colour,
                opacity,
                edge,
            } => {
                let closed = corners.iter().chain(&corners[..1]).copied().collect();
                vec![
                    Mark::Area(corners, faded(colour, opacity)),
                    Mark::Line(closed, colour, edge),
                ]
            }
            Look::Line(colour, width) => vec![Mark::Line(corners, colour, width)],
            Look::Dot(pen) => vec![Mark::Dot(corners[0], pen)],
            Look::HollowDot(pen) => vec![Mark::HollowDot(corners[0], pen)],
        }
    }
}

#[derive(Default)]
pub(crate) struct Outline {
    pub pieces: Vec<Piece>,
    /// The most useful first, as there may not be room for all.
    pub names: Vec<(Xyz, String)>,
}

impl Outline {
    pub fn of(craft: &Craft, sweep: &[Axis]) -> Self {
        let mut outline = Self::default();
        outline.add_point(Kind::Cg, craft.cg, "CG");
        for (index, foil) in craft.foils.iter().enumerate() {
            outline.add_foil(index, foil);
        }
        craft
            .planing
            .iter()
            .for_each(|surface| outline.add_planing(surface));
        craft.hull.iter().for_each(|hull| outline.add_hull(hull));
        for surface in &craft.surfaces {
            outline.add_surface(surface, &craft.foils[surface.foil]);
        }
        for point in &craft.points {
            outline.add_point(Kind::Point, point.position, &point.name);
        }
        for sensor in &craft.autopilot.sensors {
            if let SensorKind::Height(at)
            | SensorKind::VerticalAcceleration(at)
            | SensorKind::LateralAcceleration(at) = sensor.kind
            {
                outline.add_point(Kind::Sensor, at, &sensor.name);
            }
        }
        for thruster in craft.propulsion.iter().flat_map(|all| &all.thrusters) {
            outline.add(Kind::Thruster, &[thruster.position], false);
        }
        outline.add_swept_cgs(craft.cg, sweep);
        outline.pieces.sort_by_key(|piece| piece.kind);
        outline
    }

    pub fn keys(&self) -> Vec<Key> {
        let key = |like: &[Piece]| match like[0].kind.look() {
            (
                label,
                Look::Face {
                    colour, opacity, ..
                },
            ) => Key::area(label, faded(colour, opacity + 0.15)),
            (label, Look::Line(colour, width)) => Key::line(label, colour, width),
            (label, Look::Dot(pen)) => Key::dot(label, pen),
            (label, Look::HollowDot(pen)) => Key::hollow_dot(label, pen),
        };
        let of_pieces = self.pieces.chunk_by(|a, b| a.kind == b.kind).map(key);
        of_pieces.chain([Key::dashes("still water", SKY)]).collect()
    }

    fn add(&mut self, kind: Kind, corners: &[Xyz], mirror: bool) {
        for side in [1.0, -1.0].into_iter().take(1 + usize::from(mirror)) {
            let corners = corners.iter().map(|&[x, y, z]| [x, side * y, z]).collect();
            self.pieces.push(Piece {
                kind,
                corners,
                foil: None,
            });
        }
    }

    fn add_point(&mut self, kind: Kind, at: Xyz, name: &str) {
        self.add(kind, &[at], false);
        self.names.push((at, name.to_owned()));
    }

    fn add_swept_cgs(&mut self, cg: Xyz, sweep: &[Axis]) {
        for axis in sweep {
            let Role::CgShift(along) = axis.role else {
                continue;
            };
            let shifts = axis
                .values
                .iter()
                .step_by(axis.values.len().div_ceil(MOST_CG_MARKS));
            for shift in shifts.filter(|&&shift| shift != 0.0) {
                let mut shifted = cg;
                shifted[along] += shift;
                self.add(Kind::SweptCg, &[shifted], false);
            }
        }
    }

    fn add_foil(&mut self, index: usize, foil: &Foil) {
        let first = self.pieces.len();
        self.add(Kind::Foil, &patch(foil, [0.0, 1.0], 0.0), foil.mirror);
        for face in &mut self.pieces[first..] {
            face.foil = Some(index);
        }
        let across = |span| [0.0, 1.0].map(|chord| on_foil(foil, span, chord));
        for edge in (1..foil.panels).step_by(foil.panels.div_ceil(MOST_PANEL_EDGES).max(1)) {
            self.add(
                Kind::PanelEdge,
                &across(edge as f64 / foil.panels as f64),
                foil.mirror,
            );
        }
        let (rise, run) = (foil.tip[2] - foil.root[2])
            .atan2(foil.tip[1] - foil.root[1])
            .sin_cos();
        for [fore, aft] in foil.fences.iter().copied().map(across) {
            let height = FENCE_HEIGHT * (fore[0] - aft[0]);
            let corners = [
                (fore, height),
                (aft, height),
                (aft, -height),
                (fore, -height),
            ];
            let plate = corners.map(|([x, y, z], out)| [x, y - out * rise, z + out * run]);
            self.add(Kind::Fence, &plate, foil.mirror);
        }
        self.names
            .push((on_foil(foil, 0.6, 1.0), foil.name.clone()));
    }

    fn add_surface(&mut self, surface: &ControlSurface, foil: &Foil) {
        let hinge = match surface.kind {
            SurfaceKind::Incidence => 0.0,
            SurfaceKind::Flap { chord_fraction, .. } => 1.0 - chord_fraction,
        };
        let corners = patch(foil, surface.span, hinge);
        let outboard = match surface.side {
            Side::Port => -1.0,
            Side::Starboard => 1.0,
            Side::Both | Side::Opposed => return self.add(Kind::Surface, &corners, foil.mirror),
        };
        for image in [1.0, -1.0].into_iter().take(1 + usize::from(foil.mirror)) {
            // A foil may run right across the craft, so the other side's part is cut off.
            let own_side = |[x, y, z]: Xyz| [x, outboard * (outboard * image * y).max(0.0), z];
            let own = corners.map(own_side);
            if own.iter().any(|corner| corner[1] != 0.0) {
                self.add(Kind::Surface, &own, false);
            }
        }
    }

    fn add_planing(&mut self, surface: &PlaningSurface) {
        let ([x, y, z], (rise, run)) = (surface.stern, surface.incidence.sin_cos());
        let ends = [
            surface.stern,
            [x + surface.length * run, y, z - surface.length * rise],
        ];
        let sections = ends.map(|keel| vee(keel, surface.beam, surface.dead_rise));
        self.add_bottom(Kind::Planing, sections, surface.mirror);
        self.names.push((surface.stern, surface.name.clone()));
    }

    /// Stations are joined to their neighbours on the same keel; a catamaran has two.
    fn add_hull(&mut self, hull: &Hull) {
        let mut stations = hull.stations.clone();
        stations.sort_by(|a, b| {
            a.keel[1]
                .total_cmp(&b.keel[1])
                .then(a.keel[0].total_cmp(&b.keel[0]))
        });
        let section = |station: &Station, forward: f64| {
            let [x, y, z] = station.keel;
            vee(
                [x + forward * station.length, y, z],
                station.beam,
                station.dead_rise,
            )
        };
        for keel in stations.chunk_by(|a, b| a.keel[1] == b.keel[1]) {
            if let [only] = keel {
                self.add_bottom(Kind::Hull, [section(only, -0.5), section(only, 0.5)], false);
            }
            for pair in keel.windows(2) {
                self.add_bottom(
                    Kind::Hull,
                    [section(&pair[0], 0.0), section(&pair[1], 0.0)],
                    false,
                );
            }
        }
    }

    fn add_bottom(&mut self, kind: Kind, [aft, fore]: [[Xyz; 3]; 2], mirror: bool) {
        for chine in [0, 2] {
            self.add(kind, &[aft[1], fore[1], fore[chine], aft[chine]], mirror);
        }
    }
}

/// The port chine, the keel and the starboard chine.
fn vee([x, y, z]: Xyz, beam: f64, dead_rise: f64) -> [Xyz; 3] {
    let chine = z - beam / 2.0 * dead_rise.tan();
    [
        [x, y - beam / 2.0, chine],
        [x, y, z],
        [x, y + beam / 2.0, chine],
    ]
}

/// The point at these shares of the way from root to tip, and from leading to trailing edge.
fn on_foil(foil: &Foil, span: f64, chord: f64) -> Xyz {
    let between = |root: f64, tip: f64| root + (tip - root) * span;
    let [x, y, z] = [0, 1, 2].map(|axis| between(foil.root[axis], foil.tip[axis]));
    [
        x + (0.25 - chord) * between(foil.chord[0], foil.chord[1]),
        y,
        z,
    ]
}

/// The part of a foil within `span` and aft of `hinge`.
fn patch(foil: &Foil, [inner, outer]: [f64; 2], hinge: f64) -> [Xyz; 4] {
    [(inner, hinge), (outer, hinge), (outer, 1.0), (inner, 1.0)]
        .map(|(span, chord)| on_foil(foil, span, chord))
}

#[cfg(test)]
mod tests {
    use super::*;
    use foilborne_study::{Inputs, Study};

    const CRAFT: &str = r#"
        format = 1
        name = "Wing"
        mass = 1000
        cg = [0, 0, 0]
        inertia = { xx = 900, yy = 900, zz = 900 }
        flying_height = 1
        trim = "incidence"
        section.flat = { lift_slope = 5, cd0 = 0.01 }
        foil = [{ name = "main", root = [1, 0, 2], tip = [1, 4, 2], chord = [2, 1], mirror = true, section = "flat" }]
        surface = [{ name = "flap", foil = "main", side = "port", kind = "flap", chord_fraction = 0.25, span = [0.5, 1] }]
    "#;
    const STUDY: &str = "format = 1\ncraft = 'craft.toml'\nsweep.speed = '10 m/s'";

    #[test]
    fn a_foil_lies_about_its_quarter_chord_and_a_port_flap_on_its_port_trailing_edge() {
        let files = [("study.toml", STUDY), ("craft.toml", CRAFT)];
        let inputs = Inputs::from_files(files.map(|(name, text)| (name.into(), text.into())));
        let study = Study::from_inputs(&inputs.unwrap()).unwrap();
        let outline = Outline::of(study.craft(), study.axes());
        let plans = |kind| -> Vec<Vec<Point>> {
            let pieces = outline.pieces.iter().filter(|piece| piece.kind == kind);
            pieces
                .map(|piece| piece.corners.iter().map(|at| [at[0], at[1]]).collect())
                .collect()
        };
        let side = |tip| [[1.5, 0.0], [1.25, tip], [0.25, tip], [-0.5, 0.0]];
        assert_eq!(plans(Kind::Foil), [side(4.0), side(-4.0)]);
        let flap = [[0.25, -2.0], [0.5, -4.0], [0.25, -4.0], [-0.125, -2.0]];
        assert_eq!(plans(Kind::Surface), [flap]);
    }
}
