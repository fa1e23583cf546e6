//! The paper's laws (1) to (9), for random tiles of each medium with moves and cuts in time.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::algebra::{Drawings, Move};
use super::sheet::Set;
use super::solid::{Pen, Stance};
use super::timed::{Medium, SheetOf, TileOf};
use super::*;
use crate::allocation::Allocation;
use crate::diagnostic::{Reason, Site};
use crate::time::{Span, Time};

/// For notes, the name of a pattern. For an animation, the atom that it makes a number for.
type Payload = u8;

const ANIMATED_TURN: Payload = 0;
const ANIMATED_WALK: Payload = 1;
const ANIMATED_TILT: Payload = 2;

#[derive(Clone, Debug)]
enum Tree {
    Leaf(Shape<Payload>),
    Then(Box<Tree>, Box<Tree>),
    Wrapped(Wrapper, Box<Tree>),
}

#[derive(Clone, Copy, Debug)]
enum Wrapper {
    Reset,
    Inverse,
    Times,
    Stretch,
    Cut,
}

const WRAPPERS: &[Wrapper] = &[Wrapper::Reset, Wrapper::Inverse, Wrapper::Times, Wrapper::Stretch, Wrapper::Cut];

#[derive(Default)]
struct Store(Vec<Term<Payload>>);

impl Store {
    fn add(&mut self, shape: Shape<Payload>) -> Option<TermId> {
        self.0.push(Term::new(shape, Site::default(), |id| *self.term(id)).ok()?);
        Some(TermId(self.0.len() as u32 - 1))
    }

    fn product(&mut self, terms: &[TermId]) -> TermId {
        terms.iter().copied().reduce(|all, next| self.add(Shape::Then(all, next)).unwrap()).unwrap()
    }

    fn reset(&mut self, term: TermId) -> TermId {
        self.add(Shape::Reset(term)).unwrap()
    }

    /// A term and its inverse. A term that has no inverse is reset first.
    fn invertible(&mut self, term: TermId) -> [TermId; 2] {
        let term = if self.add(Shape::Inverse(term)).is_some() { term } else { self.reset(term) };
        [term, self.add(Shape::Inverse(term)).unwrap()]
    }

    fn add_tree(&mut self, tree: &Tree) -> TermId {
        let shape = match tree {
            Tree::Leaf(shape) => *shape,
            Tree::Then(first, second) => Shape::Then(self.add_tree(first), self.add_tree(second)),
            Tree::Wrapped(kind, inner) => match (kind, self.add_tree(inner)) {
                (Wrapper::Reset, inner) => Shape::Reset(inner),
                (Wrapper::Inverse, inner) => return self.invertible(inner)[1],
                (Wrapper::Times, inner) => Shape::Times(inner, 3),
                (Wrapper::Stretch, inner) => Shape::Stretch(inner, Time::new(3, 2)),
                (Wrapper::Cut, inner) => Shape::Cut(inner, Span::new(Time::new(-1, 2), Time::ONE)),
            },
        };
        self.add(shape).unwrap()
    }
}

impl Terms<Payload> for Store {
    type Error = &'static Reason;

    fn term(&self, id: TermId) -> &Term<Payload> {
        &self.0[id.0 as usize]
    }

    fn animate(&mut self, kind: Payload, time: Time, _: Site) -> Result<TermId, Self::Error> {
        let number = 1.0 + 30.0 * time.to_f64();
        let atom = match kind {
            ANIMATED_TURN => Atom::Turn(Degrees(number)),
            ANIMATED_WALK => Atom::Walk(number),
            _ => Atom::Tilt(Degrees(number)),
        };
        Ok(self.add(Shape::Atom(atom)).unwrap())
    }

    fn refuse(&mut self, reason: &'static Reason, _: Site) -> Self::Error {
        reason
    }

    fn pay(&mut self, _: usize) -> Result<(), Self::Error> {
        Ok(())
    }
}

/// How two tiles of a medium are compared.
trait Observed: Medium<Payload> + Sized {
    const IS_PICTURE: bool = true;

    fn numbers(moves: &Self::Move) -> Vec<f64>;
    fn marks(sheet: &mut SheetOf<Self, Payload>, set: Set) -> BTreeSet<Vec<i64>>;

    fn same(sheet: &mut SheetOf<Self, Payload>, a: &TileOf<Self, Payload>, b: &TileOf<Self, Payload>) -> bool {
        rounded(Self::numbers(&a.moves)) == rounded(Self::numbers(&b.moves))
            && Self::marks(sheet, a.drawing) == Self::marks(sheet, b.drawing)
    }
}

fn rounded(numbers: impl IntoIterator<Item = f64>) -> Vec<i64> {
    numbers.into_iter().map(|number| (number * 100.0 + 0.1234).floor() as i64).collect()
}

impl Observed for Music {
    const IS_PICTURE: bool = false;

