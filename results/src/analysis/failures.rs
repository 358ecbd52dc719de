//! The worst that follows each failure, beside the intact craft in the same seas.

use crate::runs::Row;
use foilborne_core::{Ending, Metric, MetricKind, Outcome};
use foilborne_study::{INTACT, Role, SAFETY_LEVELS, Study};

/// Of the intact craft's largest load: the least that a rise is measured against.
const LEAST_SHARE_OF_LOAD: f64 = 0.1;

/// The runs of one failure at one speed, over all else that is swept.
#[derive(Clone, Debug, PartialEq)]
pub struct Aftermath {
    pub failure: String,
    pub speed: f64,
    pub runs: u64,
    /// Completed runs that settled onto the hull.
    pub landed: u64,
    /// How many runs were lost in each way.
    pub lost: Vec<(Ending, u64)>,
    /// The condition and run of the first that was lost.
    pub first_lost: Option<(usize, u64)>,
    /// At the CG or any point.
    pub horizontal: Option<Extreme>,
    pub vertical: Option<Extreme>,
    pub heel: Option<Extreme>,
    /// Of each bending moment, or each force if the craft has no such moment.
    loads: Vec<Option<Extreme>>,
    /// The load that is the most times the intact craft's greatest, with that factor.
    pub load: Option<(Extreme, f64)>,
    /// Each wave height that was flown, with the level that its worst run met.
    levels: Vec<(f64, Level)>,
}

/// The largest value of a metric in any run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extreme {
    /// Among the study's.
    pub metric: usize,
    pub value: f64,
    pub condition: usize,
    pub run: u64,
}

/// Of the High-Speed Craft Code, by the horizontal acceleration alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Minor,
    Major,
    Beyond,
    /// A run did not complete.
    Lost,
}

impl Aftermath {
    /// That of its worst run; `None` without runs.
    pub fn level(&self) -> Option<Level> {
        self.levels.iter().map(|each| each.1).max()
    }

    /// The highest sea in which every run met a level, as they did in all below it.
    pub fn meets_up_to(&self, level: Level) -> Option<f64> {
        let met = self.levels.iter().take_while(|each| each.1 <= level);
        met.last().map(|each| each.0)
    }
}

pub(super) struct Aftermaths {
    /// For the intact craft and then each failure, each speed.
    all: Vec<Aftermath>,
    speeds: usize,
    /// The metrics of the horizontal and the vertical acceleration, the heel, and the loads.
    metrics: [Vec<usize>; 4],
    /// The latest condition, its place in `all`, and its wave height.
    latest: Option<(usize, usize, f64)>,
}

impl Aftermaths {
    /// `None` for a study without failures.
    pub fn new(study: &Study) -> Option<Self> {
        let speeds = &study
            .axes()
            .iter()
            .find(|axis| axis.role == Role::Speed)?
            .values;
        let ending_in = |end: &str| {
            let is_it =
                |metric: &Metric| metric.kind == MetricKind::Peak && metric.name.ends_with(end);
            let all = study.metrics().iter().enumerate();
            Vec::from_iter(
                all.filter(|(_, metric)| is_it(metric))
                    .map(|(index, _)| index),
            )
        };
        let mut metrics = [
            "accel_horizontal_peak_g",
            "accel_z_peak_g",
            "roll_peak_deg",
            "_bending_peak_n_m",
        ]
        .map(ending_in);
        if metrics[3].is_empty() {
            metrics[3] = ending_in("_force_peak_n");
        }
        let firsts = (0..study.condition_count()).step_by(study.intact_count());
        let each = firsts.flat_map(|first| speeds.iter().map(move |&speed| (first, speed)));
        let aftermath = |(first, speed)| Aftermath {
            failure: study.failure(first).unwrap_or(INTACT).to_owned(),
            speed,
            runs: 0,
            landed: 0,
            lost: Vec::new(),
            first_lost: None,
            horizontal: None,
            vertical: None,
            heel: None,
            loads: vec![None; metrics[3].len()],
            load: None,
            levels: Vec::new(),
        };
        let all = Vec::from_iter(each.map(aftermath));
        (all.len() > speeds.len()).then_some(Self {
            all,
            speeds: speeds.len(),
            metrics,
            latest: None,
        })
    }

