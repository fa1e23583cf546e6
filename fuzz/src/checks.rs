//! What must hold for any text, before it plays.

use std::ops::Range;

use rockpool_engine::{
    Analysis, Diagnostic, DiagnosticKind, Language, Request, Score, Sounds, Suggestion, analyse, compile,
};

/// Help searches the whole reference, so it is asked for at only so many tokens of a text.
const MOST_HELPED_TOKENS: usize = 4;

/// A text compiles, or is refused with a place in it. The editor's questions about it have answers too.
pub fn parse(text: &str) -> Option<Score> {
    let analysis = analyse(text);
    check_analysis(&analysis);

    let score = compile(text).inspect_err(|error| check_diagnostic(text, error)).ok()?;
    assert_eq!(score.text(), text);
    // A text that does not compile in the language that it looks like may do so as Tidal, or as something else.
    let languages = [score.language(), analysis.language()];
    assert!(score.language() == analysis.language() || languages.contains(&Language::Tidal), "{text:?}");
    for notice in score.notices().iter().chain(score.printed()) {
        check_diagnostic(text, notice);
    }
    for lane in 0..score.lanes() {
        let range = score.lane_range(lane).unwrap_or_else(|| panic!("lane {lane} has no place in {text:?}"));
        check_range(text, &range);
    }
    Some(score)
}

fn check_analysis(analysis: &Analysis) {
    let text = analysis.text();
    for form in analysis.forms() {
        check_range(text, form);
        assert_eq!(analysis.language(), Language::Strudel, "{text:?}");
    }
    let tokens = analysis.tokens();
    let mut reached = 0;
    for token in tokens {
        check_range(text, &token.range);
        assert!(reached <= token.range.start && !token.range.is_empty(), "{token:?} in {text:?}");
        reached = token.range.end;
    }
    // Counting from the end takes in the last token, which is where a musician types.
    for token in tokens.iter().rev().step_by(tokens.len() / MOST_HELPED_TOKENS + 1) {
        if let Some(hover) = analysis.hover(token.range.start) {
            assert_eq!(hover.range, token.range, "{text:?}");
        }
        if let Some(completions) = analysis.completions(token.range.end, Request::Asked, &OneKit) {
            check_range(text, &completions.range);
            assert_eq!(completions.range.end, token.range.end, "{text:?}");
            assert!(!completions.suggestions.is_empty(), "{text:?}");
        }
    }
}

/// The sounds of a player that has a single drum machine.
struct OneKit;

impl Sounds for OneKit {
    fn sounds(&self) -> Vec<Suggestion> {
        vec![Suggestion::new("bd", "drum")]
    }

    fn banks(&self) -> Vec<Suggestion> {
        vec![Suggestion::new("kit", "bank")]
    }
}

pub(crate) fn check_diagnostic(text: &str, diagnostic: &Diagnostic) {
    check_range(text, &diagnostic.range);
    assert!(diagnostic.line >= 1 && diagnostic.column >= 1, "{text:?}: {diagnostic:?}");
    assert_ne!(diagnostic.kind, DiagnosticKind::CompilerFailure, "{text:?}");
}

pub(crate) fn check_range(text: &str, range: &Range<usize>) {
    assert!(text.get(range.clone()).is_some(), "{range:?} is no part of {text:?}");
}
