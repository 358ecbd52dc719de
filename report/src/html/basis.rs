//! What the answer rests on: the seas, the site, the gains and the program.

use super::parts::capitalised;
use super::{Findings, checked};
use foilborne_core::Condition;
use foilborne_core::craft::{BlockKind, Craft, Signal, Term};
use foilborne_core::sea::{Sea, Spectrum, Spreading, WaveSystem};
use foilborne_study::words::{counted, duration, listed, setting};
use foilborne_study::{Axis, Role, Study};
use maud::{Markup, html};

/// Longer axes are given by their ends.
const VALUES_LISTED: usize = 8;

pub(super) fn section(findings: &Findings) -> Markup {
    let (study, analysis) = (findings.study, findings.analysis);
    let (sea, own) = (
        study.highest_sea(),
        study.condition(findings.answer.setting.condition),
    );
    let systems = match &sea {
        Sea::Irregular(sea) => &sea.systems[..],
        _ => &[],
    };
    let spreadings: Vec<String> = (systems.iter().enumerate())
        .map(|(place, system)| spreading(study, system, ["sea.s", "swell.s"][place.min(1)]))
        .collect();
    let program = format!(
        "Foilborne {}, {} engine, numerics {}; seed {}; inputs {}",
        env!("CARGO_PKG_VERSION"),
        analysis.engine,
        analysis.numerics,
        own.seed,
        &study.digest()[..12]
    );
    let rows = [
        ("Spectrum", Some(spectra(study, &sea))),
        (
            "Spreading",
            (!systems.is_empty()).then(|| spreadings.join("; of the swell, ")),
        ),
        ("Seas flown", seas(study)),
        ("Water", Some(water(study, &own))),
        ("Site", site(study)),
        ("Assumed", assumed(study, &own.craft)),
        ("Runs", Some(runs(study))),
        ("Program", Some(program)),
    ];
    html! {
        dl.basis {
            @for (term, text) in rows { @if let Some(text) = text { dt { (term) } dd { (capitalised(&text)) } } }
            dt { "Gains" } dd { (gains(&own.craft)) }
            dt { "How far checked" } dd { (checked::list(findings)) }
        }
    }
}

fn values(study: &Study, axis: &Axis) -> String {
    let (unit, all) = (study.unit_of(axis), &axis.values);
    let words = match all.len() > VALUES_LISTED {
        true => crate::plot::extent(all.iter().copied())
            .map(|end| unit.setting(end))
            .join(" to "),
        false => listed(
            &Vec::from_iter(all.iter().map(|&each| unit.setting(each))),
            "and",
        ),
    };
    format!("{words} {}", unit.name).trim_end().to_owned()
}

/// The values of the axis with this key, if there is one.
fn swept(study: &Study, key: &str) -> Option<String> {
    let axis = study.axes().iter().find(|axis| axis.key == key)?;
    Some(values(study, axis))
}

fn spectra(study: &Study, sea: &Sea) -> String {
    let sea = match sea {
        Sea::Calm => return "none: calm water".to_owned(),
        Sea::Regular { .. } => return "none: regular waves".to_owned(),
        Sea::Irregular(sea) => sea,
    };
    let named = |(place, system): (usize, &WaveSystem)| {
        let gammas = swept(study, ["sea.gamma", "swell.gamma"][place.min(1)]);
        let name = match (&system.spectrum, gammas) {
            (Spectrum::Measured(_), _) => "measured".to_owned(),
            (Spectrum::Neumann { .. }, _) => "Neumann".to_owned(),
            (Spectrum::Jonswap { gamma: 1.0, .. }, None) => "Pierson-Moskowitz form".to_owned(),
            (Spectrum::Jonswap { gamma, .. }, gammas) => {
                format!("JONSWAP, γ {}", gammas.unwrap_or_else(|| setting(*gamma)))
            }
        };
        let size = system.spectrum.statistics();
        match place {
            0 => name,
            _ => format!(
                "a swell of Hs up to {:.2} m and Tp up to {:.1} s, {name}",
                size.hs, size.tp
            ),
        }
    };
    let systems: Vec<String> = sea.systems.iter().enumerate().map(named).collect();
    format!(
        "{}; {} linear components",
        systems.join("; with "),
        sea.components
    )
}

fn spreading(study: &Study, system: &WaveSystem, key: &str) -> String {
    match system.spreading {
        Spreading::None => "none: long-crested".to_owned(),
        Spreading::Cos2 => "short-crested, cos²".to_owned(),
        Spreading::Cos2s { s } => {
            let s = swept(study, key).unwrap_or_else(|| setting(s));
            format!("short-crested, cos-2s with s {s}")
        }
        Spreading::Martin { .. } => "short-crested, after Martin (1967)".to_owned(),
        Spreading::Measured(_) => "as measured".to_owned(),
    }
}

fn seas(study: &Study) -> Option<String> {
    let each = study.axes().iter().filter_map(|axis| match axis.role {
        Role::Record => Some(counted(axis.values.len() as u64, "record")),
        Role::Height if study.is_searched() => Some(format!(
            "{} {}, searched to {}",
            capitalised(&axis.key),
            values(study, axis),
            study.unit_of(axis).setting(axis.values[1] - axis.values[0])
        )),
        Role::Height | Role::Period | Role::Heading | Role::Course => Some(format!(
            "{} {}",
            capitalised(&axis.key),
            values(study, axis)
        )),
        _ => None,
    });
    Some(Vec::from_iter(each).join("; ")).filter(|seas| !seas.is_empty())
}

