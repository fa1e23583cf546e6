//! Makes a score of any bytes. Random text hardly ever gets past a parser, so this changes the reference's examples,
//! token by token, in ways that mostly keep them well formed.

use std::sync::LazyLock;

use rockpool_engine::{tidal_topics, topics};

/// Values at the edges, and of the wrong kind.
const VALUES: [&str; 36] = [
    "0",
    "1",
    "-1",
    "2",
    "3",
    "0.5",
    "-0.25",
    "7",
    "96",
    "4097",
    "1e9",
    "-1e18",
    "1e-9",
    "1e308",
    "1/3",
    "0/0",
    "1/0",
    "\"~\"",
    "\"<1 -2 0>\"",
    "\"1e9 [0 a:2]\"",
    "\"1*64?\"",
    "'é'",
    "[]",
    "[1, [2]]",
    "({a: 1})",
    "null",
    "rand",
    "sine",
    "knob(1, -4, 4)",
    "keys",
    "rev",
    "x => x",
    "x => [x, x]",
    "(x, y) => y",
    "walk(1)",
    "s(\"bd sd\")",
];

/// Small scores that use the parts of JavaScript which the examples do not.
const SCRIPTS: [&str; 10] = [
    "let n = 0; const all = [1, 2]\n$: \"1 2\".fmap(v => { n += 1; all.push(v); all[3] = n; return all.length })",
    "const f = ({a = 1, ...b}, ...c) => a ? f({a: a - 1}, ...c) : `${b}`\n$: n(f({a: 3}).length)",
    "for (const [k, v] of Object.entries({a: 1})) { switch (v) { case 1: $: s(k).fast(2); default: continue } }",
    "register('up', (by, x) => x.add(by).fast(2))\n$: \"0 1\".up(\"<1 2>\").bind(v => seq(...Array(3).fill(v)))",
    "$: pure('a b'.split(' ').map((w, i) => w.repeat(2).padEnd(3) + i).sort().slice(1).join('').charCodeAt(0))",
    "class A { n = 1; get b() { return this.n } }; class B extends A { f(v) { return super.b + v } }\n$: \"1 2\".fmap(v => new B().f(v))",
    "const m = new Map([[1, 2]])\n$: \"1 2\".fmap(v => m.set(v, new Set([v]).size).get(1) + [...m].length)",
    "$: \"a1 b\".fmap(v => v.replace(/(?<=a)(\\d)+|\\b(?:b*?)$/g, '$1').split(/1?/).length + /a/y.test(v))",
    "window.up = v => { try { if (v > 1) throw new Error('a'); document.a = v } catch (e) { v = 3 } finally { v++ } return v }\n$: \"1 2\".fmap(up)",
    "const t = [0]\n$: rand.seg(2).withHap(h => { const i = h.whole.begin.mul(2); t[i + 1] ??= t[i] + h.value; return h.withValue(() => t[i]) })",
];

/// As [`VALUES`], in Tidal.
#[rustfmt::skip]
const TIDAL_VALUES: [&str; 30] = [
    "0", "1", "(-1)", "3", "0.5", "96", "4097", "1e9", "(-1e18)", "1e-9", "1e308", "(0/0)", "(1/0)", "\"~\"",
    "\"<1 -2 0>\"", "\"1e9 [0 a:2]\"", "\"1*64?\"", "\"<c e>'<maj 9>'<i 99>\"", "\"é [\"", "[]", "[1, 2]", "[0 ..]",
    "(0, 0.5)", "rand", "(knob 1)", "rev", "(# speed 2)", "(\\x -> x x)", "(s \"bd/3 sd\")", "(n \"0 .. 7\")",
];

/// Small scores that use the parts of Haskell which the examples do not.
const TIDAL_SCRIPTS: [&str; 4] = [
    "f 0 = 1\nf k | k > 9 = 0\n    | otherwise = k * r where r = f (k - 1)\n\nd1 $ n (f <$> \"3 4\") # s \"midi\"",
    "do\n  let (a, b:_) = (1, [2, 3])\n  d1 $ n (case a of { 1 -> b; _ -> if odd a then 2 else 3 }) # s \"bd\"",
    "infixl 5 <+>\n(<+>) :: Int -> Int -> Int\na <+> b = a + b\n\nd1 $ fast (1 <+> 2) $ s \"bd\" # nCount \"k\"",
    "d1 $ s \"bd\"\n\n-- evaluation 1 of performance 00000001\n\nxfadeIn 1 2 $ qtrigger $ s \"hh*2\"\nonce $ s \"cp\"",
];

