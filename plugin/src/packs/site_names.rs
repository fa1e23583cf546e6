//! Names that the Strudel site has for some sounds, and that their maps may lack.

use super::address::Address;
use super::map::{Map, MapSound};
use super::sets::{MRIDANGAM, WAVETABLES, on_github};

/// Adds `mridangam_nam` for `nam`, and `wt_digital_echoes` for the file `wt_echoes.wav` of `wt_digital`, if the map is
/// the one that has them.
pub fn add_site_names(map: &mut Map, address: &Address) {
    let is_from = |path| on_github(path).is_some_and(|own| own.identity() == address.identity());
    let mut more = Vec::new();
    if is_from(MRIDANGAM) {
        let short = map.sounds.iter().filter(|sound| !sound.name.starts_with("mridangam_"));
        more.extend(
            short.map(|sound| MapSound { name: format!("mridangam_{}", sound.name), files: sound.files.clone() }),
        );
    } else if is_from(WAVETABLES) {
        for file in map.sounds.iter().filter(|sound| sound.name == "wt_digital").flat_map(|sound| &sound.files) {
            let own =
                file.path.rsplit('/').next().unwrap_or_default().trim_start_matches("wt_").trim_end_matches(".wav");
            more.push(MapSound { name: format!("wt_digital_{own}"), files: vec![file.clone()] });
        }
    }
    map.sounds.splice(..0, more);
}
