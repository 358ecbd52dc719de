//! The page that `tune` writes: before and after, which numbers mattered, and how the search went.

use super::PlotFile;
use crate::html::parts::{figures, table, text};
use crate::page::page;
use crate::plot::style::{BEYOND, BLUE, Colour, INK, ORANGE, SOFT, faded};
use crate::plot::{Anchor, Chart, Key, Mark, Point, Scale};
use crate::tune_words::{
    COMPARISON_HEADER, NUMBER_HEADER, comparison_row, notes, number_rows, verdict,
};
use foilborne_design::tune::{Candidate, Comparison, Effect, Tuned, Verdict};
use foilborne_results::ExportError;
use foilborne_study::words::{counted, setting};
use maud::html;

/// Pixels: within the axes, and for each pair of bars with its label.
const WIDTH: f64 = 400.0;
const ROW: f64 = 40.0;
const MOST_EFFECTS: usize = 12;
const BEFORE_AND_AFTER: [Colour; 2] = [faded(SOFT, 0.5), BLUE];
const DOWN_AND_UP: [Colour; 2] = [ORANGE, BLUE];

/// A label, and two bars from zero, each with a remark.
type Row = (String, [(Option<f64>, String); 2]);

impl PlotFile {
    pub fn draw_tuning(self, tuned: &Tuned) -> Result<(), ExportError> {
        let tone = match tuned.verdict {
            Verdict::Better => "pass",
            Verdict::NoBetter => "undecided",
            Verdict::Worse => "fail",
        };
        let keys = |labels: [&str; 2], colours: [Colour; 2]| {
            [0, 1].map(|at| Key::area(labels[at], colours[at]))
        };
        let tried = counted(tuned.candidates.len() as u64, "candidate");
        let body = html! {
            p.kicker { "Foilborne tuning" }
            h1 { (tuned.craft) }
            p class={ "banner " (tone) } { (verdict(tuned)) }
            h2 { "Before and after" }
            (table(COMPARISON_HEADER, tuned.comparisons.iter().map(|own| comparison_row(own).map(text))))
            @for note in notes(tuned) { p.note { (note) } }
            (figures(&keys(["before", "after"], BEFORE_AND_AFTER), &[shares(&tuned.comparisons)]))
            h2 { "Which numbers mattered" }
            p.note {
                "Each was moved down and up from its tuned value, with its mirror image, and flown on short "
                "runs in new seas. The bars are estimates; small ones are noise."
            }
            (figures(&keys(["lower", "higher"], DOWN_AND_UP), &effects(tuned)))
            (table(NUMBER_HEADER, number_rows(tuned).map(|row| row.map(text))))
            h2 { "The search" }
            p.note { code { "candidates.parquet" } " has all " (tried) "." }
            (figures(&[], &Vec::from_iter(descent(&tuned.candidates))))
        };
        self.write_text(&page(&format!("{}: tuning", tuned.craft), body))
    }
}

fn shares(comparisons: &[Comparison]) -> Chart {
    let row = |own: &Comparison| {
        let limit = own
            .limit
            .filter(|&limit| limit > 0.0 && !own.more_is_better)?;
        let bar = |value: Option<f64>| match value {
            Some(value) => (Some(value / limit), String::new()),
            None => (None, "no value".to_owned()),
        };
        Some((own.name.clone(), [own.before, own.after].map(bar)))
    };
    let rows: Vec<Row> = comparisons.iter().filter_map(row).collect();
    let lengths = rows
        .iter()
        .flat_map(|row| row.1.iter().filter_map(|bar| bar.0));
    let scale = Scale::compressed("Share of the limit", 1.0, lengths);
    let beyond = Mark::block([1.0, 0.0], [scale.end, rows.len() as f64], BEYOND);
    let mut chart = bars("In the worst condition", scale, &rows, BEFORE_AND_AFTER);
    chart.marks.insert(0, beyond);
    chart
}

fn effects(tuned: &Tuned) -> Vec<Chart> {
    let row = |effect: &Effect| {
        let bars = [&effect.down, &effect.up].map(|own| match own.verdict {
            "sound" => (own.worse_by_pct, setting(own.value)),
            fault => (own.worse_by_pct, format!("{}: {fault}", setting(own.value))),
        });
        (effect.paths[0].clone(), bars)
    };
    let rows: Vec<Row> = tuned
        .effects
        .iter()
        .take(2 * MOST_EFFECTS)
        .map(row)
        .collect();
    let title = match tuned.objective {
        "operability" => "Operability lost (points)",
        _ => "Worse by (%)",
    };
    let lengths = rows
        .iter()
        .flat_map(|row| row.1.iter().filter_map(|bar| bar.0));
    let [least, most] = crate::plot::extent(lengths.chain([0.0, 0.1]));
    // With room for the remarks.
    let scale = Scale::around(title, [least, most + 0.5 * (most - least)]);
    let titles = ["The largest effects", "Smaller effects"];
    let charts = rows.chunks(MOST_EFFECTS).zip(titles);
    charts
        .map(|(rows, title)| bars(title, scale.clone(), rows, DOWN_AND_UP))
        .collect()
}

fn bars(title: &str, scale: Scale, rows: &[Row], colours: [Colour; 2]) -> Chart {
    let count = rows.len().max(1) as f64;
    let mut downwards = Scale::between("", count, 0.0);
    downwards.ticks.clear();
    let left = scale.start;
    let mut chart = Chart::new(title, [WIDTH, 1.2 * ROW * count], scale, downwards);
    for (place, (label, pair)) in rows.iter().enumerate() {
        let top = place as f64;
        (chart.marks).push(Mark::Text(
            [left, top + 0.2],
            label.clone(),
            Anchor::Start,
            INK,
        ));
        for (((length, remark), colour), start) in pair.iter().zip(colours).zip([0.4, 0.67]) {
            let (end, start) = (length.unwrap_or(0.0), top + start);
            chart.marks.extend([
                Mark::block([0.0, start], [end, start + 0.24], colour),
                Mark::Text(
                    [end.max(0.0), start + 0.12],
                    format!("\u{a0}{remark}"),
                    Anchor::Start,
                    SOFT,
                ),
            ]);
        }
    }
    chart
}

/// The least cost of a sound candidate in each generation of the linear stage. Those of the real runs
/// cannot be compared, as each generation has other seas.
fn descent(candidates: &[Candidate]) -> Option<Chart> {
    let linear: Vec<&Candidate> = candidates
        .iter()
        .filter(|own| own.stage == "linear")
        .collect();
    let least = |generation: &[&Candidate]| {
        let sound = generation.iter().filter(|own| own.verdict == "sound");
        Some([
            generation[0].generation as f64,
            sound.filter_map(|own| own.cost).reduce(f64::min)?,
        ])
    };
    let points: Vec<Point> = linear
        .chunk_by(|a, b| a.generation == b.generation)
        .filter_map(least)
        .collect();
    points.get(1)?;
    let mut chart = Chart::new(
        "The best sound candidate on the linear model; each peak is a new start",
        [1.5 * WIDTH, 160.0],
        Scale::with_zero("Generation", points.iter().map(|point| point[0])),
        Scale::around("Cost", points.iter().map(|point| point[1])),
    );
    chart.marks.push(Mark::Line(points, BLUE, 1.25));
    Some(chart)
}
