//! Links to strudel.cc, which hold their score after the `#`: its UTF-8 in Base64, escaped for an address.

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, STANDARD_NO_PAD};
use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::diagnostic::{Diagnostic, DiagnosticKind, Site};
use crate::texts::Texts;
use crate::tidy::Tidied;

const HOSTS: [&str; 4] = ["strudel.cc", "www.strudel.cc", "warm.strudel.cc", "strudel.tidalcycles.org"];

const BY_HAND: &str = "open it in a browser, and copy the code or the long address that it shows";

/// The score that a link to strudel.cc holds, or `None` if the text is anything but one such link.
///
/// ```
/// let score = rockpool_engine::linked_score("https://strudel.cc/#cygiYmQiKQ%3D%3D");
/// assert_eq!(score, Some(Ok(r#"s("bd")"#.to_owned())));
/// ```
///
/// # Errors
/// A short link holds no score, and a long one may be damaged.
pub fn linked_score(text: &str) -> Option<Result<String, Diagnostic>> {
    let tidied = Tidied::new(text);
    let link = tidied.text().trim().trim_start_matches(['<', '`']).trim_end_matches(['>', '`']);
    let address = link.strip_prefix("https://").or(link.strip_prefix("http://")).unwrap_or(link);
    let (host, path) = address.split_at_checked(address.find(['/', '#', '?'])?)?;
    if !HOSTS.contains(&host) || link.contains([' ', '"', '\'']) {
        return None;
    }
    let score = match path.split_once('#') {
        Some((_, code)) if !code.is_empty() => decoded(code).ok_or("this link is damaged, or was cut short"),
        _ if path.contains('?') => Err("this is a short link, which holds no score"),
        _ => Err("this link holds no score"),
    };
    let site = Site::new(0..tidied.text().trim_end().len());
    let error = |message| Diagnostic::new(site, message).of_kind(DiagnosticKind::Syntax).with_help(BY_HAND);
    Some(score.map_err(|message| error(message).located_in(&Texts::new(Tidied::default(), tidied.clone()))))
}

fn decoded(code: &str) -> Option<String> {
    // A mail program may have broken the line.
    let unbroken = code.replace('\n', "");
    let base64 = percent_decode_str(&unbroken).decode_utf8().ok()?;
    String::from_utf8(STANDARD_NO_PAD.decode(base64.trim_end_matches('=')).ok()?).ok()
}

/// The link that opens this code on strudel.cc.
pub(crate) fn to(code: &str) -> String {
    format!("https://strudel.cc/#{}", utf8_percent_encode(&STANDARD.encode(code), NON_ALPHANUMERIC))
}
