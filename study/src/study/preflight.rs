//! The checks that need the craft trimmed, and the estimate of CPU time.

use super::Study;
use super::flying::too_many_steps;
use crate::environment::corners;
use crate::problem::{Problem, Problems, Report};
use crate::sweep::Role;
use crate::words::rounded;
use foilborne_core::linear::{Instability, Verdict, recovery};
use foilborne_core::sea::Sea;
use foilborne_core::{Condition, Flight, Manoeuvre, Trim, Unflyable};

/// Conditions made ready to fly, for the estimate of CPU time and again for the check of the step.
const CONDITIONS_SAMPLED: usize = 32;
/// A craft with more panels and signals than this is sampled more thinly, as it takes longer.
const USUAL_SIZE: usize = 50;
/// Of each kind. The rest are counted.
const MOST_WARNINGS: usize = 4;
/// A step up to this many times the sea's limit blurs only the tail of the spectrum.
const TOLERATED_OVER_SEA_LIMIT: f64 = 3.0;

/// What can be known of a campaign without flying it.
#[derive(Clone, Debug)]
pub struct Preflight {
    /// All of [`Study::designs`], or an even sample of them.
    pub designs: Vec<Design>,
    /// CPU seconds for one run of every condition, on the fast engine; a rough estimate.
    pub cpu_seconds_per_round: f64,
    /// The shortest and the longest time step met; `None` if nothing trims.
    pub steps: Option<[f64; 2]>,
    /// Further to [`Study::warnings`].
    pub warnings: Vec<Problem>,
}

/// One craft at one speed.
#[derive(Clone, Debug)]
pub struct Design {
    /// The first condition that has it.
    pub condition: usize,
    pub trim: Result<Trim, Unflyable>,
    pub instability: Option<Instability>,
    /// No disturbance grows, but one does not decay.
    pub is_neutral: bool,
    /// How deep the hull is at the start of a cruise that should be on foils; `None` if it is dry.
    pub wet_start: Option<f64>,
}

impl Study {
    /// Trims up to `most_designs` crafts and speeds, and checks the time step against them.
    ///
    /// One that cannot trim or is unstable is a warning, since the others can still be flown.
    pub fn preflight(&self, most_designs: usize) -> Result<Preflight, Problems> {
        let mut report = Report::new(&self.shown);
        let mut craft_limit = Tightest::default();
        let design = |condition| {
            let flight = Flight::new(&Condition {
                sea: Sea::Calm,
                ..self.condition(condition)
            });
            flight
                .iter()
                .for_each(|flight| craft_limit.offer(condition, flight));
            let recovery = flight.as_deref().ok().map(recovery);
            let flies = self.manoeuvre() == Manoeuvre::Cruise && !self.craft.is_hullborne();
            Design {
                condition,
                wet_start: (flight.as_ref().ok().filter(|_| flies))
                    .and_then(Flight::hull_immersion_at_start),
                is_neutral: recovery == Some(Ok(Verdict::Neutral)),
                instability: recovery.and_then(Result::err),
                trim: flight.map(|flight| flight.trim().clone()),
            }
        };
        let designs: Vec<Design> = self
            .sample(self.designs().len(), most_designs)
            .into_iter()
            .map(design)
            .collect();
        self.warn_of_designs(&designs, &mut report);
        self.warn_of_doubtful_foils(&designs, &mut report);

        let (mut sea_limit, mut steps) = (Tightest::default(), None::<[f64; 2]>);
        let mut cut_band = None;
        let mut visit = |index| {
            let flight = Flight::new(&self.condition(index)).ok()?;
            cut_band = cut_band.or(flight.band_is_cut().then_some(index));
            sea_limit.offer(index, &flight);
            let [shortest, longest] = steps.unwrap_or([flight.step(); 2]);
            steps = Some([shortest.min(flight.step()), longest.max(flight.step())]);
            Some(flight.cost())
        };
        let sample = self.sample(self.condition_count(), CONDITIONS_SAMPLED);
        let cost: f64 = sample.iter().copied().filter_map(&mut visit).sum();
        for index in self.demanding_conditions(craft_limit.condition) {
            visit(index);
        }
        self.check_step(&craft_limit, &sea_limit, &mut report);
        if let Some(condition) = cut_band {
            let cause = format!(
                "at {} the craft feels waves that are too short for this step; they are left out, \
                 so its accelerations will be low",
                self.describe(condition)
            );
            (report.warning(&self.tree["step"], cause)).help("remove step to have it chosen");
        }
        if let Some(cause) = steps.and_then(|[shortest, _]| {
            too_many_steps(self.flying.duration + self.flying.settle, shortest)
        }) {
            report
                .error(&self.tree["duration"], cause)
                .help("shorten duration, and take more runs");
        }
        Ok(Preflight {
            designs,
            cpu_seconds_per_round: cost / sample.len() as f64 * self.condition_count() as f64,
            steps,
            warnings: report.finish()?,
        })
    }

