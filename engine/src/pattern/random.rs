//! Chance, as a pure function of time and the seed.

use super::{Args, Function, Join, List, Machine, Node, Outcome, Pattern, Side, Value};
use crate::time::Time;

/// The default generator's numbers are fractions of this.
const RANGE: i32 = 1 << 29;

/// The default random signal repeats after this many cycles.
const PERIOD: f64 = 300.0;

/// The golden ratio of 2^32, which spreads neighbouring numbers far apart.
const GOLDEN: u32 = 0x9E37_79B9;

/// The state of `Math.random`.
#[derive(Clone, Copy, Default)]
pub(super) struct Draws {
    /// There is none while compiling.
    query: Option<QueryPlace>,
    count: u32,
}

/// What tells the draws of one query from those of the next.
#[derive(Clone, Copy)]
struct QueryPlace {
    lane: usize,
    time: Time,
}

fn xorshift(mut bits: i32) -> i32 {
    bits ^= bits << 13;
    bits ^= bits >> 17;
    bits ^ (bits << 5)
}

/// The last stage of MurmurHash3.
fn avalanche(mut bits: u32) -> u32 {
    for (shift, factor) in [(16, 0x85EB_CA6B), (13, 0xC2B2_AE35), (16, 1)] {
        bits = (bits ^ (bits >> shift)).wrapping_mul(factor);
    }
    bits
}

impl Machine<'_> {
    /// A number from 0 up to 1.
    pub fn random_at(&self, cycles: f64) -> f64 {
        self.randoms_at(cycles).next().unwrap_or_default().abs()
    }

    /// The endless run of numbers that belongs to a time. The default generator's may be negative.
    pub fn randoms_at(&self, cycles: f64) -> impl Iterator<Item = f64> + use<> {
        let offset = self.inputs.seed.wrapping_mul(GOLDEN) >> 3;
        let precise = self.settings().precise_chance;
        let mut state = ((((cycles + self.seed) / PERIOD).fract() * f64::from(RANGE)) as i32 + offset as i32) % RANGE;
        let ticks = (cycles * f64::from(RANGE)).floor() as i64;
        let mixed = |number: u32, mask: u32, factor: u32| (number ^ mask).wrapping_mul(factor);
        let key = ticks as u32
            ^ mixed((ticks >> 32) as u32, 0x85EB_CA6B, 0xC2B2_AE35)
            ^ mixed((self.seed as i64 as u32).wrapping_add(offset), 0x1656_67B1, 0x27D4_EB2D);
        (0..u32::MAX).map(move |index| {
            if precise {
                return f64::from(avalanche(key ^ mixed(index, 0x7F4A_7C15, GOLDEN))) / 2f64.powi(32);
            }
            state = xorshift(state);
            f64::from(state % RANGE) / f64::from(RANGE)
        })
    }

    /// Makes the numbers of [`Self::draw`] a function of a query's lane and time, so that a bounce repeats.
    pub fn start_draws(&mut self, lane: usize, time: Time) {
        self.draws = Draws { query: Some(QueryPlace { lane, time }), count: 0 };
    }

    /// The next number from 0 up to 1, for `Math.random`.
    pub fn draw(&mut self) -> f64 {
        let mut start = 0;
        if let Some(QueryPlace { lane, time }) = self.draws.query {
            let time = time.to_f64().to_bits();
            for bits in [lane as u32, self.inputs.seed, time as u32, (time >> 32) as u32] {
                start = avalanche(start ^ bits);
            }
        }
        self.draws.count = self.draws.count.wrapping_add(1);
        f64::from(avalanche(start.wrapping_add(GOLDEN.wrapping_mul(self.draws.count)))) / 2f64.powi(32)
    }

    /// Whether a function has drawn a number or changed the score's variables, so that what it gave for one event
    /// depends on the events before.
    pub fn has_history(&self) -> bool {
        self.draws.count > 0 || self.scratch.arena.has_patches()
    }

    pub fn rand(&mut self) -> Outcome<Pattern> {
        self.node(Node::Signal(|machine, span| machine.random_at(span.begin.to_f64())))
    }

    /// Keeps the events at whose onset `chance` is above `amount`.
    pub fn degrade(&mut self, chance: Pattern, amount: f64, pattern: Pattern) -> Outcome<Pattern> {
        let keep = Function::capturing(Value::Number(amount), |machine, function, arguments| {
            let kept = arguments.number(machine, 1)? > machine.number(function.captured)?;
            Ok(if kept { arguments.get(machine, 0) } else { Value::Dropped })
        });
        self.apply(Side::Left, pattern, chance, keep)
    }

    /// Plays the one of `options` that `chance`, from 0 to 1, chooses.
    pub fn choose(&mut self, join: Join, chance: Pattern, options: List) -> Outcome<Pattern> {
        if options.len() == 0 {
            return self.silence();
        }
        // The script may go on to change its array.
        let options = self.joined(Args::Many(options), Args::NONE)?;
        let choose = Function::capturing(Value::List(options), |machine, function, arguments| {
            let options = function.captured_list();
            let index = (arguments.number(machine, 0)? * options.len() as f64) as usize;
            machine.reify(machine.memory().item(options, index.min(options.len() - 1))).map(Value::Pattern)
        });
        self.bind_on(self.memory().grid_among(options), join, chance, choose)
    }

    /// Plays one of `options` in each cycle, chosen by `chance`.
    pub fn choose_cycles(&mut self, chance: Pattern, options: List) -> Outcome<Pattern> {
        let draws = self.segment(Time::ONE, chance)?;
        self.choose(Join::Inner, draws, options)
    }
}
