//! The linear dispersion relation, ω² = g k tanh(k h).

use crate::GRAVITY;

/// Beyond this k h, tanh(k h) is 1 to the last bit.
const DEEP: f64 = 19.0;

/// The wavenumber of waves of this frequency. `None` is deep water.
pub fn wavenumber(frequency: f64, depth: Option<f64>) -> f64 {
    let deep = frequency * frequency / GRAVITY;
    let Some(depth) = depth.filter(|depth| deep > 0.0 && deep * depth < DEEP) else {
        return deep;
    };
    let target = deep * depth;
    // Eckart's estimate is within 5%, which three Newton steps take to round-off.
    let mut kh = target / libm::tanh(target).sqrt();
    for _ in 0..3 {
        let tanh = libm::tanh(kh);
        kh -= (kh * tanh - target) / (tanh + kh * (1.0 - tanh * tanh));
    }
    kh / depth
}

/// The frequency of waves of this wavenumber. `None` is deep water.
pub fn wave_frequency(wavenumber: f64, depth: Option<f64>) -> f64 {
    let shoaling = depth.map_or(1.0, |depth| libm::tanh(wavenumber * depth));
    (GRAVITY * wavenumber * shoaling).sqrt()
}
