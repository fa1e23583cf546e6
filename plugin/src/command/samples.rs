//! The samples of one run: its folders, the packs on this computer, and with `--download` those that it lacks.

use std::path::{self, PathBuf};

use super::arguments::{SampleOptions, SamplePaths};
use super::progress::watch;
use super::report::{self, Failure};
use super::scores::Scores;
use crate::limits::SAMPLE_BYTES;
use crate::packs::{Depot, Index, Set, Source, listings};
use crate::player::{Lack, SampleName};
use crate::samples::{
    Fetching, Loader, Move, Notice, Order, Reach, Remedy, Report, SampleSupply, Sources, has_relative_path,
};

impl SamplePaths {
    /// An instance uses the sets that it has chosen, and a score of its own every set that is on this computer.
    fn order(&self, scores: &Scores, index: &Index) -> Order {
        let mut sources = match &scores.instance {
            Some(instance) => instance.file.document.sources(),
            None => {
                let sets = Set::ALL.into_iter().filter(|set| has_any_of(*set, index)).collect();
                Sources { sets, ..Sources::default() }
            }
        };
        sources.folders.extend(self.paths.iter().cloned());
        let own_folder = Move { from: ".".to_owned(), to: scores.folder().to_string_lossy().into_owned() };
        let scores: Vec<_> = scores.sources().map(|source| source.score.clone()).collect();
        let is_located = sources.moved.iter().any(|moved| moved.from == own_folder.from);
        if !is_located && scores.iter().any(|score| has_relative_path(score)) {
            sources.moved.push(own_folder);
        }
        Order { scores, sources, fetching: Fetching::Never, reach: Reach::OPENING }
    }

    /// The sources as a saved state holds them, with only the sets that the score uses. Shows what cannot be read.
    pub fn saved(&self, scores: &Scores) -> Result<Sources, Failure> {
        let depot = Depot::of_this_user();
        let order = Order { reach: Reach::WHOLE, ..self.order(scores, &depot.cache.index()) };
        let (loader, _) = Loader::new(SAMPLE_BYTES, &depot);
        let report = settle(&loader, &order);
        show(&report.notices, scores, Some("the plugin offers to download it, and so does `check --download`"));

        let whole = |folder: &PathBuf| {
            let whole = path::absolute(folder).ok().filter(|whole| whole.to_str().is_some());
            whole.ok_or_else(|| Failure::File(format!("the path {} cannot be saved", folder.display())))
        };
        let mut sources = order.sources;
        sources.folders = sources.folders.iter().map(whole).collect::<Result<_, _>>()?;
        sources.sets.retain(|set| scores.instance.is_some() || report.inventory.uses(*set));
        Ok(sources)
    }
}

impl SampleOptions {
    /// Does `work` with the samples at hand, and then shows what could not be had.
    pub fn during<T>(&self, scores: &Scores, work: impl FnOnce(SampleSupply) -> T) -> T {
        let depot = Depot::of_this_user();
        let before = depot.cache.index();
        let order = self.paths.order(scores, &before);
        let (loader, supply) = Loader::new(SAMPLE_BYTES, &depot);
        if self.download {
            download(&loader, Order { fetching: Fetching::Always, reach: Reach::WHOLE, ..order }, &depot, &before);
        } else {
            loader.read(order).wait();
        }
        let result = work(supply);
        show(&loader.report().notices, scores, advice(Lack::Download, self.download));
        drop(loader);
        if self.download {
            depot.cache.forget_empty_since(&before);
        }
        result
    }
}

/// What to do about a sample that a note does not get.
pub fn advice(lack: Lack, has_downloaded: bool) -> Option<&'static str> {
    match (lack, has_downloaded) {
        (Lack::Name, false) => {
            Some("give `--download` to look for it in the packs, or `--samples` a folder that has it")
        }
        (Lack::Name, true) => Some("give `--samples` a folder that has it, or choose a built-in sound"),
        (Lack::Download, false) => Some("give `--download` to fetch it"),
        _ => None,
    }
}

/// A set whose first download was interrupted has been agreed to, and has nothing.
fn has_any_of(set: Set, index: &Index) -> bool {
    let source = Source::Set(set);
    index.pack(&source).is_some() && listings(&source).iter().any(|listing| index.path(&listing.address).is_some())
}

/// Carries an order out to its end.
fn settle(loader: &Loader, order: &Order) -> Report {
    loader.read(order.clone());
    watch(|| {
        let report = loader.report();
        (!report.is_settled).then(|| report.transfer.unwrap_or_default())
    });
    loader.report()
}

/// Fetches what the scores name. For sounds that still have no recording, it renews the maps that were there `before`,
/// and then tries each set.
fn download(loader: &Loader, mut order: Order, depot: &Depot, before: &Index) {
    let Report { inventory, mut lacking, .. } = settle(loader, &order);
    if !lacking.is_empty() {
        let older =
            inventory.packs().filter(|source| matches!(source, Source::Web(_)) && before.pack(source).is_some());
        for source in older {
            loader.renew(source.clone());
        }
        lacking = settle(loader, &order).lacking;
    }
    for set in Set::ALL {
        if order.sources.sets.contains(&set) || !lacking.iter().any(|name| may_have(set, name)) {
            continue;
        }
        order.sources.sets.push(set);
        let still_lacking = settle(loader, &order).lacking;
        if still_lacking.len() < lacking.len() {
            lacking = still_lacking;
            continue;
        }
        // A set that is on this computer is used by every run, so one that has not helped must go again.
        order.sources.sets.pop();
        settle(loader, &order);
        if before.pack(&Source::Set(set)).is_none()
            && let Some(pack) = depot.cache.index().pack(&Source::Set(set))
        {
            let _ = pack.remove();
        }
    }
}

fn may_have(set: Set, name: &SampleName) -> bool {
    match set {
        Set::Gm => name.program.is_some(),
        Set::Strudel => name.program != Some(name.plain),
        Set::Tidal => name.program != Some(name.plain) && name.bank.is_none(),
    }
}

fn show(notices: &[Notice], scores: &Scores, download_advice: Option<&str>) {
    for notice in notices {
        let help = if matches!(notice.remedy, Some(Remedy::Download(_))) { download_advice } else { None };
        let placed = scores.sources().find_map(|source| Some((source, notice.in_score(&source.score)?)));
        match placed {
            Some((source, mut diagnostic)) => {
                diagnostic.help = help.map(str::to_owned);
                source.show(&diagnostic);
            }
            None => report::plain_notice(&notice.message, help),
        }
    }
}
