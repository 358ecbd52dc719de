use crate::common::{Table, succeeds};
use crate::{RUN, WAVES, assert_says, crashed, flown, read, site_with, words};
use std::fs;
use tempfile::TempDir;

const ENVELOPE: &str = r#"
    runs = 3
    duration = 40
    settle = 18
    [sea]
    spectrum = "jonswap"
    components = 32
    [sweep]
    hs = [0.25, 1.5]
    tp = [7, 9]
    heading = [90, 180]
    speed = ["40 kn", "43 kn"]
    cg_shift_x = [0, 0.2]
"#;

/// The report, checked for what must hold of any.
fn page(site: &TempDir) -> String {
    let page = read(site, "out/report.html");
    for unwanted in [
        "NaN",
        "inf ",
        "<script",
        "src=",
        "href=\"http",
        "url(",
        "@import",
    ] {
        assert!(!page.contains(unwanted), "{unwanted}");
    }
    let verdict = page.find("<section id=\"verdict\"");
    assert!(verdict.is_some() && verdict == page.find("<section"));
    assert_says(
        section(&page, "basis"),
        &[
            "Spectrum",
            "Deep",
            "forward_flap = ",
            env!("CARGO_PKG_VERSION"),
            "unchecked",
        ],
    );
    assert_says(
        section(&page, "craft"),
        &["From starboard", "From above", "From astern"],
    );
    page
}

fn section<'a>(page: &'a str, id: &str) -> &'a str {
    let (_, from) = page.split_once(&format!("<section id=\"{id}\"")).expect(id);
    from.split_once("</section>").unwrap().0
}

fn judged_by(site: &TempDir, criteria: &str) -> String {
    fs::write(
        site.path().join("limits.toml"),
        format!("[criteria]\n{criteria}"),
    )
    .unwrap();
    succeeds(site.path(), &words("report out --criteria limits.toml"));
    page(site)
}

#[test]
fn the_report_agrees_with_the_tables_and_never_gives_a_limit_outside_the_sweep_as_found() {
    let site = flown(ENVELOPE);
    let table = |name: &str| Table::read(&site.path().join(format!("out/{name}.parquet")));

    let page = judged_by(&site, "wave_rms_m = 0.2");
    let limits = table("envelope").numbers("limiting_hs_m");
    let lowest = limits.into_iter().reduce(f64::min).unwrap();
    let passed = table("conditions")
        .words("verdict")
        .iter()
        .filter(|&word| word == "pass")
        .count();
    assert_says(
        section(&page, "verdict"),
        &[
            &format!("{passed} of 32 conditions pass"),
            &format!("lowest limiting Hs is <b>{lowest:.3} m</b>"),
            "set by the limit on “Wave elevation, RMS”",
        ],
    );
    assert_says(
        section(&page, "envelope"),
        &[
            "180° head",
            "port",
            "Tp (s)",
            "Limiting Hs (m)",
            "40 kn",
            "43 kn",
        ],
    );
    assert_says(
        section(&page, "metrics"),
        &["Hs (m)", "Wave elevation, RMS", "Heave, RMS"],
    );
    assert_says(
        section(&page, "effects"),
        &["CG shift forward (m)", "Speed (kn)"],
    );

    let page = judged_by(&site, "wave_rms_m = 5");
    assert_says(
        section(&page, "verdict"),
        &[
            "all 32 conditions pass",
            "No limiting Hs was found",
            "above 1.5 m",
        ],
    );
    assert_eq!(
        section(&page, "envelope")
            .matches(">above 1.5 m</td>")
            .count(),
        16
    );

    let page = judged_by(&site, "wave_rms_m = 0.001");
    assert_says(
        section(&page, "verdict"),
        &["none of the 32 conditions passes", "below 0.25 m"],
    );

    fs::write(
        site.path().join("seas.csv"),
        "hs,tp,count\n0.25,7,3\n1,9,0\n3,9,1\n",
    )
    .unwrap();
    succeeds(site.path(), &words("report out --scatter seas.csv"));
    assert_says(
        section(&self::page(&site), "operability"),
        &["<b>75.0%</b>", "covered\">25.0%"],
    );
}

