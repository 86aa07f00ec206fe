//! What the macro defines, and how a `PackedStr` behaves.

use rlpc::{Error, PackedStr, Unit, packed_strings};

packed_strings! {
    /// One string of each awkward kind.
    #[derive(Clone, Hash, Default)]
    #[repr(u8)]
    enum Text {
        #[default]
        Empty = "",
        #[cfg(any())]
        Absent = "not in this build",
        /// Braces are text, and not a format.
        Braces = "{} {{0}}",
        Nul = "a\0b\0",
        Scripts = "Größe 日本語 עברית 🦀\u{10FFFF}",
        r#Quoted = r#"it's "a\b""#,
    }
}
packed_strings! { static LINES = lines("tests/strings/lines.txt"); }

#[test]
fn every_string_comes_back_exactly() {
    for (variant, text) in [
        (Text::Empty, ""),
        (Text::Braces, "{} {{0}}"),
        (Text::Nul, "a\0b\0"),
        (Text::Scripts, "Größe 日本語 עברית 🦀\u{10FFFF}"),
        (Text::Quoted, r#"it's "a\b""#),
    ] {
        assert_eq!(variant.to_string(), text);
        assert_eq!(Vec::from_iter(variant.text().bytes()), text.as_bytes());
        assert_eq!(format!("{:?}", variant.text()), format!("{text:?}"));
    }
}

#[test]
fn lines_lose_only_their_ends_and_the_byte_order_mark() {
    let expected =
        ["first", "", "  {spaced} \t", "NUL \0 and CR \r inside", "日本語", "first", "no line end"];
    assert_eq!(Vec::from_iter(LINES.iter()), expected);
    assert_eq!(LINES.get(7), None);
    assert_eq!(LINES.get(usize::MAX), None);
}

#[test]
fn constants_can_use_them() {
    const COUNT: usize = LINES.len();
    const TITLES: [PackedStr; 2] = [Text::Braces.text(), LINES.get(4).unwrap()];
    assert_eq!(COUNT, 7);
    assert_eq!(TITLES, ["{} {{0}}", "日本語"]);
}

#[test]
fn formatting_matches_str() {
    let formats = |text: &dyn std::fmt::Display, n: usize| {
        format!("{text:n$}|{text:>n$}|{text:é^n$}|{text:-<n$}|{text:.n$}|{text:^9.n$}|{text:0n$}")
    };
    for text in LINES.iter() {
        for n in 0..14 {
            assert_eq!(formats(&text, n), formats(&String::from_iter(text.chars()), n));
        }
    }
    assert_eq!(format!("{:>10}", Text::Braces), "  {} {{0}}");
}

#[test]
fn equality_is_by_the_whole_text() {
    let first = LINES.get(0).unwrap();
    assert!(first != "firs" && first != "first!" && first != LINES.get(6).unwrap());
    assert_eq!(LINES.get(1), Some(Text::Empty.text()));
}

#[test]
fn a_short_buffer_is_an_error() {
    let (text, mut buffer) = (LINES.get(4).unwrap(), [0xFF; 10]);
    for available in 0..9 {
        let error = Error::BufferTooSmall { needed: 9, available, unit: Unit::Byte };
        assert_eq!(text.copy_to(&mut buffer[..available as usize]), Err(error));
    }
    assert_eq!(text.copy_to(&mut buffer[..9]), Ok("日本語"));
    assert_eq!(text.copy_to(&mut buffer), Ok("日本語"));
    assert_eq!(Text::Empty.text().copy_to(&mut []), Ok(""));
}

#[test]
fn an_iterator_stays_at_its_end() {
    let mut chars = LINES.get(0).unwrap().chars();
    assert_eq!(chars.by_ref().count(), 5);
    assert_eq!([chars.next(), chars.next()], [None; 2]);
}

#[test]
fn a_declaration_may_be_empty() {
    packed_strings! { static NONE = []; }
    packed_strings! { enum Never {} }
    assert!(NONE.is_empty() && NONE.get(0).is_none());
    assert_eq!(None.map(Never::text), None);
}

#[test]
fn another_macro_can_declare_them_through_a_facade() {
    use rlpc as facade;
    macro_rules! declare {
        ($visibility:vis $name:ident: $($variant:ident $text:expr),*) => {
            packed_strings! { $visibility enum $name { $($variant = $text),* } crate = facade }
        };
    }
    #[expect(dead_code, non_camel_case_types)]
    struct u8;
    declare!(Answer: Yes "yes", No "no");
    assert_eq!(format!("{} {}", Answer::Yes, Answer::No), "yes no");
}
