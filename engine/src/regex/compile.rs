//! From a regular expression's text to its program. This allocates.

use std::ops::RangeInclusive;

use oxc_allocator::Allocator;
use oxc_regular_expression::ast::{self, CharacterClassContents, CharacterClassEscapeKind, Term};
use oxc_regular_expression::{LiteralParser, Options};

use super::{Edge, GROUPS, Instruction, LOOPS};

/// The parser recurses on each bracket.
const LONGEST_BYTES: usize = 2048;
/// A count such as `{100}` writes its group out so many times.
const MOST_INSTRUCTIONS: usize = 10_000;

const TOO_LARGE: &str = "this regular expression is too large";
const UNSUPPORTED: &str = "Unicode properties, modifiers and operations on sets are not supported in a score";

type Ranges = Vec<RangeInclusive<u32>>;
type Written<T = ()> = Result<T, &'static str>;

const DIGITS: &[RangeInclusive<char>] = &['0'..='9'];
const WORD: &[RangeInclusive<char>] = &['0'..='9', 'A'..='Z', '_'..='_', 'a'..='z'];
const SPACES: &[RangeInclusive<char>] = &['\t'..='\r', ' '..=' ', '\u{a0}'..='\u{a0}', '\u{2000}'..='\u{200a}'];
const LINE_ENDS: &[RangeInclusive<char>] = &['\n'..='\n', '\r'..='\r', '\u{2028}'..='\u{2029}'];

pub(crate) struct Compiled {
    pub program: Vec<Instruction>,
    /// The name of each group, with the whole match as the first.
    pub names: Vec<Option<String>>,
}

pub(crate) fn compile(source: &str, flags: &str) -> Result<Compiled, String> {
    if source.len() > LONGEST_BYTES {
        return Err(TOO_LARGE.to_owned());
    }
    let allocator = Allocator::default();
    let parsed = LiteralParser::new(&allocator, source, Some(flags), Options::default()).parse();
    let parsed = parsed.map_err(|error| error.message.to_lowercase())?;
    let mut writer = Writer { flags, program: Vec::new(), groups: Vec::new(), loops: 0 };
    writer.groups.push(Group { start: u32::MAX, name: None });
    writer.push(Instruction::Mark(0))?;
    writer.choice(&parsed.body)?;
    writer.push(Instruction::Mark(1))?;
    writer.push(Instruction::Done)?;
    Ok(Compiled { program: writer.program, names: writer.groups.into_iter().map(|group| group.name).collect() })
}

struct Group {
    /// Its byte in the expression, by which it is known when it is written out again.
    start: u32,
    name: Option<String>,
}

/// The letters that one term can take.
struct Set {
    ranges: Ranges,
    is_negated: bool,
}

struct Writer<'f> {
    flags: &'f str,
    program: Vec<Instruction>,
    groups: Vec<Group>,
    /// How many loops the term that is being written is in.
    loops: usize,
}