#[test]
fn names_stay_text_and_the_replay_commands_work_as_they_stand() {
    let attack = "</text></svg><img src=x onerror=alert(1)>&\"";
    let [craft, point] = [attack, "<i>bow"].map(|name| format!("name = '{name}'"));
    let changes = [
        ("name = \"Ferry\"", craft.as_str()),
        ("name = \"bow\"", &point),
    ];
    let site = site_with(
        &format!("{WAVES}[criteria]\n'<i>bow_accel_z_rms_g' = 0.01"),
        &changes,
    );
    succeeds(site.path(), &["run", "study.toml", "-o", "it's <out>"]);
    let page = read(&site, "it's <out>/report.html");
    assert!(!page.contains("<img") && !page.contains("<i>bow") && !page.contains("<out>"));
    assert_says(section(&page, "craft"), &["&lt;i&gt;bow"]);

    let (_, from) = page
        .split_once("<code class=\"command\">foilborne")
        .unwrap();
    let command = from.split_once("</code>").unwrap().0;
    let command = command
        .replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&quot;", "\"");
    let mut shell = std::process::Command::new("sh");
    shell.current_dir(site.path()).args([
        "-c",
        &format!("\"$0\"{command}"),
        env!("CARGO_BIN_EXE_foilborne"),
    ]);
    let summary = String::from_utf8(shell.output().unwrap().stdout).unwrap();
    assert_says(&summary, &["Hs 2 m", "exactly", "Drew run-1-"]);
}

#[test]
fn one_calm_condition_without_criteria_says_what_a_pass_means() {
    let page = page(&flown("duration = 5\n[sweep]\nspeed = \"43 kn\""));
    assert_says(
        &page,
        &[
            "in calm water",
            "the one condition passes",
            "only that no run was lost",
        ],
    );
    assert!(!page.contains("Limiting"));
}

#[test]
fn regular_waves_are_not_said_to_have_an_hs() {
    let sweep =
        "height = [0.5, 1]\nperiod = [6, 8]\nheading = [0, 90, 180, 270]\nspeed = \"43 kn\"";
    let page = page(&flown(&format!(
        "duration = 20\n[sea]\nspectrum = \"regular\"\n[sweep]\n{sweep}"
    )));
    assert_says(
        &page,
        &["Limiting wave height (m)", "Wave period (s)", "270°"],
    );
    assert!(!page.contains("Hs"));
}

#[test]
fn a_campaign_that_lost_every_run_is_not_drawn_as_calm() {
    let sweep = WAVES
        .replace("[1, 2]", "[4, 5]")
        .replace("\"43 kn\"", "[\"5 kn\", \"43 kn\"]");
    let page = page(&crashed(&sweep));
    assert_says(
        section(&page, "verdict"),
        &[
            "none of the 4",
            "4 crashed and 4 could not be trimmed",
            "below 4 m",
        ],
    );
    assert_says(section(&page, "metrics"), &["runs were lost here"]);
    assert_says(section(&page, "worst"), &["Crashed"]);
    assert_says(section(&page, "craft"), &["there is no trim"]);
}

#[test]
fn measured_records_are_drawn_against_their_heights() {
    let sea = "[sea]\nfile = \"buoy.txt\"\ncomponents = 32";
    let site = crate::site(&format!(
        "runs = 2\nduration = 20\n{sea}\n[sweep]\nheading = [90, 180]\nspeed = \"43 kn\""
    ));
    let record = |hour: u32| format!("2020 01 01 {hour:02} 00 0.00 0.{hour} 0.{hour} 0.00\n");
    let records: String = [3, 1, 2].map(record).concat();
    fs::write(
        site.path().join("buoy.txt"),
        format!("#YY MM DD hh mm .0800 .1200 .1600 .2000\n{records}"),
    )
    .unwrap();
    succeeds(site.path(), &RUN);
    let page = page(&site);
    assert_says(
        &page,
        &["in measured seas, over records (3) and heading (2)"],
    );
    assert_says(section(&page, "operability"), &["<b>100.0%</b>"]);
    assert_says(section(&page, "metrics"), &["Hs (m)"]);
}