fn water(study: &Study, condition: &Condition) -> String {
    let of = |key, value: f64, unit| {
        swept(study, key).unwrap_or_else(|| format!("{} {unit}", setting(value)))
    };
    let depth =
        (condition.water.depth).map(|depth| format!("{} deep", of("water.depth", depth, "m")));
    let wind = condition.wind.map(|wind| {
        let speeds = swept(study, "wind_speed").filter(|_| swept(study, "wind.speed").is_none());
        format!(
            "wind {}",
            speeds.unwrap_or_else(|| of("wind.speed", wind.speed, "m/s"))
        )
    });
    format!(
        "{}; {}; {}",
        depth.as_deref().unwrap_or("deep"),
        of("water.density", condition.water.density, "kg/m³"),
        wind.as_deref().unwrap_or("no wind")
    )
}

fn site(study: &Study) -> Option<String> {
    let assessment = study.assessment();
    let site = assessment.site.as_ref()?;
    let weighted = |weights: &[(f64, f64)]| {
        let each = weights
            .iter()
            .map(|(heading, weight)| format!("{}° {:.0}%", setting(*heading), 100.0 * weight));
        format!("weighted {}", Vec::from_iter(each).join(", "))
    };
    let swept = study.axes().iter().find(|axis| axis.role == Role::Heading);
    let headings = match site.heading_weights().zip(swept) {
        Some((weights, axis)) => format!(
            "{}, as they occur on course {}",
            weighted(&Vec::from_iter(
                axis.values.iter().copied().zip(weights.iter().copied())
            )),
            listed(
                &Vec::from_iter(
                    site.courses
                        .iter()
                        .map(|&course| format!("{}°", setting(course)))
                ),
                "and"
            )
        ),
        None if assessment.heading_weights.is_empty() => "equally likely".to_owned(),
        None => weighted(&assessment.heading_weights),
    };
    let (file, period) = (&site.file, capitalised(site.scatter.period.name()));
    Some(match &site.scatter.series {
        None => {
            let cells = counted(site.scatter.cells.len() as u64, "cell");
            format!("scatter table {file}: {cells} in Hs and {period}; directions {headings}")
        }
        Some(series) => {
            let place = series
                .place
                .map_or(String::new(), |place| format!(" at {place}"));
            let (seas, used) = (
                counted(series.seas.len() as u64, "sea state"),
                listed(&series.used, "and"),
            );
            format!(
                "time series {file}{place}: {seas} in Hs and {period}, from {used}; directions {headings}"
            )
        }
    })
}

/// The craft's numbers that a criterion rests on and no run can check.
fn assumed(study: &Study, craft: &Craft) -> Option<String> {
    let limits =
        |part: &str| (study.assessment().criteria.iter()).any(|each| each.name.contains(part));
    let efficiency = (limits("power_") || limits("energy_")).then(|| {
        format!(
            "propulsive efficiency {}",
            setting(craft.propulsive_efficiency())
        )
    });
    let exponent =
        limits("_range_").then(|| format!("fatigue exponent {}", craft.fatigue_exponent));
    let all = Vec::from_iter(efficiency.into_iter().chain(exponent));
    (!all.is_empty()).then(|| all.join("; "))
}

fn runs(study: &Study) -> String {
    let (runs, each) = (study.runs(), duration(study.duration()));
    let most = match runs.is_adaptive() || study.is_searched() {
        true => "up to ",
        false => "",
    };
    format!(
        "{most}{} of {each} in each condition",
        counted(runs.max, "run")
    )
}

/// Each block and surface as the sum that drives it, for the craft that the answer is about.
fn gains(craft: &Craft) -> Markup {
    let autopilot = &craft.autopilot;
    let term = |term: &Term| {
        let signal = match term.signal {
            Signal::Sensor(index) => autopilot.sensors[index].name.clone(),
            Signal::Block(index) => autopilot.blocks[index].name.clone(),
            Signal::Command(command) => format!("commanded {command:?}").to_lowercase(),
        };
        format!("{} {signal}", setting(term.gain))
    };
    let sum = |terms: &[Term]| {
        Vec::from_iter(terms.iter().map(term))
            .join(" + ")
            .replace("+ -", "− ")
    };
    let blocks = autopilot.blocks.iter().map(|block| {
        let shaped = match &block.kind {
            BlockKind::Sum => sum(&block.inputs),
            BlockKind::Integrator => format!("integral of {}", sum(&block.inputs)),
            BlockKind::Transfer(filter) => {
                let [above, below] = [&filter.numerator, &filter.denominator]
                    .map(|powers| Vec::from_iter(powers.iter().copied().map(setting)).join(", "));
                format!("filter [{above}]/[{below}] of {}", sum(&block.inputs))
            }
        };
        let scheduled = block.gain.as_ref().map_or("", |_| ", scheduled with speed");
        format!("{} = {shaped}{scheduled}", block.name)
    });
    let driven = craft
        .surfaces
        .iter()
        .filter(|each| !each.command.is_empty());
    let surfaces = driven.map(|surface| format!("{} = {}", surface.name, sum(&surface.command)));
    let laws: Vec<String> = surfaces.chain(blocks).collect();
    html! {
        @if laws.is_empty() { "None: the craft has no autopilot" }
        @else { ul.laws { @for law in laws { li { code { (law) } } } } }
    }
}
