use crate::common::{Table, succeeds};
use crate::{KNOT, assert_near, assert_says, between, flown, mean, site, words};

const GRAVITY: f64 = 9.80665;
const SPEED: f64 = 43.0 * KNOT;
const CALM: &str = "duration = 120\nsettle = 0\n[sweep]\nspeed = \"43 kn\"\n";
/// Long after the last command.
const STEADY: std::ops::Range<f64> = 110.0..120.0;

fn history(tables: &str, flags: &str) -> Table {
    let site = site(&format!("{CALM}{tables}"));
    let summary = succeeds(
        site.path(),
        &words(&format!("simulate study.toml -o run.parquet{flags}")),
    );
    assert_says(&summary, &["completed", "hull hits 0, broaches 0"]);
    Table::read(&site.path().join("run.parquet"))
}

fn commanded(command: &str) -> Table {
    history(&format!("[[schedule]]\nat = 5\nover = 5\n{command}"), "")
}

fn steady(history: &Table, channel: &str) -> f64 {
    mean(&between(history, channel, STEADY))
}

#[test]
fn a_disturbance_is_where_the_run_starts_and_dies_away_on_either_engine() {
    for engine in ["fast", "reference"] {
        let history = history(
            "[initial]\nheave = 0.3\nroll = 3\npitch = -0.5",
            &format!(" --engine {engine}"),
        );
        assert_eq!(history.numbers("time_s")[0], 0.0);
        for (channel, start) in [("heave_m", 0.3), ("roll_deg", 3.0), ("pitch_deg", -0.5f64)] {
            assert_near(history.numbers(channel)[0], start, 1e-5);
            for late in between(&history, channel, STEADY) {
                assert_near(late, 0.0, 0.01 * start.abs());
            }
        }
    }
}

#[test]
fn a_height_command_is_reached() {
    let history = commanded("height = 0.4");
    assert_near(mean(&between(&history, "heave_m", 0.0..5.0)), 0.0, 1e-4);
    assert_near(steady(&history, "heave_m"), 0.4, 0.02);
}

#[test]
fn a_pitch_command_is_reached() {
    assert_near(steady(&commanded("pitch = 1"), "pitch_deg"), 1.0, 0.05);
}

#[test]
fn a_speed_command_is_reached() {
    assert_near(
        steady(&commanded("speed = \"39 kn\""), "speed_m_s"),
        39.0 * KNOT,
        0.05,
    );
}

/// Degrees a second, with the track's own curvature as a check on the yaw.
fn turn_rate(history: &Table) -> f64 {
    let [time, yaw, x, y] =
        ["time_s", "yaw_deg", "x_m", "y_m"].map(|name| between(history, name, STEADY));
    let (middle, last) = (time.len() / 2, time.len() - 1);
    let rate = (yaw[last] - yaw[0]).rem_euclid(360.0) / (time[last] - time[0]);
    let bearing = |from: usize, to: usize| (y[to] - y[from]).atan2(x[to] - x[from]).to_degrees();
    let turned = (bearing(middle, last) - bearing(0, middle)).rem_euclid(360.0);
    assert_near(turned / ((time[last] - time[0]) / 2.0), rate, 0.02 * rate);
    rate
}

#[test]
fn a_flat_turn_stays_level_and_feels_speed_times_turn_rate() {
    let history = commanded("turn_rate = 1.5");
    let lateral = SPEED * 1.5f64.to_radians() / GRAVITY;
    assert_near(turn_rate(&history), 1.5, 0.03);
    assert_near(steady(&history, "roll_deg"), 0.0, 0.2);
    assert_near(steady(&history, "accel_y_g"), lateral, 0.05 * lateral);
}

#[test]
fn a_coordinated_turn_banks_until_nothing_is_felt_sideways() {
    let history = commanded("turn_rate = 4\nturn = \"coordinated\"");
    let inwards = SPEED * 4f64.to_radians() / GRAVITY;
    assert_near(turn_rate(&history), 4.0, 0.08);
    assert_near(
        steady(&history, "roll_deg"),
        inwards.atan().to_degrees(),
        0.2,
    );
    assert_near(steady(&history, "accel_y_g"), 0.0, 0.005);
    assert_near(
        steady(&history, "accel_z_g"),
        inwards.hypot(1.0) - 1.0,
        0.001,
    );
}

#[test]
fn a_campaign_follows_the_schedule_in_every_condition() {
    let sweep = CALM.replace("\"43 kn\"", "[\"40 kn\", \"43 kn\"]");
    let site = flown(&format!(
        "{sweep}[[schedule]]\nat = 58\nover = 4\nheight = 0.4"
    ));
    let heaves = Table::read(&site.path().join("out/runs.parquet")).numbers("heave_mean_m");
    assert_eq!(heaves.len(), 2);
    // Raised for half of the time.
    heaves
        .into_iter()
        .for_each(|heave| assert_near(heave, 0.2, 0.02));
}
