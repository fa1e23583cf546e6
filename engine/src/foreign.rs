//! What a browser or Strudel's own page offers, and a score here cannot have.
//!
//! Code that reaches for one of these is left out, with whatever depends on it, and the rest of the score plays.

use crate::diagnostic::{Diagnostic, DiagnosticKind, Site};

/// Hydra's pictures, Strudel's canvas, and the page itself. No note depends on these.
const PAGE: &str = "initHydra clearHydra H solid gradient voronoi render setResolution setFunction o0 o1 o2 o3 \
    s0 s1 s2 s3 p5 P5 THREE getDrawContext drawLine drawPianoroll cleanupDraw loadShader document alert \
    requestAnimationFrame cancelAnimationFrame getComputedStyle innerWidth innerHeight devicePixelRatio screen Image \
    MutationObserver ResizeObserver strudelMirror backgroundimage";

/// Code from elsewhere, which may define any name.
const CODE: &str = "import eval Function require loadScript importScripts";

/// The network, the clock, devices, and sound that is made by code.
const WORLD: &str = "fetch XMLHttpRequest WebSocket EventSource URL URLSearchParams Blob Worker navigator location \
    localStorage sessionStorage process prompt confirm Promise setTimeout setInterval clearTimeout clearInterval Date \
    performance getTime getCps getIsStarted crypto Symbol Proxy Reflect arguments yield addEventListener \
    removeEventListener dispatchEvent Event CustomEvent onkeydown onkeyup onkeypress onclick onmousedown onmouseup \
    onmousemove onresize onload mousex mousey mouseX mouseY whenKey keyDown gamepad enableMotion WebMidi enableWebMidi \
    speak speechSynthesis Audio AudioContext getAudioContext getSuperdoughAudioController superdough soundMap getSound \
    registerSound loadCsound loadOrc dough K S worklet mondo mondolang tidal initTidal miniAllStrings";

/// The names that are Hydra's in a score that starts it, and otherwise Strudel's or nobody's.
const HYDRA: &str = "osc noise shape src prev a mouse width height";

/// What a score that starts Hydra sets to steer it.
const HYDRA_SETTINGS: &str = "speed bpm fps update afterUpdate time";

/// The methods of a pattern that need one of these.
const METHODS: &str = "K worklet speak whenKey keyDown";

fn has(names: &str, name: &str) -> bool {
    names.split_whitespace().any(|known| known == name)
}

fn names() -> impl Iterator<Item = &'static str> {
    [PAGE, CODE, WORLD].into_iter().flat_map(str::split_whitespace)
}

/// One thing that is missing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lack {
    /// Its place among the foreign names.
    Named(u8),
    /// A name that is unknown in a score that imports code.
    Imported,
    /// A function of `window` that the score did not put there.
    Browser,
}

impl Lack {
    pub const PICTURES: Self = Self::Named(0);

    pub fn named(name: &str) -> Option<Self> {
        names().position(|known| known == name).map(|place| Self::Named(place as u8))
    }

    pub fn of_method(name: &str) -> Option<Self> {
        if has(METHODS, name) { Self::named(name) } else { None }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Named(place) => names().nth(place.into()).unwrap_or_default(),
            Self::Imported => "import",
            Self::Browser => "window",
        }
    }

    pub fn is_page(self) -> bool {
        has(PAGE, self.name())
    }

    pub fn is_code(self) -> bool {
        has(CODE, self.name())
    }

    fn words(self) -> String {
        match self {
            Self::Named(_) => format!("`{}` is not supported in a score", self.name()),
            Self::Imported => "this is unknown, and imported code cannot be loaded here".to_owned(),
            Self::Browser => "this needs a browser".to_owned(),
        }
    }

    fn help(self) -> &'static str {
        match self.name() {
            _ if self.is_code() => {
                "paste the library's code into the prelude, after a line `// mini-off` if it is plain JavaScript"
            }
            "arguments" => "use a rest parameter, as in `(...all) => all.length`",
            "miniAllStrings" => "put mini-notation in double quotes, or give it to `mini`",
            _ => "a score has patterns and plain JavaScript, and can reach no browser, network, file or clock",
        }
    }

    /// For a score or a query that has nothing left to play without this.
    pub fn error(self, site: Site) -> Diagnostic {
        Diagnostic::new(site, self.words()).of_kind(DiagnosticKind::Unavailable).with_help(self.help())
    }

    /// For code that was passed over. All of the page has the same words, so that it makes one notice.
    pub fn left_out(self, site: Site) -> Diagnostic {
        if self.is_page() {
            let notice = Diagnostic::new(site, "pictures and changes to the page are left out");
            return notice.of_kind(DiagnosticKind::Unavailable).with_help("the music plays without them");
        }
        Diagnostic { message: format!("{}, so what needs it is left out", self.words()), ..self.error(site) }
    }

    pub fn silent_lane(self, site: Site) -> Diagnostic {
        Diagnostic { message: format!("this lane is silent: {}", self.words()), ..self.error(site) }
    }
}

pub(crate) fn is_hydra_name(name: &str) -> bool {
    has(HYDRA, name)
}

pub(crate) fn is_hydra_setting(name: &str) -> bool {
    has(HYDRA_SETTINGS, name)
}

/// Whether this is a field of `window` that a browser would call, such as `onkeydown`.
pub(crate) fn is_handler(name: &str) -> bool {
    name.starts_with("on") && has(WORLD, name)
}

pub(crate) fn brings_code(name: &str) -> bool {
    has(CODE, name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_leads_back_to_itself() {
        for name in names() {
            assert_eq!(Lack::named(name).map(Lack::name), Some(name));
        }
        assert!(Lack::PICTURES.is_page());
    }
}
