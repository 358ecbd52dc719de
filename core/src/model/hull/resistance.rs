//! The drag of the hull as a whole: its waves, or a measured table in place of all that is computed.

use super::body::Borne;
use super::lines::Line;
use super::michell::Floating;
use crate::GRAVITY;
use crate::craft::{self, OverSpeed, ResistanceTable};
use crate::model::assembly::Assembly;
use crate::model::curve::Curves;
use crate::model::loads::Loads;
use crate::model::motion::Motion;
use crate::model::over_speed::over_speed;
use crate::number::{Real, TINY, Vec3, lanewise};

/// On the hull's length. They follow the last two humps; the ripples below those are smoothed over.
const FROUDE_NUMBERS: [f64; 12] = [
    0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.7, 0.85, 1.0,
];
/// From the first of these the waves are the diverging ones, whose energy the strips give to the
/// water themselves. At the second the hull planes, and the strips have it all (Faltinsen 2005).
const HANDED_OVER: [f64; 2] = [0.6, 1.0];

#[derive(Clone, Debug)]
pub(super) struct Resistance<R> {
    /// At which it acts: half-way up the bottom, under the CG.
    height: R,
    /// Against speed, over the square of the buoyancy.
    waves: Option<Curves<R>>,
    table: Option<Table<R>>,
}

lanewise!(Resistance: height, waves, table);

#[derive(Clone, Debug)]
struct Table<R> {
    rows: Vec<Row<R>>,
    per_top_speed: R,
}

lanewise!(Table: rows, per_top_speed);

#[derive(Clone, Debug)]
struct Row<R> {
    load: R,
    drag: Curves<R>,
}

lanewise!(Row: load, drag);

/// A curve that starts from nothing at rest.
fn from_rest(points: impl Iterator<Item = (f64, f64)>) -> Curves<f64> {
    let moving = points.filter(|&(speed, _)| speed > 0.0);
    let (speeds, values) = std::iter::once((0.0, 0.0)).chain(moving).unzip();
    over_speed(&OverSpeed { speeds, values })
}

impl Resistance<f64> {
    pub fn new(hull: &craft::Hull, lines: &[Line], assembly: &Assembly) -> Self {
        let frames = lines.iter().flat_map(|line| &line.stations);
        let bottoms = frames.map(|frame| frame.keel.z - frame.chine_height() / 2.0);
        Self {
            height: bottoms.fold(f64::MIN, f64::max) - assembly.craft.cg[2],
            waves: hull
                .resistance
                .is_none()
                .then(|| wave_making(lines, assembly)),
            table: hull.resistance.as_ref().map(Table::new),
        }
    }
}

fn wave_making(lines: &[Line], assembly: &Assembly) -> Curves<f64> {
    let (mass, density) = (assembly.craft.mass, assembly.condition.water.density);
    let floating = Floating::new(lines, mass / density);
    let unit = (GRAVITY * floating.length).sqrt();
    let scale = density / (mass * GRAVITY).squared();
    let points = FROUDE_NUMBERS.map(|froude| {
        let share = ((HANDED_OVER[1] - froude) / (HANDED_OVER[1] - HANDED_OVER[0])).within_unit();
        (
            froude * unit,
            floating.resistance(froude * unit) * share * scale,
        )
    });
    from_rest([(points[0].0 / 2.0, 0.0)].into_iter().chain(points))
}

impl Table<f64> {
    fn new(table: &ResistanceTable) -> Self {
        let rows = table
            .loads
            .iter()
            .zip(&table.drag)
            .map(|(&load, drag)| Row {
                load,
                drag: from_rest(table.speeds.iter().copied().zip(drag.iter().copied())),
            });
        Self {
            rows: rows.collect(),
            per_top_speed: 1.0 / table.speeds.iter().copied().fold(TINY, f64::max),
        }
    }
}

impl<R: Real> Table<R> {
    /// Beyond the table it grows as the load, and as the square of the speed.
    #[inline(always)]
    fn at(&self, speed: R, load: R) -> R {
        let (mut drag, mut lighter) = (R::zero(), [R::zero(); 2]);
        for row in &self.rows {
            let [own] = row.drag.at(speed);
            drag +=
                (own - lighter[1]) * ((load - lighter[0]) / (row.load - lighter[0])).within_unit();
            lighter = [row.load, own];
        }
        drag * (load / lighter[0]).at_least(R::one())
            * (speed * self.per_top_speed).at_least(R::one()).squared()
    }
}

impl<R: Real> Resistance<R> {
    #[inline(always)]
    pub fn load(&self, borne: &Borne<R>, motion: &Motion<R>, loads: &mut Loads<R>) {
        let ahead = motion.ahead();
        let onward = motion.velocity.dot(ahead);
        let mut drag = R::zero();
        if let Some(waves) = &self.waves {
            // A lighter hull makes lower waves, and their energy goes as the square.
            drag = waves.at::<1>(onward.abs())[0] * borne.buoyancy.squared();
        }
        if let Some(table) = &self.table {
            drag = table.at(onward.abs(), borne.lift);
        }
        drag = R::select(onward.positive(), drag, -drag);
        if self.table.is_some() {
            drag -= borne.drag;
        }
        let abeam = borne.buoyancy_abeam / (borne.buoyancy + TINY);
        loads.apply(ahead * -drag, Vec3::new(R::zero(), abeam, self.height));
    }
}