impl Writer<'_> {
    fn next(&self) -> u32 {
        self.program.len() as u32
    }

    /// Adds an instruction, and gives its place.
    fn push(&mut self, instruction: Instruction) -> Written<u32> {
        if self.program.len() >= MOST_INSTRUCTIONS {
            return Err(TOO_LARGE);
        }
        self.program.push(instruction);
        Ok(self.next() - 1)
    }

    /// Keeps a place for an instruction that leads to one which is not written yet.
    fn reserve(&mut self) -> Written<u32> {
        self.push(Instruction::Done)
    }

    fn fill(&mut self, place: u32, instruction: Instruction) {
        if let Some(reserved) = self.program.get_mut(place as usize) {
            *reserved = instruction;
        }
    }

    fn choice(&mut self, choice: &ast::Disjunction) -> Written {
        let Some((last, others)) = choice.body.split_last() else { return Ok(()) };
        let mut exits = Vec::new();
        for option in others {
            let split = self.reserve()?;
            self.terms(&option.body)?;
            exits.push(self.reserve()?);
            self.fill(split, Instruction::Split { first: split + 1, second: self.next() });
        }
        self.terms(&last.body)?;
        for exit in exits {
            self.fill(exit, Instruction::Jump(self.next()));
        }
        Ok(())
    }

    fn terms(&mut self, terms: &[Term]) -> Written {
        terms.iter().try_for_each(|term| self.term(term))
    }

    fn term(&mut self, term: &Term) -> Written {
        if let Some(set) = self.set(term)? {
            return self.letters(set, 1..=1, true);
        }
        let instruction = match term {
            Term::Quantifier(repeated) => return self.repeated(repeated),
            Term::IgnoreGroup(group) if group.modifiers.is_none() => return self.choice(&group.body),
            Term::LookAroundAssertion(look) => return self.look(look),
            Term::CapturingGroup(group) => {
                let number = self.number_of(group)?;
                self.push(Instruction::Mark(2 * number))?;
                self.choice(&group.body)?;
                Instruction::Mark(2 * number + 1)
            }
            Term::BoundaryAssertion(edge) => Instruction::Edge(self.edge(&edge.kind)),
            Term::IndexedReference(group) => Instruction::Again(group.index.min(GROUPS as u32 - 1) as u8),
            Term::NamedReference(named) => {
                let number = self.groups.iter().position(|group| group.name.as_deref() == Some(named.name.as_str()));
                Instruction::Again(number.unwrap_or_default() as u8)
            }
            _ => return Err(UNSUPPORTED),
        };
        self.push(instruction).map(drop)
    }

    fn number_of(&mut self, group: &ast::CapturingGroup) -> Written<u8> {
        if let Some(number) = self.groups.iter().position(|known| known.start == group.span.start) {
            return Ok(number as u8);
        }
        if self.groups.len() >= GROUPS {
            return Err(TOO_LARGE);
        }
        self.groups.push(Group { start: group.span.start, name: group.name.map(|name| name.as_str().to_owned()) });
        Ok(self.groups.len() as u8 - 1)
    }

    fn edge(&self, kind: &ast::BoundaryAssertionKind) -> Edge {
        let by_lines = self.flags.contains('m');
        match kind {
            ast::BoundaryAssertionKind::Start if by_lines => Edge::LineStart,
            ast::BoundaryAssertionKind::Start => Edge::TextStart,
            ast::BoundaryAssertionKind::End if by_lines => Edge::LineEnd,
            ast::BoundaryAssertionKind::End => Edge::TextEnd,
            ast::BoundaryAssertionKind::Boundary => Edge::Word,
            ast::BoundaryAssertionKind::NegativeBoundary => Edge::NoWord,
        }
    }

    fn look(&mut self, look: &ast::LookAroundAssertion) -> Written {
        use ast::LookAroundAssertionKind::{Lookbehind, NegativeLookahead, NegativeLookbehind};
        let place = self.reserve()?;
        self.choice(&look.body)?;
        self.push(Instruction::Done)?;
        let is_behind = matches!(look.kind, Lookbehind | NegativeLookbehind);
        let is_negated = matches!(look.kind, NegativeLookahead | NegativeLookbehind);
        self.fill(place, Instruction::Look { is_behind, is_negated, next: self.next() });
        Ok(())
    }

    fn repeated(&mut self, repeated: &ast::Quantifier) -> Written {
        let narrow = |count: u64| u32::try_from(count).unwrap_or(u32::MAX);
        let least = narrow(repeated.min);
        let most = repeated.max.map_or(u32::MAX, narrow);
        if let Some(set) = self.set(&repeated.body)? {
            return self.letters(set, least..=most, repeated.greedy);
        }
        for _ in 0..least {
            // Even an empty round counts towards the limit.
            self.push(Instruction::Jump(self.next() + 1))?;
            self.term(&repeated.body)?;
        }
        let mut splits = Vec::new();
        if repeated.max.is_some() {
            for _ in least..most {
                splits.push(self.reserve()?);
                self.term(&repeated.body)?;
            }
        } else {
            splits.push(self.endless(&repeated.body)?);
        }
        for split in splits {
            let round = split + 1;
            let (first, second) = if repeated.greedy { (round, self.next()) } else { (self.next(), round) };
            self.fill(split, Instruction::Split { first, second });
        }
        Ok(())
    }

    /// Writes a loop, and gives the place that is kept for the choice of another round.
    fn endless(&mut self, body: &Term) -> Written<u32> {
        if self.loops >= LOOPS {
            return Err(TOO_LARGE);
        }
        let mark = (2 * GROUPS + self.loops) as u8;
        let split = self.reserve()?;
        self.push(Instruction::Mark(mark))?;
        self.loops += 1;
        self.term(body)?;
        self.loops -= 1;
        self.push(Instruction::Progress(mark))?;
        self.push(Instruction::Jump(split))?;
        Ok(split)
    }

    fn letters(&mut self, Set { ranges, is_negated }: Set, count: RangeInclusive<u32>, is_greedy: bool) -> Written {
        let ignores_case = self.flags.contains('i');
        let (least, most) = count.into_inner();
        self.push(Instruction::Letters {
            ranges: ranges.len() as u32,
            is_negated,
            ignores_case,
            least,
            most,
            is_greedy,
        })?;
        for range in ranges {
            self.push(Instruction::Range { first: *range.start(), last: *range.end() })?;
        }
        Ok(())
    }

    /// The letters of a term that takes exactly one.
    fn set(&self, term: &Term) -> Written<Option<Set>> {
        let of = |ranges| Some(Set { ranges, is_negated: false });
        Ok(match term {
            Term::Character(letter) => of(vec![letter.value..=letter.value]),
            Term::Dot(_) if self.flags.contains('s') => of(others(&[])),
            Term::Dot(_) => of(others(LINE_ENDS)),
            Term::CharacterClassEscape(escape) => of(escaped(escape.kind)),
            Term::CharacterClass(class) => Some(Set { ranges: listed(class)?, is_negated: class.negative }),
            _ => None,
        })
    }
}

