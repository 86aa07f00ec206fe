use rlpc::packed_strings;

packed_strings! { const CONSTANT = ["a"]; }
packed_strings! { static mut MUTABLE = ["a"]; }
packed_strings! { static TYPED: &[&str] = ["a"]; }
packed_strings! { static SLICE = &["a"]; }
packed_strings! { static BYTES = ["a", b"b"]; }
packed_strings! { static NO_COMMA = ["a" "b"]; }
packed_strings! { static UNQUOTED = lines(PATH); }
packed_strings! { static FIRST = ["a"]; static SECOND = ["b"]; }
packed_strings! { enum NoText { A, B = "b" } }
packed_strings! { enum Fields { A(u8) = "a", B = "b" } }
packed_strings! { enum Computed { A = concat!("a", "b"), B = "b" } }
packed_strings! { enum Added { A = "a" + "b", B = "b" } }
packed_strings! { enum Generic<T> { A = "a" } }

// Uses of a declaration that has an error add no error of their own.
fn main() {
    println!("{:?} {:?}", TYPED.get(0), UNQUOTED.len());
    println!("{} {} {} {}", NoText::A, Fields::B, Computed::A.text(), Added::B);
}
