//! The types of temporal code, and how their values lie in registers.

/// The type of a value. It is known before anything runs.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Number,
    /// A time that is a multiple of the beat, in milliseconds like any other.
    Beats,
    Trigger,
    /// A list of at most `capacity` items. Its registers hold its length, and then the items.
    List {
        capacity: usize,
        item: Box<Shape>,
    },
}

impl Shape {
    pub fn is_list(&self) -> bool {
        matches!(self, Self::List { .. })
    }

    /// The number of registers that a value takes.
    pub fn width(&self) -> usize {
        match self {
            Self::List { capacity, item } => capacity.saturating_mul(item.width()).saturating_add(1),
            Self::Number | Self::Beats | Self::Trigger => 1,
        }
    }

    /// A shape that holds a value of either shape, with the same layout as each.
    pub fn joined(&self, other: &Self) -> Option<Self> {
        if self == other {
            return Some(self.clone());
        }
        match (self, other) {
            (Self::List { capacity, item }, Self::List { capacity: other_capacity, item: other_item }) => {
                if item.width() != other_item.width() {
                    return None;
                }
                let item = item.joined(other_item)?;
                Some(Self::List { capacity: *capacity.max(other_capacity), item: Box::new(item) })
            }
            (Self::List { .. }, _) | (_, Self::List { .. }) => None,
            (Self::Trigger, _) | (_, Self::Trigger) => Some(Self::Trigger),
            _ => Some(Self::Number),
        }
    }
}

/// The index of the register at which an item begins, in a list or a delay line that begins at the index `start`.
pub(super) fn item_index(start: usize, position: usize, item_width: usize) -> usize {
    start + 1 + position * item_width
}
