//! The answer that opens the report and the terminal's summary: up to which sea at which speed, for
//! what share of the time, and how often a crash.

pub mod table;
pub mod words;

use crate::warnings::cannot_pass;
use foilborne_core::{Manoeuvre, Outcome};
use foilborne_results::{
    Aftermath, Analysis, Clearance, Estimate, Governing, Level, Lies, Limit, Setting, Unprovable,
    Verdict,
};
use foilborne_study::Subject;
use foilborne_study::words::{counted, listed, significant};

/// Settings that tie with the best are named up to this number.
const TIES_NAMED: usize = 3;
/// Per cent of the time; less reads as zero.
const LEAST_SHARE: f64 = 0.05;
/// Per cent of the seas. With so many not covered, the share of the time is only a bound.
const MUCH_UNCOVERED: f64 = 1.0;

pub struct Answer<'a> {
    analysis: &'a Analysis,
    /// The best; of several environments, the best in the worst of them.
    pub setting: &'a Setting,
}

impl<'a> Answer<'a> {
    pub fn new(analysis: &'a Analysis) -> Self {
        let setting = analysis.settings_by_merit()[0];
        Self { analysis, setting }
    }

    /// Whether the runs show, at 95%, that the craft may operate for some of the time.
    pub fn is_share_shown(&self) -> bool {
        (self.setting.operability).is_some_and(|each| each.operable.low >= LEAST_SHARE)
    }

    /// One line, which claims only what the runs show. `None` without heights or measured seas.
    pub fn headline(&self) -> Option<String> {
        let but = match self
            .failure_levels()
            .iter()
            .any(|&level| level >= Some(Level::Beyond))
        {
            true => ", if intact: not every failure meets a safety level",
            false => "",
        };
        Some(format!("{}{but}", self.of_intact_craft()?))
    }

    fn of_intact_craft(&self) -> Option<String> {
        let at = words::setting(&self.analysis.study, self.setting);
        let operable = self.setting.operability.map(|each| each.operable);
        let is_bound =
            (self.setting.operability).is_some_and(|each| each.uncovered >= MUCH_UNCOVERED);
        let at_least = if is_bound { "at least " } else { "" };
        let share = (operable.filter(|_| self.is_share_shown()))
            .map(|operable| format!("{at_least}{:.1}% of the time", operable.value));
        let Some(clearance) = &self.setting.clearance else {
            let most = operable?.high + self.setting.operability?.uncovered;
            return Some(match (share, most < LEAST_SHARE) {
                (Some(share), _) => format!("At {at} it can operate {share}"),
                (None, true) => format!("At {at} it cannot operate in these seas"),
                (None, false) => format!("At {at} it is not shown to operate in these seas"),
            });
        };
        let sea = self.sea(clearance.hs);
        let limit = match (clearance.lies(), clearance.low) {
            (Lies::NotFlown, _) => "its limit is not known yet".to_owned(),
            (Lies::BelowSweep, _) => format!("its limit is below {sea}, the lowest sea flown"),
            (_, None) => "it is not shown to pass even the lowest sea".to_owned(),
            (Lies::WithinSweep, _) => format!("it can operate up to {sea}"),
            (Lies::AboveSweep, _) => format!("it can operate up to at least {sea}"),
        };
        let is_cleared = clearance.low.is_some() && clearance.lies() != Lies::NotFlown;
        Some(match (share, is_cleared) {
            (Some(share), true) => format!("At {at} {limit}, and {share}"),
            (Some(share), false) => {
                format!("At {at} it can operate {share}; at its worst heading and period {limit}")
            }
            (None, _) => format!("At {at} {limit}"),
        })
    }

    /// The sentences that go with it. `name` says what governs in the reader's words.
    pub fn points(&self, name: impl Fn(Governing) -> String) -> Vec<String> {
        let study = &self.analysis.study;
        let unprovable = Unprovable::all(study);
        let clearance = self.setting.clearance.as_ref();
        let own = [
            clearance.and_then(|clearance| self.limit(clearance, name)),
            self.share(),
            self.crashes(),
            self.failures(),
            self.ranking(),
            self.unreal_seas(),
        ];
        let unprovable = unprovable.iter().map(|each| cannot_pass(each, study));
        unprovable.chain(own.into_iter().flatten()).collect()
    }

    /// Such as `Hs 2.31 m`.
    pub fn sea(&self, metres: f64) -> String {
        let study = &self.analysis.study;
        let unit = words::height_unit(study);
        let height = words::height(metres / unit.size);
        format!("{} {height} {}", words::height_name(study), unit.name)
    }

