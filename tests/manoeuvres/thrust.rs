//! Thrust that falls with speed or leaves the water, and gains that follow the speed.

use crate::*;

/// Drag over the square of the speed, of the sled's one foil.
const DRAG: f64 = 0.5 * DENSITY * 2.0 * 0.01;

/// A deep foil with no lift, and its origin a metre above the water.
fn sled(rest: &str) -> String {
    format!(
        "mass = 1000\ninertia = {{ xx = 900, yy = 3000, zz = 3500 }}\nflying_height = 1\n\
         trim = 'none'\ncrash.speed_fraction = 0\nsection.plain = {{ cd0 = 0.01 }}\n\
         effects = {{ finite_span = false, free_surface = false, cavitation = false }}\n\
         [[foil]]\nname = 'main'\nroot = [0, 0, 3]\ntip = [0, 2, 3]\nchord = 0.5\n\
         mirror = true\nsection = 'plain'\n{rest}"
    )
}

/// Free in surge, from 10 m/s.
fn pushed(thruster: &str, study: &str) -> Site {
    let craft = sled(&format!("[[thruster]]\nposition = [-1, 0, 2]\n{thruster}"));
    let study = format!("free = ['surge']\nduration = 120\nsweep.speed = '10 m/s'\n{study}");
    Site::new(&craft, &study)
}

fn top_speed(thruster: &str) -> f64 {
    let history = pushed(thruster, "[[schedule]]\nat = 0\nspeed = '40 m/s'").history();
    *history.numbers("speed_m_s").last().unwrap()
}

#[test]
fn top_speed_is_where_the_drag_takes_the_useful_power() {
    let found = top_speed("max_thrust = '9 kN'\npower = '100 kW'\nefficiency = '60%'");
    assert_near(found, (60e3 / DRAG).cbrt(), 1e-3);
}

#[test]
fn top_speed_is_where_the_drag_meets_the_thrust_curve() {
    let found = top_speed("speeds = ['0 m/s', '30 m/s']\nthrusts = ['6 kN', 0]");
    // DRAG v² = 6000 - 200 v.
    let root = (-200.0 + (200.0 * 200.0 + 4.0 * DRAG * 6000.0_f64).sqrt()) / (2.0 * DRAG);
    assert_near(found, root, 1e-3);
}

#[test]
fn trim_is_limited_by_the_thrust_at_its_speed() {
    let said = pushed("max_thrust = '9 kN'\npower = '10 kW'\nefficiency = 0.5", "").messages(2);
    assert!(
        said.contains("needs 1.025 kN of thrust, and the thrusters give at most 500.0 N"),
        "{said}"
    );
}

#[test]
fn intake_that_is_half_out_of_the_water_gives_half_its_thrust() {
    let intake = |z| format!("max_thrust = '6 kN'\ndiameter = 0.4\nintake = [-1, 0, {z}]");
    for (z, thrust) in [(1.2, 6000.0), (1.0, 3000.0)] {
        assert_near(top_speed(&intake(z)), (thrust / DRAG).sqrt(), 1e-3);
    }
    assert!(
        pushed(&intake(0.7), "")
            .messages(2)
            .contains("out of the water at trim")
    );
}

#[test]
fn thrust_is_lost_in_each_trough_that_bares_the_intake() {
    let thruster = "max_thrust = '6 kN'\ndiameter = 0.2\nintake = [0, 0, 1.3]";
    let sea = "[sea]\nspectrum = 'regular'\nheight = 1.2\nperiod = 6";
    let history = pushed(thruster, sea).history();
    let (mut bared, mut covered) = (0, 0);
    for (wave, thrust) in history
        .numbers("wave_m")
        .iter()
        .zip(history.numbers("thrust_n"))
    {
        if *wave < -0.401 {
            assert_eq!(thrust, 0.0);
            bared += 1;
        } else if *wave > -0.2 {
            assert!(thrust > 100.0, "{thrust} N under {wave} m");
            covered += 1;
        }
    }
    assert!(bared > 100 && covered > 100);
}

#[test]
fn scheduled_gain_follows_the_speed() {
    let block = "[[block]]\nname = 'scaled'\ninput = { speed_command = 1 }\n\
                 speeds = ['12 m/s', '16 m/s']\ngains = [2, 1]\n\
                 [[surface]]\nname = 'flap'\nfoil = 'main'\ncommand = { scaled = 1e-3 }";
    let schedule = "[[schedule]]\nat = 0\nspeed = '20 m/s'";
    let history = pushed(&format!("max_thrust = '9 kN'\n{block}"), schedule).history();
    let [times, speeds, signals] =
        ["time_s", "speed_m_s", "scaled_signal"].map(|name| history.numbers(name));
    for row in (0..times.len()).filter(|&row| times[row] > 0.1) {
        let gain = (2.0 - (speeds[row] - 12.0) / 4.0).clamp(1.0, 2.0);
        assert_near(signals[row], 10.0 * gain, 1e-4);
    }
    assert!(*speeds.last().unwrap() > 16.0);
}

#[test]
fn linear_analysis_takes_the_scheduled_gain_of_its_speed() {
    let old = "input = { roll = -5, roll_integral = -1, roll_rate = -0.8 }";
    let halved = "input = { roll = -2.5, roll_integral = -0.5, roll_rate = -0.4 }";
    let scheduled = format!("{old}\nspeeds = ['33 kn', '53 kn']\ngains = [0.75, 0.25]");
    let [halved, scheduled, plain] = [halved, &scheduled, old].map(|new| {
        let site = Site::new(&ferry_with(old, new), AT_43_KNOTS);
        let arguments = [
            "stability",
            "study.toml",
            "--no-cg-limits",
            "--motion",
            "lateral",
        ];
        let report = common::json(site.path(), &arguments).remove(0);
        let roots = report["roots"].as_array().unwrap().iter();
        roots
            .map(|root| number(&root[0]).hypot(number(&root[1])).ln())
            .sum::<f64>()
    });
    assert!((scheduled - halved).abs() < 1e-4 && (plain - halved).abs() > 0.1);
}
