//! Code that needs a browser costs only what depends on it.

use rockpool_engine::DiagnosticKind;

use crate::support::{error, notices, score, values};

#[test]
fn pictures_and_styles_are_left_out_with_one_notice() {
    let text = r#"await initHydra({ detectAudio: true })
        speed = 0.5; a.show()
        s0.initImage("https://example.org/a b.png")
        const rings = osc(10, 0.1, () => time).kaleid(H("3 4"))
        rings.modulate(noise(3)).out(o0)
        function paint(layer) { layer.scrollX(0.1).out(); return "1" }
        document.body.style.cssText = "color: red;"
        for (const button of document.querySelectorAll('button')) button.remove()
        $: "1".speed(2).draw(() => getDrawContext().fill())"#;
    assert_eq!(values(text, 1), "{speed=2,value=1}");
    assert_eq!(notices(&score(text)), [("initHydra", "pictures and changes to the page are left out")]);
}

#[test]
fn without_hydra_its_names_are_strudels() {
    assert_eq!(values(r#"shape(0.5).noise(1)"#, 1), "{noise=1,shape=0.5}");
    assert_eq!(values("\"1\"\nsolid(0).out()", 1), "1");
}

#[test]
fn a_function_goes_on_past_what_it_does_to_the_page() {
    let text = r#"class Meter { constructor() { this.canvas = getDrawContext(); this.steps = 2 } }
        const meter = new Meter()
        register('shown', pattern => {
            const label = document.createElement('p'), twice = pattern.fast(meter.steps)
            label.innerText = 'on'; meter.canvas.clear()
            if (!label.hidden) return "9"
            window.addEventListener('click', () => {})
            return twice
        })
        "1".shown()"#;
    assert_eq!(values(text, 1), "1 1");
}

#[test]
fn only_the_lanes_that_need_the_network_are_silent_and_they_keep_their_places() {
    let text = r#"const { notes } = await fetch("https://example.org").then(reply => reply.json())
        const tune = note(notes)
        a: tune.fast(2)
        b: "1"
        _c: tune
        d: "2".whenKey('a', rev)"#;
    let score = score(text);
    assert_eq!((values(text, 1).as_str(), score.lanes(), score.lane_label(1)), ("1", 4, Some("b")));
    assert!(notices(&score).iter().map(|(culprit, _)| *culprit).eq(["fetch", "tune", "whenKey('a', rev)"]));
    assert_eq!(notices(&score)[1].1, "this lane is silent: `fetch` is not supported in a score");
}

#[test]
fn after_an_import_an_unknown_name_costs_its_lane() {
    for import in ["await import('https://example.org/a.js')", "import 'https://example.org/a.js'", "eval('')"] {
        let text = format!("{import}\na: \"1\"\nb: \"2\".fancy()\nc: fancy(3)");
        assert_eq!((values(&text, 1).as_str(), score(&text).notices().len()), ("1", 3), "{import}");
    }
}

#[test]
fn a_try_can_catch_the_lack() {
    assert_eq!(
        values("let steps; try { steps = await fetch('a'); steps = 1 } catch { steps = 3 }; pure(steps)", 1),
        "3"
    );
}

#[test]
fn a_score_with_nothing_left_to_play_is_refused_so_that_the_last_one_plays_on() {
    for (text, culprit) in [
        ("await fetch('https://example.org')", "fetch"),
        ("pure(new Date())", "Date"),
        ("s(\"a\").gain(innerWidth)", "innerWidth"),
        ("$: mondo`s bd`\n_$: \"1\"", "mondo"),
        ("await import('fs')", "import('fs')"),
    ] {
        let error = error(text);
        assert_eq!((error.kind, &text[error.range]), (DiagnosticKind::Unavailable, culprit), "{text}");
    }
    assert_eq!(score("await initHydra()\nosc().out()").lanes(), 0);
}
