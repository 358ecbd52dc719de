//! The answer to "can it operate?".

use super::Findings;
use super::gauge::governing_in_words;
use super::limits::height_in_words;
use super::parts::{capitalised, left_out, prose, table_of_any_width, text};
use crate::answer::table::SettingsTable;
use crate::answer::words;
use foilborne_core::{Manoeuvre, Outcome};
use foilborne_results::{Conditions, Governing, Lies, Limit, Summary, Verdict};
use foilborne_study::words::{counted, listed};
use maud::{Markup, html};

const MOST_SETTINGS: usize = 12;

pub(super) fn section(findings: &Findings) -> Markup {
    let (analysis, answer) = (findings.analysis, &findings.answer);
    let (progress, tally) = (analysis.progress, tally(&analysis.conditions));
    let headline = answer.headline();
    html! {
        h2 {
            @if !progress.is_complete() { "Verdict so far. " }
            @match &headline { Some(headline) => (headline), None => { @if progress.is_complete() { "Verdict: " (tally) } @else { (capitalised(&tally)) } } }
        }
        @if !progress.is_complete() {
            p.banner.undecided {
                b { "The campaign is unfinished. " }
                (progress.done) " of " @if progress.most > progress.wanted { "at least " }
                (progress.wanted) " runs are done, and these figures will change."
            }
        }
        @if findings.study.assessment().criteria.is_empty() {
            p.banner.unflown { "The study has no criteria, so a pass means only that no run was lost." }
        }
        (tiles(findings))
        ul {
            @for point in answer.points(|governing| cause(findings, Some(governing))) { li { (point) } }
            @if let Some(lowest) = lowest_limit(findings) { li { (lowest) } }
            @let losses = losses(findings);
            @if headline.is_some() || losses.is_some() {
                li {
                    @if headline.is_some() { "Over the whole sweep, " (tally) ". " }
                    @if let Some(losses) = losses { (losses) }
                }
            }
            @if !findings.warnings.is_empty() {
                li { "Read the " a href="#warnings" { (counted(findings.warnings.len() as u64, "warning")) } " before relying on this." }
            }
        }
        @if let Some(table) = settings(findings) { (table) }
    }
}

/// The three figures of the answer, as far as the runs show them.
fn tiles(findings: &Findings) -> Markup {
    let (setting, unit) = (findings.answer.setting, words::height_unit(findings.study));
    let clearance = (setting.clearance.as_ref())
        .filter(|each| each.low.is_some() && each.lies() != Lies::NotFlown);
    let operability = (setting.operability).filter(|_| findings.answer.is_share_shown());
    let cruises = findings.study.manoeuvre() == Manoeuvre::Cruise;
    let crashes = setting.crashes.filter(|each| cruises && each.high > 0.0);
    html! {
        @if clearance.is_some() || operability.is_some() { div.tiles {
            @if let Some(clearance) = clearance { div.pass {
                b { (words::limit(clearance.lies(), clearance.hs, unit)) " " (unit.name) }
                "limiting " (findings.height) " " small { "95%: " (words::interval(clearance, unit)) }
            } }
            @if let Some(operable) = operability.map(|each| each.operable) { div.pass {
                b { (format!("{:.1}%", operable.value)) }
                "of the time " small { (format!("95%: {:.1} to {:.1}", operable.low, operable.high)) }
            } }
            @if let Some(crashes) = crashes { div.unflown {
                b { (words::hours_between(crashes)) " h" }
                "between crashes " @if crashes.value == 0.0 { small { "none seen; a bound" } }
            } }
        } }
    }
}

