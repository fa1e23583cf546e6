//! An address that may be fetched.

use std::fmt;

use percent_encoding::percent_decode_str;
use serde::{Deserialize, Serialize};
use url::{Host, Url};

pub(super) const GITHUB: &str = "raw.githubusercontent.com";

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BadAddress {
    #[error("it is not a web address")]
    Malformed,
    #[error("only `https` addresses are fetched")]
    Scheme,
    #[error("plain `http` is only for a server on this computer, so write `https`")]
    Unencrypted,
    #[error("an address must not hold a name or a password")]
    Credentials,
    #[error("what comes from the web must not point at this computer")]
    Inward,
}

/// It is `https`, or else `http` on this computer.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Address(Url);

/// A file in a repository on GitHub.
pub(super) struct InRepository {
    /// The owner and the name, in small letters, since GitHub tells no difference.
    pub repository: String,
    pub branch: String,
    pub path: String,
}

impl Address {
    pub fn parse(text: &str) -> Result<Self, BadAddress> {
        Self::checked(Url::parse(text))
    }

    fn checked(parsed: Result<Url, url::ParseError>) -> Result<Self, BadAddress> {
        let mut url = parsed.map_err(|_| BadAddress::Malformed)?;
        url.set_fragment(None);
        let has_credentials = !url.username().is_empty() || url.password().is_some();
        let address = Self(url);
        match address.0.scheme() {
            "http" if !address.is_loopback() => Err(BadAddress::Unencrypted),
            "http" | "https" if has_credentials => Err(BadAddress::Credentials),
            "http" | "https" => Ok(address),
            _ => Err(BadAddress::Scheme),
        }
    }

    /// The address that a map or a redirection at this one means by `link`.
    pub fn follow(&self, link: &str) -> Result<Self, BadAddress> {
        let target = Self::checked(self.0.join(link))?;
        if target.is_loopback() && !self.is_loopback() { Err(BadAddress::Inward) } else { Ok(target) }
    }

    pub fn is_loopback(&self) -> bool {
        match self.0.host() {
            Some(Host::Domain(name)) => name.trim_end_matches('.') == "localhost",
            Some(Host::Ipv4(number)) => number.is_loopback(),
            Some(Host::Ipv6(number)) => number.to_canonical().is_loopback(),
            None => false,
        }
    }

    pub fn as_str(&self) -> &str {
        self.0.as_str()
    }

    /// The scheme, the host and any port.
    pub fn server(&self) -> &str {
        &self.0[..url::Position::BeforePath]
    }

    /// The last part of the path, as a person would write it.
    pub fn file_name(&self) -> String {
        let last = self.0.path().rsplit('/').next().unwrap_or_default();
        percent_decode_str(last).decode_utf8_lossy().into_owned()
    }

    pub(super) fn in_repository(&self) -> Option<InRepository> {
        if self.server().strip_prefix("https://") != Some(GITHUB) {
            return None;
        }
        let (owner, rest) = self.0.path().trim_start_matches('/').split_once('/')?;
        let (name, rest) = rest.split_once('/')?;
        let (branch, path) = rest.strip_prefix("refs/heads/").unwrap_or(rest).split_once('/')?;
        let repository = format!("{owner}/{name}").to_lowercase();
        // Scores name this repository by both branches, and its map names only one.
        let branch = if repository == "tidalcycles/dirt-samples" && branch == "main" { "master" } else { branch };
        Some(InRepository { repository, branch: branch.to_owned(), path: path.to_owned() })
    }

    /// A text that is the same for all the usual ways to write the address of one file.
    pub(super) fn identity(&self) -> String {
        let decoded = |text: &str| percent_decode_str(text).decode_utf8_lossy().into_owned();
        let query = self.0.query().map(|query| format!("?{query}")).unwrap_or_default();
        match self.in_repository() {
            Some(InRepository { repository, branch, path }) => {
                format!("https://{GITHUB}/{repository}/{branch}/{}{query}", decoded(&path))
            }
            None => format!("{}{}{query}", self.server(), decoded(self.0.path())),
        }
    }
}

impl fmt::Display for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.as_str())
    }
}

impl TryFrom<String> for Address {
    type Error = BadAddress;

    fn try_from(text: String) -> Result<Self, BadAddress> {
        Self::parse(&text)
    }
}

impl From<Address> for String {
    fn from(Address(url): Address) -> Self {
        url.into()
    }
}
