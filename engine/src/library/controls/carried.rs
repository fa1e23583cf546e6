//! The controls that reach `rockpool events`, and change no sound.

use super::table::control;
use crate::library::{Declaration, Form};

/// Parts of Strudel's synth that Rockpool's does not have.
#[rustfmt::skip]
pub(in crate::library) const UNPLAYED: &[Declaration] = &[
    // Samples
    control!(["accelerate"], "1", "A change of speed while a sample plays."),
    control!(["stretch"], "1", "A change of a sample's pitch that keeps its length."),
    // Oscillators
    control!(["wt", "wavetablePosition"], "0.5", "A wavetable's position."),
    control!(["wtenv"], "0.5", "The depth of the envelope of that position."),
    control!(["wtattack", "wtatt"], "0.1", "That envelope's attack in seconds."),
    control!(["wtdecay", "wtdec"], "0.2", "Its decay."),
    control!(["wtsustain", "wtsus"], "0.5", "Its sustained level."),
    control!(["wtrelease", "wtrel"], "0.3", "Its release."),
    control!(["wtrate"], "4", "The rate in hertz of the LFO of that position."),
    control!(["wtsync"], "2", "That LFO's rate in turns a cycle."),
    control!(["wtdepth"], "0.5", "Its depth."),
    control!(["wtshape"], "1", "Its wave."),
    control!(["wtdc"], "0", "Its offset."),
    control!(["wtskew"], "0.3", "Its skew."),
    control!(["warp", "wavetableWarp"], "0.5", "A wavetable's warp."),
    control!(["warpenv"], "0.5", "The depth of the envelope of that warp."),
    control!(["warpattack", "warpatt"], "0.1", "That envelope's attack in seconds."),
    control!(["warpdecay", "warpdec"], "0.2", "Its decay."),
    control!(["warpsustain", "warpsus"], "0.5", "Its sustained level."),
    control!(["warprelease", "warprel"], "0.3", "Its release."),
    control!(["warprate"], "4", "The rate in hertz of the LFO of that warp."),
    control!(["warpsync"], "2", "That LFO's rate in turns a cycle."),
    control!(["warpdepth"], "0.5", "Its depth."),
    control!(["warpshape"], "1", "Its wave."),
    control!(["warpdc"], "0", "Its offset."),
    control!(["warpskew"], "0.3", "Its skew."),
    control!(["warpmode", "wavetableWarpMode"], "asym", "The kind of warp."),
    control!(["wtphaserand", "wavetablePhaseRand"], "1", "How random a wavetable's starting phase is."),
    control!(["source", "src"], "user", "A sound source of the score's own."),
    control!(["byteBeatExpression", "bbexpr"], "t", "A bytebeat formula."),
    control!(["byteBeatStartTime", "bbst"], "0", "The sample at which it starts."),
    control!(["zzfx"], "1:0", "All the settings of a ZzFX sound."),
    control!(["zrand"], "0.1", "ZzFX: a random change of pitch."),
    control!(["curve"], "2", "ZzFX: the wave's curve."),
    control!(["slide"], "1", "ZzFX: a slide of pitch."),
    control!(["deltaSlide"], "1", "ZzFX: a change of that slide."),
    control!(["pitchJump"], "100", "ZzFX: a jump of pitch."),
    control!(["pitchJumpTime"], "0.1", "ZzFX: when it jumps."),
    control!(["znoise"], "0.2", "ZzFX: noise."),
    control!(["zmod"], "2", "ZzFX: frequency modulation."),
    control!(["zcrush"], "0.2", "ZzFX: bit crushing."),
    control!(["zdelay"], "0.1", "ZzFX: a short echo."),
    // Levels
    control!(["amp"], "0.5", "A linear level."),
    control!(["hold"], "0.1", "Seconds for an envelope to stay at its peak."),
    control!(["gate", "gat"], "1", "Whether a note is held."),
    control!(["fadeTime", "fadeOutTime"], "0.1", "Seconds for a sound to fade out."),
    control!(["fadeInTime"], "0.1", "Seconds for it to fade in."),
    control!(["nudge"], "0.01", "Seconds by which a sound is put off."),
    // Filters
    control!(["lprate"], "4", "The rate in hertz of the low-pass filter's LFO."),
    control!(["lpsync"], "2", "That LFO's rate in turns a cycle."),
    control!(["lpdepth"], "0.5", "Its depth."),
    control!(["lpdepthfrequency", "lpdepthfreq"], "300", "Its depth in hertz."),
    control!(["lpshape"], "1", "Its wave."),
    control!(["lpdc"], "0", "Its offset."),
    control!(["lpskew"], "0.3", "Its skew."),
    control!(["hprate"], "4", "The rate in hertz of the high-pass filter's LFO."),
    control!(["hpsync"], "2", "That LFO's rate in turns a cycle."),
    control!(["hpdepth"], "0.5", "Its depth."),
    control!(["hpdepthfrequency", "hpdepthfreq"], "300", "Its depth in hertz."),
    control!(["hpshape"], "1", "Its wave."),
    control!(["hpdc"], "0", "Its offset."),
    control!(["hpskew"], "0.3", "Its skew."),
    control!(["bprate"], "4", "The rate in hertz of the band-pass filter's LFO."),
    control!(["bpsync"], "2", "That LFO's rate in turns a cycle."),
    control!(["bpdepth"], "0.5", "Its depth."),
    control!(["bpdepthfrequency", "bpdepthfreq"], "300", "Its depth in hertz."),
    control!(["bpshape"], "1", "Its wave."),
    control!(["bpdc"], "0", "Its offset."),
    control!(["bpskew"], "0.3", "Its skew."),
    control!(["djf"], "0.3", "One control for two filters: low-pass below 0.5, and high-pass above."),
    // Distortion and dynamics
    control!(["compressor"]
        => ["compressor", "compressorRatio", "compressorKnee", "compressorAttack", "compressorRelease"],
        "-20:4", "A compressor's threshold in decibels."),
    control!(["compressorRatio"], "4", "Its ratio."),
    control!(["compressorKnee"], "10", "Its knee."),
    control!(["compressorAttack"], "0.01", "Its attack in seconds."),
    control!(["compressorRelease"], "0.1", "Its release."),
    control!(["transient"] => ["transient", "transsustain"], "0.5", "How much the start of a sound is brought out."),
    // Modulation
    control!(["chorus"], "0.5", "An amount of chorus."),
    // Space
    control!(["delayspeed"], "2", "The speed of an echo's repeats."),
    control!(["lock"], "1", "Whether `delaytime` counts cycles."),
    control!(["roomfade", "rfade"], "2", "Seconds for a reverb to fade."),
    control!(["ir", "iresponse"] => ["ir", "i"], "cr", "A sample to use as the reverb's response."),
    control!(["irspeed"], "0.5", "That sample's speed."),
    control!(["irbegin"], "0.1", "Where it starts."),
    // Routing
    control!(["bus"], "1", "A bus to send the sound to."),
    control!(["busgain", "bgain"], "0.5", "The level that is sent."),
    control!(["channel"], "1", "An output channel."),
    control!(["channels", "ch"], "3:4", "Several output channels."),
    control!(["FXrelease", "FXrel", "FXr", "fxr"], "1", "Seconds for the effects of `FX` to ring on."),
];

