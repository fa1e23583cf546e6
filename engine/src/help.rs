//! An entry of the reference, as temporal code and comps write theirs.

/// What the reference says of a name that pattern code does not know.
pub(crate) struct Help {
    pub names: &'static [&'static str],
    pub usage: &'static str,
    pub doc: &'static str,
    /// A whole score that makes events.
    pub example: &'static str,
}
