//! Algorithm 1 of Baer's "Reserved-Length Prefix Coding", with its extensions to any cost and
//! radix.
//!
//! It takes cubic time. It finds the least cost and the least maximum length, and breaks further
//! ties in its own way. Two things differ from the printed listing: only a tree of finite cost is
//! tested for being finished, and tracing back keeps the leaves above a level apart from those on
//! it.

use std::collections::BTreeMap;

use crate::case::Case;

/// The best partial tree of some shape.
#[derive(Clone, Copy)]
pub(crate) struct Cell {
    /// The paper's L.
    pub(crate) cost: u128,
    /// The paper's Υ.
    pub(crate) leaves_above: usize,
}

/// One level's finite cells, by leaves so far (υ) and internal nodes (η).
pub(crate) type Grid = BTreeMap<(usize, usize), Cell>;

pub(crate) struct Run {
    /// The root's grid, then one for each allowed length but the last.
    pub(crate) grids: Vec<Grid>,
    pub(crate) lengths: Vec<u8>,
}

/// For two or more symbols.
pub(crate) fn run(case: &Case) -> Run {
    let symbols = case.weights.len();
    let mut weights: Vec<u128> = case.weights.iter().map(|&weight| weight.into()).collect();
    weights.sort_by(|a, b| b.cmp(a));
    let levels: Vec<(u8, u128)> = [(0, 0)].into_iter().chain(case.levels.clone()).collect();
    let fanout = |m: usize| u128::from(case.radix).pow((levels[m].0 - levels[m - 1].0).into());

    let mut grids = vec![Grid::from([((0, 1), Cell { cost: 0, leaves_above: 0 })])];
    // The best finished tree: its cost, its last level, and its shape on the level before.
    let mut finished: Option<(u128, usize, (usize, usize))> = None;
    for m in 1..levels.len() {
        let mut grid = Grid::new();
        for (&(leaves, internal), cell) in &grids[m - 1] {
            let nodes = (internal as u128 * fanout(m)).min(symbols as u128) as usize;
            let rise = levels[m].1 - levels[m - 1].1;
            let cost = cell.cost + rise * weights[leaves..].iter().sum::<u128>();
            let fewest = leaves.max((2 * (leaves + nodes)).saturating_sub(symbols));
            for kept in fewest..=(leaves + nodes).min(symbols - 2) {
                let shape = (kept, leaves + nodes - kept);
                if grid.get(&shape).is_none_or(|held| cost < held.cost) {
                    grid.insert(shape, Cell { cost, leaves_above: leaves });
                }
            }
            if symbols <= leaves + nodes && finished.is_none_or(|best| cost < best.0) {
                finished = Some((cost, m, (leaves, internal)));
            }
        }
        grids.push(grid);
    }
    grids.pop();

    let (_, last, (mut leaves, mut internal)) = finished.expect("the lengths hold the symbols");
    let mut rising = vec![levels[last].0; symbols];
    for m in (1..last).rev() {
        let above = grids[m][&(leaves, internal)].leaves_above;
        rising[above..leaves].fill(levels[m].0);
        (leaves, internal) = (above, (internal + leaves - above) / fanout(m) as usize);
    }
    Run { grids, lengths: case.assign(&rising) }
}
