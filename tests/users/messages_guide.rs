//! Follows `docs/messages.md` in an empty folder. Its Rust blocks need a profile beside the crate,
//! so they cannot run as doc tests.

use crate::{package, succeed};

/// The text of each block of `page` that opens with this `fence`.
fn blocks<'a>(page: &'a str, fence: &str) -> Vec<&'a str> {
    page.split(fence).skip(1).filter_map(|rest| rest.split("```").next()).collect()
}

#[test]
#[ignore = "builds crates"]
fn the_guide_works_and_training_shrinks_a_message() {
    let guide = include_str!("../../docs/messages.md");
    let [declare, train, code, packet, ..] = blocks(guide, "```rust,ignore")[..] else {
        panic!("the guide has lost a block");
    };
    let readme = blocks(include_str!("../../README.md"), "```rust,ignore")[0];
    let manifest = blocks(guide, "```toml\n[dependencies]")[0].replace("path/to/rlpc", "$RLPC");
    let package = package("messages-guide", &manifest);
    package.write("wire.json", "");
    package.write(
        "src/main.rs",
        format!(
            "{declare}
            fn main() -> Result<(), Box<dyn std::error::Error>> {{
                let step = |i: i16| Message::Move {{ id: 7, dx: 300 + i % 2, dy: -200 }};
                let (recorded, message) = (Vec::from_iter((0..1000).map(step)), step(1));
                let messages = [Message::Ping, Message::Chat(\"hello\".into())];
                {train} {code} {packet}
                {{ {readme} }}
                println!(\"{{size}} bytes\");
                Ok(())
            }}"
        ),
    );
    assert_eq!(succeed(&package, "run"), "Ping\nChat(\"hello\")\n6 bytes\n");
    assert_eq!(succeed(&package, "run"), "Ping\nChat(\"hello\")\n1 bytes\n");
}
