//! Mistyped input never makes a macro panic, or print what is not Rust.

use fastrand::Rng;
use proc_macro2::TokenStream;
use rlpc_codegen::internal::format_expansion;
use rlpc_syntax::expand;

/// Words that a slip may put anywhere.
const STRAYS: &str = "0 1 2 64 65 255 256 -1 0.5 1e400 1e-400 18446744073709551616 u8::MAX i128::MIN \
    u128::MAX 'a' b'a' \"\" \"a\" true A r#type Self _ , ; = => .. ..= :: - [] {} () [1;3] \
    u8 i8 usize char bool &str size tag name weight cost radix lengths symbols crate";

/// Expands variations of `inputs`, whose words are separated by spaces.
fn vary(inputs: &[&str], expand: fn(TokenStream) -> TokenStream) {
    let (mut rng, strays) = (Rng::with_seed(1), Vec::from_iter(STRAYS.split(' ')));
    let (mut accepted, mut refused) = (0, 0);
    for round in 0..1500 {
        let mut words = Vec::from_iter(inputs[round % inputs.len()].split_whitespace());
        for _ in 0..rng.usize(1..=2) {
            let (place, stray) = (rng.usize(..words.len()), strays[rng.usize(..strays.len())]);
            match rng.u8(..4) {
                0 => words[place] = "",
                1 => words.insert(place, stray),
                _ => words[place] = stray,
            }
        }
        // The compiler itself refuses brackets that do not pair.
        let Ok(tokens) = words.join(" ").parse() else { continue };
        let source = std::panic::catch_unwind(|| format_expansion(expand(tokens)));
        let source = source.unwrap_or_else(|_| panic!("on the input {}", words.join(" ")));
        *(if source.contains("compile_error") { &mut refused } else { &mut accepted }) += 1;
    }
    assert!(accepted > 10 && refused > 500, "{accepted} accepted, {refused} refused");
}

#[test]
fn declarations() {
    let inputs = [
        "struct A : i8 ; symbols = [ -3 ..= 1 , 9 ] , weights = [ 1 ; 6 ] , lengths = 2 .. 9",
        "struct A : u128 ; weights = { 7 => 1 , 900 => 0.5 } , cost = power ( 2 ) , radix = 3",
        "struct A : char ; symbols = 'a' ..= 'c' , codeword_lengths = [ 1 , 0 , 64 ] , crate = a",
        "struct A : &str ; weights = { \"x\" => 1 , B => 2 } , cost = { 1 => 1 , 3 => 2 }",
        "struct A : i8 ; codewords = { -1 => \"01\" , 2 => \"1\" } , optimize = size",
        "struct A : B ; codewords = { ( 3 , C :: D ( -1 ) ) => \"0\" , E { x : & 1 } => \"10\" }",
    ];
    vary(&inputs, expand::declaration);
}

#[test]
fn enums() {
    let inputs = [
        "#[rlpc( tag = B , max_distinct = 2 )] enum A < T > { #[rlpc( weight = 1 )] X ( T ) }",
        "#[rlpc( weights = { X => 1 , Y => 2 } )] enum A { X = 1 , #[rlpc( name = \"y\" )] Y }",
    ];
    vary(&inputs, expand::derive);
}

#[test]
#[cfg(feature = "strings")]
fn packed_strings() {
    let inputs = [
        "pub enum A { #[cfg(a)] X = \"x\" , Y = \"\" , } crate = a",
        "static A = [ \"x\" , \"y\" , ] ;",
        "static A = lines ( \"Cargo.toml\" ) ;",
    ];
    vary(&inputs, rlpc_syntax::strings::expand);
}

#[test]
fn what_a_fuzzer_found() {
    for (input, message) in [
        ("struct A: B + C; weights = { D => 1 }", "the type of the symbols, not traits"),
        ("struct A: impl B + C;", "the type of the symbols, not traits"),
    ] {
        let source = format_expansion(expand::declaration(input.parse().unwrap()));
        assert!(source.contains(message), "{source}");
    }
}
