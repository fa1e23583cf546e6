//! The sample folders of one run.

use std::path::{self, PathBuf};

use clap::Args;

use super::report::{self, Failure};
use crate::limits::SAMPLE_BYTES;
use crate::samples::{Loader, SampleSupply};

#[derive(Args)]
pub struct SampleFolders {
    /// A folder of samples, laid out as NAME/*.wav. May repeat
    #[arg(long = "samples", value_name = "DIR")]
    folders: Vec<PathBuf>,
}

impl SampleFolders {
    /// Does `work` with the samples at hand, and then shows what could not be read. Those that `text` names are read
    /// even if they are not played.
    pub fn during<T>(&self, text: &str, work: impl FnOnce(SampleSupply) -> T) -> T {
        let (loader, supply) = Loader::new(SAMPLE_BYTES);
        loader.read(self.folders.clone(), text.to_owned()).wait();
        let result = work(supply);
        for notice in &loader.notices() {
            report::plain_notice(notice);
        }
        result
    }

    /// The folders as a saved state holds them.
    pub fn saved(&self) -> Result<Vec<String>, Failure> {
        let saved = |folder: &PathBuf| {
            let whole = path::absolute(folder).ok().and_then(|whole| whole.into_os_string().into_string().ok());
            whole.ok_or_else(|| Failure::File(format!("the path {} cannot be saved", folder.display())))
        };
        self.folders.iter().map(saved).collect()
    }
}
