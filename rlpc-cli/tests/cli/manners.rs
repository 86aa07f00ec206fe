//! What every subcommand does alike: help, exit statuses, colour and pipes.

use crate::{Folder, Run, assert_safe_on_a_terminal};

#[test]
fn the_examples_in_the_help_run() {
    let folder = Folder::new();
    let words: String = (1..40).map(|word| format!("w{word} ").repeat(40 / word)).collect();
    for name in ["book.txt", "firmware.bin", "src/lib.rs"] {
        folder.write(name, &words);
    }
    folder.write("wire.json", crate::translations::ROOM);
    folder.write("src/op.rs", "reserved_code! { struct Op: u8; weights = { 1 => 2, 3 => 4 } }");
    for subcommand in ["count ", "design ", "tradeoff ", "generate "] {
        let help = folder.ok(&format!("{subcommand}--help"));
        let examples = help.lines().filter_map(|line| line.strip_prefix("  rlpc "));
        let examples: Vec<_> = examples.filter(|line| !line.contains('*')).collect();
        assert!(!examples.is_empty(), "{help}");
        for example in examples {
            folder.ok(&example.split(" > ").next().unwrap().replace('\'', ""));
        }
    }
}

#[test]
fn a_wrong_call_exits_with_2() {
    let folder = Folder::new();
    for (line, message) in [
        ("desing", "'design'"),
        ("design", "name a weights file"),
        ("design words.csv --sample words.csv", "cannot be used with"),
        ("design words.csv --lengths 0", "expected a length from 1 to 64, but found `0`"),
        ("design words.csv --lengths 3,,4", "entry 2 of the list is empty"),
        ("design words.csv --lengths 9..=3", "a range that is not empty"),
        ("design words.csv --cost square(2)", "expected `power(2)`"),
        ("design words.csv --max-distinct 0", "--max-distinct"),
        ("design words.csv --radix 257", "--radix"),
        ("design words.csv --type f32", "an integer type"),
        ("design words.csv --fingerprint 0x123456789", "32 bits"),
        ("design words.csv --name 1st", "`1st` is not an identifier"),
        ("design words.csv --codeword-lengths 1 --lengths 1", "cannot be used with"),
        ("design --weights words.csv", "give a weights file without `--weights`"),
        ("design --symbols a,b --weights 1,-1", "not negative"),
        ("design --symbols 1,256 --type u8 --weights 1,1", "in `--symbols`: `256` is not a byte"),
        ("design --symbols a..=z --type str", "strings have no ranges"),
        ("generate words.csv --check", "`--check` needs `--out`"),
        ("count --unit lines", "bytes, chars, words"),
    ] {
        folder.fails(line, 2, message);
    }
}

#[test]
fn colour_is_only_for_those_who_want_it() {
    let folder = Folder::new();
    for line in ["design missing", "design --nonsense"] {
        let has_colour = |variables: &[&str]| {
            let variables = variables.iter().map(|&variable| (variable, "1"));
            Run::of(folder.command(line).envs(variables)).stderr.contains('\x1B')
        };
        assert!(has_colour(&["CLICOLOR_FORCE"]));
        assert!(!has_colour(&["CLICOLOR_FORCE", "NO_COLOR"]) && !has_colour(&[]));
    }
}

#[test]
fn messages_are_safe_on_a_terminal() {
    let folder = Folder::new();
    folder.write("twice", "\x1B[2J,1\n\x1B[2J,2\n");
    for line in ["design twice", "design no\u{202E}\x07file", "generate words.csv --out \x07/a"] {
        let run = Run::of(&mut folder.command(line));
        assert_eq!(run.status, Some(1));
        assert_safe_on_a_terminal(&run.stderr);
    }
}

#[test]
fn a_closed_pipe_is_quiet() {
    let folder = Folder::new();
    for line in ["count words.csv", "design words.csv", "generate words.csv", "--help"] {
        let (_, writer) = std::io::pipe().unwrap();
        let run = Run::of(folder.command(line).stdout(writer));
        assert_eq!((run.status, &*run.stderr), (Some(0), ""), "{line}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let run = Run::of(Folder::new().command("count words.csv").stdout(full));
    assert_eq!(run.status, Some(1));
    assert!(run.stderr.starts_with("error: cannot write to standard output: "), "{run:?}");
}
