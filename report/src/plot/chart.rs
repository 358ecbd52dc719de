//! One picture: a title, perhaps axes and a legend, and marks.

use super::mark::{Drawn, FINE, Paper, fitted, font, stroke, units};
use super::style::{INK, RULE, SOFT};
use super::{Anchor, Key, Mark, Point, Scale, text_width};
use maud::{Markup, PreEscaped, html};
use plotters::prelude::*;

const TITLE_ROOM: f64 = 28.0;
const STACKED_TITLE_ROOM: f64 = 22.0;
const LEGEND_ROW: f64 = 17.0;
const LEFT: f64 = 58.0;
const RIGHT: f64 = 12.0;
const BOTTOM: f64 = 38.0;
/// Under a chart whose x axis is not labelled: room for half of the lowest y label.
const BARE_BOTTOM: f64 = 5.0;
const CAPTION_WIDTH: f64 = 1000.0;

enum Frame {
    Blank,
    Caption,
    Axes(Box<[Scale; 2]>),
}

pub struct Chart {
    title: String,
    /// Of the region within the axes, or else of the whole picture.
    size: Point,
    frame: Frame,
    /// Pixels above and below the axes, if there is no legend.
    margins: [f64; 2],
    /// In the units of the axes; without any, in pixels from the top left.
    pub marks: Vec<Mark>,
    /// Drawn under the title.
    pub legend: Vec<Key>,
}

impl Chart {
    /// Within the axes of a chart that fits a telephone's screen.
    pub const SMALL: Point = [290.0, 185.0];

    pub fn new(title: impl Into<String>, size: Point, x: Scale, y: Scale) -> Self {
        Self {
            frame: Frame::Axes(Box::new([x, y])),
            ..Self::blank(title, size)
        }
    }

    /// Packs it into a stack of charts over one x axis, which only the `lowest` labels.
    pub fn stacked(self, lowest: bool) -> Self {
        Self {
            margins: [
                STACKED_TITLE_ROOM,
                if lowest { BOTTOM } else { BARE_BOTTOM },
            ],
            ..self
        }
    }

    /// Where its x axis starts and ends, as shares of its whole width.
    pub fn axis_span(&self) -> [f64; 2] {
        [LEFT, LEFT + self.size[0]].map(|x| x / self.outer_size()[0])
    }

    /// Without axes. The title is for readers who cannot see it, and is not drawn.
    pub fn blank(title: impl Into<String>, size: Point) -> Self {
        Self {
            title: title.into(),
            size,
            frame: Frame::Blank,
            margins: [TITLE_ROOM, BOTTOM],
            marks: Vec::new(),
            legend: Vec::new(),
        }
    }

    /// Only a title and a legend, for the charts below it.
    pub fn caption(title: impl Into<String>, legend: Vec<Key>) -> Self {
        Self {
            frame: Frame::Caption,
            legend,
            ..Self::blank(title, [CAPTION_WIDTH, 0.0])
        }
    }

    /// Only the sample of a legend's entry.
    pub fn sample_of(key: &Key) -> Self {
        Self {
            marks: key.sample.clone(),
            ..Self::blank(&key.label, Key::SIZE)
        }
    }

    /// Width and height, with all that is around the axes.
    pub fn outer_size(&self) -> Point {
        let [width, height] = self.size;
        match self.frame {
            Frame::Blank => self.size,
            Frame::Caption => [LEFT + width + RIGHT, self.top()],
            Frame::Axes(_) => [LEFT + width + RIGHT, self.top() + height + self.margins[1]],
        }
    }

    fn top(&self) -> f64 {
        let last = self.legend_places().pop();
        last.map_or(self.margins[0], |[_, y]| y + LEGEND_ROW + 4.0)
    }

    /// The top left of each entry, filling rows.
    fn legend_places(&self) -> Vec<Point> {
        let mut next = [LEFT, TITLE_ROOM - 6.0];
        let place = |key: &Key| {
            let width = Key::SIZE[0] + text_width(&key.label) + 12.0;
            if next[0] > LEFT && next[0] + width > LEFT + self.size[0] + RIGHT {
                next = [LEFT, next[1] + LEGEND_ROW];
            }
            let own = next;
            next[0] += width;
            own
        };
        self.legend.iter().map(place).collect()
    }

    pub fn svg(&self) -> Markup {
        let [width, height] = self.outer_size().map(f64::ceil);
        let fine = ((width * FINE) as u32, (height * FINE) as u32);
        let mut drawing = String::new();
        // Drawing into a string has nothing to fail on.
        let _ = self.draw(&SVGBackend::with_string(&mut drawing, fine).into_drawing_area());
        html! {
            svg width=(width) height=(height) viewBox={ "0 0 " (fine.0) " " (fine.1) }
                role="img" aria-label=(fitted(&self.title, 1000.0)) stroke-linejoin="round" {
                (PreEscaped(drawing))
            }
        }
    }

    fn draw(&self, paper: &Paper) -> Drawn {
        match &self.frame {
            Frame::Blank => {
                (self.marks.iter()).try_for_each(|mark| mark.draw(paper, from([0.0; 2])))
            }
            Frame::Caption => self.draw_caption(paper),
            Frame::Axes(axes) => self
                .draw_caption(paper)
                .and_then(|()| self.draw_within(axes, paper)),
        }
    }

    fn draw_caption(&self, paper: &Paper) -> Drawn {
        let title = fitted(&self.title, (self.size[0] + LEFT) * 0.88);
        Mark::Title([2.0, 11.0], title).draw(paper, from([0.0; 2]))?;
        for (key, at) in self.legend.iter().zip(self.legend_places()) {
            let text = fitted(&key.label, self.size[0] - Key::SIZE[0]);
            let label = Mark::Text([Key::SIZE[0] + 2.0, 7.0], text, Anchor::Start, INK);
            (key.sample.iter().chain([&label])).try_for_each(|mark| mark.draw(paper, from(at)))?;
        }
        Ok(())
    }

    fn draw_within(&self, [x, y]: &[Scale; 2], paper: &Paper) -> Drawn {
        let below = units(self.margins[1]);
        let labelled = if self.margins[1] == BOTTOM { below } else { 0 };
        let mut frame = ChartBuilder::on(paper)
            .margin_top(units(self.top()))
            .margin_right(units(RIGHT))
            .y_label_area_size(units(LEFT))
            .margin_bottom(below - labelled)
            .x_label_area_size(labelled)
            .build_cartesian_2d(x.clone(), y.clone())?;
        frame
            .configure_mesh()
            .bold_line_style(stroke(RULE, 0.75))
            .axis_style(stroke(SOFT, 0.75))
            .set_all_tick_mark_size(units(3.0))
            .label_style(font(11.0).color(&SOFT))
            .axis_desc_style(font(12.0).color(&INK))
            .x_desc(fitted(&x.title, self.size[0] + 2.0 * RIGHT + 20.0))
            .y_desc(fitted(&y.title, self.size[1] + BOTTOM))
            .draw()?;
        let place = |[x, y]: Point| frame.backend_coord(&(x, y));
        (self.marks.iter()).try_for_each(|mark| mark.draw(paper, place))
    }
}

/// Finds points on the paper that are given in pixels from this corner.
fn from([left, top]: Point) -> impl Fn(Point) -> (i32, i32) {
    move |[x, y]| (units(left + x), units(top + y))
}
