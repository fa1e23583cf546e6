//! The scores that are built in.

/// What a new instance plays.
pub const DEFAULT: &str = include_str!("presets/low-tide.strudel");

/// Each is a short lesson in another style, and all are about equally loud.
pub const ALL: [(&str, &str); 24] = [
    ("Low tide", DEFAULT),
    ("First steps", include_str!("presets/first-steps.strudel")),
    ("Acid bath", include_str!("presets/acid-bath.strudel")),
    ("Echo chamber", include_str!("presets/echo-chamber.strudel")),
    ("Undertow", include_str!("presets/undertow.strudel")),
    ("Nocturne", include_str!("presets/nocturne.strudel")),
    ("Late set", include_str!("presets/late-set.strudel")),
    ("Sea glass", include_str!("presets/sea-glass.strudel")),
    ("Arcade", include_str!("presets/arcade.strudel")),
    ("Dusty crate", include_str!("presets/dusty-crate.strudel")),
    ("Rip current", include_str!("presets/rip-current.strudel")),
    ("Talking shells", include_str!("presets/talking-shells.strudel")),
    ("Procession", include_str!("presets/procession.strudel")),
    ("Tide ladder", include_str!("presets/tide-ladder.strudel")),
    ("Skimming stones", include_str!("presets/skimming-stones.strudel")),
    ("Driftwood", include_str!("presets/driftwood.strudel")),
    ("Nautilus", include_str!("presets/nautilus.strudel")),
    ("Coral", include_str!("presets/coral.strudel")),
    ("Harbour song", include_str!("presets/harbour-song.strudel")),
    ("Three waves", include_str!("presets/three-waves.strudel")),
    ("Sea fan", include_str!("presets/sea-fan.strudel")),
    ("Anemone", include_str!("presets/anemone.strudel")),
    ("Spring tide", include_str!("presets/spring-tide.tidal")),
    ("Sandbar", include_str!("presets/sandbar.tidal")),
];
