//! Every control, with Strudel's names and keys.

use crate::library::{Declaration, Form};

/// Names, then keys unless the first name is the only key, then a value for the example, then what it does.
macro_rules! control {
    ([$name:expr $(, $alias:expr)*], $value:literal, $doc:literal) => {
        control!([$name $(, $alias)*] => [$name], $value, $doc)
    };
    ([$name:expr $(, $alias:expr)*] => [$($key:expr),+], $value:literal, $doc:literal) => {
        Declaration {
            names: &[$name $(, $alias)*],
            parameters: &["value"],
            doc: $doc,
            example: concat!("note(\"c e\").", $name, "(\"", $value, "\")"),
            form: Form::Control(&[$($key),+]),
        }
    };
}

/// The synth or the MIDI output responds to these.
#[rustfmt::skip]
pub(in crate::library) const PLAYED: &[Declaration] = &[
    control!(["s", "sound"] => ["s", "n", "gain"], "sine square", "The sound."),
    control!(["note"] => ["note", "n"], "c4 67", "The pitch: a name, or a MIDI number that may have a fraction."),
    control!(["freq"], "220 330", "The pitch in hertz. It overrides `note`."),
    control!(["gain"], "1 0.5", "The level. It also scales the MIDI velocity."),
    control!(["velocity", "vel"], "0.5", "The MIDI velocity from 0 to 1. It also scales the level."),
    control!(["postgain"], "0.5", "Scales the synth's level, and not the MIDI velocity."),
    control!(["pan"], "0 1", "From 0, left, to 1, right."),
    control!(["lpf", "cutoff", "ctf", "lp"] => ["cutoff", "resonance", "lpenv"], "800:9", "The low-pass filter's frequency in hertz."),
    control!(["lpq", "resonance"] => ["resonance"], "9", "The low-pass filter's resonance, from 0 to 50."),
    control!(["attack", "att"], "0.1", "Seconds for the level to rise."),
    control!(["decay", "dec"], "0.2", "Seconds for the level to fall to `sustain`."),
    control!(["sustain", "sus"], "0.3", "The level while a note is held, from 0 to 1."),
    control!(["release", "rel"], "0.5", "Seconds for the level to fall after a note ends."),
    control!(["clip", "legato"], "0.5", "Multiplies a note's length."),
    control!(["duration", "dur"], "0.125", "A note's length in cycles."),
    control!(["midichan"], "2", "The MIDI channel, from 1 to 16."),
    control!(["ccn"], "74", "The MIDI controller that `ccv` sets, from 0 to 127."),
    control!(["ccv"], "0.2 0.8", "A controller's value, from 0 to 1."),
    control!(["progNum"], "<0 5>", "A MIDI program, from 0 to 127."),
    control!(["midibend"], "0 0.5", "The MIDI pitch wheel, from -1 to 1."),
    control!(["miditouch"], "0.5", "The MIDI channel's aftertouch, from 0 to 1."),
];

/// `scale` and `voicing` read these.
#[rustfmt::skip]
pub(in crate::library) const READ: &[Declaration] = &[
    control!(["n"], "0 2", "An index: a degree for `scale`, a note of the chord for `voicing`, or a variant of a sound."),
    control!(["chord"], "Am7", "The chord symbol for `voicing`."),
    control!(["dict", "dictionary"] => ["dictionary"], "lefthand", "The dictionary that `voicing` looks in."),
    control!(["anchor"], "g4", "The note that `voicing` places a chord by, and that `scale` counts from."),
    control!(["mode"] => ["mode", "anchor"], "above:c4", "How `voicing` places a chord: `below` (the default), `duck`, `above` or `root`."),
    control!(["offset"], "1", "Moves `voicing` so many shapes on in its dictionary."),
    control!(["octaves"], "2", "How many octaves `voicing` climbs each time that `n` runs past the chord."),
];

