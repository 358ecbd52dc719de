//! Pieces of HTML that the sections share.

use crate::answer::words::range;
use crate::plot::{Chart, Key};
use foilborne_results::{Estimate, Summary, Verdict};
use foilborne_study::words::significant;
use maud::{Markup, html};

/// A wider chart scrolls on a narrow screen, as shrinking it would lose its text.
const WIDEST_SHRUNK: f64 = 480.0;

pub(super) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).collect()
}

/// Charts that flow across the page, under the legend that they share.
pub(crate) fn figures(keys: &[Key], charts: &[Chart]) -> Markup {
    html! {
        @if !charts.is_empty() { ul.legend { @for key in keys { li { (Chart::sample_of(key).svg()) (key.label) } } } }
        div.figures {
            @for chart in charts {
                figure.scroll[chart.outer_size()[0] > WIDEST_SHRUNK] { (chart.svg()) }
            }
        }
    }
}

pub(crate) fn table<const N: usize>(
    header: [&str; N],
    rows: impl Iterator<Item = [Markup; N]>,
) -> Markup {
    table_of_any_width(&header, rows)
}

pub(super) fn table_of_any_width(
    header: &[impl AsRef<str>],
    rows: impl Iterator<Item = impl AsRef<[Markup]>>,
) -> Markup {
    let titles = || header.iter().map(AsRef::as_ref);
    html! {
        div.scroll { table.list {
            thead { tr { @for title in titles() { th { (title) } } } }
            tbody { @for row in rows { tr { @for (cell, title) in row.as_ref().iter().zip(titles()) { td data-title=(title) { (cell) } } } } }
        } }
    }
}

pub(crate) fn text(text: impl maud::Render) -> Markup {
    html! { (text) }
}

/// A cell that may run over several lines.
pub(super) fn prose(text: &str) -> Markup {
    html! { span.prose { (text) } }
}

/// Says which rows of a long table are shown, and where the rest are.
pub(super) fn left_out(shown: usize, all: usize, which: &str, file: &str) -> Markup {
    html! {
        @if shown < all {
            p.note { "These are " (shown) " of " (all) ": " (which) ". " code { (file) } " has them all." }
        }
    }
}

pub(super) fn estimate(estimate: Option<Estimate>, unit: &str) -> Markup {
    html! {
        @match estimate {
            Some(Estimate { value, low, high }) => {
                (significant(value)) " " (unit)
                @if low < high { br; small { (range([Some(low), Some(high)])) } }
            }
            None => "–",
        }
    }
}

/// A verdict as it is shown. An undecided condition that has no runs is set apart.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    Pass,
    NotFlown,
    Undecided,
    Fail,
}

impl Standing {
    pub const ALL: [Self; 4] = [Self::Pass, Self::Undecided, Self::Fail, Self::NotFlown];

    pub fn of(summary: &Summary) -> Self {
        match summary.verdict {
            _ if summary.runs() == 0 => Self::NotFlown,
            Verdict::Pass => Self::Pass,
            Verdict::Undecided => Self::Undecided,
            Verdict::Fail => Self::Fail,
        }
    }

    pub fn class(self) -> &'static str {
        ["pass", "unflown", "undecided", "fail"][self as usize]
    }

    pub fn sign(self) -> &'static str {
        ["✓", "…", "?", "✕"][self as usize]
    }

    pub fn word(self) -> &'static str {
        ["pass", "not flown", "undecided", "fail"][self as usize]
    }

    pub fn badge(self) -> Markup {
        html! { span class={ "badge " (self.class()) } { (self.sign()) " " (self.word()) } }
    }
}
