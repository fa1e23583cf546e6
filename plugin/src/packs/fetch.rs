//! Fetches one file into the cache.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::time::Duration;

use ureq::http::Response;
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Body, Proxy};

use super::address::Address;
use super::contents::{Kind, Request};
use super::map::read_json;
use super::trouble::Trouble;
use crate::draft::Draft;
use crate::units::Bytes;

/// For how long a server may say nothing.
pub(super) const PATIENCE: Duration = Duration::from_secs(20);

/// For how long one file may trickle in.
const LONGEST_TRANSFER: Duration = Duration::from_secs(3600);

const REDIRECTIONS: usize = 5;

/// Is told of each piece of a file, and can end the download.
pub(super) trait Watcher {
    /// The file's size, if the server has stated it.
    fn began(&mut self, bytes: Option<u64>);
    fn received(&mut self, bytes: u64) -> Result<(), Trouble>;
}

pub(super) struct Client {
    /// It goes through the user's proxy, if there is one.
    outward: Agent,
    loopback: Agent,
    mirror: Option<String>,
}

#[cfg(target_os = "linux")]
fn tls() -> TlsConfig {
    #[expect(deprecated, reason = "the other provider needs CMake to build, and no secret is ever sent")]
    let provider = std::sync::Arc::new(rustls::crypto::ring::default_provider());
    TlsConfig::builder().root_certs(RootCerts::PlatformVerifier).unversioned_rustls_crypto_provider(provider).build()
}

#[cfg(not(target_os = "linux"))]
fn tls() -> TlsConfig {
    TlsConfig::builder().root_certs(RootCerts::PlatformVerifier).provider(ureq::tls::TlsProvider::NativeTls).build()
}

fn agent(proxy: Option<Proxy>, patience: Duration) -> Agent {
    let patience = Some(patience);
    Agent::config_builder()
        .tls_config(tls())
        .proxy(proxy)
        .user_agent(concat!("Rockpool/", env!("CARGO_PKG_VERSION")))
        .http_status_as_error(false)
        .max_redirects(0)
        .timeout_global(Some(LONGEST_TRANSFER))
        .timeout_resolve(patience)
        .timeout_connect(patience)
        .timeout_per_read(patience)
        .timeout_per_write(patience)
        .build()
        .into()
}

impl Client {
    pub fn new(mirror: Option<String>, patience: Duration) -> Self {
        Self { outward: agent(Proxy::try_from_env(), patience), loopback: agent(None, patience), mirror }
    }

    /// The file appears at `path` whole and of the right kind, or not at all.
    pub fn fetch(&self, request: &Request, path: &Path, watcher: &mut dyn Watcher) -> Result<(), Trouble> {
        let mut body = self.open(&request.address)?.into_body();
        let most = request.kind.most_bytes();
        let stated = body.content_length();
        if stated.is_some_and(|stated| stated > most) {
            return Err(Trouble::TooLarge(Bytes(most)));
        }
        watcher.began(stated);
        let mut draft = Draft::new(path).map_err(Trouble::disk)?;
        let length = copy(&mut body.as_reader(), draft.file(), most, watcher)?;
        let start = read_start(draft.path_so_far()).map_err(Trouble::disk)?;
        check(request.kind, draft.path_so_far(), &start)?;
        // Without a stated size, the end of the connection is the end of the file, even if it was cut.
        if stated.is_none() && riff_length(&start).is_some_and(|own| length < own) {
            return Err(Trouble::Cut);
        }
        draft.finish().map_err(Trouble::disk)
    }

    /// Each redirection is held to the same rules as the first address.
    fn open(&self, address: &Address) -> Result<Response<Body>, Trouble> {
        let mut named = address.clone();
        for _ in 0..=REDIRECTIONS {
            let asked = self.mirrored(&named)?;
            let response = self.ask(&asked)?;
            let link = response.headers().get("location").and_then(|link| link.to_str().ok());
            match (response.status().as_u16(), link) {
                (200, _) => return Ok(response),
                (301..=303 | 307 | 308, Some(link)) => {
                    let on_mirror = asked.follow(link).ok().filter(|next| next.server() == asked.server());
                    named = on_mirror.map_or_else(|| named.follow(link), Ok).map_err(Trouble::Misled)?;
                }
                (404, _) => return Err(Trouble::Missing),
                (status, _) => return Err(Trouble::Status(status)),
            }
        }
        Err(Trouble::Endless)
    }

    fn ask(&self, address: &Address) -> Result<Response<Body>, Trouble> {
        let agent = if address.is_loopback() { &self.loopback } else { &self.outward };
        let call = || agent.get(address.as_str()).call().map_err(Trouble::from);
        match call() {
            // The server may have just closed a connection that was kept from the last file.
            Err(Trouble::Cut) => call(),
            outcome => outcome,
        }
    }

    fn mirrored(&self, address: &Address) -> Result<Address, Trouble> {
        let (Some(mirror), Some(rest)) = (&self.mirror, address.as_str().strip_prefix("https://")) else {
            return Ok(address.clone());
        };
        let mirror = Address::parse(mirror).map_err(Trouble::Mirror)?;
        if address.server() == mirror.server() {
            return Ok(address.clone());
        }
        Address::parse(&format!("{}/{rest}", mirror.as_str().trim_end_matches('/'))).map_err(Trouble::Mirror)
    }
}

/// Gives the bytes that were copied.
pub(super) fn copy(
    from: &mut dyn Read,
    to: &mut dyn Write,
    most: u64,
    watcher: &mut dyn Watcher,
) -> Result<u64, Trouble> {
    let mut piece = vec![0; 1 << 16];
    let mut total = 0;
    loop {
        let length = match from.read(&mut piece) {
            Ok(0) => return Ok(total),
            Ok(length) => length,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(error) => return Err(Trouble::reading(error)),
        };
        total += length as u64;
        if total > most {
            return Err(Trouble::TooLarge(Bytes(most)));
        }
        watcher.received(length as u64)?;
        to.write_all(&piece[..length]).map_err(Trouble::disk)?;
    }
}

/// As much of a file as tells what it is.
fn read_start(path: &Path) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    File::open(path)?.take(64).read_to_end(&mut start)?;
    Ok(start)
}

/// A hotel's login page, say, must not be kept as a drum.
fn check(kind: Kind, path: &Path, start: &[u8]) -> Result<(), Trouble> {
    let is_text = start.iter().all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace());
    match kind {
        Kind::Map | Kind::Banks if read_json(path).is_err() => Err(Trouble::Unexpected("a sample map")),
        Kind::Font if start.get(8..12) != Some(b"sfbk") => Err(Trouble::Unexpected("a SoundFont")),
        Kind::Recording if is_text || start.trim_ascii_start().starts_with(b"<") => Err(Trouble::Unexpected("audio")),
        _ => Ok(()),
    }
}

/// The least that a RIFF file's header says it has. Some writers count the header too, and some leave a mark for none.
fn riff_length(start: &[u8]) -> Option<u64> {
    let length = u32::from_le_bytes(*start.strip_prefix(b"RIFF")?.first_chunk()?);
    (length < i32::MAX as u32 - (1 << 16)).then_some(length.into())
}
