//! Matching what was typed to what was meant.

/// Turns the full-width letters and digits of East Asian keyboards into plain ones.
pub fn narrow(text: &str) -> String {
    let plain = |letter: char| match letter {
        '\u{ff01}'..='\u{ff5e}' => char::from((letter as u32 - 0xfee0) as u8),
        other => other,
    };
    text.chars().map(plain).collect()
}

/// A key in its usual spelling: small letters, with `_` between words.
pub fn fold(key: &str) -> String {
    narrow(key).trim().to_lowercase().replace([' ', '-'], "_")
}

/// Only the letters and digits of a choice, so that "Cos-2s" is "cos2s".
pub fn squeeze(word: &str) -> String {
    let lower = narrow(word).to_lowercase().replace('²', "2");
    lower
        .chars()
        .filter(|letter| letter.is_alphanumeric())
        .collect()
}

/// The place of `name` among `names`: spelt exactly so, or else the only one like it but for case.
pub fn position(name: &str, names: &[&str]) -> Option<usize> {
    names.iter().position(|&other| other == name).or_else(|| {
        let name = fold(name);
        let mut alike = (0..names.len()).filter(|&index| fold(names[index]) == name);
        alike.next().filter(|_| alike.next().is_none())
    })
}

/// What else the field calls things, as [`squeeze`] leaves it. Likeness would mislead here: Tm02 is
/// Tz, not Tm01.
const SYNONYMS: [(&str, &[&str]); 17] = [
    ("hs", &["hm0", "h13", "swh", "significantwaveheight"]),
    ("tp", &["peakperiod", "modalperiod"]),
    ("tz", &["tm02", "t02", "t2", "zerocrossingperiod"]),
    ("tm01", &["t1", "t01", "tm", "tm1", "meanperiod"]),
    ("te", &["tm10", "energyperiod"]),
    ("period", &["frequency", "omega"]),
    ("heading", &["direction", "wavedirection"]),
    ("wind_speed", &["wind"]),
    ("spectrum", &["type", "kind"]),
    ("pierson-moskowitz", &["pm"]),
    ("bretschneider", &["ittc", "issc"]),
    ("measured", &["ndbc", "swan", "csv", "file"]),
    ("none", &["longcrested", "unidirectional"]),
    ("rayleigh", &["random"]),
    ("sickness_incidence_pct", &["msi"]),
    ("sickness_dose_m_s1_5", &["msdv"]),
    ("hull_hits_per_hour", &["slams", "slamsperhour"]),
];

/// The option that `written` is another name for.
pub fn synonym<'a>(written: &str, options: &[&'a str]) -> Option<&'a str> {
    let written = squeeze(written);
    let (meant, _) = (SYNONYMS.iter()).find(|(_, others)| others.contains(&written.as_str()))?;
    options.iter().copied().find(|option| option == meant)
}

/// The option that `written` is another name or most likely a slip for, if any is near.
pub fn nearest<'a>(written: &str, options: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let options: Vec<&str> = options.into_iter().collect();
    if let Some(meant) = synonym(written, &options) {
        return Some(meant);
    }
    let start = |text: &str| fold(text).chars().take(100).collect::<String>();
    let written = start(written);
    let likeness = |option: &str| {
        let option = start(option);
        let typed = strsim::normalized_damerau_levenshtein(&written, &option);
        let part_of = |part: &str, whole: &str| part.len() >= 3 && whole.contains(part);
        match part_of(&written, &option) || part_of(&option, &written) {
            true => typed.max(0.55 + 0.2 * typed),
            false => typed,
        }
    };
    let scored = options.into_iter().map(|option| (likeness(option), option));
    let best = scored.reduce(|best, next| if next.0 > best.0 { next } else { best });
    best.filter(|best| best.0 >= 0.5).map(|best| best.1)
}
