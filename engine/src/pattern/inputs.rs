//! What a score can read besides time, and the queries of the nodes that read it.

use std::ops::BitOrAssign;

use super::{Machine, Node, Outcome, Problem, Record, Source, Value};
use crate::limits::STROKES;
use crate::time::{Span, Time};

/// How many knobs a score can read.
pub const KNOBS: usize = 16;

/// How many keys and controllers MIDI has.
pub(crate) const MIDI_NUMBERS: usize = 128;

/// How many channels MIDI has.
pub(crate) const MIDI_CHANNELS: usize = 16;

/// A key that went down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke {
    /// The cycle at which it did.
    pub time: Time,
    /// From 0 to 127.
    pub key: u8,
    /// From 0 to 15.
    pub channel: u8,
    /// From 0 to 1.
    pub velocity: f32,
}

/// What a score can read besides time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Inputs {
    /// Each from 0 to 1. `knob(1)` reads the first. Where there is none, a knob is at 0.5 and a slider as written.
    pub knobs: [Option<f64>; KNOBS],
    /// Chooses the random numbers. At 0 they are Strudel's.
    pub seed: u32,
    /// The velocity of each MIDI key, up to 1. It is 0 unless the key is held.
    pub keys: [f64; MIDI_NUMBERS],
    /// Each MIDI controller, from 0 to 1.
    pub controllers: [f64; MIDI_NUMBERS],
    /// Each controller on each channel, from 0 to 127.
    pub channel_controllers: [[u8; MIDI_NUMBERS]; MIDI_CHANNELS],
    /// The pitch wheel, from -1 to 1.
    pub bend: f64,
    /// How fast the cycles go by, for the functions that reckon in seconds, such as `cpm` and `fit`.
    pub cycles_per_second: f64,
    /// A bit for each controller that has been set, even to 0.
    moved_controllers: u128,
    /// The latest strokes, the newest last.
    strokes: [Option<Stroke>; STROKES],
}

impl Default for Inputs {
    fn default() -> Self {
        Self {
            knobs: [None; KNOBS],
            seed: 0,
            keys: [0.0; _],
            controllers: [0.0; _],
            channel_controllers: [[0; _]; _],
            bend: 0.0,
            cycles_per_second: 0.5,
            moved_controllers: 0,
            strokes: [None; _],
        }
    }
}

impl Inputs {
    /// Adds a stroke for `midikeys`, in place of the oldest.
    pub fn add_stroke(&mut self, stroke: Stroke) {
        self.strokes.rotate_left(1);
        let [.., newest] = &mut self.strokes;
        *newest = Some(stroke);
    }

    /// Forgets every stroke, as is needed when their cycles may come again.
    pub fn forget_strokes(&mut self) {
        self.strokes = [None; _];
    }

    /// Sets one of the [`Self::controllers`]. Even at 0, it then counts in place of the default of Tidal's `cF`.
    pub fn set_controller(&mut self, number: u8, position: f64) {
        if let Some(controller) = self.controllers.get_mut(usize::from(number)) {
            *controller = position;
            self.moved_controllers |= 1 << number;
        }
    }

    pub(crate) fn has_moved(&self, number: u8) -> bool {
        self.controller(number) != 0.0
            || self.moved_controllers.checked_shr(number.into()).is_some_and(|bits| bits & 1 == 1)
    }

    pub(crate) fn strokes(&self) -> impl Iterator<Item = Stroke> {
        self.strokes.iter().flatten().copied()
    }

    /// Where a knob stands, or `None` if nothing has set it.
    fn position(&self, knob: u8) -> Option<f64> {
        *self.knobs.get(usize::from(knob))?
    }

    pub(crate) fn knob(&self, index: u8) -> f64 {
        self.position(index).unwrap_or(0.5)
    }

    pub(crate) fn controller(&self, index: u8) -> f64 {
        self.controllers.get(usize::from(index)).copied().unwrap_or_default()
    }
}

