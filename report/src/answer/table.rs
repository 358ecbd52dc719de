//! The answer for every setting, from the best down.

use super::words;
use foilborne_core::Manoeuvre;
use foilborne_results::{Analysis, Setting};
use foilborne_study::MONTHS;

pub struct SettingsTable {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// How to read it.
    pub legend: &'static str,
}

impl SettingsTable {
    /// Of the first `most`; `None` unless the seas have dates.
    pub fn by_month(analysis: &Analysis, most: usize) -> Option<Self> {
        let settings = analysis.settings_by_merit();
        let months = Some(&settings.first()?.months).filter(|months| !months.is_empty())?;
        let names = months
            .iter()
            .map(|month| MONTHS[usize::from(month.number) - 1]);
        let row = |setting: &&Setting| {
            // Rounded down, so that 100 means all the time.
            let shares = setting.months.iter().map(|month| {
                (month.operability.operable.value + 1e-6)
                    .floor()
                    .to_string()
            });
            [words::setting(&analysis.study, setting)]
                .into_iter()
                .chain(shares)
                .collect()
        };
        Some(Self {
            header: ["setting"]
                .into_iter()
                .chain(names)
                .map(str::to_owned)
                .collect(),
            rows: settings.iter().take(most).map(row).collect(),
            legend: "Per cent of each month in which the craft may operate, rounded down.",
        })
    }

    /// Of the first `most`; `None` if there is only one, or nothing ranks them.
    pub fn new(analysis: &Analysis, most: usize) -> Option<Self> {
        let study = &*analysis.study;
        let mut settings = analysis.settings_by_merit();
        settings.get(1)?.standing?;
        settings.truncate(most);
        let mut table = Self {
            header: Vec::new(),
            rows: vec![Vec::new(); settings.len()],
            legend: "Those marked = cannot be told apart on the same seas.",
        };
        // A column that no setting has a value in is left out.
        let mut column = |title: String, cell: &dyn Fn(&Setting) -> Option<String>| {
            let cells: Vec<Option<String>> = settings.iter().map(|each| cell(each)).collect();
            if cells.iter().any(Option::is_some) {
                table.header.push(title);
                for (row, cell) in table.rows.iter_mut().zip(cells) {
                    row.push(cell.unwrap_or_else(|| "-".to_owned()));
                }
            }
        };
        let (unit, is_ranked) = (words::height_unit(study), study.designs().len() > 1);
        column("setting".into(), &|each| Some(words::setting(study, each)));
        column("rank".into(), &|each| {
            is_ranked.then(|| words::rank(analysis, each))
        });
        column(format!("limit {}", unit.name), &|each| {
            let clearance = each.clearance.as_ref()?;
            Some(words::limit(clearance.lies(), clearance.hs, unit))
        });
        column("95%".into(), &|each| {
            Some(words::interval(each.clearance.as_ref()?, unit))
        });
        column("time %".into(), &|each| {
            Some(format!("{:.1}", each.operability?.operable.value))
        });
        column("95%".into(), &|each| {
            let operable = each.operability?.operable;
            Some(format!("{:.1} to {:.1}", operable.low, operable.high))
        });
        let lead = if analysis.has_operability() {
            "%"
        } else {
            unit.name
        };
        column(format!("behind {lead}"), &|each| {
            is_ranked.then(|| words::behind(analysis, each))
        });
        column("hours between crashes".into(), &|each| {
            let crashes = each
                .crashes
                .filter(|crashes| crashes.high > 0.0 && study.manoeuvre() == Manoeuvre::Cruise);
            crashes.map(words::hours_between)
        });
        Some(table)
    }
}
