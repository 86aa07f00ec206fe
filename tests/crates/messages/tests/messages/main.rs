//! Message codes, as a user's crate sees them.

mod by_name;
mod changes;
mod complete;
mod damage;
mod golden;
mod golden_series;
mod limits;
mod odd_peers;
mod profiles;
mod round_trips;
mod saving;
mod series;
mod training;

use rlpc::MessageCode;
use user_messages::{CoarseWire, Message, SmallWire, UntrainedWire, Wire};

const CODES: [&dyn MessageCode<Message>; 4] = [&Wire, &SmallWire, &CoarseWire, &UntrainedWire];
