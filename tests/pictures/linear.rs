use crate::common::{json, messages, succeeds};
use crate::{WAVES, assert_says, read, site, words};

#[test]
fn every_mode_is_drawn_once_and_the_plot_leaves_the_json_alone() {
    let site = site("[sweep]\nspeed = [\"43 kn\", \"5 kn\"]");
    let command = "stability study.toml --no-cg-limits --autopilot off --plot roots.svg";
    let reports = json(site.path(), &words(command));
    let plot = read(&site, "roots.svg");
    assert_says(
        &plot,
        &["43 kn: unstable", "5 kn: untrimmable", "Real part (1/s)"],
    );
    // The first craft's roots are circles, and so is its entry in the legend.
    assert_eq!(
        plot.matches("<circle").count(),
        reports[0]["modes"].as_array().unwrap().len() + 1
    );
}

#[test]
fn responses_are_drawn_for_the_motions_that_the_waves_excite() {
    let site = site(WAVES);
    let command = "rao study.toml --headings 180 --periods 5,8 --plot";
    succeeds(site.path(), &words(&format!("{command} rao.html")));
    let plot = read(&site, "rao.html");
    assert_says(
        &plot,
        &[
            "180°, head seas",
            "pitch_deg: phase",
            "deg per m",
            "time domain",
            "(rad/s)",
        ],
    );
    assert!(!plot.contains("roll_deg"));
    assert_says(
        &messages(site.path(), &words(&format!("{command} rao.png")), 2),
        &[".svg or .html"],
    );
}
