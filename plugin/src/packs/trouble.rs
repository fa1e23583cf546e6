//! Why a download has failed.

use std::io;

use super::address::BadAddress;
use crate::units::Bytes;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Trouble {
    #[error("the server has no such file (404)")]
    Missing,
    #[error("the server answered with status {0}")]
    Status(u16),
    #[error("the server cannot be reached ({0})")]
    Unreachable(String),
    #[error("the server has stopped answering")]
    Silent,
    #[error("the connection was cut")]
    Cut,
    #[error("it is larger than the limit of {0}")]
    TooLarge(Bytes),
    #[error("the pack is larger than the limit of {0}")]
    PackTooLarge(Bytes),
    #[error("the server sent something that is not {0}")]
    Unexpected(&'static str),
    #[error("it leads to another address, and {0}")]
    Misled(BadAddress),
    #[error("it leads from one address to the next without end")]
    Endless,
    #[error("ROCKPOOL_MIRROR cannot be used: {0}")]
    Mirror(BadAddress),
    #[error("it cannot be stored: {0}")]
    Disk(String),
    #[error("{0}")]
    Other(String),
    #[error("the download was cancelled")]
    Cancelled,
}

impl Trouble {
    pub(super) fn disk(error: io::Error) -> Self {
        let is_full = matches!(error.kind(), io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded);
        Self::Disk(if is_full { "the disk is full".to_owned() } else { error.to_string() })
    }

    /// A failure while an answer is being read.
    pub(super) fn reading(error: io::Error) -> Self {
        match ureq::Error::from(error).into() {
            Self::Silent => Self::Silent,
            _ => Self::Cut,
        }
    }

    /// Whether every other file from the same server would fail as well.
    pub(super) fn is_general(&self) -> bool {
        matches!(self, Self::Unreachable(_) | Self::Silent | Self::Mirror(_) | Self::Disk(_) | Self::PackTooLarge(_))
    }
}

impl From<ureq::Error> for Trouble {
    fn from(error: ureq::Error) -> Self {
        use io::ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset, TimedOut, UnexpectedEof, WouldBlock};
        match error {
            ureq::Error::Timeout(_) => Self::Silent,
            ureq::Error::Io(error) => match error.kind() {
                TimedOut | WouldBlock => Self::Silent,
                UnexpectedEof | ConnectionReset | ConnectionAborted | BrokenPipe => Self::Cut,
                _ => Self::Unreachable(error.to_string()),
            },
            ureq::Error::Protocol(_) | ureq::Error::LargeResponseHeader(..) => Self::Unexpected("an HTTP answer"),
            ureq::Error::Http(_) | ureq::Error::BadUri(_) => Self::Other(error.to_string()),
            _ => Self::Unreachable(error.to_string()),
        }
    }
}
