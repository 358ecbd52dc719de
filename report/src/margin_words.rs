//! Margins, modes and blame in words, for the terminal and for pictures.

use foilborne_design::{Blame, Fault, ModeReport};
use foilborne_study::words::{fixed, listed, setting, significant};

/// Gain, phase and delay margins, in dB, degrees and seconds.
pub fn margins([gain, phase, delay]: [Option<f64>; 3]) -> [String; 3] {
    [
        gain.map(|gain| format!("{} dB", fixed(gain, 1))),
        phase.map(|phase| format!("{}°", fixed(phase, 1))),
        delay.map(|delay| format!("{} s", significant(delay))),
    ]
    .map(|margin| margin.unwrap_or_else(|| "∞".to_owned()))
}

/// Such as `heave and climb, damping 0.74 at 14.6 s`.
pub fn mode(mode: &ModeReport) -> String {
    let fate = match (mode.time_to_half_s, mode.time_to_double_s, mode.period_s) {
        (_, Some(time), _) => format!("doubles in {} s", significant(time)),
        (Some(_), _, Some(period)) => {
            let damping = fixed(mode.damping.unwrap_or_default(), 2);
            format!("damping {damping} at {} s", significant(period))
        }
        (Some(time), ..) => format!("halves in {} s", significant(time)),
        _ => "neutral".to_owned(),
    };
    format!("{}, {fate}", mode.motion)
}

/// As a sentence.
pub fn blame(blame: Option<&Blame>) -> String {
    let Some(blame) = blame else {
        return "No one gain is to blame; `foilborne tune` searches them all.".to_owned();
    };
    let is_one = blame.gains.len() == 1;
    let fault = match (blame.fault, is_one) {
        (Fault::Sign, true) => "has the wrong sign",
        (Fault::Sign, false) => "have the wrong sign",
        (Fault::High, true) => "is too high",
        (Fault::High, false) => "are too high",
        (Fault::Low, true) => "is too low",
        (Fault::Low, false) => "are too low",
        (Fault::Zero, true) => "is zero",
        (Fault::Zero, false) => "are zero",
    };
    let gains = blame.gains.iter();
    let named: Vec<_> = (gains.clone())
        .map(|gain| format!("{} = {}", gain.path, setting(gain.value)))
        .collect();
    let tried: Vec<_> = gains.map(|gain| setting(gain.tried)).collect();
    let outcome = match blame.cures {
        true => "no mode grows",
        false => "the craft is less unstable; `foilborne tune` searches all the gains",
    };
    let (named, tried) = (listed(&named, "and"), listed(&tried, "and"));
    format!("Most to blame: {named} {fault}. With {tried}, {outcome}.")
}
