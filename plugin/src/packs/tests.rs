use std::io::{self, Write};
use std::time::Duration;

use rockpool_fixtures::{Answer, Server, level_wav};
use serde_json::json;

use super::address::BadAddress;
use super::fetch::{Watcher, copy};
use super::trouble::Trouble;
use super::*;

const GITHUB: &str = "https://raw.githubusercontent.com";

fn source(text: &str) -> Source {
    Source::parse(text).unwrap().unwrap()
}

#[test]
fn each_short_form_is_written_out() {
    for (short, address) in [
        ("github:Ann", "GH/Ann/samples/main/strudel.json"),
        ("github:ann/kit/", "GH/ann/kit/main/strudel.json"),
        ("github:ann/kit/dev/a/b", "GH/ann/kit/dev/a/b/strudel.json"),
        ("bubo:fox", "GH/Bubobubobubobubo/dough-fox/main/strudel.json"),
        ("shabda:bass:4,hat", "https://shabda.ndre.gr/bass:4,hat.json?strudel=1"),
        ("shabda/speech:yes", "https://shabda.ndre.gr/speech/yes.json?gender=f&language=en-GB&strudel=1"),
        ("shabda/speech/pt-BR/m:sim", "https://shabda.ndre.gr/speech/sim.json?gender=m&language=pt-BR&strudel=1"),
        ("local:", "http://localhost:5432/"),
    ] {
        let own = source(short);
        assert_eq!(listings(&own)[0].address.as_str(), address.replace("GH", GITHUB));
        assert_eq!(source(&own.to_string()), own);
    }
    for path in ["kit", "./gm", "/a/b", "C:\\kit", "file:///a"] {
        assert!(Source::parse(path).is_none(), "{path}");
    }
}

#[test]
fn a_source_is_the_same_however_it_is_written() {
    let own = source("github:ann/kit");
    assert_eq!(source("github:Ann/Kit/main/"), own);
    assert_eq!(source(&format!("{GITHUB}/ann/kit/refs/heads/main/strudel.json")), own);
    assert_ne!(source("github:ann/kit/dev"), own);
    assert!(source("tidal").covers(&source("github:tidalcycles/dirt-samples")) && !source("tidal").covers(&own));
}

#[test]
fn only_https_is_fetched_but_on_this_computer() {
    for good in ["https://example.org/a", "http://localhost:1/a", "http://127.0.0.9/a", "http://[::1]/a"] {
        assert!(Address::parse(good).is_ok(), "{good}");
    }
    for (bad, reason) in [
        ("http://example.org/a", BadAddress::Unencrypted),
        ("http://localhost.example.org/a", BadAddress::Unencrypted),
        ("http://localhost@example.org/a", BadAddress::Unencrypted),
        ("https://ann:secret@example.org/a", BadAddress::Credentials),
        ("ftp://example.org/a", BadAddress::Scheme),
        ("https://", BadAddress::Malformed),
    ] {
        assert_eq!(Address::parse(bad), Err(reason), "{bad}");
    }
}

#[test]
fn a_fetched_map_names_only_what_is_on_the_web() {
    let own = Address::parse("https://example.org/kit/map.json").unwrap();
    let address = |base: Option<&str>, path: &str| {
        let map = Map::read(json!({ "bd": path }).as_object().unwrap(), base);
        map.sounds[0].files[0].address_from(&own).map(String::from)
    };
    for (base, path, expected) in [
        (None, "a b#1.wav", "https://example.org/kit/a%20b%231.wav"),
        (None, "/etc/a.wav", "https://example.org/kit/etc/a.wav"),
        (None, "../../../a.wav", "https://example.org/a.wav"),
        (Some("/home/"), "a.wav", "https://example.org/home/a.wav"),
        (Some("https://example.net/x"), "y/a%20b.wav", "https://example.net/xy/a%20b.wav"),
        (Some("https://example.net/x/"), "/a.wav", "https://example.net/x/a.wav"),
    ] {
        assert_eq!(address(base, path).unwrap(), expected);
    }
    assert_eq!(address(None, "file:///a.wav"), Err(BadAddress::Scheme));
    assert_eq!(address(Some("C:\\"), "a.wav"), Err(BadAddress::Scheme));
    assert_eq!(address(Some("http://127.0.0.1:1/"), "a.wav"), Err(BadAddress::Inward));
}

