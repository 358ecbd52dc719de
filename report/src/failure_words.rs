//! What follows a failure, in the words that the page and the terminal share.

use foilborne_results::{Aftermath, Analysis, Extreme, Level};
use foilborne_study::words::{KNOT, setting, significant};
use foilborne_study::{INTACT, SAFETY_LEVELS};

/// With its speed, if the study has several.
pub fn name(analysis: &Analysis, aftermath: &Aftermath) -> String {
    match analysis
        .failures
        .iter()
        .any(|other| other.speed != aftermath.speed)
    {
        true => format!(
            "{}, {} kn",
            aftermath.failure,
            setting(aftermath.speed / KNOT)
        ),
        false => aftermath.failure.clone(),
    }
}

/// Such as `3 landed, 1 capsized, of 32`.
pub fn endings(aftermath: &Aftermath) -> String {
    let landed = (aftermath.landed > 0).then(|| format!("{} landed", aftermath.landed));
    let lost = aftermath
        .lost
        .iter()
        .map(|(ending, count)| match ending.name() {
            "landed" => format!("{count} fell off the foils"),
            name => format!("{count} {name}"),
        });
    let parts = Vec::from_iter(landed.into_iter().chain(lost));
    match parts.is_empty() {
        true => format!("{} went on", aftermath.runs),
        false => format!("{} of {}", parts.join(", "), aftermath.runs),
    }
}

pub fn size(extreme: Option<Extreme>) -> String {
    extreme.map_or("-".to_owned(), |extreme| significant(extreme.value))
}

/// The point or foil that an extreme was found at.
pub fn place(analysis: &Analysis, extreme: Extreme) -> &str {
    let name = &analysis.study.metrics()[extreme.metric].name;
    let part = ["accel_", "bending_", "force_"]
        .iter()
        .find_map(|what| name.rsplit_once(what));
    match part.map_or("", |(part, _)| part.trim_end_matches('_')) {
        "" => "CG",
        part => part,
    }
}

/// Its size, and where it is with how many times the intact craft's.
pub fn load(analysis: &Analysis, aftermath: &Aftermath) -> [String; 2] {
    let Some((extreme, times)) = aftermath.load else {
        return ["-".to_owned(), String::new()];
    };
    let (unit, place) = (
        analysis.study.metrics()[extreme.metric].unit,
        place(analysis, extreme),
    );
    let size = format!("{} k{unit}", significant(extreme.value / 1000.0));
    match aftermath.failure != INTACT && times < 1000.0 {
        true => [size, format!("{place}, ×{}", significant(times))],
        false => [size, place.to_owned()],
    }
}

/// The level met in all seas, and in how high a sea the next better one is.
pub fn level(aftermath: &Aftermath) -> [String; 2] {
    let word = |level| match level {
        Level::Minor => "1",
        Level::Major => "2",
        Level::Beyond | Level::Lost => "none",
    };
    let better = [Level::Major, Level::Minor].into_iter();
    let better = better
        .filter(|&level| Some(level) < aftermath.level())
        .find_map(|level| {
            let height = aftermath.meets_up_to(level)?;
            let best = aftermath
                .meets_up_to(Level::Minor)
                .filter(|&minor| minor == height);
            Some(format!(
                "{} up to {} m",
                word(best.map_or(level, |_| Level::Minor)),
                setting(height)
            ))
        });
    [
        aftermath.level().map_or("-", word).to_owned(),
        better.unwrap_or_default(),
    ]
}

pub fn basis() -> String {
    let [minor, major] = SAFETY_LEVELS;
    format!(
        "Each figure is the largest in any run; the load is the one that rises most over the intact \
         craft's. Levels 1 and 2 of the High-Speed Craft Code are met if no run is lost and the \
         horizontal acceleration stays within {minor} g and {major} g at the CG and every point. \
         Failed craft are in no other figure of this report."
    )
}
