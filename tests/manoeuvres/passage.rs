//! Single take-offs and landings in calm water, against the calm-water curve and Newton's law.

use crate::*;

/// The time and distance between two speeds, under this net force at each drag of the curve. It
/// changes the kinetic energy, and the height of the weight that the foils carry.
fn newton(curve: &Value, [low, high]: [f64; 2], force: impl Fn(f64) -> f64) -> [f64; 2] {
    const SLICES: usize = 1000;
    let (points, width) = (
        curve["points"].as_array().unwrap(),
        (high - low) / SLICES as f64,
    );
    (0..SLICES).fold([0.0; 2], |[time, distance], slice| {
        let speed = low + (slice as f64 + 0.5) * width;
        let next = points.partition_point(|point| number(&point["speed_m_s"]) < speed);
        let ends = |key: &str| [next - 1, next].map(|index| number(&points[index][key]));
        let [slower, faster] = ends("speed_m_s");
        let slope = |key| (ends(key)[1] - ends(key)[0]) / (faster - slower);
        let at = |key| ends(key)[0] + slope(key) * (speed - slower);
        let climb = GRAVITY * at("foil_lift_pct") / 100.0 * slope("height_m");
        let covered = MASS * (speed + climb) * width / force(at("drag_n"));
        [time + covered / speed, distance + covered]
    })
}

#[test]
fn drag_in_a_slow_take_off_follows_the_calm_water_curve() {
    let study = format!("{TAKE_OFF}throttle_time = 1500\nduration = 1500\nsettle = 0{AT_43_KNOTS}");
    let site = Site::new(&ferry(), &study);
    let (curve, history) = (site.json("drag"), site.history());
    let [times, speeds, heaves, thrusts, pitches, lifts] = [
        "time_s",
        "speed_m_s",
        "heave_m",
        "thrust_n",
        "pitch_deg",
        "foil_lift_pct",
    ]
    .map(|name| history.numbers(name));
    let mut compared = 0;
    for point in curve["points"].as_array().unwrap() {
        let speed = number(&point["speed_m_s"]);
        if (6.0..38.0).contains(&(speed / KNOT)) {
            let row = speeds.iter().position(|&flown| flown >= speed).unwrap();
            let rate =
                |of: &[f64]| (of[row + 10] - of[row - 10]) / (times[row + 10] - times[row - 10]);
            let climb = GRAVITY * lifts[row] / 100.0 * rate(&heaves) / speed;
            let drag = thrusts[row] - MASS * (rate(&speeds) + climb);
            assert_near(drag, number(&point["drag_n"]), 0.02);
            assert!((pitches[row] - number(&point["trim_deg"])).abs() < 0.1);
            assert!((lifts[row] - number(&point["foil_lift_pct"])).abs() < 2.0);
            compared += 1;
        }
    }
    assert_eq!(compared, 30);
}

#[test]
fn curve_runs_from_floating_through_the_trim_to_the_top_speed() {
    let craft = ferry_driven_by("max_thrust = '90 kN'\npower = '2 MW'\nefficiency = 0.6");
    let site = Site::new(&craft, AT_43_KNOTS);
    let (curve, design) = (site.json("drag"), site.json("check")["designs"][0].take());
    let points = curve["points"].as_array().unwrap();
    assert!(curve["unsteady_speeds_m_s"].as_array().unwrap().is_empty());
    assert!(number(&points[0]["drag_n"]).abs() < 1.0);
    assert!((number(&points[0]["trim_deg"]) - number(&design["floating_trim_deg"])).abs() < 1e-3);
    assert_near(
        number(&points[40]["drag_n"]),
        number(&design["thrust_n"]),
        1e-3,
    );
    for point in points {
        let limit = (2.4e6 / number(&point["speed_m_s"])).min(180e3);
        assert_near(number(&point["thrust_n"]), limit, 1e-9);
    }
    let [last, next] = [2, 1].map(|back| &points[points.len() - back]);
    assert!(number(&last["margin_pct"]) > 0.0 && number(&next["margin_pct"]) < 0.0);
    let speeds = [
        &curve["hump"]["speed_m_s"],
        &curve["lift_off_speed_m_s"],
        &last["speed_m_s"],
        &curve["top_speed_m_s"],
        &next["speed_m_s"],
    ];
    assert!(speeds.map(number).is_sorted());
    assert!(number(&curve["lowest_flying_speed_m_s"]) <= number(&curve["lift_off_speed_m_s"]));

    let printed = common::succeeds(site.path(), &["drag", "study.toml", "--plot", "drag.svg"]);
    let margin = format!("margin of {:.0}%", number(&curve["hump"]["margin_pct"]));
    let picture = fs::read_to_string(site.path().join("drag.svg")).unwrap();
    assert!(printed.contains(&margin) && picture.contains("thrust available"));
}

