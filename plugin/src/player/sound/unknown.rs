//! The notice for a note that does not get the sound that it names.

use arrayvec::ArrayString;
use rockpool_engine::{Diagnostic, DiagnosticKind, Fault, Score, Severity};

use crate::limits::LAYERS;

/// Why a note does not get the sample that it names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lack {
    /// No sample has the name. That is as it should be if a built-in sound does.
    Name,
    /// Its file is on the web.
    Download,
    /// Its bank has no such sound.
    Bank,
    /// Its SoundFont has nothing for its key.
    Zone,
    /// Its SoundFont has more layers for it than a voice can play.
    Layers,
}

#[derive(Clone, Copy, Debug)]
pub struct UnknownSound {
    /// As much of the name as fits, so that the audio thread can pass it on.
    name: ArrayString<48>,
    pub lack: Lack,
    place: Fault,
}

impl UnknownSound {
    pub(in crate::player) fn new(name: &str, lack: Lack, place: Fault) -> Self {
        let mut kept = ArrayString::new();
        for letter in name.chars() {
            if kept.try_push(letter).is_err() {
                break;
            }
        }
        Self { name: kept, lack, place }
    }

    /// One notice is enough for a name, wherever it is used.
    pub fn has_name_of(&self, other: &Self) -> bool {
        self.name.eq_ignore_ascii_case(&other.name)
    }

    /// This allocates.
    pub fn explain(&self, score: &Score) -> Diagnostic {
        let name = self.name;
        let mut notice = score.explain(self.place);
        notice.kind = if self.lack == Lack::Name { DiagnosticKind::UnknownSound } else { DiagnosticKind::Samples };
        notice.severity = Severity::Notice;
        notice.message = match self.lack {
            Lack::Name => format!("there is no sound named `{name}`, so another stands in"),
            Lack::Download => format!("`{name}` has not been downloaded, so a built-in sound stands in"),
            Lack::Bank => format!("this bank has no `{name}`, so another stands in"),
            Lack::Zone => format!("`{name}` has no recording for this note, so a built-in sound stands in"),
            Lack::Layers => format!("`{name}` has more than {LAYERS} layers for this note, and the rest are left out"),
        };
        let advice = "add a pack or a sample folder that has it, or choose a built-in sound";
        notice.help = (self.lack == Lack::Name).then(|| advice.to_owned());
        notice
    }
}