/// Controls for Strudel's displays and its other outputs.
#[rustfmt::skip]
pub(in crate::library) const FOREIGN: &[Declaration] = &[
    // Displays
    control!(["color", "colour"] => ["color", "colour"], "teal", "A colour to draw events in."),
    control!(["label"] => ["label", "activeLabel"], "one", "A text to draw on events."),
    control!(["activeLabel"], "now", "The text while they sound."),
    control!(["analyze"], "1", "A scope to send the sound to."),
    control!(["fft"], "8", "The size of its analysis."),
    // MIDI and OSC
    control!(["midicmd"], "start", "A MIDI transport command."),
    control!(["midimap"], "synth", "A named mapping of controls to controllers."),
    control!(["midiport"], "0", "A MIDI port."),
    control!(["ctlNum"], "74", "A controller's number."),
    control!(["nrpnn"], "1:8", "The number of an NRPN."),
    control!(["nrpv"], "100", "Its value."),
    control!(["sysexid"], "0x77", "The maker's id of a system-exclusive message."),
    control!(["sysexdata"], "1:2", "Its bytes."),
    control!(["polyTouch"], "0.5", "One key's aftertouch."),
    control!(["expression"], "0.5", "The expression pedal."),
    control!(["sustainpedal"], "1", "The sustain pedal."),
    control!(["songPtr"], "16", "A song position pointer."),
    control!(["frameRate"], "25", "Time code: frames a second."),
    control!(["frames"], "1", "Time code: frames."),
    control!(["seconds"], "1", "Time code: seconds."),
    control!(["minutes"], "1", "Time code: minutes."),
    control!(["hours"], "1", "Time code: hours."),
    control!(["oschost"], "studio", "A host for OSC messages."),
    control!(["oscport"], "57120", "Its port."),
    control!(["cps"], "0.6", "A tempo in cycles a second. The host owns the tempo, so it changes nothing."),
    control!(["uid"], "1", "An id for a message."),
    control!(["val"], "1", "A value for a message."),
    // SuperDirt
    control!(["degree"], "2", "SuperDirt: a degree of a scale."),
    control!(["mtranspose"], "1", "SuperDirt: a transposition in degrees."),
    control!(["ctranspose"], "1", "SuperDirt: a transposition in semitones."),
    control!(["semitone"], "7", "SuperDirt: a second oscillator's interval."),
    control!(["harmonic"], "2", "SuperDirt: a multiple of the frequency."),
    control!(["stepsPerOctave"], "19", "SuperDirt: the steps of an octave."),
    control!(["octaveR"], "3", "SuperDirt: the ratio of an octave."),
    control!(["voice"], "0.5", "SuperDirt: a synth's timbre."),
    control!(["overgain"], "0.5", "SuperDirt: level past the usual limit."),
    control!(["overshape"], "0.5", "SuperDirt: shaping past the usual limit."),
    control!(["panspan"], "1", "SuperDirt: how much of a ring of speakers is used."),
    control!(["pansplay"], "1", "SuperDirt: how far channels are spread round it."),
    control!(["panwidth"], "2", "SuperDirt: how many speakers share a sound."),
    control!(["panorient"], "0.5", "SuperDirt: where the ring's front is."),
    control!(["leslie"], "0.5", "SuperDirt: an amount of rotating speaker."),
    control!(["lrate"], "6", "SuperDirt: its rate."),
    control!(["lsize"], "0.3", "SuperDirt: its size."),
    control!(["squiz"], "2", "SuperDirt: raises pitch by squeezing each wave."),
    control!(["waveloss"], "20", "SuperDirt: the percentage of waves that are dropped."),
    control!(["triode"], "2", "SuperDirt: valve distortion."),
    control!(["krush"], "2", "SuperDirt: a filtered distortion."),
    control!(["kcutoff"], "3000", "SuperDirt: its frequency."),
    control!(["fshift"], "100", "SuperDirt: a frequency shift in hertz."),
    control!(["fshiftnote"], "1", "SuperDirt: a shift by a multiple of the note."),
    control!(["fshiftphase"], "0.5", "SuperDirt: that shift's phase."),
    control!(["octer"], "0.5", "SuperDirt: the octave above, mixed in."),
    control!(["octersub"], "0.5", "SuperDirt: the octave below."),
    control!(["octersubsub"], "0.5", "SuperDirt: two octaves below."),
    control!(["ring"], "0.5", "SuperDirt: an amount of ring modulation."),
    control!(["ringf"], "300", "SuperDirt: its frequency."),
    control!(["ringdf"], "50", "SuperDirt: a slide of that frequency."),
    control!(["xsdelay"], "0.5", "SuperDirt: which bands a spectral delay holds back."),
    control!(["tsdelay"], "0.5", "SuperDirt: its time."),
    control!(["freeze"], "1", "SuperDirt: freezes the spectrum."),
    control!(["real"], "0.5", "SuperDirt: the real part of a spectral mapping."),
    control!(["imag"], "0.5", "SuperDirt: its imaginary part."),
    control!(["enhance"], "0.5", "SuperDirt: brings out the spectrum's peaks."),
    control!(["comb"], "0.5", "SuperDirt: a spectral comb."),
    control!(["smear"], "0.5", "SuperDirt: blurs the spectrum."),
    control!(["scram"], "0.5", "SuperDirt: shuffles the spectrum."),
    control!(["binshift"], "0.5", "SuperDirt: shifts the spectrum."),
    control!(["hbrick"], "0.2", "SuperDirt: a sheer high-pass filter."),
    control!(["lbrick"], "0.2", "SuperDirt: a sheer low-pass filter."),
];