fn listed(class: &ast::CharacterClass) -> Written<Ranges> {
    if class.kind != ast::CharacterClassContentsKind::Union {
        return Err(UNSUPPORTED);
    }
    let mut ranges = Ranges::new();
    for item in &class.body {
        match item {
            CharacterClassContents::Character(letter) => ranges.push(letter.value..=letter.value),
            CharacterClassContents::CharacterClassRange(range) => ranges.push(range.min.value..=range.max.value),
            CharacterClassContents::CharacterClassEscape(escape) => ranges.extend(escaped(escape.kind)),
            _ => return Err(UNSUPPORTED),
        }
    }
    Ok(ranges)
}

fn escaped(kind: CharacterClassEscapeKind) -> Ranges {
    let these = |ranges: &[RangeInclusive<char>]| {
        ranges.iter().map(|range| u32::from(*range.start())..=u32::from(*range.end())).collect()
    };
    match kind {
        CharacterClassEscapeKind::D => these(DIGITS),
        CharacterClassEscapeKind::S => these(SPACES),
        CharacterClassEscapeKind::W => these(WORD),
        CharacterClassEscapeKind::NegativeD => others(DIGITS),
        CharacterClassEscapeKind::NegativeS => others(SPACES),
        CharacterClassEscapeKind::NegativeW => others(WORD),
    }
}

/// Every letter that is not in these ranges, which are in order.
fn others(ranges: &[RangeInclusive<char>]) -> Ranges {
    let mut gaps = Ranges::new();
    let mut first = 0;
    for range in ranges {
        gaps.push(first..=u32::from(*range.start()) - 1);
        first = u32::from(*range.end()) + 1;
    }
    gaps.push(first..=u32::MAX);
    gaps
}
