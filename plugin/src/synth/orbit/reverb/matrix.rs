//! The mixing of the reverb's delay lines, with one another and into the two sides.

use fundsp::wide::f32x4;

use crate::synth::frame::Frame;

pub(super) const LINES: usize = 16;

/// Each side hears all the lines, with signs that make the two unrelated: two rows of Hadamard's matrix.
const LEFT_SIGNS: [f32; LINES] = hadamard_row(11);
const RIGHT_SIGNS: [f32; LINES] = hadamard_row(13);

const fn hadamard_row(row: usize) -> [f32; LINES] {
    let mut signs = [1.0; LINES];
    let mut column = 0;
    while let Some((_, [sign, ..])) = signs.split_at_mut_checked(column) {
        if (row & column).count_ones() % 2 == 1 {
            *sign = -1.0;
        }
        column += 1;
    }
    signs
}

#[inline]
pub(super) fn to_stereo(lines: &[f32; LINES]) -> Frame {
    [0.5 * dot(lines, &LEFT_SIGNS), 0.5 * dot(lines, &RIGHT_SIGNS)]
}

/// Mixes each line with every other, and keeps their power: as a square of four by four, by rows and then by columns.
#[inline]
pub(super) fn hadamard(mut lines: [f32; LINES]) -> [f32; LINES] {
    let mixed = mix_and_transpose(mix_and_transpose(quads(&lines)));
    for (chunk, quad) in lines.as_chunks_mut().0.iter_mut().zip(mixed) {
        *chunk = quad.to_array();
    }
    lines
}

#[inline]
fn mix_and_transpose([first, second, third, fourth]: [f32x4; 4]) -> [f32x4; 4] {
    let upper_sum = (first + second) * 0.5;
    let upper_difference = (first - second) * 0.5;
    let lower_sum = (third + fourth) * 0.5;
    let lower_difference = (third - fourth) * 0.5;
    f32x4::transpose([
        upper_sum + lower_sum,
        upper_difference + lower_difference,
        upper_sum - lower_sum,
        upper_difference - lower_difference,
    ])
}

#[inline]
fn dot(a: &[f32; LINES], b: &[f32; LINES]) -> f32 {
    let a = quads(a);
    let b = quads(b);
    ((a[0] * b[0] + a[1] * b[1]) + (a[2] * b[2] + a[3] * b[3])).reduce_add()
}

#[inline]
fn quads(values: &[f32; LINES]) -> [f32x4; 4] {
    let mut quads = [f32x4::ZERO; 4];
    for (quad, values) in quads.iter_mut().zip(values.as_chunks().0) {
        *quad = f32x4::from_array(*values);
    }
    quads
}