    fn locate(&mut self, study: &Study, condition: usize) -> (usize, f64) {
        let known = self.latest.filter(|latest| latest.0 == condition);
        let (_, place, hs) = *self.latest.insert(known.unwrap_or_else(|| {
            let mut places = study.axes().iter().zip(study.coordinates(condition));
            let speed = places.find(|(axis, _)| axis.role == Role::Speed);
            let place =
                condition / study.intact_count() * self.speeds + speed.map_or(0, |found| found.1);
            (condition, place, study.wave_height(condition))
        }));
        (place, hs)
    }

    pub fn add(&mut self, study: &Study, row: &Row) {
        let (place, hs) = self.locate(study, row.condition);
        let (own, [horizontal, vertical, heel, loads]) = (&mut self.all[place], &self.metrics);
        own.runs += 1;
        if row.outcome == Outcome::Completed {
            own.landed += u64::from(row.ending == Some(Ending::Landed));
        } else if let Some(ending) = row.ending {
            own.first_lost.get_or_insert((row.condition, row.run));
            match own.lost.iter_mut().find(|known| known.0 == ending) {
                Some(known) => known.1 += 1,
                None => own.lost.push((ending, 1)),
            }
        }
        let worst = [&mut own.horizontal, &mut own.vertical, &mut own.heel];
        for (worst, metrics) in worst.into_iter().zip([horizontal, vertical, heel]) {
            (metrics.iter()).for_each(|&metric| keep_larger(worst, row, metric));
        }
        (own.loads.iter_mut().zip(loads))
            .for_each(|(worst, &metric)| keep_larger(worst, row, metric));

        let is_within = |most: f64| horizontal.iter().all(|&metric| row.values[metric] <= most);
        let level = match (row.outcome, SAFETY_LEVELS.map(is_within)) {
            (Outcome::Completed, [true, _]) => Level::Minor,
            (Outcome::Completed, [_, true]) => Level::Major,
            // A run stored before these accelerations were says nothing of its level.
            (Outcome::Completed, _) if row.values[horizontal[0]].is_nan() => return,
            (Outcome::Completed, _) => Level::Beyond,
            _ => Level::Lost,
        };
        match own.levels.binary_search_by(|known| known.0.total_cmp(&hs)) {
            Ok(at) => own.levels[at].1 = own.levels[at].1.max(level),
            Err(at) => own.levels.insert(at, (hs, level)),
        }
    }

    pub fn finish(mut self) -> Vec<Aftermath> {
        for place in 0..self.all.len() {
            let intact = self.all[place % self.speeds].loads.clone();
            // A strut that the intact craft hardly bends would otherwise always be the one named.
            let largest = intact.iter().flatten().map(|load| load.value);
            let least = largest.fold(0.0, f64::max) * LEAST_SHARE_OF_LOAD;
            let pairs = self.all[place].loads.iter().zip(&intact);
            let pairs = pairs.filter_map(|(own, intact)| own.zip(*intact));
            let rise = |(own, intact): &(Extreme, Extreme)| {
                (own.value / intact.value.max(least), own.value)
            };
            self.all[place].load = (pairs.reduce(|a, b| if rise(&b) > rise(&a) { b } else { a }))
                .map(|(own, intact)| (own, own.value / intact.value));
        }
        self.all
    }
}

fn keep_larger(worst: &mut Option<Extreme>, row: &Row, metric: usize) {
    let value = row.values[metric];
    if worst.map_or(value.is_finite(), |known| value > known.value) {
        *worst = Some(Extreme {
            metric,
            value,
            condition: row.condition,
            run: row.run,
        });
    }
}
