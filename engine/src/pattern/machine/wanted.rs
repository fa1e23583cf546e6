//! What a function wanted in place of the value that it was given, and the help for the usual mix-ups.

use crate::value::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    Number,
    NumberOrNote,
    NoteName,
    NoteOrDegree,
    Interval,
    Chord,
    PlainText,
    List,
    Object,
    ListOrObject,
    Pattern,
    Function,
    Tile,
    Event,
    TimeSpan,
    CompName,
}

impl Wanted {
    /// What follows "expected" in a message.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Number => "a number",
            Self::NumberOrNote => "a number or a note name",
            Self::NoteName => "a note name",
            Self::NoteOrDegree => "a note, or a degree such as `2` or `-1#`",
            Self::Interval => "semitones, or an interval such as `3m`",
            Self::Chord => "a chord such as `Am7`",
            Self::PlainText => "plain text",
            Self::List => "a list",
            Self::Object => "an object",
            Self::ListOrObject => "a list or an object",
            Self::Pattern => "a pattern",
            Self::Function => "a function",
            Self::Tile => "a tile",
            Self::Event => "an event",
            Self::TimeSpan => "a `TimeSpan`",
            Self::CompName => "the name of a rule or a comp",
        }
    }

    pub(super) fn help(self, found: Kind) -> Option<&'static str> {
        let help = match (self, found) {
            (Self::Pattern, Kind::Text) => "single quotes make plain text; mini-notation goes in double quotes",
            (Self::Pattern, Kind::Function) => "a call may lack its brackets or one of its arguments",
            (Self::Pattern, Kind::Nothing) => "a method may lack its brackets, or a function in braces its `return`",
            (Self::Pattern, Kind::Tile) => {
                "`.loop()` or `.once()` plays a tile of notes, and `draw(...)` shows a drawing"
            }
            (Self::Tile, Kind::Pattern) => {
                "`tile(pattern, length)` makes one of a pattern; a colour is `.color('red')`"
            }
            (Self::Tile, Kind::Function) => {
                "a function of time needs `animate(...)` round it; the moves in pitch and size are `rise` and `resize`"
            }
            (Self::Function, Kind::Pattern) => "write a function of the pattern, as in `x => x.fast(2)`",
            (Self::PlainText, Kind::Pattern) => "double quotes make a pattern; plain text goes in single quotes",
            (Self::Number, Kind::Pattern | Kind::Unreal) => {
                "patterns do arithmetic with `.add`, `.sub`, `.mul` and `.div`"
            }
            _ => return None,
        };
        Some(help)
    }
}
