//! A page that plays a run beside its charts. `viewer.js` draws what [`scene`] describes.

use super::events::Event;
use crate::outline::{Kind, Look, Outline, Piece};
use crate::page::scripted_page;
use crate::plot::style::{Colour, SOFT, faded};
use crate::plot::{Sheet, extent};
use foilborne_core::Flight;
use foilborne_core::craft::Xyz;
use foilborne_results::{Film, Happening};
use foilborne_study::words::{KNOT, significant};
use maud::{PreEscaped, html};
use serde_json::{Value, json};
use std::f64::consts::TAU;

/// Seconds between frames, beyond which quick motions are lost.
const SMOOTH_INTERVAL: f64 = 0.25;
/// Of the hull's length, above its chines and its CG. Only for the drawing: the model has no deck.
const FREEBOARD: f64 = 0.04;
const SHOWN: [Kind; 6] = [
    Kind::Hull,
    Kind::Planing,
    Kind::Foil,
    Kind::Thruster,
    Kind::Point,
    Kind::Cg,
];

/// The film must have at least two frames.
pub(super) fn page(sheet: &Sheet, flight: &Flight, film: &Film, events: &[Event]) -> String {
    let interval = film.frames[1][0] - film.frames[0][0];
    let charts = || sheet.rows.iter().flatten();
    let [left, right] = charts()
        .next()
        .map_or([0.0, 1.0], |chart| chart.axis_span());
    // No name in it can then close the script's element.
    let scene = scene(flight, film, events)
        .to_string()
        .replace('<', "\\u003c");
    let body = html! {
        style { (PreEscaped(include_str!("viewer.css"))) }
        h1 { (sheet.title) }
        p.note { (sheet.notes.join(" ")) }
        main {
            section #viewer {
                div.views {
                    figure { figcaption { "From starboard" } canvas #side role="img" aria-label="The craft from starboard" {} }
                    figure { figcaption { "From astern" } canvas #stern role="img" aria-label="The craft from astern" {} }
                }
                div.track { canvas #marks {} input #time type="range" step="any" aria-label="Time"; }
                div.controls {
                    button #play { "Play" }
                    button #earlier { "◂ Event" }
                    button #later { "Event ▸" }
                    select #rate aria-label="Speed of play" {
                        @for rate in [0.1, 0.25, 1.0, 4.0, 16.0] { option value=(rate) selected[rate == 1.0] { (rate) "×" } }
                    }
                    output #readout {}
                }
                p #happening {}
                noscript { p.note { "The moving picture needs JavaScript; the charts do not." } }
                p.note {
                    "To scale, but the pale topsides are a sketch. The water is cut through the CG (black); "
                    "thin lines are the surface at the craft's near and far ends. Green dots are named "
                    "points, and pink ones thrusters."
                    @if interval > SMOOTH_INTERVAL {
                        " Frames are " (significant(interval)) " s apart, which hides quick motions; "
                        "choose a stretch with --from and --to."
                    }
                }
            }
            section #charts {
                @for chart in charts() { (chart.svg()) }
                div #axis style={ "left:" (100.0 * left) "%;width:" (100.0 * (right - left)) "%" } { div #cursor {} }
            }
        }
        script #scene type="application/json" { (PreEscaped(scene)) }
        script { (PreEscaped(include_str!("viewer.js"))) }
    };
    scripted_page(&sheet.title, body)
}

/// Lengths are in metres, and corners in craft axes from the CG.
fn scene(flight: &Flight, film: &Film, events: &[Event]) -> Value {
    let (craft, trim) = (&flight.condition().craft, flight.trim());
    let ([x, y, z], roll, pitch) = (craft.cg, trim.roll, trim.pitch);
    let below_origin = (z * roll.cos() + y * roll.sin()) * pitch.cos() - x * pitch.sin();
    let outline = Outline::of(craft, &[]);
    let shown = outline
        .pieces
        .iter()
        .filter(|piece| SHOWN.contains(&piece.kind));
    let mut pieces = topsides(&outline, craft.cg);
    pieces.extend(shown.map(|own| piece(own, craft.cg)));
    let waves = film.waves.iter().map(|wave| {
        let (across, along) = wave.heading.sin_cos();
        let (k, phase) = (wave.wavenumber, wave.phase.rem_euclid(TAU));
        [wave.amplitude, k * along, k * across, wave.frequency, phase]
    });
    let events = events.iter().map(|event| {
        let part = event.happening.map(|happening| match happening {
            Happening::HullContact => "hull".to_owned(),
            Happening::Broach(foil) | Happening::Cavity(foil) => foil.to_string(),
        });
        let lane = event.happening.map(|happening| match happening {
            Happening::Cavity(_) => 0,
            Happening::Broach(_) => 1,
            Happening::HullContact => 2,
        });
        json!({
            "label": event.label,
            "start": event.start,
            "end": event.end,
            "colour": css(event.colour),
            "part": part,
            "lane": lane,
        })
    });
    let frames = film.frames.iter().map(|frame| frame.map(to_thousandths));
    json!({
        "cgHeight": trim.height - below_origin,
        "knot": KNOT,
        "pieces": pieces,
        "waves": waves.collect::<Vec<_>>(),
        "ramp": film.ramp,
        "events": events.collect::<Vec<_>>(),
        "channels": Film::CHANNELS,
        "frames": frames.collect::<Vec<_>>(),
    })
}

/// Upright sides on the chines, without which a floating hull would look sunk.
fn topsides(outline: &Outline, cg: Xyz) -> Vec<Value> {
    let bottoms = || (outline.pieces.iter()).filter(|piece| piece.kind == Kind::Hull);
    let reach = |axis: usize| extent(bottoms().flat_map(|face| &face.corners).map(|at| at[axis]));
    let ([aft, fore], [highest, _]) = (reach(0), reach(2));
    let deck = highest.min(cg[2]) - FREEBOARD * (fore - aft);
    let side = |bottom: &Piece| {
        let [fore, aft] = [bottom.corners[2], bottom.corners[3]];
        let corners = [fore, aft, [aft[0], aft[1], deck], [fore[0], fore[1], deck]];
        json!({ "corners": from_cg(&corners, cg), "fill": css(faded(SOFT, 0.07)), "colour": css(faded(SOFT, 0.2)) })
    };
    bottoms().map(side).collect()
}

fn from_cg(corners: &[Xyz], cg: Xyz) -> Vec<Xyz> {
    let moved = |at: &Xyz| [0, 1, 2].map(|axis| to_thousandths(at[axis] - cg[axis]));
    corners.iter().map(moved).collect()
}

fn piece(piece: &Piece, cg: Xyz) -> Value {
    let (colour, opacity, edge) = match piece.kind.look().1 {
        Look::Face {
            colour,
            opacity,
            edge,
        } => (colour, opacity.max(0.3), edge),
        Look::Line(colour, edge) => (colour, 0.0, edge),
        Look::Dot(pen) | Look::HollowDot(pen) => (pen.colour, 1.0, 1.0),
    };
    let hull = (piece.kind == Kind::Hull).then(|| "hull".to_owned());
    json!({
        "corners": from_cg(&piece.corners, cg),
        "fill": css(faded(colour, opacity)),
        "colour": css(colour),
        "edge": edge,
        "part": hull.or(piece.foil.map(|foil| foil.to_string())),
    })
}

fn css(colour: Colour) -> String {
    format!("rgba({},{},{},{})", colour.0, colour.1, colour.2, colour.3)
}

fn to_thousandths(value: f64) -> f64 {
    (value * 1e3).round() / 1e3
}
