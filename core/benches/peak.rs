//! Prints how many single-precision multiply-adds one core can do in a second.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use std::hint::black_box;
use std::time::Instant;

/// Enough independent sums to fill every pipeline.
const SUMS: usize = 12;
const ROUNDS: usize = 20_000_000;

#[inline(always)]
fn rate<S: Simd>(simd: S) -> f64 {
    let factor = S::f32s::splat(simd, black_box(0.5));
    let mut sums = black_box([factor; SUMS]);
    let start = Instant::now();
    for _ in 0..ROUNDS {
        for sum in &mut sums {
            *sum = sum.mul_add(factor, factor);
        }
    }
    black_box(sums);
    (ROUNDS * SUMS * S::f32s::LEN) as f64 / start.elapsed().as_secs_f64()
}

fn main() {
    let rates = (0..10).map(|_| dispatch!(Level::new(), simd => rate(simd)));
    println!("{:.0}", rates.fold(0.0, f64::max));
}
