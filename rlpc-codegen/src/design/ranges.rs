//! A range code once it is solved.

use super::symbols::SymbolDesign;
use crate::shares::shares;

/// A finished range code. It writes a value as its arm's codeword, followed by a field of plain bits
/// that says which of the arm's values it is.
#[derive(Clone, Debug)]
pub struct RangeDesign {
    /// The codewords. Each symbol is an arm: a single value, a range or the escape.
    pub arms: SymbolDesign,
}

impl RangeDesign {
    /// The mean width of the fields.
    pub fn mean_field_bits(&self) -> f64 {
        let weights = self.arms.weights().expect("an arm is declared with its weight");
        let bits = self.arms.symbols().iter().map(|arm| f64::from(arm.field_bits()));
        bits.zip(shares(weights)).map(|(bits, share)| bits * share).sum()
    }
}
