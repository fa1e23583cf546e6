use rockpool_engine::Inputs;

use crate::support::{query_with, score, span};

#[test]
fn every_score_in_the_docs_plays() {
    let mut inputs = Inputs::default();
    inputs.keys[60] = 1.0;
    let pages = [
        include_str!("../../../README.md"),
        include_str!("../../../docs/tutorial.md"),
        include_str!("../../../docs/scores.md"),
        include_str!("../../../docs/plugin.md"),
        include_str!("../../../docs/sounds.md"),
    ];
    for page in pages {
        let blocks = page.split("```js").skip(1).filter(|block| block.starts_with(char::is_whitespace));
        let scores: Vec<_> = blocks.map(|block| block.split("```").next().unwrap()).collect();
        assert!(!scores.is_empty());
        for text in scores {
            let plays = query_with(&score(text), span(0, 4), &inputs).iter().any(|event| event.has_onset());
            assert!(plays && score(text).notices().is_empty(), "{text}");
        }
    }
}
