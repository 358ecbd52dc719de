//! Random numbers. Each use has a stream of its own for every seed and run.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;
use rand_distr::{Distribution, StandardNormal};

#[derive(Clone, Copy)]
pub(crate) enum Draws {
    Sea,
    /// Of the sensor with this index.
    Noise(usize),
    /// Of the trial with this number, in the search for a rare event.
    Trial(u64),
}

impl Draws {
    pub fn stream(self, seed: u64, run: u64) -> ChaCha8Rng {
        let words = match self {
            Self::Sea => [seed, 0, 0],
            Self::Noise(sensor) => [seed, sensor as u64 + 1, 0],
            Self::Trial(trial) => [seed, 0, trial + 1],
        };
        let mut key = [0; 32];
        key[..24].copy_from_slice(words.map(u64::to_le_bytes).as_flattened());
        let mut random = ChaCha8Rng::from_seed(key);
        random.set_stream(run);
        random
    }
}

/// A draw from the far tail takes a logarithm, whose last bit may vary with the platform. Single
/// precision leaves that bit out.
pub(crate) fn normal(random: &mut ChaCha8Rng) -> f64 {
    let draw: f32 = StandardNormal.sample(random);
    draw.into()
}
