//! What is said of failures and sensors that cannot be.

use crate::*;

const STUDY: &str = "duration = 60\nsweep.speed = '43 kn'\n";

fn said_of(keys: &str, status: i32) -> String {
    Site::new(&ferry(), &format!("{STUDY}failure = [{{ {keys} }}]")).messages(status)
}

#[test]
fn mistakes_in_a_failure_are_refused_at_its_line() {
    let cases = [
        ("surface = 'ruder', kind = 'jam'", "`rudder`"),
        (
            "sensor = 'rudder', kind = 'jam'",
            "sensor has no effect when kind is \"jam\"",
        ),
        ("kind = 'frozen'", "needs `sensor`"),
        ("surface = 'rudder', kind = 'hard-over'", "needs `to`"),
        (
            "surface = 'rudder', kind = 'jam', to = 'max'",
            "to has no effect",
        ),
        (
            "surface = 'rudder', kind = 'jam', value = 9",
            "from -7 to 7 degrees",
        ),
        ("sensor = 'roll', kind = 'bias'", "needs `value`"),
        (
            "sensor = 'roll', kind = 'zero', value = 1",
            "value has no effect",
        ),
        ("sensor = 'roll', kind = 'melts'", "frozen"),
        ("thruster = 'left', kind = 'lost'", "port"),
        (
            "thruster = 'port', side = 'starboard', kind = 'lost'",
            "no such thruster",
        ),
        (
            "thruster = 'all', kind = 'lost', reaction = { after = 1 }",
            "commands nothing",
        ),
        (
            "thruster = 'all', kind = 'lost', reaction = { after = 50, throttle = 0 }",
            "after the run's end",
        ),
        ("thruster = 'all', kind = 'lost', for = 0", "for"),
    ];
    for (keys, cause) in cases {
        let said = said_of(&format!("name = 'it', at = 20, {keys}"), 2);
        assert!(
            said.contains("study.toml:4:") && said.contains(cause),
            "{keys}: {said}"
        );
    }
}

#[test]
fn failure_needs_a_name_of_its_own_and_time_to_show() {
    let lost = "thruster = 'all', kind = 'lost'";
    assert!(said_of(&format!("name = 'None', at = 1, {lost}"), 2).contains("already has"));
    assert!(said_of(&format!("name = 'it', at = 60, {lost}"), 2).contains("after the run's end"));
    assert!(said_of(&format!("name = 'it', at = 58, {lost}"), 0).contains("ends 2 s after"));
}

#[test]
fn noise_needs_its_rate_and_the_fatigue_exponent_cannot_be_swept() {
    let noisy = ferry_with("kind = \"pitch\"", "kind = 'pitch'\nnoise = 0.1");
    assert!(
        Site::new(&noisy, STUDY)
            .messages(2)
            .contains("noise has no sample_rate")
    );
    let swept = format!("{STUDY}sweep.fatigue_exponent = [3, 4]");
    assert!(
        Site::new(&ferry(), &swept)
            .messages(2)
            .contains("cannot share a column")
    );
}
