//! The tables of docs/validation.md.

use crate::common::in_repository;
use crate::{
    fridsma, grunberg, harwood, hugli_kaplan, hull_hits, imlay, martin, moth, savitsky,
    small_waves, st_anthony_falls, unsteady, wedges,
};

type Table = fn() -> String;

const TABLES: [(&str, Table); 27] = [
    ("quartics", st_anthony_falls::quartic_table),
    ("pitch", st_anthony_falls::pitch_table),
    ("pitch variants", st_anthony_falls::variant_table),
    ("sinking", st_anthony_falls::sinking_table),
    ("crashes", st_anthony_falls::crash_table),
    ("strut", harwood::side_force_table),
    ("moth", moth::drag_table),
    ("tandem", hugli_kaplan::behaviour_table),
    ("boundary", hugli_kaplan::boundary_table),
    ("planing", grunberg::mode_table),
    ("bouncing", grunberg::bouncing_table),
    ("planing in waves", grunberg::wave_table),
    ("wedges", wedges::peak_table),
    ("drop", wedges::drop_table),
    ("planing lift", savitsky::lift_table),
    ("porpoising", savitsky::porpoising_table),
    ("hull in calm water", fridsma::calm_table),
    ("hull in regular waves", fridsma::regular_table),
    ("hull errors", fridsma::error_table),
    ("hull in random seas", fridsma::irregular_table),
    ("hull hits", hull_hits::step_table),
    ("stations", hull_hits::station_table),
    ("constant lift", imlay::root_table),
    ("roll feedback", martin::roll_table),
    ("unsteady lift", unsteady::lift_table),
    ("small regular waves", small_waves::regular_table),
    ("small random seas", small_waves::irregular_table),
];

const REWRITE: &str = "REWRITE_VALIDATION";

#[test]
fn validation_page_is_current() {
    let path = in_repository("docs/validation.md");
    let written = std::fs::read_to_string(&path)
        .unwrap()
        .replace("\r\n", "\n");
    let mut page = written.clone();
    for (name, table) in TABLES {
        let mark = format!("<!-- {name} -->\n");
        let start = page.find(&mark).expect(name) + mark.len();
        let end = start + page[start..].find("<!-- end -->").expect(name);
        page.replace_range(start..end, &format!("\n{}\n", table()));
    }
    if std::env::var_os(REWRITE).is_some() {
        return std::fs::write(&path, page).unwrap();
    }
    let change = written
        .lines()
        .zip(page.lines())
        .find(|(old, new)| old != new);
    assert!(
        page == written,
        "docs/validation.md is out of date, first at {change:?}\n\
         help: {REWRITE}=1 cargo test --test validation"
    );
}
