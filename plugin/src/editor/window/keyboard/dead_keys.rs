//! Composes the text of a dead key and the key after it, with a layout that works as macOS's do.

/// What a layout remembers of a dead key, or 0 when none waits.
pub type DeadState = u32;

#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The window library reads this key rightly.
    Pass,
    /// The key is a dead one, and types nothing yet.
    Swallow,
    Type(String),
}

#[derive(Default)]
pub struct Composer(DeadState);

impl Composer {
    /// `translate` gives the key's text in a state, and changes the state.
    pub fn press(&mut self, translate: impl FnOnce(&mut DeadState) -> String) -> Verdict {
        let mut state = std::mem::take(&mut self.0);
        let was_waiting = state != 0;
        let text = translate(&mut state);
        if text.is_empty() && state != 0 {
            self.0 = state;
            Verdict::Swallow
        } else if was_waiting && !text.is_empty() && !text.contains(char::is_control) {
            Verdict::Type(text)
        } else {
            Verdict::Pass
        }
    }

    pub fn cancel(&mut self) {
        self.0 = 0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `~` is dead. As on macOS, the state is not 0 after it has been used.
    fn typed(composer: &mut Composer, keys: &str) -> String {
        let mut press = |key: char| {
            let verdict = composer.press(|state| match (std::mem::replace(state, 1), key) {
                (0, '~') => String::new(),
                (0, _) => key.to_string(),
                (_, ' ') => "~".to_owned(),
                (_, 'n') => "ñ".to_owned(),
                _ => format!("~{key}"),
            });
            match verdict {
                Verdict::Pass => key.to_string(),
                Verdict::Swallow => String::new(),
                Verdict::Type(text) => text,
            }
        };
        keys.chars().map(&mut press).collect()
    }

    #[test]
    fn a_dead_key_types_with_the_key_after_it() {
        assert_eq!(typed(&mut Composer::default(), "a~  n~n~]~\nb"), "a~ nñ~]\nb");
    }

    #[test]
    fn a_dead_key_that_is_cancelled_leaves_the_next_key_alone() {
        let mut composer = Composer::default();
        typed(&mut composer, "~");
        composer.cancel();
        assert_eq!(typed(&mut composer, "n"), "n");
    }
}
