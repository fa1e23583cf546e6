//! Tables that a lane fills as it plays are worked out ahead.

use crate::support::{notices, onsets, score, span, values};

/// Each step is the one before it, plus the step's own value.
const RUNNING_SUM: &str = r#"const sums = []
    "<1 2 3>".withHap(hap => {
        const step = hap.whole.begin.floor()
        while (sums.length <= step) sums.push((sums.at(-1) ?? 0) + hap.value)
        return hap.withValue(() => sums[step])
    })"#;

#[test]
fn a_table_that_only_grows_plays_as_if_it_were_remembered_from_the_start() {
    assert_eq!(values(RUNNING_SUM, 6), "1 3 6 7 9 12");
    let score = score(RUNNING_SUM);
    let at = |cycle| onsets(&score, span(cycle, cycle + 1))[0].value.clone();
    assert_eq!([at(599), at(1023), at(1024), at(1025)], ["1200", "2047", "1", "3"]);
    assert!(matches!(notices(&score)[..], [(_, message)] if message.contains("starts over after 1024 cycles")));
}

#[test]
fn a_mere_cache_and_a_counter_are_left_as_they_are() {
    let cached = r#"const known = []; time.seg(1).fmap(t => known[t % 40] ??= t * 2)"#;
    assert_eq!(onsets(&score(cached), span(2000, 2001))[0].value, "4000");
    let counting = r#"let count = 0; "1 1".fmap(v => count += v)"#;
    assert_eq!(values(counting, 1), "1 2");
    assert!(notices(&score(counting))[0].1.contains("forgotten"));
}