#[test]
fn five_thousand_conditions_give_a_page_of_bounded_size_that_says_what_it_folds() {
    use foilborne_core::{Engine, Outcome, RunResult};
    use foilborne_results::{Store, encode_chunk};

    let sweep = WAVES
        .replace("[1, 2]", "{ from = 0.5, to = 2.5, step = 0.5 }")
        .replace("tp = 8", "tp = { from = 6, to = 15, step = 1 }")
        .replace("150", "{ from = 0, to = 180, step = 20 }")
        .replace(
            "\"43 kn\"",
            "{ from = \"36 kn\", to = \"45 kn\", step = \"1 kn\" }",
        );
    let site = crate::site(&format!("{sweep}[criteria]\nroll_rms_deg = 1"));
    let study =
        std::sync::Arc::new(foilborne_study::Study::load(&site.path().join("study.toml")).unwrap());
    let store = Store::open(&site.path().join("out"), study.clone(), Engine::Fast, None).unwrap();
    // One condition alone fails, in a mild sea, at values that share a curve and a chart with others.
    let odd_one = study.index_at(&[1, 3, 5, 7, 0, 0, 0]);
    let made_up = |condition| RunResult {
        finding: None,
        outcome: Outcome::Completed,
        ending: None,
        reason: None,
        exposure: 20.0,
        values: vec![Some(if condition == odd_one { 2.0 } else { 0.0 }); study.metrics().len()],
    };
    let segments = store.missing();
    let results: Vec<_> = segments
        .iter()
        .flat_map(|each| vec![made_up(each.condition); 2])
        .collect();
    store
        .commit(
            &encode_chunk(&study, Engine::Fast, &segments, &results).unwrap(),
            &segments,
        )
        .unwrap();
    store.merge(foilborne_report::report_page).unwrap();

    let page = page(&site);
    assert!(page.len() < 2_500_000, "{} bytes", page.len());
    assert_says(
        section(&page, "verdict"),
        &["4999 of 5000", "<b>0.750 m</b>", "Tp 9 s, heading 100°"],
    );
    assert_says(
        section(&page, "envelope"),
        &["42 to 43 kn", "neighbouring values of speed", "200 of 1000"],
    );
    assert_eq!(
        section(&page, "map").matches("<td class=\"fail\"").count(),
        1
    );
    assert_says(
        section(&page, "conditions"),
        &[
            "300 of 5000",
            &format!("<tbody><tr><td data-title=\"Condition\">{odd_one}<"),
        ],
    );
}

#[test]
fn the_seas_after_a_calm_one_are_reported_as_random() {
    let site = crate::flown(&WAVES.replace("[1, 2]", "[0, 1]"));
    assert_says(
        &read(&site, "out/report.html"),
        &["2 conditions in random seas"],
    );
}

#[test]
fn a_search_opens_with_its_answer_and_basis_and_draws_only_heights_that_all_lines_share() {
    let sweep = "hs = { from = 0.5, to = 2.1, resolution = 0.1 }\ntp = [7, 9]\nspeed = \"43 kn\"";
    let site = crate::site(&format!(
        "runs = 8\nduration = 40\nsettle = 18\n[sea]\ngamma = 2\nspreading = \"cos2\"\ncomponents = 32\n\
         [sweep]\n{sweep}\n[criteria]\nroll_rms_deg = 9\naccel_z_rms_g = 0.04\n[operability]\nscatter = \"site.csv\""
    ));
    fs::write(site.path().join("site.csv"), "Hs\\Tp,6-8,8-10\n0-2,1,1").unwrap();
    succeeds(site.path(), &RUN);
    let table = |name: &str| Table::read(&site.path().join(format!("out/{name}.parquet")));
    let limit = table("envelope")
        .numbers("limiting_hs_m")
        .into_iter()
        .reduce(f64::min);
    let operability = table("operability");
    let share = operability.numbers("operability_pct")[0];
    let hours = 1.0 / operability.numbers("crashes_high_per_hour")[0];
    let page = page(&site);
    assert_says(
        section(&page, "verdict"),
        &[
            &format!(
                "<h2>At 43 kn it can operate up to Hs {:.2} m, and {share:.1}% of the time",
                limit.unwrap()
            ),
            &format!("more than {hours:.4} hours between crashes"),
        ],
    );
    let basis = section(&page, "basis");
    assert_says(
        basis,
        &[
            "JONSWAP, γ 2",
            "cos²",
            "site.csv",
            "searched to 0.1",
            "Vertical acceleration",
        ],
    );
    assert!(!basis.contains("Roll, RMS"));
    let mut heights = table("conditions").numbers("hs_m");
    let flown = heights.len();
    heights.dedup();
    // With two lines, this many heights were flown on both.
    let shared = flown - heights.len();
    assert!(shared < heights.len());
    assert_eq!(
        section(&page, "map").matches("<td class=").count(),
        2 * shared
    );
}
