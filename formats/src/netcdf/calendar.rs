//! Times as the CF conventions give them: a count of some unit since a date.

use crate::Fault;
use jiff::SignedDuration;
use jiff::civil::DateTime;

/// Before this year the standard calendar is Julian.
const FIRST_GREGORIAN: i16 = 1583;

pub(super) struct Clock {
    /// In UTC.
    epoch: DateTime,
    /// In one unit.
    seconds: f64,
}

impl Clock {
    pub fn new(units: &str, calendar: &str) -> Result<Self, Fault> {
        let refuse = |cause: String| {
            Fault::new(cause)
                .help("write them as \"hours since 1970-01-01\" in the standard calendar")
        };
        let clock = Self::parse(&units.to_lowercase())
            .ok_or_else(|| refuse(format!("times in \"{units}\" are not understood")))?;
        match calendar.to_lowercase().as_str() {
            "proleptic_gregorian" => Ok(clock),
            "" | "standard" | "gregorian" if clock.epoch.year() >= FIRST_GREGORIAN => Ok(clock),
            "" | "standard" | "gregorian" => Err(refuse(format!(
                "times in \"{units}\" start from a Julian date"
            ))),
            other => Err(refuse(format!("its times are in the {other} calendar"))),
        }
    }

    fn parse(units: &str) -> Option<Self> {
        let (unit, since) = units.split_once(" since ")?;
        let seconds = match unit.trim().trim_end_matches('s') {
            "day" | "d" => 86400.0,
            "hour" | "hr" | "h" => 3600.0,
            "minute" | "min" => 60.0,
            "second" | "sec" | "" => 1.0,
            "millisecond" => 1e-3,
            "microsecond" => 1e-6,
            "nanosecond" => 1e-9,
            _ => return None,
        };
        let since = since.trim().trim_end_matches("utc").trim_end_matches('z');
        let (date, rest) = since.split_once(['t', ' ']).unwrap_or((since, ""));
        let (time, zone) = rest.split_at(rest.find(['+', '-']).unwrap_or(rest.len()));
        let numbers = |text: &str, parting: char| -> Option<Vec<f64>> {
            let parts = text.trim().split(parting).filter(|part| !part.is_empty());
            parts.map(|part| part.parse().ok()).collect()
        };
        let in_seconds = |parts: Vec<f64>| {
            parts
                .iter()
                .zip([3600.0, 60.0, 1.0])
                .map(|(part, size)| part * size)
                .sum::<f64>()
        };
        let [year, month, day] = numbers(date, '-')?[..] else {
            return None;
        };
        let ahead = match numbers(zone.get(1..).unwrap_or_default(), ':')?[..] {
            [packed] if packed >= 100.0 => {
                in_seconds(vec![(packed / 100.0).floor(), packed % 100.0])
            }
            ref parts => in_seconds(parts.to_vec()),
        };
        let ahead = if zone.starts_with('-') { -ahead } else { ahead };
        let midnight = DateTime::new(year as i16, month as i8, day as i8, 0, 0, 0, 0).ok()?;
        let epoch = later(midnight, in_seconds(numbers(time, ':')?) - ahead)?;
        Some(Self { epoch, seconds })
    }

    /// To the nearest second. `None` for a missing value.
    pub fn time(&self, count: f64) -> Option<DateTime> {
        later(self.epoch, count * self.seconds)
    }
}

fn later(time: DateTime, seconds: f64) -> Option<DateTime> {
    time.checked_add(SignedDuration::try_from_secs_f64(seconds.round()).ok()?)
        .ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected times are those of cftime's `num2date`.
    #[test]
    fn epochs_are_read_as_their_writers_spell_them() {
        for (units, count, expected) in [
            (
                "hours since 1900-01-01 00:00:00.0",
                1051152.0,
                "2019-12-01T00:00:00",
            ),
            (
                "days since 1990-01-01T00:00:00Z",
                9100.5,
                "2014-12-01T12:00:00",
            ),
            (
                "seconds since 1970-01-01T00:00:00+00:00",
                1433847600.0,
                "2015-06-09T11:00:00",
            ),
            (
                "Minutes since 1992-10-8 15:15:00 -06:00",
                45.0,
                "1992-10-08T22:00:00",
            ),
            (
                "days since 1950-01-01 00:00:00 UTC",
                0.041666666,
                "1950-01-01T01:00:00",
            ),
        ] {
            let time = Clock::new(units, "standard").unwrap().time(count).unwrap();
            assert_eq!(time.to_string(), expected, "{units}");
        }
    }

    #[test]
    fn calendars_with_other_months_are_refused() {
        assert!(Clock::new("days since 2000-01-01", "360_day").is_err());
        assert!(Clock::new("days since 0001-01-01", "standard").is_err());
        assert!(Clock::new("months since 2000-01-01", "").is_err());
    }
}
