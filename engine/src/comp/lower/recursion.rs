//! Finds the forms that can never lead back to themselves, so that a passed limit is not blamed on them.

use std::collections::HashMap;

use crate::comp::book::Book;

/// A form uses a top-level name. Both are indices in the book.
pub(super) struct NameUse {
    pub form: usize,
    pub name: usize,
}

/// Clears `recurses` for the forms that use no names, then for those that use only such forms, and so on.
pub(super) fn mark_finite(book: &mut Book, uses: &[NameUse]) {
    let mut users = HashMap::<u64, Vec<usize>>::new();
    // For each form, its uses of names that are not known to be finite.
    let mut open_uses = vec![0usize; book.forms.len()];
    for name_use in uses {
        if let Some(name) = book.names.get(name_use.name)
            && let Some(count) = open_uses.get_mut(name_use.form)
        {
            users.entry(name.key).or_default().push(name_use.form);
            *count += 1;
        }
    }
    let last_definition: HashMap<u64, usize> = book.forms.iter().map(|form| form.key).zip(0..).collect();
    let mut finite: Vec<usize> = (0..open_uses.len()).filter(|form| open_uses.get(*form) == Some(&0)).collect();
    while let Some(index) = finite.pop() {
        let Some(form) = book.forms.get_mut(index) else { continue };
        form.recurses = false;
        if last_definition.get(&form.key) != Some(&index) {
            continue;
        }
        for user in users.remove(&form.key).unwrap_or_default() {
            let Some(count) = open_uses.get_mut(user) else { continue };
            *count -= 1;
            if *count == 0 {
                finite.push(user);
            }
        }
    }
}