/// Whole scores in Tidal: every example of its reference, and a few more.
pub fn tidal_examples() -> &'static [&'static str] {
    static ALL: LazyLock<Vec<&str>> =
        LazyLock::new(|| TIDAL_SCRIPTS.into_iter().chain(tidal_topics().filter_map(|topic| topic.example)).collect());
    &ALL
}

/// Whole scores: every example of the reference, and a few more.
pub fn examples() -> &'static [&'static str] {
    static ALL: LazyLock<Vec<&str>> =
        LazyLock::new(|| SCRIPTS.into_iter().chain(topics().filter_map(|topic| topic.example)).collect());
    &ALL
}

fn names() -> &'static [&'static str] {
    static ALL: LazyLock<Vec<&str>> =
        LazyLock::new(|| topics().filter_map(|topic| topic.names.first().copied()).collect());
    &ALL
}

const MOST_CHANGES: usize = 12;

fn choices(bytes: &[u8]) -> impl Iterator<Item = usize> {
    bytes.as_chunks().0.iter().map(|pair| usize::from(u16::from_le_bytes(*pair)))
}

fn pick(from: &[&'static str], choice: usize) -> &'static str {
    from[choice % from.len()]
}

fn is_number(word: &str) -> bool {
    word.starts_with(|letter: char| letter.is_ascii_digit())
}

/// Each two bytes are a choice: first of an example, and then of a change, its place and what it brings.
pub fn compose(bytes: &[u8]) -> String {
    let mut choices = choices(bytes);
    let mut text = pick(examples(), choices.next().unwrap_or_default()).to_owned();
    let choices: Vec<_> = choices.collect();
    for &[change, place, choice] in choices.as_chunks().0.iter().take(MOST_CHANGES) {
        let value = pick(&VALUES, choice);
        let example = pick(examples(), choice);
        let last_call = example.rfind(").").map_or("", |at| &example[at + 1..]);
        text = match change % 8 {
            0 => replaced(&text, place, is_number, pick(&VALUES[..15], choice)),
            1 => replaced(&text, place, is_number, value),
            2 => replaced(&text, place, |word| names().contains(&word), pick(names(), choice)),
            3 | 4 => text + last_call,
            5 => format!("{text}.{}({})", pick(names(), place), [value; 3][..change / 8 % 4].join(", ")),
            6 => replaced(&text, place, is_number, example),
            _ => format!("{text}\n{example}"),
        };
    }
    text
}

/// As [`compose`], in Tidal.
pub fn compose_tidal(bytes: &[u8]) -> String {
    static NAMES: LazyLock<Vec<&str>> =
        LazyLock::new(|| tidal_topics().flat_map(|topic| topic.names).copied().collect());
    let mut choices = choices(bytes);
    let mut text = pick(tidal_examples(), choices.next().unwrap_or_default()).to_owned();
    let choices: Vec<_> = choices.collect();
    for &[change, place, choice] in choices.as_chunks().0.iter().take(MOST_CHANGES) {
        let value = pick(&TIDAL_VALUES, choice);
        let example = pick(tidal_examples(), choice);
        let outer_calls = example.rfind(" $ ").map_or("", |at| &example[..at + 3]);
        text = match change % 8 {
            0 | 1 => replaced(&text, place, is_number, value),
            2 => replaced(&text, place, |word| NAMES.contains(&word), pick(&NAMES, choice)),
            3 | 4 if outer_calls.starts_with("d1 $ ") => text.replacen("d1 $ ", outer_calls, 1),
            5 => {
                let call = format!("d1 $ ({}) {} $ ", pick(&NAMES, place), [value; 3][..change / 8 % 4].join(" "));
                text.replacen("d1 $ ", &call, 1)
            }
            6 => text + example.rfind(" # ").map_or("", |at| &example[at..]),
            _ => format!("{text}\n\n{example}"),
        };
    }
    text
}

/// The text, with `new` in place of one of the words that fit.
fn replaced(text: &str, place: usize, fits: impl Fn(&str) -> bool, new: &str) -> String {
    let mut pieces: Vec<_> =
        text.split_inclusive(|letter: char| !letter.is_alphanumeric()).map(str::to_owned).collect();
    let word = |piece: &str| piece.trim_end_matches(|letter: char| !letter.is_alphanumeric()).len();
    let mut fitting: Vec<_> = pieces.iter_mut().filter(|piece| fits(&piece[..word(piece)])).collect();
    if let Some(place) = place.checked_rem(fitting.len()) {
        let end = word(fitting[place]);
        fitting[place].replace_range(..end, new);
    }
    pieces.concat()
}