/// This table and those below reach `rockpool events`, and change no sound.
#[rustfmt::skip]
pub(in crate::library) const SOUNDS: &[Declaration] = &[
    // Samples
    control!(["bank"], "tr909", "A family of drum sounds."),
    control!(["speed"], "2", "The speed of a sample. A negative one plays backwards."),
    control!(["unit"], "c", "What `speed` counts: `r` for a rate, `c` for cycles, `s` for seconds."),
    control!(["accelerate"], "1", "A change of speed while a sample plays."),
    control!(["stretch"], "1", "A change of a sample's pitch that keeps its length."),
    control!(["begin"], "0.1", "Where a sample starts, from 0 to 1."),
    control!(["end"], "0.5", "Where a sample ends, from 0 to 1."),
    control!(["loop"], "1", "Whether a sample loops."),
    control!(["loopBegin", "loopb"], "0.2", "Where its loop starts."),
    control!(["loopEnd", "loope"], "0.4", "Where its loop ends."),
    control!(["cut"], "1", "A group in which each sound stops the one before."),
    // Oscillators
    control!(["octave", "oct"], "4", "An octave for a synth."),
    control!(["detune", "det"], "0.2", "How far apart stacked voices are tuned."),
    control!(["unison"], "5", "How many voices are stacked."),
    control!(["spread"], "0.6", "How far apart they are panned."),
    control!(["pw"] => ["pw", "pwrate", "pwsweep"], "0.3", "The width of a pulse wave."),
    control!(["pwrate"], "2", "The rate at which that width sways."),
    control!(["pwsweep"], "0.2", "How far it sways."),
    control!(["noise"], "0.2", "An amount of noise mixed in."),
    control!(["density"], "0.1", "How thick a crackle is."),
    control!(["vib", "vibrato", "v"] => ["vib", "vibmod"], "5:0.3", "The rate of a vibrato in hertz."),
    control!(["vibmod", "vmod"] => ["vibmod", "vib"], "0.3", "Its depth in semitones."),
    control!(["penv"], "12", "The depth of a pitch envelope in semitones."),
    control!(["pattack", "patt"], "0.1", "That envelope's attack in seconds."),
    control!(["pdecay", "pdec"], "0.2", "Its decay."),
    control!(["psustain", "psus"], "0.5", "Its sustained level."),
    control!(["prelease", "prel"], "0.3", "Its release."),
    control!(["pcurve"], "1", "Its curve: 0 is straight and 1 exponential."),
    control!(["panchor"], "0", "Which of its levels is the written pitch."),
    control!(["fm", "fmi", "fm1", "fmi1", "fmh1"] => ["fmi", "fmh"], "3:2", "The depth of frequency modulation."),
    control!(["fmh"] => ["fmh", "fmi"], "2", "The ratio of the modulator's frequency to the note's."),
    control!(["fmwave", "fmwave1"], "square", "The modulator's wave."),
    control!(["fmenv", "fmenv1"], "exp", "The curve of the modulator's envelope."),
    control!(["fmattack", "fmatt", "fmattack1", "fmatt1"], "0.1", "That envelope's attack in seconds."),
    control!(["fmdecay", "fmdec", "fmdecay1", "fmdec1"], "0.2", "Its decay."),
    control!(["fmsustain", "fmsus", "fmsustain1", "fmsus1"], "0.5", "Its sustained level."),
    control!(["fmrelease", "fmrel", "fmrelease1", "fmrel1"], "0.3", "Its release."),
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
];

