//! `rockpool doc`.

use crate::folder::Folder;

#[test]
fn doc_explains_a_name_or_its_alias_and_lists_them_all() {
    let folder = Folder::new();
    let entry = folder.listing("doc firstOf", "");
    assert!(entry.starts_with("every(cycles, function) | Applies the function"), "{entry}");
    let example = entry.split_once("Example: ").unwrap().1;
    assert_eq!(folder.listing("events - --count", example), "12");

    assert!(folder.listing("doc cutoff", "").starts_with("lpf(cutoff:resonance:lpenv)"));
    assert!(folder.listing("doc scale", "").contains(" minor:pentatonic "));
    assert_eq!(folder.listing("doc choose", "").matches("Example").count(), 4);
    assert!(folder.listing("doc Math.floor", "").contains("JavaScript"));
    assert!(folder.listing("doc", "").contains("Picking | pick pickmod"));

    let slip = folder.run("doc pickRestat", "");
    assert!(slip.status == 2 && slip.out.is_empty() && slip.err.contains("`pickRestart`"), "{slip:?}");
}