/// The controls of the modulators after the first, and the depth from each modulator to each other.
macro_rules! numbered {
    (modulators $($n:literal)+) => {
        [$([
            control!([concat!("fm", $n), concat!("fmi", $n)] => [concat!("fmi", $n), concat!("fmh", $n)],
                "2", "`fm` for this modulator."),
            control!([concat!("fmh", $n)] => [concat!("fmh", $n), concat!("fmi", $n)],
                "2", "`fmh` for this modulator."),
            control!([concat!("fmwave", $n)], "square", "`fmwave` for this modulator."),
            control!([concat!("fmenv", $n)], "exp", "`fmenv` for this modulator."),
            control!([concat!("fmattack", $n), concat!("fmatt", $n)], "0.1", "`fmattack` for this modulator."),
            control!([concat!("fmdecay", $n), concat!("fmdec", $n)], "0.2", "`fmdecay` for this modulator."),
            control!([concat!("fmsustain", $n), concat!("fmsus", $n)], "0.5", "`fmsustain` for this modulator."),
            control!([concat!("fmrelease", $n), concat!("fmrel", $n)], "0.3", "`fmrelease` for this modulator."),
        ]),+]
    };
    (from $($from:literal)+) => {
        [$(numbered!($from to 0 1 2 3 4 5 6 7 8)),+]
    };
    ($from:literal to $($to:literal)+) => {
        [$(control!([concat!("fmi", $from, $to), concat!("fm", $from, $to)],
            "2", "The depth from one modulator to another.")),+]
    };
}

const MODULATORS: &[[Declaration; 8]] = &numbered!(modulators 2 3 4 5 6 7 8);
const MATRIX: &[[Declaration; 9]] = &numbered!(from 0 1 2 3 4 5 6 7 8);

/// The numbered `fm` controls, which are too alike for the reference page to list.
pub(in crate::library) fn numbered() -> impl Iterator<Item = &'static Declaration> {
    MODULATORS.as_flattened().iter().chain(MATRIX.as_flattened())
}
