//! Steady downwash behind an elliptically loaded foil, with its image and its waves.

use super::spectrum::{SCALE, Source, elliptic, waves};
use crate::GRAVITY;
use std::f64::consts::PI;

/// A level foil that sheds a wake.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wing {
    pub span: f64,
    pub depth: f64,
}

/// A panel in that wake.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WakePoint {
    /// From the wing's quarter chord.
    pub behind: f64,
    /// The panel's ends, from the wing's centre line.
    pub lateral: [f64; 2],
    pub depth: f64,
}

/// A narrower panel is widened to this share of the wing's span, about the size of a tip
/// vortex's core, so that it never sees the singularity of an ideal one.
const LEAST_WIDTH: f64 = 0.1;

/// Mean downwash angle over the panel per unit of the wing's lift over dynamic pressure, 1/m².
///
/// It is zero for a panel that is not behind the wing.
pub(crate) fn downwash(source: &Wing, at: &WakePoint, speed: f64, free_surface: bool) -> f64 {
    if at.behind <= 0.0 || source.span <= 0.0 {
        return 0.0;
    }
    let [from, to] = at.lateral;
    let pair = Pair {
        half_span: source.span / 2.0,
        centre: (from + to).abs() / 2.0,
        half_width: (to - from).abs().max(LEAST_WIDTH * source.span) / 2.0,
        behind: at.behind,
    };
    let gap = (at.depth - source.depth).abs();
    let direct = pair.trailing(gap) + pair.local(Source::Direct, gap);
    if !free_surface {
        return direct;
    }
    let nu = GRAVITY / (speed * speed);
    let height = at.depth.max(0.0) + source.depth.max(0.0);
    direct - pair.trailing(height)
        + pair.local(Source::Image { nu }, height)
        + pair.waves(nu, height)
}

/// The wing and the panel, seen from above.
struct Pair {
    half_span: f64,
    centre: f64,
    half_width: f64,
    behind: f64,
}

impl Pair {
    /// Far behind the wing, from the stream function of a plate moving broadside.
    fn trailing(&self, height: f64) -> f64 {
        let stream = |y: f64| {
            // The real part of √(z² − s²), on the branch that tends to z = y + i·height.
            let real = y * y - height * height - self.half_span * self.half_span;
            let size = libm::hypot(real, 2.0 * y * height);
            y - ((size + real) / 2.0).sqrt().copysign(y)
        };
        let flux = stream(self.centre + self.half_width) - stream(self.centre - self.half_width);
        flux / (4.0 * PI * self.half_width * self.half_span * self.half_span)
    }

    fn local(&self, source: Source, height: f64) -> f64 {
        let last = 8.0 / libm::hypot(self.behind, height);
        self.over_span(last, 30.0, 0.0, |across| {
            let modes = source.local(across, self.behind);
            modes.map(|mode| mode.at(height)).sum()
        })
    }

    fn waves(&self, nu: f64, height: f64) -> f64 {
        const CUT: f64 = 200.0;
        let last = (10.0 / height).min(CUT / self.half_span);
        let phase = self.behind * (nu * last).sqrt();
        self.over_span(last, CUT, 2.0 * phase, |across| {
            waves(across, self.behind, nu).at(height)
        })
    }

    /// Integrates `flow` over spanwise wavenumbers up to `last`, by which it has died away or
    /// turned through `phase`. Detail finer than the half span over `cut` is faded out.
    fn over_span(&self, last: f64, cut: f64, phase: f64, flow: impl Fn(f64) -> f64) -> f64 {
        let last = last.min(cut / self.half_span);
        let phase = phase + last * (self.half_span + self.centre + self.half_width);
        let pieces = (phase / 8.0).ceil().clamp(2.0, 200.0) as u32;
        SCALE
            * gauss(last, pieces, |across| {
                let (u, v) = (across * self.half_span, across * self.half_width);
                let panel = libm::cos(across * self.centre) * libm::sin(v) / v;
                let fine = (u / cut) * (u / cut);
                let fade = (1.0 - fine * fine) * (1.0 - fine * fine);
                elliptic(u) * panel * fade * flow(across)
            })
    }
}

