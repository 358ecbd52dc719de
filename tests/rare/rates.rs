//! The rates, their bounds, and the verdicts that rest on them.

use crate::*;

fn interval(row: &Value, stem: &str) -> [f64; 2] {
    ["low", "high"].map(|end| number(&row[format!("{stem}_{end}_per_hour")]))
}

#[test]
fn held_foil_broaches_at_the_rice_rate_down_to_once_in_a_century() {
    let site = Site::new(&probe(), &study("[1.13, 0.63]", BROACHES));
    let (conditions, runs) = site.run();
    assert_eq!(runs.numbers("run"), [0.0, 1.0, 0.0, 1.0]);
    let rates = table(&site, "rare");
    assert_eq!(rates.len(), 2);
    for (row, condition) in rates.iter().zip(&conditions) {
        let (exact, [low, high]) = (rice_rate(number(&row["hs_m"])), interval(row, "rate"));
        assert!(low < exact && exact < high, "{exact}: {row}");
        assert!(high - low <= number(&row["rate_per_hour"]) && row["status"] == "estimated");
        assert_eq!(condition["broaches_per_hour"], row["rate_per_hour"]);
    }

    let example = rates[1]["example"].to_string();
    let replay = [
        "replay",
        "out",
        "--condition",
        "1",
        "--estimate",
        &example,
        "-o",
        "sea.parquet",
    ];
    common::succeeds(site.path(), &replay);
    let history = common::Table::read(&site.path().join("sea.parquet"));
    let mut rows = (history.numbers("time_s").into_iter()).zip(history.numbers("wave_m"));
    assert!(rows.any(|(time, wave)| time >= 0.0 && wave < -1.0));
    let said = common::messages(site.path(), &[&replay[..5], &["999"]].concat(), 2);
    assert!(said.contains("no estimate 999"), "{said}");
}

/// A tail that turns the craft into the orbital flow, until it passes its limit in pitch.
#[test]
fn crash_rate_is_that_of_plain_runs() {
    let vane = probe()
        .replace("[0, -0.05, 1]", "[-1, -0.5, 3]")
        .replace("[0, 0.05, 1]", "[-1, 0.5, 3]")
        .replace("0.02", "0.3");
    let vane = format!("crash.pitch = 8\n{vane}");
    let study = |more| {
        (study("1", more)
            .replace("[]", "['pitch']")
            .replace("0.5 m/s", "5 m/s"))
        .replace("step = 0.08", "step = 0.04")
        .replace(
            "components = 16",
            "components = 32, amplitudes = 'rayleigh'",
        )
    };
    let plain = Site::new(&vane, &study("").replace("runs = 2", "runs = 512"));
    let seen = plain.run().0.remove(0);
    assert!(
        (50.0..200.0).contains(&number(&seen["crashed"])),
        "{}",
        seen["crashed"]
    );
    let site = Site::new(&vane, &study("rare = { event = 'crash', window = 8 }"));
    site.run();
    let found = table(&site, "rare").remove(0);
    let [plain, rare] = [interval(&seen, "crashes"), interval(&found, "rate")];
    assert!(
        rare[0] < plain[1] && plain[0] < rare[1],
        "{rare:?} and {plain:?}"
    );
    assert_eq!(found["status"], "estimated");
}

#[test]
fn what_cannot_be_reached_gets_a_bound_and_no_rate() {
    let low = Site::new(
        &probe(),
        &study("0.5", &BROACHES.replace("8 }", "8, floor = '0.1 /h' }")),
    );
    // Nothing that the sea does can crash a craft that is held.
    let held = Site::new(&probe(), &study("2", &BROACHES.replace("broach", "crash")));
    for (site, status, words) in [
        (&low, "below_floor", "below the floor"),
        (&held, "stalled", "search stalled"),
    ] {
        site.run();
        let row = table(site, "rare").remove(0);
        assert!(
            row["status"] == status && row["rate_per_hour"].is_null(),
            "{row}"
        );
        assert_eq!(row["rate_low_per_hour"], 0.0);
        assert!(common::succeeds(site.path(), &["report", "out"]).contains(words));
    }
    assert!((0.01..=0.1).contains(&interval(&table(&low, "rare")[0], "rate")[1]));
}

#[test]
fn budget_ends_the_estimates_and_a_larger_one_goes_on() {
    let with = |budget: &str| {
        let rare = format!("8, precision = '15%', floor = '1 /h', budget = '{budget}' }}");
        study("1.3", &BROACHES.replace("8 }", &rare))
    };
    let site = Site::new(&probe(), &with("40 h"));
    site.run();
    let row = table(&site, "rare").remove(0);
    assert!(
        row["status"] == "imprecise" && number(&row["flown_s"]) < 1.1 * 40.0 * 3600.0,
        "{row}"
    );
    assert!(common::succeeds(site.path(), &["report", "out"]).contains("less precise"));
    fs::write(
        site.path().join("study.toml"),
        format!("craft = 'craft.toml'\n{}", with("4000 h")),
    )
    .unwrap();
    site.run();
    assert_eq!(table(&site, "rare")[0]["status"], "estimated");
}

#[test]
fn search_finds_the_sea_in_which_a_rate_too_low_for_plain_runs_meets_its_limit() {
    let limit = rice_rate(1.13);
    let more = format!("{BROACHES}\ncriteria.broaches_per_hour = {limit}");
    let site = Site::new(
        &probe(),
        &study("{ from = 1, to = 1.4, resolution = 0.05 }", &more),
    );
    assert!(!site.messages(0).contains("cannot pass"));
    site.run();
    let found = table(&site, "envelope").remove(0);
    let [low, high] = ["low", "high"].map(|end| number(&found[format!("limiting_hs_{end}_m")]));
    assert!(low < 1.13 && 1.13 < high && high - low < 0.1, "{found}");
}

#[test]
fn rare_is_refused_where_it_means_nothing() {
    let cases = [
        (
            study("1", &BROACHES.replace("broach", "hull_hit")),
            "needs a hull",
        ),
        (
            study(
                "1",
                &format!("{BROACHES}\nschedule = {{ at = 1, height = 1 }}"),
            ),
            "no schedule",
        ),
        (
            format!("sweep.speed = '1 kn'\nfree = []\n{BROACHES}"),
            "a random sea",
        ),
        (study("1", "rare = { event = 'slam' }"), "hull_hit"),
        (
            study("1", "rare = { event = 'crash', precision = 50 }"),
            "precision",
        ),
    ];
    for (study, cause) in cases {
        let said = Site::new(&probe(), &study).messages(2);
        assert!(
            said.contains("study.toml:") && said.contains(cause),
            "{said}"
        );
    }
}
