//! The words that cannot name a member of a struct or a union.

use super::standard_macros;

/// The keywords of C23 and C++23, with their extensions in GCC and Clang.
const KEYWORDS: &str = "\
    alignas alignof and and_eq asm auto bitand bitor bool break case catch char class co_await \
    co_return co_yield compl concept const const_cast consteval constexpr constinit continue \
    contract_assert decltype default delete do double dynamic_cast else enum explicit export extern \
    false float for friend goto if inline int long mutable namespace new noexcept not not_eq nullptr \
    operator or or_eq private protected public register reinterpret_cast requires restrict return \
    short signed sizeof static static_assert static_cast struct switch template this thread_local \
    throw true try typedef typeid typename typeof typeof_unqual union unsigned using virtual void \
    volatile while xor xor_eq";

/// Macros that compilers or common standard headers define, besides those in `standard_macros`.
const MACROS: &str = "\
    AVR BUFSIZ EDOM EILSEQ EOF ERANGE INFINITY NAN NULL complex errno i386 imaginary linux mips \
    noreturn sparc stderr stdin stdout sun unix";

/// Whether `name` is a keyword, a standard macro or a standard type. In C++, a member would hide
/// the type from the rest of its struct.
pub(super) fn is_reserved(name: &str) -> bool {
    let is_type = name.strip_suffix("_t").is_some_and(|stem| {
        let stem = stem.trim_end_matches(|character: char| character.is_ascii_digit());
        matches!(stem, "char" | "int" | "size" | "uint" | "wchar")
    });
    is_type
        || KEYWORDS.split(' ').chain(MACROS.split(' ')).any(|word| word == name)
        || standard_macros::is_limit(name)
        || standard_macros::is_in_another_header(name)
}