    fn numbers(moves: &Self::Move) -> Vec<f64> {
        vec![moves.0]
    }

    fn marks(sheet: &mut SheetOf<Self, Payload>, set: Set) -> BTreeSet<Vec<i64>> {
        let mut all = BTreeSet::new();
        let read = sheet.read(set, |semitones, Phrase { pattern, place, window, .. }| {
            let times = [place.begin, place.end, window.begin, window.end].map(Time::to_f64);
            all.insert(rounded(times.into_iter().chain([semitones.0, (*pattern).into()])));
            Ok::<_, &Reason>(())
        });
        read.map(|_| all).unwrap()
    }
}

impl Observed for Turtle {
    fn numbers(moves: &Self::Move) -> Vec<f64> {
        moves.frame.to_cols_array().into_iter().chain([u8::from(moves.toggles).into()]).collect()
    }

    /// From a pen that is down, and from one that is up.
    fn marks(sheet: &mut SheetOf<Self, Payload>, set: Set) -> BTreeSet<Vec<i64>> {
        let mut all = BTreeSet::new();
        for toggles in [false, true] {
            let mut figure = Figure::default();
            let set = sheet.act(&turtle::Pose { toggles, ..Move::STAY }, set).unwrap();
            trace(sheet, set, &mut figure).unwrap();
            let ends = figure.lines.iter().map(|line| line.ends.map(rounded));
            all.extend(ends.map(|[a, b]| [a.clone().min(b.clone()), a.max(b), vec![toggles.into()]].concat()));
        }
        all
    }
}

impl Observed for Solid {
    fn numbers(Stance { frame, pen }: &Stance) -> Vec<f64> {
        let pen = match pen {
            Pen::Kept => Vec::new(),
            Pen::Empty => vec![0.0],
            Pen::Circle(circle) => {
                [circle.centre, circle.x, circle.y].iter().flat_map(|vector| vector.to_array()).collect()
            }
        };
        [frame.to_cols_array().to_vec(), pen].concat()
    }

    /// The corners of the surfaces, after a pen that they can be joined to.
    fn marks(sheet: &mut SheetOf<Self, Payload>, set: Set) -> BTreeSet<Vec<i64>> {
        let mut figure = Figure::default();
        let mut before = TermEvaluator::<Self, Payload>::new(9, Allocation::OnDemand);
        let mut store = Store::default();
        let pen = store.add(Shape::Atom(Atom::Pen(Some(0.3)))).unwrap();
        let set = sheet.act(&before.work(&mut store, pen, Some(Time::ZERO)).unwrap().moves, set).unwrap();
        Extruder::default().extrude(sheet, set, 3, &mut figure).unwrap();
        figure.vertices.iter().map(|vertex| rounded(vertex.position.map(f64::from))).collect()
    }
}

fn trees(leaves: Vec<Shape<Payload>>) -> impl Strategy<Value = [Tree; 2]> {
    let waits = [-1, 1, 2].map(|halves| Shape::Wait(Time::new(halves, 2)));
    let leaves = prop::sample::select([leaves, waits.into()].concat()).prop_map(Tree::Leaf);
    prop::array::uniform2(leaves.prop_recursive(4, 24, 2, |inner| {
        prop_oneof![
            3 => (inner.clone(), inner.clone()).prop_map(|(a, b)| Tree::Then(a.into(), b.into())),
            2 => (prop::sample::select(WRAPPERS), inner).prop_map(|(kind, tree)| Tree::Wrapped(kind, tree.into())),
        ]
    }))
}

/// A law's name, and the factors of the two products that it says are the same.
type Law<'a> = (&'a str, &'a [TermId], &'a [TermId]);

