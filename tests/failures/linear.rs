//! Runs against the linear model, and both against a loop's closed form.

use crate::*;
use serde_json::Value;

fn matrix(value: &Value) -> Vec<Vec<f64>> {
    serde_json::from_value(value.clone()).unwrap()
}

/// The stop is at 4°, so that no other servo meets a limit.
#[test]
fn hard_over_first_moves_the_craft_as_the_linear_model_says() {
    let craft = ferry_with("travel = [-20, 20]", "travel = [-4, 4]");
    let study = "settle = 0\nduration = 20\nstep = 0.005\nsweep.speed = '43 kn'\n\
        failure = { name = 'up', at = 0, surface = 'forward_flap', kind = 'hard-over', to = 'min' }";
    let site = Site::new(&craft, study);
    let system = &site.json("stability")["state_space"];
    let arguments = [
        "simulate",
        "study.toml",
        "--condition",
        "1",
        "-o",
        "run.parquet",
    ];
    common::succeeds(site.path(), &arguments);
    let history = common::Table::read(&site.path().join("run.parquet"));

    let place = |list: &str, name: &str| {
        let mut names = system[list].as_array().unwrap().iter();
        names.position(|each| each == name).unwrap()
    };
    let (a, c) = (matrix(&system["A"]), matrix(&system["C"]));
    let times = |row: &[f64], state: &[f64]| row.iter().zip(state).map(|(a, x)| a * x).sum::<f64>();
    let flap = place("states", "forward_flap_deflection");
    let to_stop = (-4.0 - history.numbers("forward_flap_deflection_deg")[0]).to_radians();
    let (mut state, step) = (vec![0.0; a.len()], 1e-4);
    for _ in 0..4000 {
        let mut rates: Vec<f64> = a.iter().map(|row| times(row, &state)).collect();
        rates[flap] = ((to_stop - state[flap]) / 0.05).max(-80f64.to_radians());
        (state.iter_mut().zip(rates)).for_each(|(x, rate)| *x += rate * step);
    }
    assert_eq!(history.numbers("time_s")[80], 0.4);
    for output in ["heave_m", "pitch_deg", "bow_accel_z_g"] {
        let expected = times(&c[place("outputs", output)], &state);
        assert_near(history.numbers(output)[80], expected, 0.03);
    }
}

/// One wing of 2 m² that turns whole, by 20° for each metre that it is too low.
fn heaving(sensor: &str) -> Site {
    let craft = format!(
        "mass = 6000\ninertia = {{ xx = 1e4, yy = 1e4, zz = 1e4 }}\nflying_height = 1\n\
         effects = {{ finite_span = false, free_surface = false, unsteady_lift = false, added_mass = false }}\n\
         section.plain = {{ lift_slope = 5, cl0 = 0.25, cd0 = 0 }}\n\
         foil = {{ name = 'wing', root = [0, -2, 4], tip = [0, 2, 4], chord = 0.5, section = 'plain' }}\n\
         sensor = {{ name = 'height', kind = 'height', {sensor} }}\n\
         surface = {{ name = 'all', foil = 'wing', kind = 'incidence', lag = 0.05, command.height = -20 }}"
    );
    let study = "free = ['heave']\nduration = 20\ninitial.heave = 0.002\nsweep.speed = '15 m/s'";
    Site::new(&craft, study)
}

/// The loop is k U e^(-sT) / (s (1 + s m/b) (1 + 0.05 s)), where b is the damping in heave.
fn delay_margin() -> f64 {
    let lags = [6000.0 / (0.5 * 1025.0 * 15.0 * 2.0 * 5.0), 0.05];
    let mut crossover = 1.0;
    for _ in 0..100 {
        let falls = lags.map(|lag: f64| (crossover * lag).hypot(1.0));
        crossover = 20f64.to_radians() * 15.0 / (falls[0] * falls[1]);
    }
    let lost: f64 = lags.iter().map(|lag| (crossover * lag).atan()).sum();
    (std::f64::consts::FRAC_PI_2 - lost) / crossover
}

#[test]
fn loop_goes_unstable_at_its_delay_margin_in_the_analysis_and_in_runs() {
    let sensors: [fn(f64) -> String; 3] = [
        |late| format!("delay = {late}"),
        |late| format!("delay = {}, sample_rate = '100 Hz'", late - 0.005),
        |late| format!("delay = {}, sample_rate = '8 Hz'", late - 0.0625),
    ];
    for sensor in sensors {
        for (share, stable) in [(0.97, true), (1.03, false)] {
            let sensor = sensor(share * delay_margin());
            let site = heaving(&sensor);
            assert_eq!(site.json("stability")["stable"], stable, "{sensor}");
            let heave = site.history().numbers("heave_m");
            let size = |part: &[f64]| part.iter().map(|z| z * z).sum::<f64>();
            let quarters = Vec::from_iter(heave.chunks(heave.len() / 4).map(size));
            assert_eq!(quarters[3] < quarters[1], stable, "{sensor}: {quarters:?}");
        }
    }
}
