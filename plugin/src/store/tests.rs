use nice_assert_no_alloc::assert_no_alloc;

use super::*;
use crate::player::{Incoming, Message, Midi, Settings, Transport};
use crate::processor::{Buffer, Ports};
use crate::units::Beats;

/// The audio thread's side of a store, as the plugin drives it. A buffer is a quarter of a cycle.
pub struct Audio {
    processor: Processor,
    beats: Beats,
    heard: Heard,
    pub settings: Settings,
    pub is_stopped: bool,
    /// Of the left channel, a little way into the last buffer.
    level: f32,
}

#[derive(Default)]
struct Heard {
    /// The key that was struck last.
    key: Option<u8>,
    /// How many keys are down.
    down: usize,
    /// How many channels were told to end all notes.
    alarms: usize,
    /// A key at which the host's port panics.
    fatal: Option<u8>,
}

impl Ports for Heard {
    fn receive(&mut self) -> Option<(usize, Incoming)> {
        None
    }

    fn send(&mut self, _: usize, message: Midi) -> bool {
        match message {
            Midi::On(key, _) if Some(key.number) == self.fatal => panic!("on purpose"),
            Midi::On(key, _) => {
                self.key = Some(key.number);
                self.down += 1;
            }
            Midi::Off(_) => self.down -= 1,
            Midi::Channel(_, Message::Control(123, _)) => self.alarms += 1,
            _ => {}
        }
        true
    }

    fn send_system(&mut self, _: usize, _: &[u8]) -> bool {
        true
    }
}

impl Audio {
    pub fn with_store(text: &str) -> (Self, Store) {
        Self::with_depot(text, Depot::nowhere())
    }

    pub fn with_depot(text: &str, depot: Depot) -> (Self, Store) {
        let (store, mut processor) = Store::new(text, depot);
        processor.activate(SampleRate(2000.0), 1);
        let audio = Self {
            processor,
            beats: Beats::ZERO,
            heard: Heard::default(),
            settings: Settings::default(),
            is_stopped: false,
            level: 0.0,
        };
        (audio, store)
    }

    /// The key that was struck last in the next beat.
    pub fn beat(&mut self) -> Option<u8> {
        self.play(1000)
    }

    pub fn level_in_next_beat(&mut self) -> f32 {
        self.beat();
        self.level
    }

    /// The key that was struck last in so many samples, which are at most a beat.
    pub fn play(&mut self, frames: usize) -> Option<u8> {
        let transport = Transport { playing: !self.is_stopped, beats: Some(self.beats), ..Transport::default() };
        if !self.is_stopped {
            self.beats += Beats(frames as f64 / 1000.0);
        }
        let may_panic = self.heard.fatal.is_some();
        let mut play = || {
            let outputs: &mut [[&mut [f32]; 2]] = &mut [[&mut [0.0; 1000], &mut [0.0; 1000]]];
            self.processor.process(Buffer { frames, transport, outputs }, || self.settings, &mut self.heard);
            self.level = outputs[0][0][100];
            self.heard.key.take()
        };
        if may_panic { play() } else { assert_no_alloc(play) }
    }

    /// How many keys are down, and how many channels were told to end all notes.
    pub fn keys_and_alarms(&self) -> (usize, usize) {
        (self.heard.down, self.heard.alarms)
    }
}

fn evaluate(store: &Store, text: &str) -> Vec<KnobMove> {
    store.edit(Sheet::Scene(0), text);
    store.evaluate(0, 0)
}

#[test]
fn the_newest_evaluation_takes_over_at_the_cycle() {
    let (mut audio, store) = Audio::with_store("60*4");
    audio.beat();
    evaluate(&store, "61*4");
    assert_eq!(audio.beat(), Some(60));
    evaluate(&store, "62*4");
    assert_eq!([audio.beat(), audio.beat()], [Some(60); 2]);
    assert!(!store.snapshot(0).launched);
    assert_eq!(audio.beat(), Some(62));
    assert!(store.snapshot(0).launched);
}

#[test]
fn replaced_scores_are_freed_but_not_on_the_audio_thread() {
    let (mut audio, store) = Audio::with_store("60");
    let scores = [61, 62, 63, 64, 65, 66, 67, 68].map(|key| {
        evaluate(&store, &key.to_string());
        assert_eq!([(); 4].map(|()| audio.beat())[0], Some(key));
        Arc::downgrade(&store.snapshot(0).score)
    });
    assert!(scores[..4].iter().all(|score| score.upgrade().is_none()));
}

#[test]
fn old_definitions_live_while_a_performance_holds_them_and_are_not_freed_on_the_audio_thread() {
    let text = |degree: u8, rest: &str| {
        format!("(define (a) (after (literal 4 \"0\") {rest} (literal 4 \"{degree}\"))) (perform a)")
    };
    let (mut audio, store) = Audio::with_store(&text(1, "a"));
    let first = Arc::downgrade(&store.snapshot(0).score);
    let mut cycle = |text: &str| {
        let key = audio.beat();
        evaluate(&store, text);
        for _ in 0..3 {
            _ = audio.beat();
        }
        key
    };
    assert_eq!([(); 5].map(|()| cycle(&text(2, "a"))), [Some(60); 5]);
    assert!(first.upgrade().is_some());
    let keys = [(); 16].map(|()| cycle(&text(3, "")));
    assert_eq!(keys.into_iter().flatten().last(), Some(62));
    for _ in 0..5 {
        _ = cycle("60");
    }
    assert!(first.upgrade().is_none());
}

#[test]
fn the_audio_thread_plays_while_the_store_is_locked() {
    let (mut audio, store) = Audio::with_store("60");
    evaluate(&store, "61");
    let _held = store.state();
    assert_eq!(std::thread::spawn(move || audio.beat()).join().unwrap(), Some(61));
}

