//! Several charts under one heading, as a file of their own.

use super::style::SOFT;
use super::{Anchor, Chart, Mark, text_width};
use crate::page::page;
use maud::{Markup, html};

const MARGIN: f64 = 16.0;
const LINE: f64 = 18.0;
const LEAST_WIDTH: f64 = 720.0;

pub struct Sheet {
    pub(crate) title: String,
    /// Sentences under the title.
    pub(crate) notes: Vec<String>,
    /// Those in a row stand side by side.
    pub(crate) rows: Vec<Vec<Chart>>,
}

impl Sheet {
    /// The text of an SVG file.
    pub fn svg(&self) -> String {
        self.picture().into_string()
    }

    /// The text of an HTML file.
    pub fn html(&self) -> String {
        page(&self.title, html! { figure { (self.picture()) } })
    }

    fn picture(&self) -> Markup {
        let across = |row: &Vec<Chart>| row.iter().map(|c| c.outer_size()[0] + MARGIN).sum();
        let inner = self.rows.iter().map(across).fold(LEAST_WIDTH, f64::max);
        let heading = [self.heading(inner - MARGIN)];
        let rows = self.rows.iter().map(Vec::as_slice);
        let (mut placed, mut top) = (Vec::new(), MARGIN);
        for row in [&heading[..]].into_iter().chain(rows) {
            let (mut left, mut tallest) = (MARGIN, 0.0);
            for chart in row {
                let [width, height] = chart.outer_size();
                placed.push((left, top, chart));
                (left, tallest) = (left + width + MARGIN, height.max(tallest));
            }
            top += tallest + MARGIN / 2.0;
        }
        let (width, height) = (inner + MARGIN, top + MARGIN / 2.0);
        html! {
            svg xmlns="http://www.w3.org/2000/svg" width=(width) height=(height)
                viewBox={ "0 0 " (width) " " (height) } {
                rect width="100%" height="100%" fill="white" {}
                @for (left, top, chart) in placed {
                    g transform={ "translate(" (left) " " (top) ")" } { (chart.svg()) }
                }
            }
        }
    }

    fn heading(&self, width: f64) -> Chart {
        let lines: Vec<String> = self
            .notes
            .iter()
            .flat_map(|note| wrap(note, width))
            .collect();
        let mut heading = Chart::blank(&self.title, [width, LINE * (lines.len() + 1) as f64 + 4.0]);
        let at = |line: usize| [2.0, LINE * (line as f64 + 0.5)];
        heading.marks.push(Mark::Title(at(0), self.title.clone()));
        let note = |(line, text)| Mark::Text(at(line + 1), text, Anchor::Start, SOFT);
        heading
            .marks
            .extend(lines.into_iter().enumerate().map(note));
        heading
    }
}

fn wrap(text: &str, width: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if text_width(&format!("{line} {word}")) <= width => {
                line.extend([" ", word])
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}
