//! Where a row has its symbol and its weight. Columns are counted from 0.

/// The columns of the symbols and of the weights.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct ColumnPair {
    pub(crate) symbol: usize,
    pub(crate) weight: usize,
}

impl ColumnPair {
    pub(super) fn swapped(self) -> Self {
        Self { symbol: self.weight, weight: self.symbol }
    }

    pub(crate) fn has_weight_first(self) -> bool {
        self.weight < self.symbol
    }
}

/// Those of the two columns that are known so far.
#[derive(Clone, Copy, Default)]
pub(super) struct KnownColumns {
    pub(super) symbol: Option<usize>,
    pub(super) weight: Option<usize>,
}

impl KnownColumns {
    pub(super) fn is_empty(self) -> bool {
        self.symbol.is_none() && self.weight.is_none()
    }

    pub(super) fn both(self) -> Option<ColumnPair> {
        Some(ColumnPair { symbol: self.symbol?, weight: self.weight? })
    }

    /// Takes each unknown column from `usual`. If a known column is the other role's usual one, the
    /// two change places.
    pub(super) fn or(self, usual: ColumnPair) -> ColumnPair {
        let is_swapped = self.symbol == Some(usual.weight) || self.weight == Some(usual.symbol);
        let usual = if is_swapped { usual.swapped() } else { usual };
        ColumnPair {
            symbol: self.symbol.unwrap_or(usual.symbol),
            weight: self.weight.unwrap_or(usual.weight),
        }
    }
}

/// What every row of a table is expected to look like.
#[derive(Clone, Copy)]
pub(super) struct RowShape {
    pub(super) columns: ColumnPair,
    /// The number of cells that a row may have.
    pub(super) width: usize,
}

impl RowShape {
    /// Rows that end with the later of the two `columns`.
    pub(super) fn narrowest(columns: ColumnPair) -> Self {
        Self { columns, width: columns.symbol.max(columns.weight) + 1 }
    }

    pub(super) fn widened_to(self, width: usize) -> Self {
        Self { width: self.width.max(width), ..self }
    }
}
