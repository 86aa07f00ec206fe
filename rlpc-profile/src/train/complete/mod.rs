//! Adds to a tree the paths of a type that no message had.
//!
//! serde cannot list a type's paths, but it can build a value from whatever a deserializer tells it.
//! So `tracer` makes up a value in which every option is `Some` and every collection has an item, and
//! the observer learns its shape as it would a message's. One value has only one variant of each enum,
//! so this repeats until every variant has been in one.
//!
//! The tracer checks each thing that `Deserialize` asks for against the tree, which holds what
//! `Serialize` wrote. So making each value again shows whether the two agree. It also shows where a
//! recursive type has no link yet, and must be followed further. So a value is made until it adds no
//! more paths.

mod access;
mod guesses;
mod search;
mod tracer;

use serde::Serialize;
use serde::de::DeserializeOwned;

use self::search::{Search, Site};
use self::tracer::{Failure, Tracer};
use super::ProfileError;
use super::observed::{MOST_NODES, ObservedTree};
use super::observer::{Learn, observe};
use crate::file::ROOT;

pub(super) fn complete<M: Serialize + DeserializeOwned>(
    mut tree: ObservedTree,
) -> Result<ObservedTree, ProfileError> {
    let mut search = Search::new(&tree);
    while let Some(target) = search.next_target() {
        let mut known_nodes = 0;
        while known_nodes < tree.nodes.len() {
            known_nodes = tree.nodes.len();
            let message: M = make_up(&tree, &mut search, &target)?;
            observe(&mut tree, &message, Learn::Shape)?;
            if tree.nodes.len() >= MOST_NODES {
                let reason =
                    format!("the type has over {MOST_NODES} paths, which is the most in a profile");
                return Err(ProfileError { path: Some(ROOT.to_owned()), reason });
            }
        }
        make_up::<M>(&tree, &mut search, &target)?;
    }
    Ok(ObservedTree { is_complete: !search.is_cut_short, ..tree })
}

/// A value that reaches `target`. Wherever the type refuses a guess, it starts again with the next.
fn make_up<M: DeserializeOwned>(
    tree: &ObservedTree,
    search: &mut Search,
    target: &Site,
) -> Result<M, ProfileError> {
    loop {
        match Tracer::run(tree, search, target) {
            Ok(message) => return Ok(message),
            Err(Failure::Fatal(error)) => return Err(error),
            Err(Failure::Refused(site, _)) if search.guess_again(&site) => {}
            Err(Failure::Refused(_, error)) => {
                let reason = format!(
                    "the type refuses every value that `complete` makes up, so add a message that \
                     has one here. It says: {}",
                    error.reason
                );
                return Err(ProfileError { reason, ..error });
            }
        }
    }
}