    /// `most`, or fewer for a large craft.
    fn affordable(&self, most: usize) -> usize {
        let craft = &self.craft;
        let panels: usize = craft
            .foils
            .iter()
            .map(|foil| foil.panels * (1 + usize::from(foil.mirror)))
            .sum();
        let size = panels + craft.autopilot.sensors.len() + craft.autopilot.blocks.len();
        (most / size.div_ceil(USUAL_SIZE).pow(2).max(1)).max(2)
    }

    /// Indices below `count`, with the first and the last.
    fn sample(&self, count: usize, most: usize) -> Vec<usize> {
        let most = self.affordable(most);
        if count <= most {
            return (0..count).collect();
        }
        // Steps of the golden ratio cannot fall in with the period of any axis.
        let golden = (5f64.sqrt() - 1.0) / 2.0;
        let spread =
            (0..most - 1).map(|turn| ((turn as f64 * golden).fract() * count as f64) as usize);
        let mut sample: Vec<usize> = spread.chain([count - 1]).collect();
        sample.sort_unstable();
        sample.dedup();
        sample
    }

    /// The extreme seas, each met by the craft and at the speed of this design.
    fn demanding_conditions(&self, design: usize) -> impl Iterator<Item = usize> {
        let of_design = self.coordinates(design);
        let first = self.axes().partition_point(|axis| axis.role < Role::Speed);
        corners(&self.sweep)
            .take(self.affordable(CONDITIONS_SAMPLED))
            .map(move |mut at| {
                at[first..].copy_from_slice(&of_design[first..]);
                self.index_at(&at)
            })
    }

    fn warn_of_designs(&self, designs: &[Design], report: &mut Report) {
        type Finding = fn(&Design) -> Option<String>;
        let kinds: [(Finding, &str, &str); 4] = [
            (
                |design| Some(format!("cannot trim: {}", design.trim.as_ref().err()?)),
                "cannot trim",
                "its runs are recorded as untrimmable, and the rest go on",
            ),
            (
                |design| Some(format!("is {}", design.instability.as_ref()?)),
                "are unstable",
                "`foilborne stability` shows the modes, and `foilborne tune` finds an autopilot's gains",
            ),
            (
                |design| {
                    (!design.trim.as_ref().ok()?.holds_course).then(|| {
                        "turns off its course, as nothing balances its yawing moment".to_owned()
                    })
                },
                "turn off their course",
                "give it a rudder and a heading sensor, or leave yaw out of `free`",
            ),
            (
                |design| {
                    let depth = design.wet_start?;
                    Some(format!(
                        "starts with its hull {depth:.2} m in the water, so it is not flying"
                    ))
                },
                "start with a wet hull",
                "raise it, or for a start from rest write manoeuvre = \"take-off\"",
            ),
        ];
        let line = self.sweep.line("speed").unwrap_or(1);
        for (finding, summary, help) in kinds {
            let found: Vec<_> = designs
                .iter()
                .filter_map(|design| Some((design.condition, finding(design)?)))
                .collect();
            for (condition, finding) in found.iter().take(MOST_WARNINGS) {
                report.warning(
                    line,
                    format!(
                        "at {} the craft {finding}",
                        self.describe_design(*condition)
                    ),
                );
            }
            if found.len() > MOST_WARNINGS {
                report.warning(
                    line,
                    format!(
                        "in all, {} of the {} crafts and speeds that were tried {summary}",
                        found.len(),
                        designs.len()
                    ),
                );
            }
            if let Some(last) = report.warnings.last_mut().filter(|_| !found.is_empty()) {
                last.help(help);
            }
        }
    }