    fn limit(&self, clearance: &Clearance, name: impl Fn(Governing) -> String) -> Option<String> {
        let study = &self.analysis.study;
        let (sea, unit) = (self.sea(clearance.hs), words::height_unit(study));
        let interval = format!("95%: {}", words::interval(clearance, unit));
        let cause = clearance.limit.as_ref().and_then(|limit| {
            let line = words::line(study, limit.conditions[0]);
            let own = format!(", {}", study.describe_design(limit.conditions[0]));
            let line = line.strip_suffix(&own).unwrap_or(&line);
            Some(format!("set by {} at {line}", name(limit.governing?)))
        });
        let real = match self.analysis.envelope.iter().any(Limit::is_idle) {
            true => ", in seas that occur",
            false => "",
        };
        let chance = match clearance.limit.as_ref().and_then(|limit| limit.governing) {
            Some(Governing::Lost(Outcome::Crashed)) if study.is_random() => {
                " One crash is enough to set it, so more runs may lower it past its interval; \
                 a limit on crashes_per_hour gives a steadier one."
            }
            _ => "",
        };
        let doubt = match clearance.low {
            Some(low) if low >= clearance.hs => String::new(),
            Some(low) => format!(" The runs show it only up to {}.", self.sea(low)),
            None => " That is by the estimates alone.".to_owned(),
        };
        Some(match (clearance.lies(), clearance.low) {
            (Lies::NotFlown, _) => return None,
            (Lies::BelowSweep, _) => format!("The limit is {}.", cause?),
            (Lies::WithinSweep, Some(low)) => format!(
                "That limit{} is the lowest over the headings and periods swept{real}. It is {}.{chance}",
                match Some(low) == clearance.high {
                    true => String::new(),
                    false => format!(" ({interval})"),
                },
                cause?
            ),
            (Lies::WithinSweep, None) => format!(
                "The estimates alone suggest a limit of {sea} ({interval}), {}.",
                cause?
            ),
            (Lies::AboveSweep, _) if clearance.limit.is_some() => {
                format!("No limit was found up to {sea}, the highest sea flown.{doubt}")
            }
            (Lies::AboveSweep, _) => {
                format!("No limit was found in the seas that occur, which reach {sea}.{doubt}")
            }
        })
    }

    fn share(&self) -> Option<String> {
        let operability = self.setting.operability?;
        let Estimate { value, low, high } = operability.operable;
        let interval = format!("95%: {low:.1} to {high:.1}");
        let uncovered = match operability.uncovered {
            ..LEAST_SHARE => String::new(),
            share => format!(" The {share:.1}% that the runs do not cover counts as not operable."),
        };
        Some(match self.is_share_shown() {
            true => format!(
                "The share of the time ({interval}) judges each sea and heading on its own.{uncovered}"
            ),
            false if high < LEAST_SHARE => format!(
                "The runs show no share of the time in which it can be operated.{uncovered}"
            ),
            false => format!(
                "No share of the time is shown to be operable. The estimates alone suggest \
                 {value:.1}% ({interval}).{uncovered}"
            ),
        })
    }

    fn crashes(&self) -> Option<String> {
        let attempt = match self.analysis.study.manoeuvre() {
            Manoeuvre::Cruise => return self.time_between_crashes(),
            Manoeuvre::TakeOff { .. } => "take-off",
            Manoeuvre::Landing { .. } => "landing",
        };
        // These are single events, whose risk does not grow with the time that was flown.
        let conditions = &self.analysis.conditions;
        let passed = (conditions.wanted()).filter(|(_, each)| each.verdict == Verdict::Pass);
        let chances =
            passed.filter_map(|(at, _)| conditions.estimate(at, Subject::CrashProbability));
        let chance = chances.map(|chance| chance.high).reduce(f64::max);
        let chance = significant(100.0 * chance.filter(|&chance| chance > 0.0)?);
        Some(format!(
            "A pass leaves a chance of up to {chance}% that a {attempt} crashes. Limit \
             crash_probability to ask for less."
        ))
    }

    fn time_between_crashes(&self) -> Option<String> {
        let crashes = self.setting.crashes.filter(|crashes| crashes.high > 0.0)?;
        let seas = match self.setting {
            Setting {
                operability: Some(_),
                ..
            } => "Over the seas whose estimates meet the criteria",
            _ => "In the worst sea whose estimates meet the criteria",
        };
        let [usual, most, least] =
            [crashes.value, crashes.low, crashes.high].map(|rate| 1.0 / rate);
        let is_hunted =
            (self.analysis.study.rare()).is_some_and(|rare| rare.subject == Subject::CrashRate);
        Some(match crashes.value {
            0.0 if is_hunted => format!(
                "{seas}, there are more than {} hours between crashes.",
                significant(least)
            ),
            0.0 => format!(
                "{seas}, no crash was seen. These runs show only that there are more than {} hours \
                 between crashes; longer flying, or [rare], can show more.",
                significant(least)
            ),
            _ => format!(
                "{seas}, there are {} hours between crashes (95%: {}).",
                significant(usual),
                words::range([Some(least), Some(most)])
            ),
        })
    }

