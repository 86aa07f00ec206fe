//! Spells keys as the values that they stand for, so that a person can read a profile.

use rlpc_tables::message::Kind;

/// `first..=last`, or the one value if they are the same.
#[must_use]
pub fn spell_range(kind: Kind, first: u64, last: u64) -> String {
    if first == last {
        return spell(kind, first);
    }
    format!("{}..={}", spell(kind, first), spell(kind, last))
}

/// The first and the last key of what [`spell_range`] wrote.
pub(super) fn parse_range(kind: Kind, text: &str) -> Option<(u64, u64)> {
    let (first, last) = text.split_once("..=").unwrap_or((text, text));
    parse(kind, first).zip(parse(kind, last))
}

fn spell(kind: Kind, key: u64) -> String {
    let bits = kind.float_of_key(key);
    let (single, double) = (f32::from_bits(bits as u32), f64::from_bits(bits));
    match kind {
        // The shortest decimal that reads back as the same float. A NaN or an infinity has none.
        Kind::F32 if single.is_finite() => format!("{single:?}"),
        Kind::F64 if double.is_finite() => format!("{double:?}"),
        Kind::F32 | Kind::F64 => format!("{bits:#X}"),
        Kind::Char => format!("U+{key:04X}"),
        _ if kind.is_signed() => kind.signed_of_key(key).to_string(),
        _ => key.to_string(),
    }
}

fn parse(kind: Kind, text: &str) -> Option<u64> {
    let hexadecimal = |prefix: &str| u64::from_str_radix(text.strip_prefix(prefix)?, 16).ok();
    let key = match kind {
        Kind::F32 | Kind::F64 if text.starts_with("0x") => {
            kind.key_of_float(hexadecimal("0x").filter(|&bits| bits <= kind.max_key())?)
        }
        Kind::F32 => {
            let value = text.parse::<f32>().ok().filter(|value| value.is_finite())?;
            kind.key_of_float(value.to_bits().into())
        }
        Kind::F64 => {
            kind.key_of_float(text.parse::<f64>().ok().filter(|v| v.is_finite())?.to_bits())
        }
        Kind::Char => hexadecimal("U+")?,
        _ if kind.is_signed() => kind.key_of_signed(text.parse().ok()?),
        _ => text.parse().ok()?,
    };
    (key <= kind.max_key()).then_some(key)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_are_spelled_as_their_values_and_read_back() {
        let float = |value: f32| Kind::F32.key_of_float(value.to_bits().into());
        for (kind, first, last, text) in [
            (Kind::I8, 0, 255, "-128..=127"),
            (Kind::I128, 0, 1 << 63, "-9223372036854775808..=0"),
            (Kind::U64, u64::MAX, u64::MAX, "18446744073709551615"),
            (Kind::Char, 0x61, 0x10_FFFF, "U+0061..=U+10FFFF"),
            (Kind::F32, float(-0.0), float(1e-45), "-0.0..=1e-45"),
            (Kind::F32, float(48.99), u32::MAX.into(), "48.99..=0x7FFFFFFF"),
        ] {
            assert_eq!(spell_range(kind, first, last), text);
            assert_eq!(parse_range(kind, text), Some((first, last)));
        }
        for (kind, text) in
            [(Kind::I8, "-129"), (Kind::I8, "128"), (Kind::U8, "256"), (Kind::F32, "1e99")]
        {
            assert_eq!(parse_range(kind, text), None, "{text}");
        }
    }
}
