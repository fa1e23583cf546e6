//! Runs a regular expression's program on a text. It never allocates, and places are bytes.

use std::ops::{Range, RangeInclusive};

use super::{Edge, GROUPS, Instruction, LOOPS};

const UNSET: u32 = u32::MAX;

/// What a search may still use.
pub(crate) struct Allowance {
    pub steps: usize,
    pub depth: u32,
}

/// What a search ran out of.
pub(crate) enum Shortage {
    Steps,
    Depth,
}

/// Where each group of a match begins and ends.
#[derive(Clone, Copy)]
pub(crate) struct Groups([u32; 2 * GROUPS + LOOPS]);

impl Groups {
    /// The bytes that a group took, unless it was passed by.
    pub fn get(&self, group: usize) -> Option<Range<usize>> {
        let start = *self.0.get(2 * group)?;
        let end = *self.0.get(2 * group + 1)?;
        if start <= end && end != UNSET { Some(start as usize..end as usize) } else { None }
    }

    pub fn whole(&self) -> Range<usize> {
        self.get(0).unwrap_or_default()
    }
}

/// The first match that begins at one of these bytes.
pub(crate) fn search(
    program: &[Instruction],
    text: &[u8],
    starts: RangeInclusive<usize>,
    allowance: &mut Allowance,
) -> Result<Option<Groups>, Shortage> {
    let mut search = Search { program, text, allowance, marks: Groups([UNSET; 2 * GROUPS + LOOPS]), goal: None };
    for start in *starts.start()..=text.len().min(*starts.end()) {
        if search.is_between_letters(start) && search.matches(0, start)? {
            return Ok(Some(search.marks));
        }
    }
    Ok(None)
}

struct Search<'a> {
    program: &'a [Instruction],
    text: &'a [u8],
    allowance: &'a mut Allowance,
    marks: Groups,
    /// While looking behind: the byte at which the match must end.
    goal: Option<usize>,
}

type Tried = Result<bool, Shortage>;

