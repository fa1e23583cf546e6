//! Rockpool's pattern engine: a score's text in, timed events out.
//!
//! [`compile`] allocates and may take milliseconds, so call it away from the audio thread. [`Score::query`] with a
//! [`Scratch::live`] never allocates, frees, locks or panics, and does a bounded amount of work.
//!
//! A score that has temporal functions or comps is played with a [`Driver`]. [`analyse`] is for editors.
//!
//! ```
//! use rockpool_engine::{Inputs, Scratch, Span, Time, Value, compile};
//!
//! let score = compile("bd [hh hh]")?;
//! let mut scratch = Scratch::live();
//! let answer = score.query(0, Span::new(Time::ZERO, Time::ONE), &Inputs::default(), &mut scratch);
//! let last = answer.events().last().expect("three events");
//! assert_eq!(last.part().begin, Time::new(3, 4));
//! assert!(matches!(last.value(), Value::Text("hh")));
//! # Ok::<(), rockpool_engine::Diagnostic>(())
//! ```

#![forbid(unsafe_code)]
#![cfg_attr(
    not(test),
    deny(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::unreachable, clippy::indexing_slicing)
)]
#![cfg_attr(not(test), deny(clippy::string_slice))]

mod allocation;
mod analysis;
mod comp;
mod control_calls;
mod diagnostic;
mod effects;
mod foreign;
mod gain_curve;
mod hash;
mod help;
mod language;
mod library;
mod limits;
mod link;
mod notation;
mod pattern;
mod pitch;
mod rations;
mod regex;
mod sample_call;
mod scan;
mod score;
mod script;
mod script_tree;
mod settings;
mod superseded;
mod temporal;
mod texts;
mod tidal;
mod tidal_tree;
mod tidy;
mod tile;
mod time;
mod value;

pub use analysis::{
    Analysis, Brackets, Completions, Definition, Hover, NOTATION_SIGNS, NotationSign, Part, Request, Sounds,
    Suggestion, Token, TokenKind, analyse,
};
pub use comp::{Phase, Standing, Version};
pub use diagnostic::{Diagnostic, DiagnosticKind, Severity};
pub use language::Language;
pub use library::{Topic, topic, topics};
pub use limits::{BOUND_NAMES, SWITCHES, WINDOWS_A_CYCLE};
pub use link::linked_score;
pub use pattern::{Fault, Inputs, KNOBS, Reads, Scratch, Stroke};
pub use pitch::note_number;
pub use sample_call::{SampleCall, SampleFunction};
pub use score::{Answer, Binding, Controls, Easel, Event, List, Places, ReadAs, Recollection, Route, Score, Value};
pub use score::{
    Driver, Motion, Progress, ScoreId, Stretch, Takeover, compile, compile_as, compile_with, strudel_link,
};
#[expect(deprecated, reason = "they are released")]
pub use superseded::{begins_temporal, comp_forms, is_bare};
pub use temporal::{Moment, Now, Processes, Remark, Strike};
pub use tidal::tidal_topics;
pub use tidy::Tidied;
pub use tile::{Figure, Line, Vertex};
pub use time::{ParseTimeError, Span, Time};
