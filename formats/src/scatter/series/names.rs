//! Which of a series' columns to use, by the names that hindcasts and buoys give them.

use crate::scatter::{METRES, SECONDS, Stated};
use crate::sheet::{DEGREES, Quantity, Units, quoted, squash, words};
use crate::{Convention, Fault};
use foilborne_core::sea::Period;

/// Squashed, and the most trusted first. MHKiT ends its names in the number of the place.
type Names = &'static [&'static str];

/// NDBC's `SwH` is the swell's height, so its `WVHT` comes before ERA5's `swh`.
const HEIGHTS: Names = &[
    "wvht",
    "hs",
    "hm0",
    "vhm0",
    "swh",
    "hsig",
    "hsign",
    "wavehs",
    "significantwaveheight",
    "significantwaveheight0",
    "significantwaveheighths",
    "significantheight",
    "seasurfacewavesignificantheight",
    "significantheightofcombinedwindwavesandswell",
    "h13",
    "waveheight",
    "height",
];
/// In the order in which they are taken, unless the study says which. ERA5's mean period is Te.
const PERIODS: [(Option<Period>, Names); 5] = [
    (
        Some(Period::Tp),
        &[
            "pp1d",
            "vtpk",
            "dpd",
            "dominantwpd",
            "tp",
            "tpeak",
            "rtpeak",
            "wavetp",
            "peakperiod",
            "peakperiod0",
            "peakperiodtp",
            "peakwaveperiod",
            "seasurfacewaveperiodatvariancespectraldensitymaximum",
        ],
    ),
    (
        Some(Period::Tz),
        &[
            "mp2",
            "vtm02",
            "apd",
            "averagewpd",
            "tz",
            "tm02",
            "t02",
            "tm2",
            "t2",
            "vtza",
            "wavetz",
            "zerocrossingperiod",
            "zeroupcrossingperiod",
            "meanzerocrossingperiod",
            "meanzerocrossingperiod0",
            "meanzerocrossingwaveperiod",
            "seasurfacewavezeroupcrossingperiod",
            "seasurfacewavemeanperiodfromvariancespectraldensitysecondfrequencymoment",
        ],
    ),
    (
        Some(Period::Te),
        &[
            "mwp",
            "vtm10",
            "te",
            "tm10",
            "t0m1",
            "tm0m1",
            "tmm10",
            "energyperiod",
            "energyperiod0",
            "seasurfacewavemeanperiodfromvariancespectraldensityinversefrequencymoment",
        ],
    ),
    (
        Some(Period::Tm01),
        &[
            "mp1",
            "vtm01",
            "tm01",
            "t01",
            "tm1",
            "t1",
            "meanabsoluteperiod",
            "meanabsoluteperiod0",
            "seasurfacewavemeanperiodfromvariancespectraldensityfirstfrequencymoment",
        ],
    ),
    (
        None,
        &[
            "waveperiod",
            "meanwaveperiod",
            "meanperiod",
            "period",
            "tm",
            "t",
        ],
    ),
];
const PEAK_FREQUENCIES: Names = &["fp", "peakfrequency", "seasurfacewavepeakfrequency"];
const HERTZ: Units = &[(&["Hz", "hertz", "s1", "1s"], 1.0)];
/// Without the words that say which way. Mean directions come before those of the peak.
const DIRECTIONS: Names = &[
    "mwd",
    "vmdr",
    "meanwavedir",
    "dm",
    "seasurfacewavedirection",
    "thq",
    "meanwavedirection",
    "meanwavedirection0",
    "meandirection",
    "wavedirection",
    "wavedir",
    "mdir",
    "dirm",
    "direction",
    "dir",
    "vped",
    "dpm",
    "dp",
    "wavedp",
    "pdir",
    "dirp",
    "peakdirection",
    "peakwavedirection",
];
/// Those that every source gives as coming from. NORA3's and MHKiT's differ between products.
const COMING_FROM: Names = &[
    "mwd",
    "vmdr",
    "meanwavedir",
    "dm",
    "vped",
    "dpm",
    "dp",
    "wavedp",
];
const OF_CONVENTION: Names = &[
    "coming", "from", "going", "to", "towards", "true", "north", "n",
];