impl Search<'_> {
    fn spend(&mut self, steps: usize) -> Result<(), Shortage> {
        self.allowance.steps = self.allowance.steps.checked_sub(steps).ok_or(Shortage::Steps)?;
        Ok(())
    }

    fn is_between_letters(&self, at: usize) -> bool {
        self.text.get(at).is_none_or(|byte| byte & 0xc0 != 0x80)
    }

    fn letter(&self, at: usize) -> Option<char> {
        let rest = self.text.get(at..)?;
        rest.get(..4).unwrap_or(rest).utf8_chunks().next()?.valid().chars().next()
    }

    /// Whether the program matches from this place in it and this byte. If not, the marks are as they were.
    fn matches(&mut self, place: u32, at: usize) -> Tried {
        self.allowance.depth = self.allowance.depth.checked_sub(1).ok_or(Shortage::Depth)?;
        let matches = self.run(place, at);
        self.allowance.depth += 1;
        matches
    }

    fn run(&mut self, mut place: u32, mut at: usize) -> Tried {
        loop {
            self.spend(1)?;
            let Some(&instruction) = self.program.get(place as usize) else { return Ok(false) };
            place += 1;
            match instruction {
                Instruction::Done => return Ok(self.goal.is_none_or(|goal| goal == at)),
                Instruction::Letters { ranges, least: 1, most: 1, .. } => {
                    let Some(next) = self.take(place - 1, at)? else { return Ok(false) };
                    at = next;
                    place += ranges;
                }
                Instruction::Letters { .. } => return self.letters(place - 1, at),
                Instruction::Split { first, .. } if self.matches(first, at)? => return Ok(true),
                Instruction::Split { second: next, .. } | Instruction::Jump(next) => place = next,
                Instruction::Mark(mark) => return self.marked(mark, place, at),
                Instruction::Progress(mark) if self.marks.0.get(usize::from(mark)) != Some(&(at as u32)) => {}
                Instruction::Edge(edge) if self.is_at(edge, at) => {}
                Instruction::Look { is_behind, is_negated, next } if self.look(place, at, is_behind)? != is_negated => {
                    place = next;
                }
                Instruction::Again(group) => {
                    let taken = self.marks.get(group.into()).and_then(|bytes| self.text.get(bytes)).unwrap_or_default();
                    self.spend(taken.len() / 16)?;
                    if !self.text.get(at..).is_some_and(|rest| rest.starts_with(taken)) {
                        return Ok(false);
                    }
                    at += taken.len();
                }
                _ => return Ok(false),
            }
        }
    }

    fn marked(&mut self, mark: u8, place: u32, at: usize) -> Tried {
        let Some(noted) = self.marks.0.get_mut(usize::from(mark)) else { return Ok(false) };
        let before = std::mem::replace(noted, at as u32);
        let matches = self.matches(place, at)?;
        if !matches && let Some(noted) = self.marks.0.get_mut(usize::from(mark)) {
            *noted = before;
        }
        Ok(matches)
    }

    /// The byte after the letter at `at`, if the `Letters` at this place take that letter.
    fn take(&mut self, place: u32, at: usize) -> Result<Option<usize>, Shortage> {
        let rest = self.program.get(place as usize..).unwrap_or_default();
        let Some((&Instruction::Letters { ranges, is_negated, ignores_case, .. }, rest)) = rest.split_first() else {
            return Ok(None);
        };
        self.spend(1 + ranges as usize / 16)?;
        let Some(letter) = self.letter(at) else { return Ok(None) };
        let ranges = rest.get(..ranges as usize).unwrap_or_default();
        let is_listed = |letter: char| {
            let code = u32::from(letter);
            ranges
                .iter()
                .any(|range| matches!(*range, Instruction::Range { first, last } if first <= code && code <= last))
        };
        let mut other_cases = letter.to_lowercase().chain(letter.to_uppercase());
        let is_in_set = is_listed(letter) || (ignores_case && other_cases.any(is_listed));
        Ok((is_in_set != is_negated).then_some(at + letter.len_utf8()))
    }

    /// Tries each count of the `Letters` at this place in turn, so that a long run takes no depth.
    fn letters(&mut self, place: u32, mut at: usize) -> Tried {
        let Some(&Instruction::Letters { ranges, least, most, is_greedy, .. }) = self.program.get(place as usize)
        else {
            return Ok(false);
        };
        let after = place + 1 + ranges;
        let mut count = 0;
        loop {
            if !is_greedy && count >= least && self.matches(after, at)? {
                return Ok(true);
            }
            let next = if count < most { self.take(place, at)? } else { None };
            let Some(next) = next else { break };
            at = next;
            count += 1;
        }
        if !is_greedy {
            return Ok(false);
        }
        for _ in least..=count {
            if self.matches(after, at)? {
                return Ok(true);
            }
            at = (0..at).rfind(|before| self.is_between_letters(*before)).unwrap_or_default();
        }
        Ok(false)
    }

    fn look(&mut self, place: u32, at: usize, is_behind: bool) -> Tried {
        let outer = std::mem::replace(&mut self.goal, is_behind.then_some(at));
        let earliest = if is_behind { 0 } else { at };
        let mut is_found = false;
        for start in (earliest..=at).rev() {
            is_found = self.is_between_letters(start) && self.matches(place, start)?;
            if is_found {
                break;
            }
        }
        self.goal = outer;
        Ok(is_found)
    }

    fn is_at(&self, edge: Edge, at: usize) -> bool {
        let before = at.checked_sub(1).and_then(|before| self.text.get(before));
        let after = self.text.get(at);
        let ends_line = |byte: Option<&u8>| byte.is_none_or(|byte| matches!(byte, b'\n' | b'\r'));
        let is_word = |byte: Option<&u8>| byte.is_some_and(|byte| byte.is_ascii_alphanumeric() || *byte == b'_');
        match edge {
            Edge::TextStart => before.is_none(),
            Edge::TextEnd => after.is_none(),
            Edge::LineStart => ends_line(before),
            Edge::LineEnd => ends_line(after),
            Edge::Word => is_word(before) != is_word(after),
            Edge::NoWord => is_word(before) == is_word(after),
        }
    }
}
