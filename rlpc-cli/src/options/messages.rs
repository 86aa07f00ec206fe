//! The flags that only a code with a profile takes.

use clap::Args;
use rlpc_codegen::internal::MessageOptions;

use super::{first_given, values};

#[derive(Args)]
#[command(next_help_heading = "Messages")]
pub(crate) struct MessageFlags {
    /// The most levels that a message may nest [default: 256]
    #[arg(long, value_name = "COUNT", requires = "profile", value_parser = values::max_depth)]
    max_depth: Option<u16>,
    /// The most items in all of a message's sequences, maps and strings [default: any]
    #[arg(long, value_name = "COUNT", requires = "profile", value_parser = values::max_items)]
    max_items: Option<u64>,
    /// The first byte of a packet, from 0 to 255 [default: made from the fingerprint]
    #[arg(long, value_name = "BYTE", requires_all = ["profile", "fingerprint"])]
    #[arg(value_parser = values::version)]
    packet_version: Option<u8>,
    /// A field of the profile that the type no longer has, as in message.pressure. Repeat it for each
    #[arg(long, value_name = "PATH", requires = "profile")]
    removed: Vec<String>,
}

impl MessageFlags {
    pub(crate) fn options(&self) -> MessageOptions {
        let Self { max_depth, max_items, packet_version: version, .. } = *self;
        let removed = (!self.removed.is_empty()).then(|| self.removed.clone());
        MessageOptions { max_depth, max_items, version, removed }
    }

    /// One of these flags, if any is given.
    pub(crate) fn any_flag(&self) -> Option<&'static str> {
        first_given([
            ("max-depth", self.max_depth.is_some()),
            ("max-items", self.max_items.is_some()),
            ("packet-version", self.packet_version.is_some()),
            ("removed", !self.removed.is_empty()),
        ])
    }
}
