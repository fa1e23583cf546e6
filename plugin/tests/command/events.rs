//! `rockpool events`, and the options that it shares with the other commands.

use crate::folder::Folder;

#[test]
fn events_are_lines_of_json() {
    let run = Folder::new().run("events - --to 1 --json", r#"note("~ 60").s("triangle").lpf(800)"#);
    let line = r#"{"whole":["1/2","1"],"part":["1/2","1"],"value":{"note":60,"s":"triangle","cutoff":800}}"#;
    assert_eq!((run.status, run.out.trim_end(), run.err.as_str()), (0, line, ""));
}

#[test]
fn events_lists_onsets_in_order_over_any_range() {
    let folder = Folder::new();
    assert_eq!(folder.listing("events - --from -1/2 --to 0.25", "a b\nc:1"), "-1/2 .. 0 b | 0 .. 1/2 a | 0 .. 1 c:1");
    assert_eq!(folder.listing("events - --from 1000000000 --to 1000000001", "<a b c>"), "1000000000 .. 1000000001 b");
    assert_eq!(folder.listing("events - --count", "a*3"), "12");
    assert_eq!(folder.listing("events - --count --from 1/1000 --step 1/750", "a*3"), "11");
}

#[test]
fn parts_are_the_fragments_of_one_query() {
    let folder = Folder::new();
    assert_eq!(folder.listing("events - --parts --from 1/2 --to 1", "a"), "1/2 .. 1 (of 0 .. 1) a");
    assert_eq!(folder.listing("events - --parts --json", "steady(1)"), r#"{"whole":null,"part":["0","4"],"value":1}"#);
}

#[test]
fn knobs_seeds_and_edits_reach_events_and_render_alike() {
    let folder = Folder::new();
    folder.write("b", "71*7");
    folder.write("c", "72");
    let options = "--knob 2=0 --knob 2=1 --edit 1:c --edit 5/7:b";
    let score = "\"0*2\".add(knob(2, 50, 60))";
    let listing = folder.listing(&format!("events - --to 2 {options}"), score);
    assert_eq!(listing, "0 .. 1/2 60 | 1/2 .. 1 60 | 5/7 .. 6/7 71 | 6/7 .. 1 71 | 1 .. 2 72");
    folder.listing(&format!("render - --cycles 2 --midi a.mid {options}"), score);
    assert_eq!(folder.midi("a.mid").note_ons, [(0.0, 60), (2.0, 60), (20.0 / 7.0, 71), (24.0 / 7.0, 71), (4.0, 72)]);
    assert_ne!(folder.listing("events - --seed 1", "a*16?"), folder.listing("events -", "a*16?"));
}

#[test]
fn processes_run_from_cycle_0_and_through_edits_in_every_output() {
    let folder = Folder::new();
    let score = |by| {
        let function = format!("up(hit!) = k |> {{ init: {{ k = 60 }} k = k + {by} }}");
        format!("{function}\nprocess: {{ k = up(metronome(750ms)) }}\nk.segment(2)")
    };
    folder.write("edit", score(10));
    let whole = "0 .. 1/2 61 | 1/2 .. 1 62 | 1 .. 3/2 63 | 3/2 .. 2 83";
    assert_eq!(folder.listing("events - --to 2 --edit 1:edit", &score(1)), whole);
    assert_eq!(folder.listing("events - --to 2 --edit 1:edit --step 2", &score(1)), whole);
    assert_eq!(folder.listing("events - --from 3/2 --to 2 --edit 1:edit", &score(1)), "3/2 .. 2 83");
    folder.listing("render - --cycles 2 --edit 1:edit --block 77 --midi out", &score(1));
    assert_eq!(folder.midi("out").note_ons, [(0.0, 61), (2.0, 62), (4.0, 63), (6.0, 83)]);
    assert_eq!(folder.run("events - --from 1000000 --to 1000001", &score(1)).status, 2);

    let rhythm = "process: { m = metronome(333ms) }\n\"a\".struct(m)";
    assert_eq!(folder.listing("events - --to 1/4", rhythm), "0 .. 333/2000 a | 333/2000 .. 333/1000 a");
}

#[test]
fn a_process_prints_once_for_each_tick_in_the_range() {
    let folder = Folder::new();
    let score = "process: {\n print('at', counter(2b)) }\n$: \"a\"\n$: \"b\"";
    for arguments in ["events - --to 1", "render - --cycles 1 --midi out --svg picture"] {
        assert_eq!(folder.run(arguments, score).err, "<stdin>:2: at 0\n<stdin>:2: at 1\n");
    }
    assert_eq!(folder.run("events - --from 1 --to 3/2", score).err, "<stdin>:2: at 2\n");
    assert_eq!(folder.run("check -", score).err.lines().count(), 20);
}

#[test]
fn print_goes_to_standard_error() {
    let run = Folder::new().run("events - --count", "\nprint('steps', 1 + 1); s('bd')");
    assert_eq!((run.out.as_str(), run.err.as_str()), ("4\n", "<stdin>:2: steps 2\n"));
}