struct Rig {
    _home: tempfile::TempDir,
    server: Server,
    cache: Cache,
    downloads: Downloads,
    pack: Pack,
}

impl Rig {
    fn new(patience: Duration) -> Self {
        let home = tempfile::tempdir().unwrap();
        let server = Server::start();
        let depot = Depot::at(home.path(), &server);
        let pack = depot.cache.agree(&source("https://example.org/map.json")).unwrap();
        Self { _home: home, server, downloads: Downloads::with_patience(&depot, patience), cache: depot.cache, pack }
    }

    fn need(&self, name: &str) -> bool {
        let address = Address::parse(&format!("https://example.org/{name}")).unwrap();
        self.downloads.need(&self.pack, &Request { address, kind: Kind::Recording })
    }

    /// What has failed, once all is done.
    fn finish(&self) -> String {
        while self.downloads.transfer().is_some() {
            std::thread::yield_now();
        }
        self.downloads.failures().iter().map(ToString::to_string).collect()
    }

    fn has(&self, name: &str) -> bool {
        self.cache.index().path(&Address::parse(&format!("https://example.org/{name}")).unwrap()).is_some()
    }
}

const LONG: Duration = Duration::from_secs(600);

#[test]
fn a_server_that_falls_silent_is_given_up_and_not_waited_for_again() {
    let rig = Rig::new(Duration::from_millis(50));
    rig.server.answer("example.org/a.wav", Answer::Stall(level_wav(0.1)));
    assert!(rig.need("a.wav"));
    assert_eq!(rig.finish(), "cannot download https://example.org/a.wav: the server has stopped answering");
    assert!(!rig.need("a.wav") && rig.need("b.wav"));
    assert!(rig.finish().contains("and 1 more"));
    assert!(!rig.server.take_requests().concat().contains("b.wav") && rig.pack.sizes().is_empty());
}

#[test]
fn cancelling_ends_the_work_at_once_and_nothing_starts_until_the_user_asks() {
    let rig = Rig::new(LONG);
    rig.server.answer("example.org/a.wav", Answer::Stall(level_wav(0.1)));
    rig.need("a.wav");
    while rig.downloads.transfer().unwrap().bytes.0 < 4822 {
        std::thread::yield_now();
    }
    assert_eq!(rig.downloads.transfer().unwrap().share, 0.5);
    rig.downloads.cancel();
    assert!(rig.downloads.transfer().is_none() && !rig.need("a.wav") && !rig.has("a.wav"));

    rig.server.go_on();
    rig.downloads.resume();
    assert!(rig.need("a.wav") && rig.finish().is_empty() && rig.has("a.wav"));
}

#[test]
fn a_redirection_is_followed_by_the_rules_for_any_address() {
    let elsewhere = Server::start();
    for (link, failure) in [
        ("https://example.net/b.wav".to_owned(), ""),
        ("../example.net/b.wav".to_owned(), ""),
        ("http://example.invalid/b.wav".to_owned(), "plain `http` is only for"),
        ("file:///b.wav".to_owned(), "only `https` addresses"),
        (format!("{}/b.wav", elsewhere.address()), "must not point at this computer"),
        ("a.wav".to_owned(), "without end"),
    ] {
        let rig = Rig::new(LONG);
        rig.server.answer("example.org/a.wav", Answer::Redirect(link.clone()));
        rig.server.file("example.net/b.wav", level_wav(0.1));
        rig.need("a.wav");
        assert!(rig.finish().contains(failure) && rig.has("a.wav") == failure.is_empty(), "{link}: {}", rig.finish());
    }
    assert!(elsewhere.take_requests().is_empty());
}

struct Unwatched;

impl Watcher for Unwatched {
    fn began(&mut self, _: Option<u64>) {}

    fn received(&mut self, _: u64) -> Result<(), Trouble> {
        Ok(())
    }
}

struct FullDisk;

impl Write for FullDisk {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(io::ErrorKind::StorageFull.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_file_with_no_end_and_a_full_disk_each_end_a_download() {
    let failure = |to: &mut dyn Write| copy(&mut io::repeat(0), to, 1_000_000, &mut Unwatched).unwrap_err().to_string();
    assert_eq!(failure(&mut io::sink()), "it is larger than the limit of 1 MB");
    assert_eq!(failure(&mut FullDisk), "it cannot be stored: the disk is full");
}