/// A column's heading with its unit, and the standard name that the file gives it, if any.
pub(super) struct Heading {
    pub text: String,
    pub standard: String,
}

#[derive(Clone)]
pub(super) struct Found {
    /// Among the headings.
    pub index: usize,
    pub name: String,
    pub quantity: Quantity,
    /// Of the heading's unit; `None` if that is not a unit of the quantity.
    pub scale: Option<f64>,
}

/// The height, period and direction to read.
pub(super) struct Chosen {
    pub columns: [Option<Found>; 3],
    pub period: Period,
    /// The period's column holds its inverse.
    pub is_frequency: bool,
    pub convention: Option<Convention>,
    pub has_directions: bool,
}

/// Every column of some use, each list from the most trusted down.
pub(super) struct Candidates<'a> {
    headings: &'a [Heading],
    heights: Vec<Found>,
    /// With their kind, and whether they are frequencies.
    periods: Vec<(Option<Period>, bool, Found)>,
    directions: Vec<Found>,
}

/// What a header may name, for finding it among a table's rows.
pub(super) fn quantities() -> Vec<Quantity> {
    let periods = PERIODS.iter().map(|(_, names)| (*names, SECONDS));
    let all = periods.chain([
        (HEIGHTS, METRES),
        (PEAK_FREQUENCIES, HERTZ),
        (DIRECTIONS, DEGREES),
    ]);
    all.map(|(names, units)| Quantity { names, units })
        .collect()
}

/// `plain` takes out of a heading what is not its name or unit.
fn matching(
    headings: &[Heading],
    names: Names,
    units: Units,
    plain: fn(&str) -> String,
) -> Vec<Found> {
    let named = |(index, heading): (usize, &Heading)| {
        let (name, unit) = heading
            .text
            .split_at(heading.text.find(['(', '[']).unwrap_or(heading.text.len()));
        let spellings = [
            plain(&heading.text),
            plain(&format!("{} {unit}", heading.standard)),
        ];
        let spellings = &spellings[..if heading.standard.is_empty() { 1 } else { 2 }];
        spellings.iter().find_map(|spelling| {
            let (rank, quantity, unit) = (0..names.len()).find_map(|rank| {
                let quantity = Quantity {
                    names: &names[rank..=rank],
                    units,
                };
                Some((rank, quantity, quantity.unit_in(spelling)?))
            })?;
            let scale = if unit.is_empty() {
                Some(1.0)
            } else {
                quantity.scale(&unit)
            };
            Some((
                rank,
                Found {
                    index,
                    name: name.trim().to_owned(),
                    quantity,
                    scale,
                },
            ))
        })
    };
    let mut found = Vec::from_iter(headings.iter().enumerate().filter_map(named));
    found.sort_by_key(|(rank, found)| (found.scale.is_none(), *rank));
    found.into_iter().map(|(_, found)| found).collect()
}

fn without_convention(heading: &str) -> String {
    let mut words = words(heading);
    words.retain(|word| !OF_CONVENTION.contains(&word.as_str()));
    let rest = words.join(" ");
    let is_bare = rest.is_empty() || DEGREES.iter().any(|group| group.0.contains(&rest.as_str()));
    match is_bare && Convention::said_by(heading).is_some() {
        true => format!("direction {rest}"),
        false => rest,
    }
}