fn check<M: Observed>(trees: &[Tree; 2], quarters: i64) {
    let store = &mut Store::default();
    let evaluator = &mut TermEvaluator::<M, Payload>::new(100_000, Allocation::OnDemand);
    let now = if M::IS_PICTURE { Some(Time::new(quarters, 4)) } else { None };
    let a = store.add_tree(&trees[0]);
    let b = store.add_tree(&trees[1]);
    let x = evaluator.work(store, a, now).unwrap();
    let y = evaluator.work(store, b, now).unwrap();
    let sheet = &mut evaluator.sheet;
    let stayed = sheet.act(&Move::STAY, y.drawing).unwrap();
    assert_eq!(M::marks(sheet, stayed), M::marks(sheet, y.drawing), "(1)");
    let inner = sheet.act(&y.moves, x.drawing).unwrap();
    let in_turn = sheet.act(&x.moves, inner).unwrap();
    let at_once = sheet.act(&x.moves.then(&y.moves), x.drawing).unwrap();
    assert_eq!(M::marks(sheet, in_turn), M::marks(sheet, at_once), "(2)");
    let more = x.reset().then(&y, sheet).unwrap();
    assert!(more.is_below(&y, sheet, M::same).unwrap() && y.is_below(&y, sheet, M::same).unwrap(), "the order");
    assert_eq!(y.is_below(&more, sheet, M::same).unwrap(), M::same(sheet, &y, &more), "the order");

    let [there, back] = store.invertible(a);
    let [other_there, other_back] = store.invertible(b);
    let reset_a = store.reset(a);
    let reset_b = store.reset(b);
    let reset_there = store.reset(there);
    // `under` meets the premise of (9).
    let under = store.product(&[reset_b, a]);
    let reset_under = store.reset(under);
    let laws: [Law; 10] = [
        ("(3)", &[there, back, there], &[there]),
        ("(4)", &[back, there, back], &[back]),
        ("(5)", &[there, back, other_there, other_back], &[other_there, other_back, there, back]),
        ("(6)", &[reset_a, a], &[a]),
        ("(7)", &[reset_a, reset_a], &[reset_a]),
        ("(8)", &[reset_a, reset_b], &[reset_b, reset_a]),
        ("the premise of (9)", &[reset_b, under], &[under]),
        ("(9)", &[reset_b, reset_under], &[reset_under]),
        ("a reset is there and back", &[there, back], &[reset_there]),
        ("times", &[store.add(Shape::Times(a, 5)).unwrap()], &[a; 5]),
    ];
    for (law, left, right) in laws {
        let left = store.product(left);
        let right = store.product(right);
        assert_eq!(store.term(left).length, store.term(right).length, "{law}");
        let left = evaluator.work(store, left, now).unwrap();
        let right = evaluator.work(store, right, now).unwrap();
        assert!(M::same(&mut evaluator.sheet, &left, &right), "{law}");
    }
}

fn atoms(atoms: &[Atom<Payload>], animations: &[Payload]) -> Vec<Shape<Payload>> {
    let animations = animations.iter().map(|kind| Shape::Animate(*kind, Media::PICTURES));
    atoms.iter().copied().map(Shape::Atom).chain(animations).collect()
}

fn notes(pattern: Payload) -> Atom<Payload> {
    Atom::Notes { pattern, reach: Time::ONE }
}

fn music() -> Vec<Shape<Payload>> {
    atoms(&[notes(0), notes(1), notes(2), Atom::Rise(Semitones(7.0)), Atom::Rise(Semitones(-2.0))], &[])
}

fn turtle() -> Vec<Shape<Payload>> {
    let moves = [
        Atom::Walk(1.0),
        Atom::Walk(-2.5),
        Atom::Turn(Degrees(50.0)),
        Atom::Toggle,
        Atom::Resize([1.1, -0.9, 1.0]),
        Atom::Shear(0.2),
    ];
    atoms(&moves, &[ANIMATED_TURN, ANIMATED_WALK])
}

fn extrusion() -> Vec<Shape<Payload>> {
    let moves = [
        Atom::Pen(Some(1.0)),
        Atom::Pen(Some(0.5)),
        Atom::Pen(Some(0.0)),
        Atom::Pen(None),
        Atom::Shift([0.5, 0.0, 1.0]),
        Atom::Roll(Degrees(40.0)),
        Atom::Resize([1.1, -0.9, 1.0]),
    ];
    atoms(&moves, &[ANIMATED_TURN, ANIMATED_TILT])
}

/// Whether a tile of these atoms, with its move taken back, differs from the empty tile.
fn leaves_a_mark<M: Observed>(atoms: &[Atom<Payload>]) -> bool {
    let mut store = Store::default();
    let mut evaluator = TermEvaluator::<M, Payload>::new(100, Allocation::OnDemand);
    let terms: Vec<_> = atoms.iter().map(|atom| store.add(Shape::Atom(*atom)).unwrap()).collect();
    let product = store.product(&terms);
    let tile = evaluator.work(&mut store, product, None).unwrap();
    !M::same(&mut evaluator.sheet, &tile.reset(), &TileOf::<M, Payload>::NOTHING)
}

/// Every law would hold of tiles whose marks went unseen.
#[test]
fn each_medium_tells_tiles_apart_by_their_marks() {
    assert!(leaves_a_mark::<Music>(&[notes(0)]));
    assert!(leaves_a_mark::<Turtle>(&[Atom::Walk(1.0)]));
    assert!(leaves_a_mark::<Solid>(&[Atom::Pen(Some(1.0))]));
    assert!(!leaves_a_mark::<Turtle>(&[Atom::Turn(Degrees(50.0))]));
}

fn config() -> ProptestConfig {
    ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(9), failure_persistence: None, ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn the_laws_hold_for_music(trees in trees(music())) {
        check::<Music>(&trees, 0);
    }

    #[test]
    fn the_laws_hold_for_the_turtle(trees in trees(turtle()), now in -4..8i64) {
        check::<Turtle>(&trees, now);
    }

    #[test]
    fn the_laws_hold_for_extrusion(trees in trees(extrusion()), now in -4..8i64) {
        check::<Solid>(&trees, now);
    }
}
