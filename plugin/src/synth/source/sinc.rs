//! The sound between a sample's frames, through a windowed sinc.

use std::f64::consts::PI;
use std::sync::LazyLock;

use crate::samples::Sample;
use crate::synth::Frame;

/// The frames that are read on each side, up to the recorded speed.
const REACH: usize = 8;

/// The kernel widens with the speed, to keep out what would fold back. Past four times that would cost too much.
const FARTHEST: usize = 4 * REACH;

/// The places between two frames for which the weights are worked out.
const PHASES: usize = 64;

/// Weights for four frames in a row, which the processor multiplies at once.
type Quad = [f32; 4];

/// For each reach, a row of weights for each phase, and one more.
static KERNELS: LazyLock<Vec<Vec<Quad>>> = LazyLock::new(|| (REACH..=FARTHEST).map(kernel).collect());

pub(super) fn prepare() {
    LazyLock::force(&KERNELS);
}

/// A sinc under a Blackman window. Rows are padded to whole quads.
fn kernel(reach: usize) -> Vec<Quad> {
    let width = reach as f64 / REACH as f64;
    let weight = |tap: usize, phase: usize| {
        let x = PI * ((tap + 1) as f64 - reach as f64 - phase as f64 / PHASES as f64) / width;
        let sinc = if x == 0.0 { 1.0 } else { x.sin() / x };
        let angle = (x / REACH as f64).clamp(-PI, PI);
        (sinc * (0.42 + 0.5 * angle.cos() + 0.08 * (2.0 * angle).cos()) / width) as f32
    };
    let row = |phase| (0..reach.div_ceil(2)).map(move |quad| std::array::from_fn(|tap| weight(4 * quad + tap, phase)));
    (0..=PHASES).flat_map(row).collect()
}

/// The sound at `place`, on a way that moves `step` frames at a time. Inside a `ring`, which is a loop's first frame
/// and its length, the frames past one end are those at the other.
pub(super) fn between(sample: &Sample, place: f64, step: f64, ring: Option<[f64; 2]>) -> Frame {
    let whole = place as i64 - i64::from(place < 0.0);
    let reach = ((step * REACH as f64 + 0.99) as usize).clamp(REACH, FARTHEST);
    if reach == REACH && place == whole as f64 {
        return sample.frame(whole);
    }
    let quads = reach.div_ceil(2);
    let phase = (place - whole as f64) as f32 * PHASES as f32;
    let row = (phase as usize).min(PHASES - 1);
    let rows = KERNELS.get(reach - REACH).and_then(|kernel| kernel.get(row * quads..(row + 2) * quads));
    let Some((near, far)) = rows.and_then(|rows| rows.split_at_checked(quads)) else { return Frame::default() };
    let share = phase - row as f32;
    let weights = near.iter().zip(far).map(|(near, far)| zipped(*near, *far, |near, far| near + (far - near) * share));

    let first = whole + 1 - reach as i64;
    let count = 4 * quads;
    let ring = ring.map(|[from, length]| ((from + 0.5) as i64, ((length + 0.5) as i64).max(1)));
    let ring = ring.filter(|(from, length)| first < *from || first + count as i64 > from + length);
    match sample.run(first, count).filter(|_| ring.is_none()) {
        Some(run) if run.len() == count => mono(run, weights),
        Some(run) => stereo(run, weights),
        None => {
            let mut gathered = [Frame::default(); 2 * FARTHEST];
            for (frame, index) in gathered.iter_mut().zip(first..).take(count) {
                *frame = sample.frame(ring.map_or(index, |(from, length)| from + (index - from).rem_euclid(length)));
            }
            stereo(gathered.as_flattened(), weights)
        }
    }
}

fn mono(run: &[f32], weights: impl Iterator<Item = Quad>) -> Frame {
    let sums = run.as_chunks().0.iter().zip(weights).fold([0.0; 4], |sums, (run, weights)| add(sums, *run, weights));
    [sums.iter().sum(); 2]
}

fn stereo(run: &[f32], weights: impl Iterator<Item = Quad>) -> Frame {
    let mut sums = [[0.0; 4]; 2];
    for ([early, late], [a, b, c, d]) in run.as_chunks().0.as_chunks().0.iter().zip(weights) {
        let [early_sums, late_sums] = sums;
        sums = [add(early_sums, *early, [a, a, b, b]), add(late_sums, *late, [c, c, d, d])];
    }
    let [early, late] = sums;
    let [left, right, next_left, next_right] = zipped(early, late, |early, late| early + late);
    [left + next_left, right + next_right]
}

fn add(sums: Quad, run: Quad, weights: Quad) -> Quad {
    zipped(sums, zipped(run, weights, |sample, weight| sample * weight), |sum, more| sum + more)
}

#[inline]
fn zipped([a, b, c, d]: Quad, [e, f, g, h]: Quad, with: impl Fn(f32, f32) -> f32) -> Quad {
    [with(a, e), with(b, f), with(c, g), with(d, h)]
}