#[test]
fn a_fault_is_reported_until_another_score_plays() {
    let (mut audio, store) = Audio::with_store("60\n61*1e9");
    audio.beat();
    assert_eq!(store.snapshot(0).fault.map(|fault| fault.line), Some(2));
    evaluate(&store, "60");
    for _ in 0..4 {
        audio.beat();
        assert_eq!(store.snapshot(0).fault, None);
    }
}

#[test]
fn a_draft_that_does_not_compile_is_saved_beside_the_score_that_plays() {
    let (_, store) = Audio::with_store("60");
    evaluate(&store, "[61");
    let (mut audio, reloaded) = Audio::with_store("");
    reloaded.load(&store.save());
    assert_eq!((audio.beat(), reloaded.snapshot(0).text.as_str()), (Some(60), "[61"));
}

#[test]
fn each_scene_has_its_own_score_draft_and_fault() {
    let (mut audio, store) = Audio::with_store("60*4\n61*1e9");
    audio.beat();
    store.edit(Sheet::Scene(7), "70*4");
    store.evaluate(7, 0);
    store.edit(Sheet::Scene(2), "[draft");
    assert_eq!([(); 4].map(|()| audio.beat()), [Some(60); 4]);
    assert_eq!([0, 7].map(|scene| store.snapshot(scene).fault.is_some()), [true, false]);

    let (mut audio, reloaded) = Audio::with_store("");
    reloaded.load(&store.save());
    audio.settings.scene = 7;
    assert_eq!((audio.beat(), reloaded.snapshot(2).text.as_str()), (Some(70), "[draft"));
    assert_eq!(reloaded.snapshot(7).filled, [true, false, true, false, false, false, false, true, false]);
}

#[test]
fn a_slider_moves_its_knob_only_when_it_is_new_or_rewritten_and_the_knob_is_not_in_use() {
    let (_, store) = Audio::with_store("");
    let to = |knob, position| KnobMove { knob, position };
    assert_eq!(evaluate(&store, "seq(slider(0.25), slider(1, 0, 2))"), [to(0, 0.25), to(1, 0.5)]);
    assert_eq!(evaluate(&store, "stack(slider(0.25), slider(2, 0, 2))"), [to(1, 1.0)]);
    store.edit(Sheet::Scene(1), "stack(slider(0), slider(0, 0, 2), slider(0, 0, 3))");
    assert_eq!(store.evaluate(1, 0), [to(2, 0.0)]);
}

#[test]
fn a_panic_while_playing_ends_the_notes_and_silences_only_that_score_until_it_is_evaluated() {
    let (mut audio, store) = Audio::with_store("60\n~ [61, 62, 63] 64 65");
    store.edit(Sheet::Scene(1), "70*4");
    store.evaluate(1, 0);
    audio.heard.fatal = Some(62);
    audio.settings.launch = crate::player::Launch::Now;
    assert_eq!((audio.beat(), audio.keys_and_alarms().0), (Some(60), 1));
    assert_eq!((audio.beat(), audio.keys_and_alarms().0), (Some(61), 0));
    assert!(store.snapshot(0).plugin_notices[0].contains("failed while playing"));
    assert_eq!((audio.beat(), store.snapshot(0).text.len()), (None, 23));
    audio.settings.scene = 1;
    assert_eq!(audio.beat(), Some(70));

    audio.heard.fatal = None;
    audio.settings.scene = 0;
    store.evaluate(0, 0);
    assert_eq!([audio.beat(), audio.beat()], [Some(60), Some(63)]);
    assert!(store.snapshot(0).plugin_notices.is_empty());
}

#[test]
fn after_a_few_panics_in_a_row_nothing_is_tried_until_new_scores_come() {
    let (mut audio, store) = Audio::with_store("");
    for (scene, text) in ["62*4", "62*4", "62*4", "70*4"].into_iter().enumerate() {
        store.edit(Sheet::Scene(scene), text);
        store.evaluate(scene, 0);
    }
    audio.heard.fatal = Some(62);
    audio.settings.launch = crate::player::Launch::Now;
    for scene in 0..4 {
        audio.settings.scene = scene;
        assert_eq!(audio.beat(), None);
    }
    store.evaluate(3, 3);
    assert_eq!(audio.beat(), Some(70));
}

/// The guarantee of the other tests, here and through the built plugin, rests on this.
#[test]
#[cfg(debug_assertions)]
fn an_allocation_on_the_audio_thread_aborts_a_debug_build() {
    const CHILD: &str = "ROCKPOOL_TEST_ALLOCATE";
    if std::env::var_os(CHILD).is_some() {
        return assert_no_alloc(|| drop(std::hint::black_box(Box::new(0))));
    }
    let mut child = std::process::Command::new(std::env::current_exe().unwrap());
    let output = child.args(["an_allocation_on_the_audio_thread", "--nocapture"]).env(CHILD, "1").output().unwrap();
    assert!(!output.status.success());
    assert!(String::from_utf8_lossy(&output.stderr).to_lowercase().contains("allocation of 4 bytes"), "{output:?}");
}

#[test]
fn a_sample_keeps_its_key_through_edits_and_saving() {
    let (_, store) = Audio::with_store("s('amen'); s('vox')");
    let key = |name: &str| store.named_keys().into_iter().find(|named| named.name == name).map(|named| named.key);
    assert_eq!([key("amen"), key("vox")], [Some(60), Some(61)]);
    evaluate(&store, "s('vox'); s('tabla')");
    store.load(&store.save());
    assert_eq!([key("amen"), key("vox"), key("tabla")], [None, Some(61), Some(60)]);
}
