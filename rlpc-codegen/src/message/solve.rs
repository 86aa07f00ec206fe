//! Solves a code for each node of a profile.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use rlpc_profile::file::{self, ProfileArm, ProfileFile, ProfileNode};
use rlpc_solver::{Lengths, Problem};
use rlpc_tables::message::{Kind, MAX_CODEWORD_BITS, MAX_DEPTH};

use super::design::{DesignedNode, MessageDesign, NodeSymbol, Role};
use super::removed;
use crate::codewords::Codewords;
use crate::fault::{Fault, Key, SpecPlace};
use crate::spec::{Spec, WeightSource};

/// The count of lengths in each node, if the spec gives none.
const DEFAULT_MAX_DISTINCT: usize = 4;

/// The longest codeword, if the spec gives no lengths. It bounds what an unseen value costs.
const DEFAULT_LONGEST: u8 = 16;

/// No profile of the most nodes is larger. The limit stops a wrong path, such as a device's.
const MAX_PROFILE_BYTES: u64 = 256 << 20;

const WEIGHTS: SpecPlace = SpecPlace::Value(Key::Weights);

const STANDARD_INPUT: &str = "standard input";

impl Spec {
    /// Takes the profile from the command's standard input, in place of the file that is named.
    pub fn pipe_profile(&mut self, input: impl Read) -> Result<(), Fault> {
        self.piped_profile = Some(read_bytes(Ok(input)).map_err(in_file(STANDARD_INPUT))?);
        Ok(())
    }

    /// Reads the profile at `path`, checks the other options, and finds the code.
    pub(crate) fn design_messages(&self, path: &Path) -> Result<MessageDesign, Fault> {
        self.refuse_symbol_options()?;
        self.check_message_options()?;
        let ProfileFile { nodes: profile, is_complete } = match &self.piped_profile {
            Some(bytes) => file::read(bytes).map_err(in_file(STANDARD_INPUT)),
            None => (read_bytes(File::open(path)).and_then(|bytes| file::read(&bytes)))
                .map_err(in_file(&WeightSource::label(path))),
        }?;

        let (mut parents, mut none_counts) = (vec![None; profile.len()], vec![None; profile.len()]);
        for (place, node) in profile.iter().enumerate().filter(|(_, node)| node.kind != Kind::Link)
        {
            for &child in &node.children {
                parents[child] = Some(place);
                // An option's `None` joins each code that can start its content.
                none_counts[child] = match node.kind {
                    Kind::Option => Some(node.none),
                    kind => none_counts[place].filter(|_| kind.is_number()),
                };
            }
        }
        let nodes = (profile.into_iter().zip(parents).zip(none_counts))
            .map(|((node, parent), none)| self.solve_node(node, parent, none));
        let mut nodes = nodes.collect::<Result<Vec<_>, _>>()?;
        removed::mark(&mut nodes, self.messages.removed.as_deref().unwrap_or_default())?;
        Ok(MessageDesign::new(nodes, is_complete, self))
    }

    fn check_message_options(&self) -> Result<(), Fault> {
        if self.messages.max_depth.is_some_and(|depth| !(1..=MAX_DEPTH).contains(&depth.into())) {
            return Err(SpecPlace::Value(Key::MaxDepth)
                .fault(format_args!("`max_depth` must be from 1 to {MAX_DEPTH}")));
        }
        if self.messages.version.is_some() && self.fingerprint.is_none() {
            return Err(SpecPlace::Name(Key::Version).fault(
                "`version` needs `fingerprint` too, so that the code cannot change under the same \
                 version: add `fingerprint = 0`, and the next error gives the value",
            ));
        }
        Ok(())
    }

    fn refuse_symbol_options(&self) -> Result<(), Fault> {
        let others =
            [Key::Symbols, Key::WithinPercent, Key::Cost, Key::Radix, Key::CodewordLengths];
        match self.first_given(&others) {
            Some(key) => Err(SpecPlace::Name(key).fault(format_args!(
                "`{key}` does not apply to a code with a profile: remove it. Such a code takes \
                 `max_distinct`, `lengths`, `optimize`, `fingerprint`, `version`, `max_depth`, \
                 `max_items` and `removed`"
            ))),
            None => Ok(()),
        }
    }

    fn solve_node(
        &self,
        profile: ProfileNode,
        parent: Option<usize>,
        none: Option<u64>,
    ) -> Result<DesignedNode, Fault> {
        if !profile.kind.has_code() {
            return Ok(DesignedNode {
                profile,
                symbols: Vec::new(),
                codewords: None,
                parent,
                is_removed: false,
            });
        }
        let counted = |count: u64| ProfileArm { count, ..ProfileArm::default() };
        let mut arms = Vec::from_iter(profile.arms.iter().map(|arm| (Role::Arm, arm.clone())));
        arms.extend(profile.spare.clone().map(|spare| (Role::Spare, spare)));
        arms.push((Role::Escape, counted(profile.other)));
        arms.extend(none.map(|count| (Role::None, counted(count))));

        let in_node = |fault: Fault| Fault {
            message: format!("for `{}`: {}", profile.path, fault.message),
            ..fault
        };
        // What training never saw may still happen, so it counts as seen once.
        let solution = Problem::new(arms.iter().map(|(_, arm)| arm.count.max(1)))
            .lengths(self.lengths.clone().unwrap_or_else(|| Lengths::from(1..=DEFAULT_LONGEST)))
            .max_distinct(self.max_distinct.unwrap_or(DEFAULT_MAX_DISTINCT))
            .solve()
            .map_err(|error| in_node(self.blame(&error)))?;
        if solution.lengths().iter().any(|&length| length > MAX_CODEWORD_BITS) {
            return Err(in_node(SpecPlace::Value(Key::Lengths).fault(format_args!(
                "a codeword of a message has at most {MAX_CODEWORD_BITS} bits: allow no longer ones"
            ))));
        }
        let codewords =
            Codewords::new(2, solution.lengths()).map_err(|error| WEIGHTS.fault(error))?;
        let symbol = |(slot, (role, arm))| {
            let (codeword, length) = codewords.get(slot);
            NodeSymbol { role, arm, codeword, length }
        };
        let symbols = arms.into_iter().enumerate().map(symbol).collect();
        Ok(DesignedNode { profile, symbols, codewords: Some(codewords), parent, is_removed: false })
    }
}

fn in_file(label: &str) -> impl Fn(String) -> Fault {
    move |message| WEIGHTS.fault(format_args!("{label}: {message}"))
}

fn read_bytes(file: io::Result<impl Read>) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    match file.and_then(|file| file.take(MAX_PROFILE_BYTES + 1).read_to_end(&mut bytes)) {
        Ok(len) if len as u64 > MAX_PROFILE_BYTES => {
            Err(format!("a profile has at most {} MiB: name another file", MAX_PROFILE_BYTES >> 20))
        }
        Ok(_) => Ok(bytes),
        Err(error) if error.kind() == ErrorKind::NotFound => Err(String::from(
            "there is no such file. An empty file is a valid profile, so create one to compile \
             before your first training",
        )),
        Err(error) => Err(format!("cannot read it: {error}")),
    }
}
