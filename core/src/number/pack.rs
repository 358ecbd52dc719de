//! Putting the `f64` description of one run into one lane of a vector description.
//!
//! Runs share a vector when their descriptions have the same shape: equal in everything but the
//! real numbers.

use super::Real;

/// A description that can be compared without its real numbers.
pub(crate) trait Shape {
    fn same_shape(&self, other: &Self) -> bool;
}

/// A description that has a counterpart over the number type `R`.
pub(crate) trait Pack<R: Real> {
    type Packed;
    /// The counterpart, with this description in every lane.
    fn splat(&self) -> Self::Packed;
    /// Replaces one lane of a counterpart of the same shape.
    fn write(&self, packed: &mut Self::Packed, lane: usize);
}

impl Shape for f64 {
    fn same_shape(&self, _: &Self) -> bool {
        true
    }
}

impl<R: Real> Pack<R> for f64 {
    type Packed = R;

    fn splat(&self) -> R {
        R::of(*self)
    }

    fn write(&self, packed: &mut R, lane: usize) {
        packed.set_lane(lane, *self);
    }
}

macro_rules! container {
    ([$($generics:tt)*] $plain:ty => $packed:ty, |$items:ident| $splat:expr) => {
        impl<T: Shape, $($generics)*> Shape for $plain {
            fn same_shape(&self, other: &Self) -> bool {
                self.iter().len() == other.iter().len()
                    && self.iter().zip(other).all(|(a, b)| a.same_shape(b))
            }
        }

        impl<R: Real, T: Pack<R>, $($generics)*> Pack<R> for $plain {
            type Packed = $packed;

            fn splat(&self) -> Self::Packed {
                let $items = self;
                $splat
            }

            fn write(&self, packed: &mut Self::Packed, lane: usize) {
                for (item, packed) in self.iter().zip(packed) {
                    item.write(packed, lane);
                }
            }
        }
    };
}

container!([] Vec<T> => Vec<T::Packed>, |items| items.iter().map(T::splat).collect());
container!([] Option<T> => Option<T::Packed>, |item| item.as_ref().map(T::splat));
container!([const N: usize] [T; N] => [T::Packed; N], |items| items.each_ref().map(T::splat));

/// Something that each lane has its own of, though it is no number.
#[derive(Clone, Debug)]
pub(crate) struct PerLane<T>(pub Vec<T>);

impl<T> PerLane<T> {
    pub fn one(value: T) -> Self {
        Self(vec![value])
    }
}

impl<T> Shape for PerLane<T> {
    fn same_shape(&self, _: &Self) -> bool {
        true
    }
}

impl<R: Real, T: Clone> Pack<R> for PerLane<T> {
    type Packed = Self;

    fn splat(&self) -> Self {
        Self(vec![self.0[0].clone(); R::LANES])
    }

    fn write(&self, packed: &mut Self, lane: usize) {
        packed.0[lane].clone_from(&self.0[0]);
    }
}

/// Declares types that belong to the shape, and so are the same in every lane.
macro_rules! shared {
    ($($name:ty),+) => {$(
        impl $crate::number::Shape for $name {
            fn same_shape(&self, other: &Self) -> bool {
                self == other
            }
        }

        impl<R: $crate::number::Real> $crate::number::Pack<R> for $name {
            type Packed = Self;

            fn splat(&self) -> Self {
                Clone::clone(self)
            }

            fn write(&self, _: &mut Self, _: usize) {}
        }
    )+};
}

/// Packs a struct that is generic over its number type, field by field.
macro_rules! lanewise {
    ($name:ident: $($field:ident),+) => {
        impl $crate::number::Shape for $name<f64> {
            fn same_shape(&self, other: &Self) -> bool {
                $($crate::number::Shape::same_shape(&self.$field, &other.$field))&&+
            }
        }

        impl<R: $crate::number::Real> $crate::number::Pack<R> for $name<f64> {
            type Packed = $name<R>;

            fn splat(&self) -> $name<R> {
                $name { $($field: $crate::number::Pack::<R>::splat(&self.$field)),+ }
            }

            fn write(&self, packed: &mut $name<R>, lane: usize) {
                $($crate::number::Pack::<R>::write(&self.$field, &mut packed.$field, lane);)+
            }
        }
    };
}

pub(crate) use {lanewise, shared};

shared!(usize, bool, std::ops::Range<usize>);
