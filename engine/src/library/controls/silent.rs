//! The controls that reach `rockpool events` and do nothing else. Each says so, in its help and in a notice.

use super::table::control;
use crate::diagnostic::Diagnostic;
use crate::library::{Declaration, Form};
use crate::pattern::Machine;

macro_rules! silent {
    ($names:tt $(=> $keys:tt)?, $value:literal, $doc:literal) => {
        control!($names $(=> $keys)?, $value, concat!($doc, " It makes no sound here, and gives a notice."))
    };
}

fn is_silent(name: &str) -> bool {
    SILENT.iter().any(|control| control.names.contains(&name))
}

/// While compiling, tells the author if the control of this name does nothing in a DAW.
pub(in crate::library) fn tell_if_silent(machine: &mut Machine, name: &str) {
    let site = machine.site;
    if name == "cps"
        && let Some(effects) = machine.effects()
    {
        let notice = Diagnostic::new(site, "in a DAW the host owns the tempo, and `cps` does not change it");
        effects.notice_once(
            notice.with_help("automate the host's tempo; `rockpool render` follows `cps` unless it has `--bpm`"),
        );
    }
    if machine.effects().is_some() && is_silent(name) {
        let message = format!("`{name}` makes no sound here, and sends nothing");
        machine.notice(&message, "the notes play as they would without it");
    }
}

#[rustfmt::skip]
pub(in crate::library) const SILENT: &[Declaration] = &[
    // Strudel's synth
    silent!(["accelerate"], "1", "A change of speed while a sample plays."),
    silent!(["source", "src"], "user", "A sound source of the score's own."),
    silent!(["byteBeatExpression", "bbexpr"], "t", "A bytebeat formula."),
    silent!(["byteBeatStartTime", "bbst"], "0", "The sample at which a bytebeat starts."),
    silent!(["amp"], "0.5", "A linear level."),
    silent!(["hold"], "0.1", "Seconds for an envelope to stay at its peak."),
    silent!(["gate", "gat"], "1", "Whether a note is held."),
    silent!(["fadeTime", "fadeOutTime"], "0.1", "Seconds for a sound to fade out."),
    silent!(["fadeInTime"], "0.1", "Seconds for a sound to fade in."),
    silent!(["chorus"], "0.5", "An amount of chorus."),
    silent!(["delayspeed"], "2", "The speed of an echo's repeats."),
    silent!(["lock"], "1", "Whether `delaytime` counts cycles."),
    silent!(["channel"], "1", "An output channel."),
    silent!(["channels", "ch"], "3:4", "Several output channels."),
    // Displays
    silent!(["label"] => ["label", "activeLabel"], "one", "A text to draw on events."),
    silent!(["activeLabel"], "now", "A text to draw on events while they sound."),
    silent!(["analyze"], "1", "A scope to send the sound to."),
    silent!(["fft"], "8", "The size of a scope's analysis."),
    // MIDI and OSC
    silent!(["midiport"], "0", "A MIDI port."),
    silent!(["ctlNum"], "74", "A controller's number."),
    silent!(["songPtr"], "16", "A song position pointer."),
    silent!(["frameRate"], "25", "Time code: frames a second."),
    silent!(["frames"], "1", "Time code: frames."),
    silent!(["seconds"], "1", "Time code: seconds."),
    silent!(["minutes"], "1", "Time code: minutes."),
    silent!(["hours"], "1", "Time code: hours."),
    silent!(["oschost"], "studio", "A host for OSC messages."),
    silent!(["oscport"], "57120", "A port for OSC messages."),
    silent!(["uid"], "1", "An id for a message."),
    silent!(["val"], "1", "A value for a message."),
    // SuperDirt
    silent!(["degree"], "2", "SuperDirt: a degree of a scale."),
    silent!(["mtranspose"], "1", "SuperDirt: a transposition in degrees."),
    silent!(["ctranspose"], "1", "SuperDirt: a transposition in semitones."),
    silent!(["semitone"], "7", "SuperDirt: a second oscillator's interval."),
    silent!(["harmonic"], "2", "SuperDirt: a multiple of the frequency."),
    silent!(["stepsPerOctave"], "19", "SuperDirt: the steps of an octave."),
    silent!(["octaveR"], "3", "SuperDirt: the ratio of an octave."),
    silent!(["voice"], "0.5", "SuperDirt: a synth's timbre."),
    silent!(["overgain"], "0.5", "SuperDirt: level past the usual limit."),
    silent!(["overshape"], "0.5", "SuperDirt: shaping past the usual limit."),
    silent!(["panspan"], "1", "SuperDirt: how much of a ring of speakers is used."),
    silent!(["pansplay"], "1", "SuperDirt: how far channels are spread round it."),
    silent!(["panwidth"], "2", "SuperDirt: how many speakers share a sound."),
    silent!(["panorient"], "0.5", "SuperDirt: where the ring's front is."),
    silent!(["leslie"], "0.5", "SuperDirt: an amount of rotating speaker."),
    silent!(["lrate"], "6", "SuperDirt: the rotating speaker's rate."),
    silent!(["lsize"], "0.3", "SuperDirt: the rotating speaker's size."),
    silent!(["squiz"], "2", "SuperDirt: raises pitch by squeezing each wave."),
    silent!(["waveloss"], "20", "SuperDirt: the percentage of waves that are dropped."),
    silent!(["triode"], "2", "SuperDirt: valve distortion."),
    silent!(["krush"], "2", "SuperDirt: a filtered distortion."),
    silent!(["kcutoff"], "3000", "SuperDirt: the frequency of `krush`."),
    silent!(["fshift"], "100", "SuperDirt: a frequency shift in hertz."),
    silent!(["fshiftnote"], "1", "SuperDirt: a shift by a multiple of the note."),
    silent!(["fshiftphase"], "0.5", "SuperDirt: that shift's phase."),
    silent!(["octer"], "0.5", "SuperDirt: the octave above, mixed in."),
    silent!(["octersub"], "0.5", "SuperDirt: the octave below."),
    silent!(["octersubsub"], "0.5", "SuperDirt: two octaves below."),
    silent!(["ring"], "0.5", "SuperDirt: an amount of ring modulation."),
    silent!(["ringf"], "300", "SuperDirt: the frequency of `ring`."),
    silent!(["ringdf"], "50", "SuperDirt: a slide of that frequency."),
    silent!(["xsdelay"], "0.5", "SuperDirt: which bands a spectral delay holds back."),
    silent!(["tsdelay"], "0.5", "SuperDirt: the spectral delay's time."),
    silent!(["freeze"], "1", "SuperDirt: freezes the spectrum."),
    silent!(["real"], "0.5", "SuperDirt: the real part of a spectral mapping."),
    silent!(["imag"], "0.5", "SuperDirt: the imaginary part of a spectral mapping."),
    silent!(["enhance"], "0.5", "SuperDirt: brings out the spectrum's peaks."),
    silent!(["comb"], "0.5", "SuperDirt: a spectral comb."),
    silent!(["smear"], "0.5", "SuperDirt: blurs the spectrum."),
    silent!(["scram"], "0.5", "SuperDirt: shuffles the spectrum."),
    silent!(["binshift"], "0.5", "SuperDirt: shifts the spectrum."),
    silent!(["hbrick"], "0.2", "SuperDirt: a sheer high-pass filter."),
    silent!(["lbrick"], "0.2", "SuperDirt: a sheer low-pass filter."),
];