impl<'a> Candidates<'a> {
    pub fn among(headings: &'a [Heading]) -> Self {
        let find = |names, units| matching(headings, names, units, str::to_owned).into_iter();
        let of_kind = |&(kind, names): &(Option<Period>, Names)| {
            find(names, SECONDS).map(move |found| (kind, false, found))
        };
        let mut periods = Vec::from_iter(PERIODS.iter().flat_map(of_kind));
        periods.extend(find(PEAK_FREQUENCIES, HERTZ).map(|found| (Some(Period::Tp), true, found)));
        // Beside ERA5's periods, a `tp` without a unit is its total precipitation.
        if periods
            .iter()
            .any(|(.., found)| ["mwp", "pp1d", "mp1", "mp2"].contains(&found.quantity.names[0]))
        {
            periods.retain(|(.., found)| headings[found.index].text != "tp");
        }
        periods.sort_by_key(|(kind, _, found)| {
            (
                found.scale.is_none(),
                kind.is_none(),
                *kind != Some(Period::Tp),
            )
        });
        Self {
            headings,
            heights: find(HEIGHTS, METRES).collect(),
            periods,
            directions: matching(headings, DIRECTIONS, DEGREES, without_convention),
        }
    }

    /// The place of the height among the headings, if there is a period too.
    pub fn height(&self) -> Option<usize> {
        self.heights
            .first()
            .filter(|_| !self.periods.is_empty())
            .map(|found| found.index)
    }

    /// The places of all the periods and directions.
    pub fn others(&self) -> impl Iterator<Item = usize> {
        let periods = self.periods.iter().map(|(.., found)| found);
        periods.chain(&self.directions).map(|found| found.index)
    }

    /// There must be a [height](Self::height).
    pub fn choose(&self, stated: &Stated) -> Result<Chosen, Fault> {
        let of_kind = |kind| self.periods.iter().find(|each| each.0 == kind);
        let first = &self.periods[0];
        let (kind, is_frequency, period) = (stated
            .period
            .and_then(|kind| of_kind(Some(kind)).or(of_kind(None))))
        .unwrap_or(first);
        let direction = self.directions.first().filter(|_| stated.has_course);
        let columns = [self.heights.first(), Some(period), direction];
        let rivals = self
            .heights
            .iter()
            .chain(self.periods.iter().map(|each| &each.2))
            .chain(&self.directions);
        for found in columns.iter().flatten() {
            let heading = quoted(&self.headings[found.index].text);
            if found.scale.is_none() {
                return Err(found.quantity.unknown_unit(&heading));
            }
            let is_twin = |other: &&Found| {
                other.index != found.index && squash(&other.name) == squash(&found.name)
            };
            if rivals.clone().any(|other| is_twin(&other)) {
                return Err(
                    Fault::new(format!("there are two columns {heading}")).help("keep one of them")
                );
            }
        }
        Ok(Chosen {
            period: crate::scatter::settle_period(*kind, stated.period)?,
            is_frequency: *is_frequency,
            convention: direction
                .map(|found| self.convention(found, stated.directions))
                .transpose()?,
            has_directions: !self.directions.is_empty(),
            columns: columns.map(Option::<&Found>::cloned),
        })
    }

    fn convention(&self, found: &Found, stated: Option<Convention>) -> Result<Convention, Fault> {
        let heading = &self.headings[found.index];
        let said = Convention::said_by(&heading.text).or(Convention::said_by(&heading.standard));
        let usual = COMING_FROM
            .contains(&found.quantity.names[0])
            .then_some(Convention::ComingFrom);
        let name = quoted(&found.name);
        match (said, stated) {
            (Some(own), Some(stated)) if own != stated => Err(Fault::new(format!(
                "{name} is {}, but the study says {}",
                own.name(),
                stated.name()
            ))),
            _ => said.or(stated).or(usual).ok_or_else(|| {
                Fault::new(format!("{name} does not say whether the waves come from there or go there")).help(
                    "under [operability], set directions = \"coming-from\" or \"going-to\", both clockwise from \
                     north, or \"cartesian\" for going to, anticlockwise from east",
                )
            }),
        }
    }
}
