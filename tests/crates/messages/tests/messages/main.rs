//! Message codes, as a user's crate sees them.

mod changes;
mod damage;
mod golden;
mod odd_peers;
mod profiles;
mod round_trips;
mod saving;
mod training;

use rlpc::MessageCode;
use user_messages::{CoarseWire, Message, SmallWire, UntrainedWire, Wire};

const CODES: [&dyn MessageCode<Message>; 4] = [&Wire, &SmallWire, &CoarseWire, &UntrainedWire];