fn settings(findings: &Findings) -> Option<Markup> {
    let all = findings.analysis.settings.len();
    let table = SettingsTable::new(findings.analysis, MOST_SETTINGS)?;
    let header: Vec<String> = table
        .header
        .iter()
        .map(|title| capitalised(title))
        .collect();
    let rows = table.rows.iter().map(|row| {
        let figures = row[1..].iter().map(text);
        Vec::from_iter([prose(&row[0])].into_iter().chain(figures))
    });
    Some(html! {
        (table_of_any_width(&header, rows))
        p.note { (table.legend) " “Behind” is the paired difference from the best, with its 95% interval." }
        @if findings.analysis.has_operability() {
            (left_out(MOST_SETTINGS, all, "the best", "operability.parquet"))
        } @else if all > MOST_SETTINGS {
            p.note { "These are " (MOST_SETTINGS) " of " (all) ". " code { "foilborne report --long" } " lists them all." }
        }
    })
}

fn tally(conditions: &Conditions) -> String {
    let [passed, undecided, failed] = Verdict::ALL.map(|verdict| conditions.count(verdict));
    match (passed + undecided + failed, passed) {
        (1, 1) => "the one condition passes".to_owned(),
        (1, _) if failed == 1 => "the one condition fails".to_owned(),
        (1, _) => "the one condition is undecided".to_owned(),
        (all, 0) if undecided > 0 => {
            format!("the runs leave {undecided} of {all} conditions undecided, and show no pass")
        }
        (all, 0) => format!("none of the {all} conditions passes"),
        (all, _) if passed == all => format!("all {all} conditions pass"),
        (all, 1) => format!("1 of {all} conditions passes"),
        (all, _) => format!("{passed} of {all} conditions pass"),
    }
}

/// Where there are other settings than the one that the answer is for.
fn lowest_limit(findings: &Findings) -> Option<Markup> {
    let analysis = findings.analysis;
    let flown = (analysis.envelope.iter()).filter(|limit| limit.lies != Lies::NotFlown);
    let limit = Limit::lowest(flown).filter(|limit| !limit.is_idle())?;
    (findings.has_envelope() && analysis.settings.len() > 1).then_some(())?;
    let height = height_in_words(findings, limit);
    Some(html! {
        @if limit.lies == Lies::AboveSweep {
            "No limiting " (findings.height) " was found at any setting: it lies " b { (height) } ", the highest sea flown."
        } @else {
            "Over all settings, the lowest limiting " (findings.height) " is " b { (height) }
            @match limit.lies {
                Lies::WithinSweep => { " (95%: " (words::range([limit.low, limit.high])) ")" }
                _ => ", the lowest sea flown",
            }
            ", at " (words::line(findings.study, limit.conditions[0])) ". It is set by " (cause(findings, limit.governing)) "."
        }
    })
}

fn cause(findings: &Findings, governing: Option<Governing>) -> String {
    match governing {
        Some(Governing::Criterion(index)) => {
            format!("the limit on “{}”", findings.gauges[index].title())
        }
        other => governing_in_words(findings.study, other).to_owned(),
    }
}

fn losses(findings: &Findings) -> Option<Markup> {
    let all = findings.summaries();
    let lost = |(outcome, fate): (Outcome, &str)| {
        let runs: u64 = all.iter().map(|each| each.outcomes[outcome as usize]).sum();
        (runs > 0).then(|| format!("{runs} {fate}"))
    };
    let fates = [
        (Outcome::Crashed, "crashed"),
        (Outcome::Diverged, "diverged"),
        (Outcome::Untrimmable, "could not be trimmed"),
    ];
    let fates: Vec<String> = fates.into_iter().filter_map(lost).collect();
    let runs = counted(all.iter().map(Summary::runs).sum(), "run");
    let by_loss = |each: &&Summary| matches!(each.governing, Some(Governing::Lost(_)));
    let failed = all.iter().filter(by_loss).count() as u64;
    let with_losses = all.iter().filter(|each| each.lost() > 0);
    let mildest = with_losses.map(|each| each.hs).reduce(f64::min);
    let mildest = mildest.filter(|_| findings.has_envelope());
    (!fates.is_empty()).then(|| {
        html! {
            "Of " (runs) ", " b { (listed(&fates, "and")) }
            @if let Some(hs) = mildest { ", in seas from " (findings.answer.sea(hs)) " up" } "."
            @if failed > 0 { " That alone fails " (counted(failed, "condition")) "." }
        }
    })
}