    /// The height up to which the answer lets the craft operate, if it gives one.
    fn cleared_height(&self) -> Option<f64> {
        let clearance = self.setting.clearance.as_ref()?;
        matches!(clearance.lies(), Lies::WithinSweep | Lies::AboveSweep).then_some(clearance.hs)
    }

    /// Of each failure at its worst speed, in the seas that reach the cleared height, or else in all.
    fn failure_levels(&self) -> Vec<Option<Level>> {
        let level = |aftermath: &Aftermath| {
            let is_met = |&level: &Level| {
                let heights = aftermath.meets_up_to(level).zip(self.cleared_height());
                heights.is_some_and(|(met, cleared)| met >= cleared)
            };
            [Level::Minor, Level::Major]
                .into_iter()
                .find(is_met)
                .or(aftermath.level())
        };
        let crafts = (self.analysis.failures).chunk_by(|a, b| a.failure == b.failure);
        let worst = |speeds: &[Aftermath]| speeds.iter().filter_map(level).max();
        crafts.skip(1).map(worst).collect()
    }

    /// All else here is of the intact craft.
    fn failures(&self) -> Option<String> {
        let levels = self.failure_levels();
        let kinds: [(&[Option<Level>], &str); 4] = [
            (&[Some(Level::Beyond), Some(Level::Lost)], "no safety level"),
            (&[Some(Level::Major)], "only level 2"),
            (&[Some(Level::Minor)], "level 1"),
            (&[None], "a level that is not known yet"),
        ];
        let counts = kinds.iter().filter_map(|(kind, words)| {
            match levels.iter().filter(|level| kind.contains(level)).count() {
                0 => None,
                1 => Some(format!("1 meets {words}")),
                count => Some(format!("{count} meet {words}")),
            }
        });
        let seas = match self.cleared_height() {
            Some(_) => "in the seas flown to reach that height",
            None => "over the whole sweep",
        };
        (!levels.is_empty()).then(|| {
            format!(
                "All this is of the intact craft. Of {}, at the worst {seas}, {}.",
                counted(levels.len() as u64, "failure"),
                listed(&Vec::from_iter(counts), "and")
            )
        })
    }

    fn ranking(&self) -> Option<String> {
        let (analysis, best) = (self.analysis, self.setting);
        let others: Vec<&Setting> = (words::rivals(analysis, best))
            .filter(|other| other.condition != best.condition)
            .collect();
        let is_tied = |other: &&&Setting| other.standing.is_some_and(|each| each.rank == 1);
        let ties = others.iter().filter(is_tied);
        let ties: Vec<String> = ties
            .map(|tie| words::setting(&analysis.study, tie))
            .collect();
        let by = match best.operability {
            Some(_) => "share of the time",
            None => "limit",
        };
        best.standing?;
        let all = others.len() + 1;
        let standing = match ties.len() {
            _ if others.is_empty() => None,
            0 => Some(format!("is clearly the best of the {all}")),
            ties if ties == others.len() => Some("cannot be told apart from any other".to_owned()),
            1..=TIES_NAMED => Some(format!("cannot be told apart from: {}", ties.join("; "))),
            ties => Some(format!(
                "cannot be told apart from {ties} others of the {all}"
            )),
        };
        let standing = standing.map(|standing| format!("By its {by}, this setting {standing}."));
        let environments = analysis.settings.len() / all;
        let environment = (environments > 1)
            .then(|| format!("This is the worst of the {environments} environments swept."));
        let sentences: Vec<String> = standing.into_iter().chain(environment).collect();
        (!sentences.is_empty()).then(|| sentences.join(" "))
    }

    fn unreal_seas(&self) -> Option<String> {
        let study = &self.analysis.study;
        let wanted = self.analysis.conditions.wanted();
        let unreal = wanted.filter(|(_, summary)| !summary.occurs).count() as u64;
        let which = match study.assessment().site {
            Some(_) => "higher than the site has at their period",
            None => "steeper than real ones, with Hs over 1/15 of the peak wave's length",
        };
        (unreal > 0).then(|| {
            let conditions = counted(unreal, "condition");
            format!("Seas {which} ({conditions}) never count as the worst here.")
        })
    }
}
