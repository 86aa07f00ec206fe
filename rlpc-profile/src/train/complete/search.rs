//! What `complete` remembers from one made-up value to the next.

use std::collections::{BTreeMap, BTreeSet};

use super::guesses::{Guesses, MOST_GUESSES};
use crate::train::observed::ObservedTree;

/// The most refusals in one search. It ends the search for a type that has no finite value.
const MOST_REFUSALS: usize = 100_000;

/// A place in a type: the number of the member or the variant that is taken at each step from the root.
pub(super) type Site = Vec<usize>;

pub(super) struct Search {
    pub(super) guesses: Guesses,
    /// The variants that are yet to be in a value.
    targets: Vec<Site>,
    known_enums: BTreeSet<Site>,
    /// How many guesses the type has refused at each site.
    refusals: BTreeMap<Site, usize>,
    total_refusals: usize,
    /// For each enum, by the name of its Rust type, the variant with which to end a recursion.
    exits: BTreeMap<&'static str, Exit>,
    /// Whether a recursion was cut short before it reached a link, so that some paths are missing.
    pub(super) is_cut_short: bool,
}

#[derive(Clone, Copy)]
enum Exit {
    /// This variant is the next to try.
    Candidate(usize),
    /// A whole value has been made with this variant.
    Proven(usize),
}

impl Search {
    pub(super) fn new(tree: &ObservedTree) -> Self {
        Self {
            guesses: Guesses::new(tree),
            targets: vec![Site::new()],
            known_enums: BTreeSet::new(),
            refusals: BTreeMap::new(),
            total_refusals: 0,
            exits: BTreeMap::new(),
            is_cut_short: false,
        }
    }

    pub(super) fn next_target(&mut self) -> Option<Site> {
        self.targets.pop()
    }

    /// Notes an enum at `site` with `count` names. A value has its first variant unless another is
    /// the target, so the others become targets.
    pub(super) fn add_enum(&mut self, site: &Site, count: usize) {
        if self.known_enums.insert(site.clone()) {
            self.targets.extend((1..count).rev().map(|variant| [site, &[variant][..]].concat()));
        }
    }

    /// Which guess to use at `site`. When a type refuses a value, every part of that value gets its
    /// next guess.
    pub(super) fn guess_number(&self, site: &[usize]) -> usize {
        (0..=site.len()).filter_map(|len| self.refusals.get(&site[..len])).sum()
    }

    /// Notes a refusal at `site`, and returns whether any guess is left.
    pub(super) fn guess_again(&mut self, site: &Site) -> bool {
        let refusals = self.refusals.entry(site.clone()).or_default();
        *refusals += 1;
        self.total_refusals += 1;
        *refusals < MOST_GUESSES && self.total_refusals < MOST_REFUSALS
    }

    /// A variant of the enum `rust_type` that may end a recursion. Until one is proven, each call gives
    /// the next of its `count`.
    pub(super) fn exit(&mut self, rust_type: &'static str, count: usize) -> usize {
        match self.exits.entry(rust_type).or_insert(Exit::Candidate(0)) {
            Exit::Proven(variant) => *variant % count,
            Exit::Candidate(next) => std::mem::replace(next, *next + 1) % count,
        }
    }

    /// Notes that a whole value of the enum `rust_type` has been made with `variant`. The first such
    /// variant cannot need another value of the same enum, since that would have been whole before it.
    pub(super) fn prove_exit(&mut self, rust_type: &'static str, variant: usize) {
        let exit = self.exits.entry(rust_type).or_insert(Exit::Proven(variant));
        if let Exit::Candidate(_) = exit {
            *exit = Exit::Proven(variant);
        }
    }
}
