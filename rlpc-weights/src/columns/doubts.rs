//! Finds where the likeliest columns of a table are not clearly the right ones. Nothing here picks
//! a reading: these tests can only make a file be refused.

use super::heading::{SymbolTier, WeightRank};
use super::plan::TablePlan;
use super::shape::ColumnPair;

/// Headings of a column that numbers the rows.
const INDEX_HEADINGS: [&str; 5] = ["rank", "index", "no", "row", "#"];
/// Headings that name the weights as well as any other heading does.
const COUNT_HEADINGS: [&str; 5] = ["count", "hits", "freq", "frequency", "n"];

pub(super) fn has_doubtful_columns(plan: &TablePlan) -> bool {
    let is_unnamed = !plan.options.names_a_column();
    (is_unnamed && (has_unlikely_weights(plan) || may_be_swapped(plan))) || has_rival_column(plan)
}

/// Whether the weights have a heading such as `rank`, and not a title such as `Source code`.
fn has_unlikely_weights(plan: &TablePlan) -> bool {
    let (header, weight) = (plan.header(), plan.columns().weight);
    let is_prose = header.record.source.contains(", ") && header.record.text(weight).contains(' ');
    let is_header = header.is_known || plan.is_aligned() || !plan.delimiter().is_space();
    header.at(weight).is_no_weight && is_header && !is_prose
}

/// Whether the symbols and the weights could change places, and the headings leave that open.
fn may_be_swapped(plan: &TablePlan) -> bool {
    leaves_order_open(plan) && plan.could_read(plan.columns().swapped())
}

fn leaves_order_open(plan: &TablePlan) -> bool {
    let (header, columns) = (plan.header(), plan.columns());
    let (symbol, weight) = (header.at(columns.symbol), header.at(columns.weight));
    if columns.has_weight_first() {
        // `length,words` may be in either order, and `Counts, firmware` may be a title.
        let has_plain_heading = symbol.is_plain || weight.is_plain;
        return header.is_known && (may_be_title(plan) || !has_plain_heading);
    }
    let both_name_weights = symbol.as_weight.is_some() && weight.as_weight.is_some();
    if symbol.as_symbol.is_some() || weight.is_like_count || both_name_weights {
        return false;
    }
    // `cnt,size` and `n,length` may be in either order, unlike `n,value`. So may JSON keys.
    let is_json_keys = header.is_known && header.record.is_json_keys();
    symbol.is_like_count || (is_json_keys && weight.as_weight.is_none())
}

/// Whether a header that puts the weights first reads like prose, and names only one column.
pub(super) fn may_be_title(plan: &TablePlan) -> bool {
    plan.columns().has_weight_first() && plan.header().may_be_prose() && !plan.header().names_both()
}

/// Whether a heading that is not plain chose a column, and a third column fits as well.
fn has_rival_column(plan: &TablePlan) -> bool {
    let ColumnPair { symbol, weight } = plan.columns();
    let mut others = plan.header().record.filled().filter(|&it| it != symbol && it != weight);
    others.any(|other| {
        (is_symbol_column_open(plan) && may_hold_symbols(plan, other))
            || (is_weight_column_open(plan) && may_hold_weights(plan, other))
    })
}

fn is_symbol_column_open(plan: &TablePlan) -> bool {
    let ColumnPair { symbol, weight } = plan.columns();
    let heading = plan.header().at(symbol);
    // A weak heading such as `name` is trusted only if its column comes before the weights.
    let is_weak = heading.as_symbol.is_some_and(|rank| rank.tier == SymbolTier::Weak);
    let is_trusted = heading.is_plain && (!is_weak || symbol < weight);
    plan.options.symbol.is_none() && !is_trusted
}

fn is_weight_column_open(plan: &TablePlan) -> bool {
    let heading = plan.header().at(plan.columns().weight);
    let is_one_word = heading.is_plain || heading.as_weight == Some(WeightRank::Vague);
    plan.options.weight.is_none() && !is_one_word
}

/// The symbols of `status,count,bytes` may be in its first column.
fn may_hold_symbols(plan: &TablePlan, other: usize) -> bool {
    let ColumnPair { symbol, weight } = plan.columns();
    let heading = plan.header().at(other);
    if heading.as_weight.is_some() && heading.is_plain {
        return false;
    }
    let text = plan.header().record.text(other).to_ascii_lowercase();
    let comes_first = other < symbol && !INDEX_HEADINGS.contains(&&*text);
    let has_words = !plan.body.is_numeric(other);
    let symbols_are_words = !plan.body.is_numeric(symbol);
    let is_as_likely = if has_words == symbols_are_words {
        comes_first
    } else {
        // Words are likelier symbols than numbers are, unless they come after the weights.
        has_words || (comes_first && weight < symbol && text != "id")
    };
    is_as_likely && plan.could_read(ColumnPair { symbol: other, weight })
}

/// The weights may be `calls` in `name,calls,retry_count`, or `n` in `item,unit_weight,n`.
fn may_hold_weights(plan: &TablePlan, other: usize) -> bool {
    let ColumnPair { symbol, weight } = plan.columns();
    let is_between = symbol < other && other < weight && !plan.header().at(other).is_no_weight;
    let text = plan.header().record.text(other).to_ascii_lowercase();
    (is_between || COUNT_HEADINGS.contains(&&*text))
        && plan.could_read(ColumnPair { symbol, weight: other })
}