    /// Once for each foil, at the first design that leaves it open what a broach of it is.
    fn warn_of_doubtful_foils(&self, designs: &[Design], report: &mut Report) {
        let line = self.sweep.line("speed").unwrap_or(1);
        for (index, foil) in self.craft.foils.iter().enumerate() {
            let doubt = |design: &Design| {
                let trim = design.trim.as_ref().ok()?.foils.get(index)?;
                let [top, bottom] = trim.depths;
                let (doubt, help) = match foil.pierces {
                    None if trim.may_pierce => (
                        "so it is in doubt whether it is meant to pierce",
                        "give it pierces = true to count a broach only when a whole side comes \
                         out, or pierces = false to count one when any part does",
                    ),
                    Some(false) if top <= 0.0 && bottom > 0.0 => (
                        "although it has pierces = false, so it flies broached",
                        "lower the foil, or give it pierces = true",
                    ),
                    _ => return None,
                };
                let cause = format!(
                    "at {} the top of foil `{}` is {:.2} m {} the surface, {doubt}",
                    self.describe_design(design.condition),
                    foil.name,
                    top.abs(),
                    if top > 0.0 { "under" } else { "above" },
                );
                Some((cause, help))
            };
            if let Some((cause, help)) = designs.iter().find_map(doubt) {
                report.warning(line, cause).help(help);
            }
        }
    }

    fn check_step(&self, craft: &Tightest, sea: &Tightest, report: &mut Report) {
        let Some(step) = self.flying.step else { return };
        let node = &self.tree["step"];
        let help = format!(
            "remove step to have it chosen, or make it under {} s",
            rounded(craft.limit.min(sea.limit) / 2.0)
        );
        let problem = if step > craft.limit {
            let at = self.describe_design(craft.condition);
            let cause = format!(
                "a step of {step} s is too long for the craft: at {at} its fastest mode blows up \
                 beyond {} s",
                rounded(craft.limit)
            );
            report.error(node, cause)
        } else if step > sea.limit {
            let at = self.describe(sea.condition);
            let cause = format!(
                "a step of {step} s is too long for the shortest waves, which need {} s at {at}",
                rounded(sea.limit)
            );
            match step > TOLERATED_OVER_SEA_LIMIT * sea.limit {
                true => report.error(node, cause),
                false => report.warning(node, cause),
            }
        } else if step > craft.limit * 0.75 {
            let cause = format!(
                "a step of {step} s is close to the longest that is stable, {} s; runs may \
                 diverge in waves",
                rounded(craft.limit)
            );
            report.warning(node, cause)
        } else {
            return;
        };
        problem.help(help);
    }
}

/// The condition that allows only the shortest step.
struct Tightest {
    limit: f64,
    condition: usize,
}

impl Default for Tightest {
    fn default() -> Self {
        Self {
            limit: f64::INFINITY,
            condition: 0,
        }
    }
}

impl Tightest {
    fn offer(&mut self, condition: usize, flight: &Flight) {
        let limit = flight.longest_stable_step();
        if limit < self.limit {
            *self = Self { limit, condition };
        }
    }
}
