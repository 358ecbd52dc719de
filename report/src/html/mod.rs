//! `report.html`: a campaign's findings for people, in a size that does not grow with the study.
//!
//! A figure shows one or two of the swept values. Over all the others it takes the worst, and says
//! so, so that no bad condition can hide.

mod basis;
mod checked;
mod craft;
mod criteria;
mod dimension;
mod effects;
mod failures;
mod gauge;
mod heights;
mod limits;
mod listings;
mod loads;
mod map;
mod metrics;
mod operability;
pub(crate) mod parts;
mod polar;
mod rare;
mod split;
mod verdict;

use crate::answer::{Answer, words};
use crate::page::page;
use dimension::Dimension;
use foilborne_core::sea::Sea;
use foilborne_core::{Freedoms, Manoeuvre};
use foilborne_results::{Analysis, Summary};
use foilborne_study::words::{counted, listed, setting};
use foilborne_study::{Role, Study};
use gauge::Gauge;
use maud::{Markup, html};

/// Crafts and speeds that are trimmed again, to warn of unstable ones.
const DESIGNS_CHECKED: usize = 16;
const MOST_WARNINGS: usize = 40;

/// What every section draws on.
struct Findings<'a> {
    analysis: &'a Analysis,
    study: &'a Study,
    /// The axes with more than one value, those that a reader most wants to see apart first.
    dimensions: Vec<Dimension<'a>>,
    gauges: Vec<Gauge<'a>>,
    answer: Answer<'a>,
    /// The conditions that charts and grids draw on.
    drawn: Vec<usize>,
    /// What the height of a sea is called.
    height: &'static str,
    warnings: Vec<String>,
}

impl<'a> Findings<'a> {
    fn new(analysis: &'a Analysis) -> Self {
        let study = &*analysis.study;
        let height = words::height_name(study);
        let dimensions = Dimension::all(analysis, height);
        let real = analysis.conditions.wanted().filter(|(_, each)| each.occurs);
        let drawn = (real.map(|(condition, _)| condition))
            .filter(|&each| dimensions.iter().all(|dimension| dimension.draws(each)))
            .collect();
        let preflight = (analysis.has_own_numerics())
            .then(|| Some(study.preflight(DESIGNS_CHECKED).ok()?.warnings))
            .flatten();
        let of_inputs = study.warnings().iter().chain(preflight.iter().flatten());
        let of_runs = crate::warnings(analysis).into_iter();
        Self {
            analysis,
            study,
            dimensions,
            answer: Answer::new(analysis),
            drawn,
            gauges: Gauge::all(analysis),
            height,
            warnings: of_runs.chain(of_inputs.map(ToString::to_string)).collect(),
        }
    }

    fn summaries(&self) -> &'a [Summary] {
        self.analysis.conditions.summaries()
    }

    /// Says which of the conditions that were flown are not drawn.
    fn undrawn(&self) -> Markup {
        let has_unreal = (self.analysis.conditions.wanted()).any(|(_, each)| !each.occurs);
        html! {
            @if self.study.is_searched() { " Of the search's heights, only those flown throughout are shown." }
            @if has_unreal { " Seas that do not occur are left out." }
        }
    }

    fn dimension(&self, role: Role) -> Option<&Dimension<'a>> {
        self.dimensions.iter().find(|each| each.role() == role)
    }

    /// The first of these that is swept and is not `taken`.
    fn first_of(&self, roles: &[Role], taken: &Dimension) -> Option<&Dimension<'a>> {
        let free = roles.iter().filter(|&&role| role != taken.role());
        free.copied().find_map(|role| self.dimension(role))
    }

    /// Whether there are limiting heights, which takes more than one height.
    fn has_envelope(&self) -> bool {
        self.dimension(Role::Height).is_some() && !self.analysis.envelope.is_empty()
    }
}