#[test]
fn take_off_takes_the_time_and_distance_that_the_spare_thrust_allows() {
    let craft = format!("{}\n[propulsion]\nlag = 0.01", ferry());
    let site = Site::new(&craft, &format!("{TAKE_OFF}throttle_time = 0{AT_43_KNOTS}"));
    let (curve, (_, runs)) = (site.json("drag"), site.run());
    let speed = runs.numbers("take_off_speed_m_s")[0];
    assert_near(speed, number(&curve["lift_off_speed_m_s"]), 0.05);
    let [time, distance] = newton(&curve, [0.0, speed], |drag| 140e3 - drag);
    assert_near(runs.numbers("take_off_time_s")[0], time, 0.05);
    assert_near(runs.numbers("take_off_distance_m")[0], distance, 0.05);
    assert_eq!(runs.words("ending"), ["flying"]);
}

#[test]
fn landing_stops_in_the_time_and_distance_that_the_drag_allows() {
    let craft = format!("{}\n[propulsion]\nlag = 0.01", ferry());
    let study = format!("{LANDING}throttle_time = 0\nstop_speed = '8 kn'{AT_43_KNOTS}");
    let site = Site::new(&craft, &study);
    let (curve, (_, runs)) = (site.json("drag"), site.run());
    let [time, distance] = newton(&curve, [8.0 * KNOT, 43.0 * KNOT], |drag| drag);
    assert_near(runs.numbers("stopping_time_s")[0], time, 0.05);
    assert_near(runs.numbers("stopping_distance_m")[0], distance, 0.05);
    assert_near(
        runs.numbers("exposure_s")[0],
        runs.numbers("stopping_time_s")[0],
        1e-4,
    );
    let lift_off = number(&curve["lift_off_speed_m_s"]);
    assert_near(runs.numbers("touchdown_speed_m_s")[0], lift_off, 0.1);
    assert!(runs.numbers("hull_impact_peak_m_s")[0] > 0.0);
    assert_eq!(
        [runs.words("outcome"), runs.words("ending")],
        [["completed"], ["landed"]]
    );
}

#[test]
fn autopilot_comes_in_without_winding_up_or_leaping() {
    let history = Site::new(&ferry(), &format!("{TAKE_OFF}{AT_43_KNOTS}")).history();
    let [speeds, integral, heave] =
        ["speed_m_s", "height_integral_signal", "heave_m"].map(|name| history.numbers(name));
    let nearly_there = speeds
        .iter()
        .position(|&speed| speed > 38.0 * KNOT)
        .unwrap();
    assert!(integral[..nearly_there].iter().all(|&signal| signal == 0.0));
    assert!(integral.iter().any(|&signal| signal != 0.0));
    assert!(heave.iter().all(|&above_trim| above_trim < 0.1));
    assert!(heave.last().unwrap().abs() < 0.01);
    assert_near(*speeds.last().unwrap(), 43.0 * KNOT, 1e-3);
    for foil in ["forward", "aft"] {
        let unwetted = history.numbers(&format!("{foil}_unwetted_pct"));
        assert!(unwetted.iter().all(|&share| share == 0.0));
    }
}

#[test]
fn craft_waits_on_its_heading_in_wind_and_waves_with_the_throttle_closed() {
    let sea = "hs = 2\ntp = 7\nheading = 120\n[sea]\nspreading = 'cos2'\n[wind]\nspeed = '25 kn'";
    let history = Site::new(
        &ferry(),
        &format!("{TAKE_OFF}duration = 5{AT_43_KNOTS}{sea}"),
    )
    .history();
    let waiting = history
        .numbers("time_s")
        .partition_point(|&time| time <= 0.0);
    let most = |name: &str| {
        let values = history.numbers(name);
        values[..waiting]
            .iter()
            .fold(0.0, |most, value| value.abs().max(most))
    };
    assert!(most("off_course_deg") < 1e-3 && most("x_m") < 0.01 && most("thrust_n") < 1.0);
    assert!(most("roll_deg") > 1.0);
}

#[test]
fn starter_takes_off_as_it_is_and_without_its_thrusters() {
    let folder = tempfile::tempdir().unwrap();
    common::succeeds(folder.path(), &["init", "."]);
    let craft = fs::read_to_string(folder.path().join("craft.toml")).unwrap();
    let start = craft.find("[[thruster]]").unwrap();
    let unpowered = [&craft[..start], &craft[craft.find("[[point]]").unwrap()..]].concat();
    let study = format!("{TAKE_OFF}[sweep]\nspeed = '26 kn'");
    for (craft, limit, is_warned) in [
        (&craft, 10e3, false),
        (&unpowered, 0.2 * 6000.0 * GRAVITY, true),
    ] {
        let site = Site::new(craft, &study);
        assert_eq!(site.messages(0).contains("20% of its weight"), is_warned);
        assert_eq!(site.run().1.words("ending"), ["flying"]);
        let most = site
            .history()
            .numbers("thrust_n")
            .into_iter()
            .fold(0.0, f64::max);
        assert_near(most, limit, 0.02);
    }
}
