//! A variable's numbers, unpacked, with NaN for what is missing.

use super::{Dataset, damaged};
use crate::Fault;
use netcdf_reader::unpack::{SignParams, UnpackParams};
use netcdf_reader::{NcSliceInfo, NcSliceInfoElem, NcType, NcVariable};
use std::ops::Range;

/// The most numbers in a coordinate, and in the chosen part of all variables together.
pub(super) const MOST_VALUES: usize = 50_000_000;

pub(super) fn is_numeric(variable: &NcVariable) -> bool {
    variable.dtype.is_primitive() && !matches!(variable.dtype, NcType::Char | NcType::String)
}

pub(super) fn too_many_values() -> Fault {
    Fault::new(format!(
        "the part to be read is over the limit of {} million numbers",
        MOST_VALUES / 1_000_000
    ))
    .help("choose less of it in the study, with location or near, and for spectra start and end")
}

impl Dataset {
    /// A box of a variable. `along` lists each of its dimensions, in the order wanted, with a range.
    ///
    /// A valid range is not applied, as in xarray: writers differ on whether it is packed.
    pub(super) fn values(
        &self,
        variable: &NcVariable,
        along: &[(&str, Range<u64>)],
    ) -> Result<Vec<f64>, Fault> {
        let sizes = along
            .iter()
            .map(|(_, range)| (range.end - range.start) as usize);
        match sizes.fold(1, usize::saturating_mul) {
            0 => return Ok(Vec::new()),
            1..=MOST_VALUES => {}
            _ => return Err(too_many_values()),
        }
        let own = |name: &str| {
            variable
                .dimensions
                .iter()
                .position(|each| each.name == name)
        };
        let mut order = Vec::from_iter(along.iter().filter_map(|(name, _)| own(name)));
        let mut selections = NcSliceInfo::all(variable.ndim()).selections;
        for (&place, (_, range)) in order.iter().zip(along) {
            selections[place] = NcSliceInfoElem::Slice {
                start: range.start,
                end: range.end,
                step: 1,
            };
        }
        let raw = match variable.ndim() {
            0 => self.0.read_variable_as_f64(&variable.name),
            _ => self
                .0
                .read_variable_slice_as_f64(&variable.name, &NcSliceInfo { selections }),
        };
        let raw = raw.map_err(damaged)?;
        if !(0..raw.ndim()).all(|place| order.contains(&place)) || order.len() != raw.ndim() {
            if raw.len() > 1 {
                return Err(damaged(format!("{} has a dimension twice", variable.name)));
            }
            order = (0..raw.ndim()).collect();
        }
        let (markers, sign) = (markers(variable), SignParams::from_variable(variable));
        let packing = UnpackParams::from_variable(variable);
        let unpacked = |&value: &f64| {
            let unsigned = sign.map_or(value, |sign| sign.reinterpret(value));
            match packing {
                _ if markers.contains(&value) || !value.is_finite() => f64::NAN,
                Some(packing) => unsigned * packing.scale_factor + packing.add_offset,
                None => unsigned,
            }
        };
        Ok(raw.permuted_axes(order).iter().map(unpacked).collect())
    }

    pub(super) fn all_values(&self, variable: &NcVariable) -> Result<Vec<f64>, Fault> {
        let whole = variable
            .dimensions
            .iter()
            .map(|each| (each.name.as_str(), 0..each.size));
        self.values(variable, &Vec::from_iter(whole))
    }
}

/// The stored numbers that stand for no value.
fn markers(variable: &NcVariable) -> Vec<f64> {
    let stated = |name| {
        variable
            .attribute(name)
            .and_then(|each| each.value.as_f64_vec())
    };
    // What the NetCDF library leaves where nothing was written.
    let unwritten = match variable.dtype {
        NcType::Short => Some(-32767.0),
        NcType::UShort => Some(65535.0),
        NcType::Int => Some(-2147483647.0),
        NcType::Float | NcType::Double => Some(9.969_209_968_386_869e36),
        _ => None,
    };
    let mut markers = stated("_FillValue").unwrap_or(Vec::from_iter(unwritten));
    markers.extend(stated("missing_value").unwrap_or_default());
    if variable.dtype == NcType::Float {
        markers
            .iter_mut()
            .for_each(|marker| *marker = f64::from(*marker as f32));
    }
    markers
}