/// The integral from zero to `end`, by the six-point Gauss rule on equal pieces.
fn gauss(end: f64, pieces: u32, integrand: impl Fn(f64) -> f64) -> f64 {
    const RULE: [(f64, f64); 3] = [
        (0.238_619_186_083_197, 0.467_913_934_572_691),
        (0.661_209_386_466_265, 0.360_761_573_048_139),
        (0.932_469_514_203_152, 0.171_324_492_379_170),
    ];
    let half = end / f64::from(2 * pieces);
    let mut sum = 0.0;
    for piece in 0..pieces {
        let middle = half * f64::from(2 * piece + 1);
        for (node, weight) in RULE {
            sum += weight * (integrand(middle - half * node) + integrand(middle + half * node));
        }
    }
    sum * half
}

#[cfg(test)]
mod tests {
    use super::*;

    const WING: Wing = Wing {
        span: 4.0,
        depth: 1.0,
    };

    fn panel(behind: f64, lateral: [f64; 2], depth: f64) -> WakePoint {
        WakePoint {
            behind,
            lateral,
            depth,
        }
    }

    /// Biot and Savart's law, summed over elements of the lifting line and points of the panel.
    fn summed(at: &WakePoint, height: f64) -> f64 {
        let element = |y: f64| {
            let (x, side) = (at.behind, y * y + height * height);
            let range = (x * x + side).sqrt();
            let wake = (height * height - y * y) / (side * side) * (1.0 + x / range);
            (wake + height * height * x / (side * range * range * range)) / (8.0 * PI)
        };
        let [from, to] = at.lateral;
        let mean = gauss(1.0, 20, |share| {
            gauss(PI, 40, |angle| {
                let y = from + share * (to - from) - WING.span / 2.0 * angle.cos();
                element(y) * angle.sin() * angle.sin()
            })
        });
        mean * 2.0 / PI
    }

    #[test]
    fn far_wake_has_twice_the_induced_angle() {
        let found = downwash(&WING, &panel(1e3, [-1.0, 1.5], 1.0), 10.0, false);
        assert!((found * PI * 16.0 - 2.0).abs() < 1e-3, "{found}");
    }

    #[test]
    fn deep_and_fast_wakes_follow_biot_and_savart() {
        for behind in [0.5, 2.0, 12.0] {
            for lateral in [[0.0, 1.0], [-2.5, -1.5], [3.0, 5.0]] {
                let at = panel(behind, lateral, 1.4);
                let (direct, image) = (summed(&at, 0.4), summed(&at, 2.4));
                let deep = downwash(&WING, &at, 10.0, false);
                let fast = downwash(&WING, &at, 1e3, true);
                assert!((deep - direct).abs() < 2e-4, "{at:?}: {deep} {direct}");
                assert!((fast - deep - image).abs() < 2e-4, "{at:?}: {fast} {image}");
            }
        }
    }

    #[test]
    fn wide_foil_leaves_the_wave_of_hugli_and_kaplan() {
        let (span, speed) = (4000.0, 3.0);
        let nu = GRAVITY / (speed * speed);
        for behind in [12.0, 13.0, 14.5, 16.0] {
            let at = panel(behind, [-span / 2.0, span / 2.0], 0.3);
            let found = downwash(&Wing { span, depth: 0.2 }, &at, speed, true) * span;
            let equation_97 = nu * (-nu * 0.5).exp() * (nu * behind).cos();
            assert!((found - equation_97).abs() < 0.005, "{found} {equation_97}");
        }
    }

    #[test]
    fn strut_on_a_tip_vortex_sees_a_bounded_flow() {
        for step in 0..=100 {
            let y = 1.5 + f64::from(step) / 100.0;
            let found = downwash(&WING, &panel(10.0, [y, y], 1.0), 10.0, true);
            assert!((found * PI * 16.0).abs() < 10.0, "{y}: {found}");
        }
    }

    #[test]
    fn nothing_reaches_a_panel_ahead() {
        let ahead = panel(-1.0, [0.0, 1.0], 1.0);
        assert_eq!(downwash(&WING, &ahead, 10.0, true), 0.0);
    }
}