/// Which of the [`Inputs`] one or more queries read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[expect(clippy::struct_excessive_bools, reason = "each says of another input whether it was read")]
pub struct Reads {
    pub(crate) knobs: u16,
    pub(crate) controllers: u128,
    pub(crate) keys: bool,
    pub(crate) strokes: bool,
    /// One of the `controllers` was read on a single channel.
    pub(crate) channels: bool,
    pub(crate) bend: bool,
    pub(crate) tempo: bool,
    /// A bit for each name that a process binds. Past the 128th they share bits.
    pub(crate) names: u128,
    /// A performance had not caught up yet.
    pub(crate) is_behind: bool,
    /// A pattern was read through `glide`.
    pub(crate) glides: bool,
}

impl Reads {
    /// Whether the queries read a name that a process binds.
    pub fn has_names(&self) -> bool {
        self.names != 0
    }

    /// Whether the queries read a knob, a slider, a MIDI controller or the pitch wheel.
    pub fn has_controllers(&self) -> bool {
        self.knobs != 0 || self.controllers != 0 || self.bend
    }

    /// Whether the queries read which keys are held.
    pub fn has_keys(&self) -> bool {
        self.keys
    }

    /// Whether the queries read a pattern through `glide`, so that their notes change while they sound.
    pub fn has_glide(&self) -> bool {
        self.glides
    }

    /// Whether queries that were made with `old` might answer differently with `new`.
    pub fn differ(&self, old: &Inputs, new: &Inputs) -> bool {
        self.is_behind || old.seed != new.seed || self.inputs_differ(old, new)
    }

    /// Whether an input that was read differs. The seed, which any query may depend on, does not count.
    pub(crate) fn inputs_differ(&self, old: &Inputs, new: &Inputs) -> bool {
        fn any_read_differs<T: PartialEq>(read: u128, old: &[T], new: &[T]) -> bool {
            let was_read = |index: usize| (read >> index) & 1 == 1;
            read != 0 && old.iter().zip(new).enumerate().any(|(index, (old, new))| was_read(index) && old != new)
        }
        let channels = || old.channel_controllers.iter().zip(&new.channel_controllers);
        any_read_differs(self.knobs.into(), &old.knobs, &new.knobs)
            || any_read_differs(self.controllers, &old.controllers, &new.controllers)
            || (self.keys && old.keys != new.keys)
            || (self.strokes && old.strokes != new.strokes)
            || (self.channels
                && channels().any(|(old, new)| old != new && any_read_differs(self.controllers, old, new)))
            || (self.bend && old.bend != new.bend)
            || (self.tempo && old.cycles_per_second != new.cycles_per_second)
    }
}

impl BitOrAssign for Reads {
    fn bitor_assign(&mut self, other: Self) {
        self.knobs |= other.knobs;
        self.controllers |= other.controllers;
        self.keys |= other.keys;
        self.strokes |= other.strokes;
        self.channels |= other.channels;
        self.bend |= other.bend;
        self.tempo |= other.tempo;
        self.names |= other.names;
        self.is_behind |= other.is_behind;
        self.glides |= other.glides;
    }
}

/// A pattern that reads an input. An index is always in its range.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Live {
    Knob {
        index: u8,
        label: Option<super::Text>,
        /// The knob's range, if its ends are plain numbers. Only the editor needs it.
        range: Option<KnobRange>,
    },
    /// A slider is given its knob once the whole score is known, if one is free.
    Slider {
        index: Option<u8>,
        slider: Slider,
    },
    Keys,
    Controller(u8),
    ChannelController {
        channel: u8,
        number: u8,
    },
    Bend,
    /// A name that a process binds.
    Bound {
        index: u16,
        key: u64,
        source: Source,
    },
    /// One of the score's performances, with degrees for its notes.
    Performance(u8),
}

/// Whoever knows where a score's performances are.
pub(crate) trait Performer {
    /// Pushes the events of the performance at `index` that are active in `span`.
    fn perform(&self, machine: &mut Machine, index: usize, span: Span) -> Outcome<()>;
}