/// The text of `report.html`.
pub fn report_page(analysis: &Analysis) -> String {
    let findings = &Findings::new(analysis);
    let envelope = format!("Limiting {}", findings.height);
    let sections = [
        ("basis", "Basis", Some(basis::section(findings))),
        ("warnings", "Warnings", warnings(&findings.warnings)),
        ("criteria", "Criteria", Some(criteria::section(findings))),
        ("envelope", &envelope, limits::section(findings)),
        ("operability", "Operability", operability::section(findings)),
        ("rare", "Rare events", rare::section(analysis)),
        ("failures", "Failures", failures::section(analysis)),
        ("loads", "Loads", loads::section(analysis)),
        ("map", "Where it passes", map::section(findings)),
        ("metrics", "Motions and events", metrics::section(findings)),
        (
            "effects",
            "Effect of CG and other settings",
            effects::section(findings),
        ),
        ("worst", "Worst runs", listings::worst_runs(findings)),
        ("craft", "The craft as read", Some(craft::section(analysis))),
        (
            "conditions",
            "Conditions",
            Some(listings::conditions(findings)),
        ),
    ];
    let present =
        || (sections.iter()).filter_map(|(id, title, body)| Some((id, title, body.as_ref()?)));
    let name = &findings.study.craft().name;
    let body = html! {
        header {
            p.kicker { "Seakeeping report" }
            h1 { (name) }
            p.note { (plan(findings)) }
            nav { @for (id, title, _) in present() { a href={ "#" (id) } { (title) } } }
        }
        main {
            section #verdict { (verdict::section(findings)) }
            @for (id, title, body) in present() { section id=(id) { h2 { (title) } (body) } }
        }
        footer {
            "Foilborne " (env!("CARGO_PKG_VERSION")) ", " (analysis.engine) " engine, numerics " (analysis.numerics) ", seed "
            (findings.study.condition(0).seed) ". Intervals are 95% and cover the chance of the "
            "random seas, not the errors of the model. Every figure is in the Parquet tables "
            "beside this file."
        }
    };
    page(&format!("{name}: seakeeping report"), body)
}

/// What was flown, in a sentence.
fn plan(findings: &Findings) -> String {
    let (study, first) = (findings.study, findings.study.condition(0));
    let factor = |each: &Dimension| match each.role() {
        Role::Height if study.is_searched() => format!("{} (searched)", each.noun()),
        _ => format!("{} ({})", each.noun(), each.len()),
    };
    let factors: Vec<String> = findings.dimensions.iter().map(factor).collect();
    let sweep = match factors.is_empty() {
        true => format!("at {}", study.describe(0)),
        false => format!("over {}", listed(&factors, "and")),
    };
    let water = match study.highest_sea() {
        Sea::Calm => "calm water",
        Sea::Regular { .. } => "regular waves",
        Sea::Irregular(_) if study.record(0).is_some() => "measured seas",
        Sea::Irregular(_) => "random seas",
    };
    let held = Freedoms::NAMES
        .iter()
        .zip(first.free.0)
        .filter(|(_, free)| !free);
    let held: Vec<String> = held.map(|(name, _)| name.to_string()).collect();
    let held = match held.is_empty() {
        true => String::new(),
        false => format!(", with {} held", listed(&held, "and")),
    };
    let run = match first.manoeuvre {
        Manoeuvre::Cruise => "run",
        Manoeuvre::TakeOff { .. } => "take-off",
        Manoeuvre::Landing { .. } => "landing",
    };
    format!(
        "{} in {water}, {sweep}; {} of {} s{held}.",
        counted(
            findings.analysis.conditions.wanted().count() as u64,
            "condition"
        ),
        counted(findings.analysis.progress.done, run),
        setting(study.duration()),
    )
}

fn warnings(all: &[String]) -> Option<Markup> {
    (!all.is_empty()).then(|| html! {
        ul.warnings { @for warning in all.iter().take(MOST_WARNINGS) { li { (warning) } } }
        @if all.len() > MOST_WARNINGS {
            p.note { "And " (all.len() - MOST_WARNINGS) " more, which " code { "foilborne check" } " lists." }
        }
    })
}