/// What is done to a sound after it is made.
#[rustfmt::skip]
pub(in crate::library) const EFFECTS: &[Declaration] = &[
    // Filters
    control!(["hpf", "hcutoff", "hp"] => ["hcutoff", "hresonance", "hpenv"], "300", "A high-pass filter's frequency."),
    control!(["hpq", "hresonance"] => ["hresonance"], "5", "Its resonance."),
    control!(["bpf", "bandf", "bp"] => ["bandf", "bandq", "bpenv"], "900", "A band-pass filter's frequency."),
    control!(["bpq", "bandq"] => ["bandq"], "5", "Its resonance."),
    control!(["lpenv", "lpe"], "2", "The depth of the low-pass filter's envelope."),
    control!(["lpattack", "lpa"], "0.1", "That envelope's attack in seconds."),
    control!(["lpdecay", "lpd"], "0.2", "Its decay."),
    control!(["lpsustain", "lps"], "0.5", "Its sustained level."),
    control!(["lprelease", "lpr"], "0.3", "Its release."),
    control!(["lprate"], "4", "The rate in hertz of the low-pass filter's LFO."),
    control!(["lpsync"], "2", "That LFO's rate in turns a cycle."),
    control!(["lpdepth"], "0.5", "Its depth."),
    control!(["lpdepthfrequency", "lpdepthfreq"], "300", "Its depth in hertz."),
    control!(["lpshape"], "1", "Its wave."),
    control!(["lpdc"], "0", "Its offset."),
    control!(["lpskew"], "0.3", "Its skew."),
    control!(["hpenv", "hpe"], "2", "The depth of the high-pass filter's envelope."),
    control!(["hpattack", "hpa"], "0.1", "That envelope's attack in seconds."),
    control!(["hpdecay", "hpd"], "0.2", "Its decay."),
    control!(["hpsustain", "hps"], "0.5", "Its sustained level."),
    control!(["hprelease", "hpr"], "0.3", "Its release."),
    control!(["hprate"], "4", "The rate in hertz of the high-pass filter's LFO."),
    control!(["hpsync"], "2", "That LFO's rate in turns a cycle."),
    control!(["hpdepth"], "0.5", "Its depth."),
    control!(["hpdepthfrequency", "hpdepthfreq"], "300", "Its depth in hertz."),
    control!(["hpshape"], "1", "Its wave."),
    control!(["hpdc"], "0", "Its offset."),
    control!(["hpskew"], "0.3", "Its skew."),
    control!(["bpenv", "bpe"], "2", "The depth of the band-pass filter's envelope."),
    control!(["bpattack", "bpa"], "0.1", "That envelope's attack in seconds."),
    control!(["bpdecay", "bpd"], "0.2", "Its decay."),
    control!(["bpsustain", "bps"], "0.5", "Its sustained level."),
    control!(["bprelease", "bpr"], "0.3", "Its release."),
    control!(["bprate"], "4", "The rate in hertz of the band-pass filter's LFO."),
    control!(["bpsync"], "2", "That LFO's rate in turns a cycle."),
    control!(["bpdepth"], "0.5", "Its depth."),
    control!(["bpdepthfrequency", "bpdepthfreq"], "300", "Its depth in hertz."),
    control!(["bpshape"], "1", "Its wave."),
    control!(["bpdc"], "0", "Its offset."),
    control!(["bpskew"], "0.3", "Its skew."),
    control!(["ftype"], "ladder", "The kind of filter."),
    control!(["fanchor"], "0.5", "Which level of a filter's envelope is the written frequency."),
    control!(["drive"], "2", "How hard a filter is driven."),
    control!(["djf"], "0.3", "One control for two filters: low-pass below 0.5, and high-pass above."),
    control!(["vowel"], "a o", "A vowel filter."),
    // Distortion and dynamics
    control!(["crush"], "4", "A bit depth."),
    control!(["coarse"], "8", "A divisor of the sample rate."),
    control!(["shape"] => ["shape", "shapevol"], "0.4", "An amount of wave shaping."),
    control!(["distort", "dist"] => ["distort", "distortvol", "distorttype"], "2:0.5", "An amount of distortion."),
    control!(["distortvol", "distvol"], "0.5", "The level after it."),
    control!(["distorttype", "disttype"], "fold", "Its kind."),
    control!(["compressor"] => ["compressor", "compressorRatio", "compressorKnee", "compressorAttack", "compressorRelease"], "-20:4", "A compressor's threshold in decibels."),
    control!(["compressorRatio"], "4", "Its ratio."),
    control!(["compressorKnee"], "10", "Its knee."),
    control!(["compressorAttack"], "0.01", "Its attack in seconds."),
    control!(["compressorRelease"], "0.1", "Its release."),
    control!(["transient"] => ["transient", "transsustain"], "0.5", "How much the start of a sound is brought out."),
    // Modulation
    control!(["tremolo", "trem"] => ["tremolo", "tremolodepth", "tremoloskew", "tremolophase"], "6", "The rate of a tremolo in hertz."),
    control!(["tremolosync", "tremsync"] => ["tremolosync", "tremolodepth", "tremoloskew", "tremolophase"], "8", "Its rate in turns a cycle."),
    control!(["tremolodepth", "tremdepth"], "0.7", "Its depth."),
    control!(["tremoloskew", "tremskew"], "0.3", "Its skew."),
    control!(["tremolophase", "tremphase"], "0.25", "Its phase."),
    control!(["tremoloshape", "tremshape"], "sine", "Its wave."),
    control!(["phaser", "phaserrate", "ph"] => ["phaserrate", "phaserdepth", "phasercenter", "phasersweep"], "2", "The rate of a phaser in hertz."),
    control!(["phaserdepth", "phd", "phasdp"], "0.5", "Its depth."),
    control!(["phasercenter", "phc"], "900", "Its centre in hertz."),
    control!(["phasersweep", "phs"], "1500", "Its range in hertz."),
    control!(["chorus"], "0.5", "An amount of chorus."),
    // Space
    control!(["delay"] => ["delay", "delaytime", "delayfeedback"], "0.5", "An amount of echo."),
    control!(["delaytime", "dt", "delayt"], "0.25", "Its time in seconds."),
    control!(["delaysync"], "0.125", "Its time in cycles."),
    control!(["delayfeedback", "dfb", "delayfb"], "0.6", "Its feedback."),
    control!(["delayspeed"], "2", "The speed of its repeats."),
    control!(["lock"], "1", "Whether `delaytime` counts cycles."),
    control!(["room"] => ["room", "size"], "0.3", "An amount of reverb."),
    control!(["size", "roomsize", "rsize", "sz"] => ["roomsize"], "4", "Its size."),
    control!(["roomfade", "rfade"], "2", "Seconds for it to fade."),
    control!(["roomlp", "rlp"], "6000", "The frequency above which it is dulled at first."),
    control!(["roomdim", "rdim"], "1000", "The same, at its end."),
    control!(["ir", "iresponse"] => ["ir", "i"], "cr", "A sample to use as the reverb's response."),
    control!(["irspeed"], "0.5", "That sample's speed."),
    control!(["irbegin"], "0.1", "Where it starts."),
    control!(["dry"], "0.5", "The level of the sound without its reverb."),
    // Routing
    control!(["orbit", "o"], "2", "Which set of shared effects."),
    control!(["duckorbit", "duck"], "2", "The orbit that this sound turns down."),
    control!(["duckdepth"], "0.8", "How far."),
    control!(["duckonset", "duckons"], "0.01", "Seconds for that orbit to fall."),
    control!(["duckattack", "duckatt"], "0.2", "Seconds for it to come back."),
    control!(["bus"], "1", "A bus to send the sound to."),
    control!(["busgain", "bgain"], "0.5", "The level that is sent."),
    control!(["channel"], "1", "An output channel."),
    control!(["channels", "ch"], "3:4", "Several output channels."),
    control!(["FXrelease", "FXrel", "FXr", "fxr"], "1", "Seconds for the effects of `FX` to ring on."),
];

/// For Strudel's displays and its other outputs.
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
            control!([concat!("fm", $n), concat!("fmi", $n)] => [concat!("fmi", $n), concat!("fmh", $n)], "2", "`fm` for this modulator."),
            control!([concat!("fmh", $n)] => [concat!("fmh", $n), concat!("fmi", $n)], "2", "`fmh` for this modulator."),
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
        [$(control!([concat!("fmi", $from, $to), concat!("fm", $from, $to)], "2", "The depth from one modulator to another.")),+]
    };
}

const MODULATORS: &[[Declaration; 8]] = &numbered!(modulators 2 3 4 5 6 7 8);
const MATRIX: &[[Declaration; 9]] = &numbered!(from 0 1 2 3 4 5 6 7 8);

/// These are too alike for the reference page to list.
pub(in crate::library) fn numbered() -> impl Iterator<Item = &'static Declaration> {
    MODULATORS.as_flattened().iter().chain(MATRIX.as_flattened())
}