/// The numbers that a score makes of the two ends of a knob's travel.
#[derive(Clone, Copy, Debug)]
pub(crate) struct KnobRange {
    pub low: f64,
    pub high: f64,
}

/// The numbers in a call of `slider`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Slider {
    pub written: f64,
    pub low: f64,
    pub high: f64,
    pub step: Option<f64>,
}

impl Slider {
    /// Where its knob stands when it has the written value.
    pub fn start(&self) -> f64 {
        let position = (self.written - self.low) / (self.high - self.low);
        if position.is_finite() { position.clamp(0.0, 1.0) } else { 0.0 }
    }

    pub fn value(&self, position: Option<f64>) -> f64 {
        let Some(position) = position else { return self.written };
        // A host keeps a knob as an `f32`, which would turn a written speed of 2 into one that drifts.
        let has_moved = (position - self.start()).abs() > f32::EPSILON.into();
        if !has_moved {
            return self.written;
        }
        let travel = position * (self.high - self.low);
        let Some(step) = self.step else { return self.low + travel };
        let most_steps = ((self.high - self.low).abs() / step + 1e-9).floor();
        let steps = (travel.abs() / step).round().min(most_steps);
        self.low + (steps * step).copysign(travel)
    }
}

impl Machine<'_> {
    #[inline(never)]
    pub(super) fn query_live(&mut self, live: &Live, span: &Span) -> Outcome<()> {
        let number = match *live {
            Live::Knob { index, .. } => self.read_knob(index).knob(index),
            Live::Slider { index, slider } => {
                let position = match index {
                    Some(index) => self.read_knob(index).position(index),
                    None => None,
                };
                return self.query_atom(Value::Number(slider.value(position)), Source::default(), span);
            }
            Live::Keys => return self.query_keys(span),
            Live::Bound { index, key, source } => return self.query_bound(index.into(), key, source, span),
            Live::Performance(index) => {
                let performer = self.performer.ok_or(Problem::Invalid("a performance has no notes until it plays"))?;
                return performer.perform(self, index.into(), *span);
            }
            Live::Controller(index) => {
                self.reads.controllers |= 1 << index;
                self.inputs.controller(index)
            }
            Live::ChannelController { channel, number } => {
                self.reads.controllers |= 1 << number;
                self.reads.channels = true;
                let controllers = self.inputs.channel_controllers.get(usize::from(channel));
                let step = controllers.and_then(|controllers| controllers.get(usize::from(number)));
                f64::from(step.copied().unwrap_or_default()) / 127.0
            }
            Live::Bend => {
                self.reads.bend = true;
                self.inputs.bend
            }
        };
        self.continuous(Value::Number(number), span)
    }

    /// Adds the node by which a score finds a knob that only a form or temporal code reads.
    pub fn declare_knob(&mut self, index: u8, label: Option<&str>, range: Option<KnobRange>) -> Outcome<()> {
        let label = match label {
            Some(label) => Some(self.text(label)?),
            None => None,
        };
        self.node(Node::Live(Live::Knob { index, label, range }))?;
        Ok(())
    }

    /// Notes that the tempo is read, and gives it in cycles a second.
    pub fn read_tempo(&mut self) -> f64 {
        self.reads.tempo = true;
        self.inputs.cycles_per_second
    }

    /// Notes that a knob is read, and gives the inputs to read it from.
    fn read_knob(&mut self, index: u8) -> &Inputs {
        self.reads.knobs |= 1 << index;
        self.inputs
    }

    fn query_keys(&mut self, span: &Span) -> Outcome<()> {
        self.reads.keys = true;
        for (key, velocity) in (0u8..=127).zip(&self.inputs.keys).filter(|(_, velocity)| **velocity > 0.0) {
            let note = self.with_named(Record::EMPTY, "note", Value::Number(key.into()))?;
            let note = self.with_named(note, "velocity", Value::Number(*velocity))?;
            self.query_atom(Value::Record(note), Source::default(), span)?;
        }
        Ok(())
    }
}
