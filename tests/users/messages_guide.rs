//! Follows `docs/messages.md` in an empty folder. Its Rust blocks need a profile beside the crate,
//! so they cannot run as doc tests.

use crate::{package, succeed};

/// The text of each block of `page` that opens with this `fence`.
fn blocks<'a>(page: &'a str, fence: &str) -> Vec<&'a str> {
    page.split(fence).skip(1).filter_map(|rest| rest.split("```").next()).collect()
}

const GUIDE: &str = include_str!("../../docs/messages.md");

#[test]
#[ignore = "builds crates"]
fn the_guide_works_and_training_fits_more_in_a_packet() {
    let [declare, train, packet, series, alone, _server] = blocks(GUIDE, "```rust,ignore")[..]
    else {
        panic!("the guide has other blocks");
    };
    let readme = blocks(include_str!("../../README.md"), "```rust,ignore")[0];
    let manifest = blocks(GUIDE, "```toml\n[dependencies]")[0].replace("path/to/rlpc", "$RLPC");
    let package = package("messages-guide", &manifest);
    package.write("wire.json", "");
    package.write(
        "src/main.rs",
        format!(
            "{declare}
            fn main() -> Result<(), Box<dyn std::error::Error>> {{
                let at = |minute: u32| Reading {{
                    time: 1_700_000_000 + 60 * minute,
                    temperature: (2_000 + minute / 3) as f32 / 100.0,
                    humidity: None,
                    door_open: minute % 7 == 0,
                }};
                let (logs, reading) = ([Vec::from_iter((0..1000).map(at))], at(1));
                let mut queue = std::collections::VecDeque::from_iter((1000..2000).map(at));
                let mut received = Vec::new();
                {train} {packet} {series}
                println!(\"{{}} readings in {{size}} bytes\", received.len());
                {alone}
                {{ {readme} }}
                assert!(received.iter().cloned().eq((1000..2000 - queue.len() as u32).map(at)));
                Ok(())
            }}"
        ),
    );
    assert_eq!(succeed(&package, "run"), "5 readings in 48 bytes\n");
    assert_eq!(succeed(&package, "run"), "86 readings in 51 bytes\n");
}

#[test]
fn the_guide_shows_the_server_of_the_example() {
    let server = blocks(GUIDE, "```rust,ignore").pop().unwrap();
    assert!(include_str!("../../examples/telemetry/src/server.rs").ends_with(server));
}
