//! Gives an alphabet the arms of a range code. Each arm is one symbol.

use std::collections::BTreeMap;

use rlpc_solver::Decimal;

use crate::alphabet::AlphabetBuilder;
use crate::fault::{Fault, Key, SpecPlace};
use crate::integer::Integer;
use crate::spec::{Pattern, Spec};
use crate::symbol::SpecSymbol;

/// Checks the arms, and the options that cannot go with them, and adds the arms to `builder`.
pub(super) fn weigh(
    builder: &mut AlphabetBuilder<'_>,
    spec: &Spec,
    arms: &[(Pattern, Decimal)],
) -> Result<(), Fault> {
    let Some(escape) = spec.symbol_type.escape() else {
        let index = arms.iter().position(|(pattern, _)| !matches!(pattern, Pattern::One(_)));
        return Err(SpecPlace::Entry(Key::Weights, index.unwrap_or(0)).fault(format_args!(
            "ranges and `_` need an integer type or `char`, but the type is `{}`: list each symbol",
            spec.symbol_type
        )));
    };
    if spec.symbols.is_some() {
        let message = "the pairs of a range code are its whole alphabet: remove `symbols`";
        return Err(SpecPlace::Name(Key::Symbols).fault(message));
    }
    if spec.radix != 2 {
        let message =
            "a range code is binary, since plain bits follow its codewords: remove `radix`";
        return Err(SpecPlace::Value(Key::Radix).fault(message));
    }

    let mut earlier = BTreeMap::new();
    let mut pairs = Vec::with_capacity(arms.len());
    for (index, (pattern, weight)) in arms.iter().enumerate() {
        let fault = |message: String| SpecPlace::Entry(Key::Weights, index).fault(message);
        let symbol = match pattern {
            Pattern::One(symbol) => single(builder, symbol).map_err(fault)?,
            Pattern::Range(start, end) => {
                match builder.range_ends(start.as_ref(), end.as_ref()).map_err(fault)? {
                    [first, last] if first.ordinal() == last.ordinal() => first,
                    ends => SpecSymbol::Range(ends.into()),
                }
            }
            Pattern::Escape => escape.clone(),
        };
        check_no_overlap(&mut earlier, &symbol).map_err(fault)?;
        pairs.push((symbol, weight.clone()));
    }
    builder.weigh_pairs(&pairs)
}

fn single(builder: &AlphabetBuilder<'_>, symbol: &SpecSymbol) -> Result<SpecSymbol, String> {
    if symbol.is_path() {
        return Err(format!(
            "a macro cannot see the value of `{symbol}`, and a range code must compare it with \
             its ranges: write it as a literal"
        ));
    }
    builder.check_type(symbol).map(|()| symbol.clone())
}

/// Checks that `arm` shares no value with the `earlier` ones, which are kept by their least value,
/// and adds it to them.
fn check_no_overlap(
    earlier: &mut BTreeMap<Integer, SpecSymbol>,
    arm: &SpecSymbol,
) -> Result<(), String> {
    let Some((first, last)) = arm.ends() else { return Ok(()) };
    // The earlier arms are disjoint, so it is enough to check the last one that starts at or before
    // this arm's end.
    if let Some((_, other)) = earlier.range(..=last).next_back()
        && other.ends().is_some_and(|(_, other_last)| other_last >= first)
    {
        return Err(format!(
            "`{arm}` overlaps `{other}`: change one of them, so that each value has one arm"
        ));
    }
    earlier.insert(first, arm.clone());
    Ok(())
}
