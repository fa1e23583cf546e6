//! What a user agrees to download from, and the short ways in which Strudel writes that.

use std::fmt;

use super::address::{Address, BadAddress, GITHUB, InRepository};
use super::sets::Set;

/// The name of the map in a repository or a folder.
pub const MAP_NAME: &str = "strudel.json";

const SHABDA: &str = "https://shabda.ndre.gr";

/// Where Strudel's own sample server listens.
const LOCAL_SERVER: &str = "http://localhost:5432";

#[derive(Clone, Debug)]
pub enum Source {
    Set(Set),
    /// A map, a SoundFont, or the folder that a score's own map takes its files from.
    Web(Address),
}

impl Source {
    /// `None` for a text that names nothing on the web, and so is a path.
    pub fn parse(text: &str) -> Option<Result<Self, BadAddress>> {
        let text = text.trim();
        if let Some(set) = Set::named(text) {
            return Some(Ok(Self::Set(set)));
        }
        let address = if let Some(folder) = repository_folder(text) {
            folder + MAP_NAME
        } else if let Some(words) = text.strip_prefix("shabda:") {
            format!("{SHABDA}/{words}.json?strudel=1")
        } else if let Some(request) = text.strip_prefix("shabda/speech") {
            speech(request)
        } else if text.starts_with("local:") {
            LOCAL_SERVER.to_owned()
        } else if is_on_web(text) {
            text.to_owned()
        } else {
            return None;
        };
        Some(Address::parse(&address).map(Self::Web))
    }

    /// The source of a file that a score names itself: its repository, or else the `base`, or else its server.
    pub fn of_file(file: &Address, base: &str) -> Self {
        let own = match file.in_repository() {
            Some(InRepository { repository, branch, .. }) => {
                format!("https://{GITHUB}/{repository}/{branch}/{MAP_NAME}")
            }
            None if Address::parse(base).is_ok_and(|base| base.server() == file.server()) => base.to_owned(),
            None => file.server().to_owned(),
        };
        Self::Web(Address::parse(&own).unwrap_or_else(|_| file.clone()))
    }

    /// A text that is the same however the source was written.
    pub fn identity(&self) -> String {
        match self {
            Self::Set(set) => set.name().to_owned(),
            Self::Web(address) => address.identity(),
        }
    }

    /// Whether agreeing to this source is agreeing to the `other`.
    pub(super) fn covers(&self, other: &Self) -> bool {
        let Self::Set(set) = self else { return self == other };
        self == other || set.maps().into_iter().chain(set.banks()).any(|own| Self::Web(own) == *other)
    }
}

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

/// The shortest text that [`Source::parse`] reads as this source.
impl fmt::Display for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let address = match self {
            Self::Set(set) => return formatter.write_str(set.name()),
            Self::Web(address) => address,
        };
        let Some(InRepository { repository, branch, path }) = address.in_repository() else {
            return address.fmt(formatter);
        };
        match format!("/{path}").strip_suffix(&format!("/{MAP_NAME}")) {
            Some("") if address.as_str().ends_with(MAP_NAME) && branch == "main" => {
                write!(formatter, "github:{repository}")
            }
            Some(folder) if address.as_str().ends_with(MAP_NAME) => {
                write!(formatter, "github:{repository}/{branch}{folder}")
            }
            _ => address.fmt(formatter),
        }
    }
}

/// A map's base, with any `github:` or `bubo:` written out.
pub fn expand_base(base: &str) -> String {
    repository_folder(base).unwrap_or_else(|| base.to_owned())
}

/// The address of the folder that `github:user/repository/branch/folder` or `bubo:name` means.
fn repository_folder(text: &str) -> Option<String> {
    let path = match text.strip_prefix("bubo:") {
        Some(name) => format!("Bubobubobubobubo/dough-{name}"),
        None => text.strip_prefix("github:")?.to_owned(),
    };
    let mut parts: Vec<&str> = path.split('/').filter(|part| !part.is_empty()).collect();
    if parts.last() == Some(&MAP_NAME) {
        parts.pop();
    }
    if parts.len() == 1 {
        parts.push("samples");
    }
    if parts.len() == 2 {
        parts.push("main");
    }
    Some(format!("https://{GITHUB}/{}/", parts.join("/")))
}

/// `request` is `:words`, `/language:words` or `/language/gender:words`.
fn speech(request: &str) -> String {
    let (voice, words) = request.split_once(':').unwrap_or((request, ""));
    let mut voice = voice.split('/').filter(|part| !part.is_empty());
    let language = voice.next().unwrap_or("en-GB");
    let gender = voice.next().unwrap_or("f");
    format!("{SHABDA}/speech/{words}.json?gender={gender}&language={language}&strudel=1")
}

/// Whether a link leads away from this computer's files.
pub(super) fn is_on_web(link: &str) -> bool {
    link.contains("://") && !link.starts_with("file://")
}
