//! Seeded random inputs. `PROPTEST_CASES` makes the search longer.

use crate::*;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

const RICH: &str = r#"seed = 3
runs = { min = 4, max = 16, precision = "5%" }
duration = "10 min"
free = ["heave", "pitch", "roll"]
initial.roll = 1
schedule = [{ at = 5, over = 1, turn_rate = 2, turn = "coordinated" }]
water = { density = 1020, depth = 50 }
swell = { hs = 1, te = 12, offset = 30 }
wind.speed = "9 kn"
[sea]
spectrum = "jonswap"
spreading = "cos-2s"
frequency_range = ["0.2 rad/s", "3 rad/s"]
[sweep]
speed = ["25 kn", "30 kn"]
hs = { from = 0, to = 1, step = 0.5 }
tz = 6
heading = [0, 90]
"foil.strut.tip.z" = { values = [1.8, 2], carry = ["foil.aft.root.z"] }
[criteria]
preset = "nordforsk"
speed_mean = { min = "9 m/s" }
[operability]
scatter = "scatter.csv"
heading_weights = { 0 = 1, 90 = 2 }
"#;

const VALUES: [&str; 24] = [
    "0",
    "-1",
    "1",
    "1e-320",
    "1e14",
    "1e308",
    "nan",
    "inf",
    "99999999999999999999999999999999999999999",
    "true",
    "\"\"",
    "\"é\"",
    "\"1 kn\"",
    "\"regular\"",
    "\"buoy.txt\"",
    "[]",
    "[0]",
    "[[1], {}]",
    "[0, 0, 0]",
    "{}",
    "{ from = 1 }",
    "[{}]",
    "{ a.b = 1 }",
    "1979-05-27",
];

const LINES: [&str; 10] = [
    "file = \"buoy.txt\"",
    "course = 0",
    "record = 1",
    "wind_speed = \"9 kn\"",
    "height = 1",
    "length = 9",
    "gamma = 2",
    "step = 1",
    "every = 2",
    "[sea]",
];

#[derive(Clone, Debug)]
enum Damage {
    Value(&'static str),
    Remove,
    Insert(&'static str),
    CopyTo(Index),
    Letter(Index, char),
}

fn damage() -> impl Strategy<Value = (bool, Index, Damage)> {
    let kind = prop_oneof![
        6 => select(&VALUES[..]).prop_map(Damage::Value),
        3 => Just(Damage::Remove),
        2 => select(&LINES[..]).prop_map(Damage::Insert),
        1 => any::<Index>().prop_map(Damage::CopyTo),
        1 => any::<(Index, char)>().prop_map(|(at, letter)| Damage::Letter(at, letter)),
    ];
    (any::<bool>(), any::<Index>(), kind)
}

fn damaged(text: &str, place: Index, damage: &Damage) -> String {
    let mut lines: Vec<String> = text
        .lines()
        .filter(|line| !line.is_empty())
        .map(str::to_owned)
        .collect();
    let at = place.index(lines.len());
    match damage {
        Damage::Value(value) => {
            lines[at] = lines[at]
                .split_once('=')
                .map_or(lines[at].clone(), |(key, _)| format!("{key}= {value}"))
        }
        Damage::Remove => drop(lines.remove(at)),
        Damage::Insert(line) => lines.insert(at, (*line).to_owned()),
        Damage::CopyTo(to) => lines.insert(to.index(lines.len()), lines[at].clone()),
        Damage::Letter(column, letter) => {
            let mut letters: Vec<char> = lines[at].chars().collect();
            *column.get_mut(&mut letters) = *letter;
            lines[at] = letters.into_iter().collect();
        }
    }
    lines.join("\n")
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_file_gives_a_sound_study_or_a_message(damages in prop::collection::vec(damage(), 1..4)) {
        let mut texts = [fitted(), RICH.to_owned()];
        for (of_study, place, damage) in &damages {
            let text = &mut texts[usize::from(*of_study)];
            *text = damaged(text, *place, damage);
        }
        match load_with(&texts[0], &texts[1], &[]) {
            Err(problems) => prop_assert!(problems.0.iter().all(|problem| !problem.to_string().contains("NaN m")), "{problems}"),
            Ok(study) => {
                let last = study.condition_count() - 1;
                let all = format!("{:?} {:?} {} {:?}", study.condition(last), study.cells(last), study.describe(last), study.assessment().criteria);
                prop_assert!(!all.contains("NaN") && !all.contains(" inf"), "{all}");
            }
        }
    }

    #[test]
    fn a_decimal_range_has_exactly_its_decimal_values(first in -5000i64..5000, step in 1i64..300, steps in 0i64..40, decimals in 2u32..7) {
        let written = |units: i64| format!("{units}e-{decimals}");
        let range = format!("{{ from = {}, to = {}, step = {} }}", written(first), written(first + steps * step), written(step));
        let study = load(PLAIN, &format!("{CALM}cg_shift_y = {range}"));
        let expected: Vec<_> = (0..=steps).map(|count| written(first + count * step).parse().ok()).collect();
        prop_assert_eq!(column(&study, "cg_shift_y_m"), expected);
    }
}

#[test]
fn the_undamaged_files_are_accepted() {
    assert_eq!(load(&fitted(), RICH).condition_count(), 24);
}
